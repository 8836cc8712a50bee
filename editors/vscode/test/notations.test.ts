// The other generators' notations, in VS Code with the packaged extension.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { EXTENSION } from "./support/programs";
import { expectText, soon } from "./support/soon";
import { inVsCode } from "./support/suite";
import type { Workbench } from "./support/workbench";

/** `host` is a piece of host code, and its scope. The conflict is at the start of `alternative`. */
const EXAMPLES = [
  { file: "lrama.y", language: "Lrama", host: ["int value", "storage.type.c"], alternative: "sum '+' sum {", place: "20:7" },
  { file: "lemon.y", language: "Lemon", host: ["int }", "storage.type.c"], alternative: "sum(B) PLUS", place: "16:12" },
  { file: "racc.y", language: "Racc", host: ["def", "keyword.control.ruby"], alternative: "sum '+' sum {", place: "10:8" },
  { file: "happy.y", language: "Happy", host: ["module", "keyword.control.haskell"], alternative: "Sum '+' Sum {", place: "25:5" },
  { file: "happy.ly", language: "Literate Happy", host: ["module", "keyword.control.haskell"], alternative: "Sum '+' Sum {", place: "18:9" },
  { file: "grmtools.y", language: "grmtools", host: ["let mut", "storage.type.rust"], alternative: "Sum '+' Sum {", place: "16:7" },
] as const;

function example(file: string): string {
  return fs.readFileSync(path.join(EXTENSION, "../../examples/notations", file), "utf8");
}

function exactly(language: string): RegExp {
  return new RegExp(`^\\s*${language}\\s*$`);
}

/** Until the fix the parser shifted, so the one problem left is that sums no longer group to the right. */
async function expectFixed(code: Workbench): Promise<void> {
  await soon(async () => {
    assert.deepEqual(await code.problemCodes.allTextContents(), ["regrouped"]);
  });
}

const test = inVsCode({
  ...Object.fromEntries(EXAMPLES.map(({ file }) => [file, example(file)])),
  "score.ly": "\\relative { <c e\n> d }\n",
  "plain.y": "%token N\n%%\ne : e '+' e | N ;\n",
  "chosen.y": example("lemon.y"),
});

// First, because nothing else may have activated the extension.
test("of two .ly files, only the grammar is claimed", async (code) => {
  await code.open("score.ly");
  await code.command("View: Keep Editor");
  await code.open("happy.ly");
  await expectText(code.language, "Literate Happy");
  await code.expectProblems(["Warning shift-reduce 18:9"]);
  await code.open("score.ly");
  await expectText(code.language, "Plain Text");
});

for (const { file, language, host, alternative, place } of EXAMPLES) {
  test(`${language} is highlighted, and its conflict is fixed`, async (code) => {
    await code.open(file);
    await expectText(code.language, exactly(language));
    await code.expectProblems([`Warning shift-reduce ${place}`]);

    await code.expectScope(/comment\.(line|block)/);
    await code.find(host[0]);
    await code.expectScope(host[1]);

    await code.find(alternative);
    await code.commandUntil("Quick Fix", code.codeActions.first().filter({ hasText: "left-associative" }));
    await code.page.keyboard.press("Enter");
    await expectFixed(code);
  });
}

test("the status bar, the views and the comment key serve a notation", async (code) => {
  await code.open("happy.y");
  await expectText(code.language, exactly("Happy"));
  await expectText(code.status, "1 conflict");
  await code.expectProblems(["Warning shift-reduce 25:5"]);
  await code.find("Sum '+' Sum {");
  await code.page.keyboard.press("Control+/");
  await soon(async () => {
    assert.match((await code.lines()).join("\n"), /-- : Sum '\+' Sum/);
  });
  await code.page.keyboard.press("Control+/");
  const view = await code.show("Conflict");
  await view.getByRole("link", { name: "Preview" }).first().click();
  await expectText(code.diff, /%left\s+'\+'/);
  await expectText(code.language, exactly("Happy"));
  await view.locator("a.fix").first().click();
  await expectFixed(code);
});

test("the language follows the text and the settings, unless the user chose it", async (code) => {
  await code.open("chosen.y");
  await expectText(code.language, "Lemon");
  await code.chooseLanguage("Yacc");
  await code.command("View: Keep Editor");

  await code.open("plain.y");
  await code.page.keyboard.type("%no-stdlib\n");
  await expectText(code.language, "Lrama");
  code.server.configure({ "lr-lsp.notations": { "plain.y": "grmtools" } });
  await expectText(code.language, "grmtools");
  code.server.configure({});
  await expectText(code.language, "Lrama");

  await code.open("chosen.y");
  await expectText(code.language, "Yacc");
});
