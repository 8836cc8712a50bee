// What an edit did, in a workspace that is a git repository.

import assert from "node:assert/strict";

import { expectText, soon } from "./support/soon";
import { inVsCode } from "./support/suite";
import type { Workbench } from "./support/workbench";

const GRAMMAR = `%token TEST CALL N
%expect 1
%left "-"

stmt : "if" TEST "then" stmt
     | "if" TEST "then" stmt "else" stmt
     | CALL expr
     ;
expr : expr "-" expr
     | N

     ;
`;

const test = inVsCode({ "conflict.lr": GRAMMAR, "gained.lr": GRAMMAR, "regrouped.lr": GRAMMAR }, { committed: true });

/** Returns once the known conflict is marked. */
async function openCommitted(code: Workbench, file: string): Promise<void> {
  await code.open(file);
  await code.hints.waitFor();
}

/** Types on the blank line 11. Keys can go astray while VS Code is starting, so the way there is retried. */
async function addAlternative(code: Workbench, alternative: string): Promise<void> {
  await soon(async () => {
    await code.find("| N");
    await code.page.keyboard.press("ArrowDown");
    await code.cursor.filter({ hasText: /Ln 11,/ }).waitFor({ timeout: 2000 });
  });
  await code.page.keyboard.type(`     | ${alternative}`);
}

test("a new conflict is the one finding, on the edited line, until it is committed", async (code) => {
  await openCommitted(code, "conflict.lr");
  await code.expectProblems([]);
  await addAlternative(code, 'expr "?" expr');
  await code.expectProblems(["Error shift-reduce 11:8"]);
  await expectText(code.problems, /new, ambiguous/);
  await soon(async () => {
    assert.equal(await code.hints.count(), 1);
  });

  const view = await code.show("Changes");
  await expectText(view.locator("section", { hasText: "New conflicts" }), /conflict\.lr:11: .*"\?"/);
  await expectText(view.locator("section", { hasText: "Newly accepted" }), "CALL N ? N");
  await code.screenshot("a new conflict");
  await view.getByRole("link", { name: "conflict.lr:11" }).first().click();
  await expectText(code.cursor, /Ln 11, Col 8\b/);

  await code.save();
  code.server.commit();
  await expectText(view, "4 conflicts, as before");
  await expectText(code.problems, "expect-mismatch");
  assert.doesNotMatch(await code.problems.innerText(), /\bnew\b/);
});

test("the view follows a commit and a setting that change no diagnostic", async (code) => {
  await openCommitted(code, "gained.lr");
  const view = await code.show("Changes");
  await expectText(view, "Changes since HEAD");
  await addAlternative(code, '"nil"');
  await code.save();
  await expectText(view, "CALL nil");
  await code.expectProblems([]);
  code.server.commit();
  await expectText(view, /states, as before/);
  code.server.configure({ "lr-lsp.baseline": "HEAD~1" });
  await expectText(view, /Changes since HEAD~1.*CALL nil/s);
  code.server.configure({ "lr-lsp.baseline": "off" });
  await expectText(view.locator(".reason"), "is off");
  code.server.configure({});
  await expectText(view, "Changes since HEAD");
});

test("regrouped input is marked, and drawn as it was and as it is", async (code) => {
  await openCommitted(code, "regrouped.lr");
  await code.find('left "-"');
  await code.page.keyboard.press("Control+Delete");
  await code.page.keyboard.type("right");
  await code.expectProblems(["Warning regrouped 3:8"]);
  const view = await code.show("Changes");
  await expectText(view.locator("section", { hasText: "Grouped differently" }), "CALL N - N - N");
  await soon(async () => {
    assert.deepEqual(await view.locator(".card:has(svg) > p").allTextContents(), ["before", "now"]);
  });
});
