// Which files are served, by which program, with which settings.

import assert from "node:assert/strict";

import { inVsCode } from "./support/suite";

const CONFLICT = "Warning shift-reduce 5:8";
const LANGUAGES = {
  "contents.lr": "Plain Text",
  "contents+de.lr": "Plain Text",
  "content.lr": "LR Grammar",
  "contents2.lr": "LR Grammar",
};

const test = inVsCode({
  ".vscode/settings.json": JSON.stringify({ "lr-lsp.server.path": "chosen-by-the-workspace" }),
  ...Object.fromEntries(Object.keys(LANGUAGES).map((file) => [file, ""])),
});

test("an untrusted workspace is served, but cannot choose the program", async (code) => {
  await code.open("dangling-else.lr");
  await code.expectProblems([CONFLICT]);
  assert.deepEqual(await code.notifications.allTextContents(), []);
});

// package.json spells out every other name, because a file pattern cannot say "except".
test("Lektor's pages are left alone", async (code) => {
  for (const [file, language] of Object.entries(LANGUAGES)) {
    await code.open(file);
    await code.language.filter({ hasText: language }).waitFor();
  }
});

test("a changed setting reaches the server", async (code) => {
  await code.open("dangling-else.lr");
  code.server.configure({ "lr-lsp.diagnostics.shift-reduce": "error" });
  await code.expectProblems(["Error shift-reduce 5:8"]);
  code.server.configure({});
  await code.expectProblems([CONFLICT]);
});

test("the server restarts, and the log says so", async (code) => {
  await code.open("dangling-else.lr");
  await code.command("LR: Restart Server");
  await code.command("LR: Show Log");
  await code.output.filter({ hasText: /Starting\slr-lsp.*Starting\slr-lsp/s }).waitFor();
  await code.expectProblems([CONFLICT]);
});

test("a missing server gives one message, and a corrected path recovers", async (code) => {
  await code.open("dangling-else.lr");
  code.server.configure({ "lr-lsp.server.path": `${code.server.workspace}/missing` });
  await code.notifications.filter({ hasText: /no such program.*lr-lsp\.server\.path/ }).waitFor();
  await code.expectProblems([]);
  assert.equal(await code.notifications.count(), 1);
  code.server.configure({});
  await code.expectProblems([CONFLICT]);
});
