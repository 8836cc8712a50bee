// The status item and the views that are pictures.

import assert from "node:assert/strict";
import type { Locator } from "playwright-core";

import { expectText } from "./support/soon";
import { inVsCode } from "./support/suite";
import type { Workbench } from "./support/workbench";

const CONFLICT = "Warning shift-reduce 5:8";
const MARKUP = "</script><img src=x>";

const test = inVsCode({ "odd.lr": `s : s "${MARKUP}" s | "x" ;\n` });

async function showConflict(code: Workbench): Promise<Locator> {
  await code.open("dangling-else.lr");
  await code.find('"if" TEST');
  return code.show("Conflict");
}

test("the status item follows the edits and the file", async (code) => {
  await code.open("calc.lr");
  await expectText(code.status, /\d+ states\s*$/);
  await code.open("dangling-else.lr");
  await expectText(code.status, /states · 1 conflict/);
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type('%right "then" "else"');
  await expectText(code.status, /\d+ states\s*$/);
  await code.page.keyboard.type("\nstmt : missing ;");
  await code.status.and(code.page.getByLabel("the grammar has errors")).waitFor();
});

test("a quick fix settles a conflict", async (code) => {
  await code.open("dangling-else.lr");
  await code.expectProblems([CONFLICT]);
  await code.find('if" TEST');
  await code.commandUntil("Quick Fix", code.codeActions.filter({ hasText: "else" }).first());
  await code.page.keyboard.press("Enter");
  await code.expectProblems([]);
});

test("the railroad diagram follows the cursor and the edits, and leads to the source", async (code) => {
  await code.open("calc.lr");
  const view = await code.show("Railroad Diagram");
  await expectText(view, "put the cursor in a rule");
  await code.find('| expr "-"');
  await expectText(view.locator("svg"), "NAME");
  await code.page.keyboard.type('| "added" ');
  await expectText(view.locator("svg"), "added");
  await view.locator("svg a", { hasText: "NUMBER" }).click();
  await expectText(code.cursor, /Ln 2, Col 8\b/);
});

test("the conflict view shows two trees, and applies a fix", async (code) => {
  const view = await showConflict(code);
  await view.locator("svg").nth(1).waitFor();
  await code.expectProblems([CONFLICT]);
  await view.locator("a.fix").first().click();
  await expectText(view, "the grammar has no conflicts");
  await code.expectProblems([]);
});

test("a fix is previewed as a diff, which closes once it is applied", async (code) => {
  const view = await showConflict(code);
  await view.getByRole("link", { name: "Preview" }).first().click();
  await expectText(code.diff, /%(precedence|right|nonassoc)\s+"else"/);
  await code.screenshot("the preview of a fix");
  await code.expectProblems([CONFLICT]);
  await view.locator("a.fix").first().click();
  await code.expectProblems([]);
  await code.tabs.filter({ hasText: "fix preview" }).waitFor({ state: "detached" });
});

test("a fix for an older text is refused", async (code) => {
  const view = await showConflict(code);
  const fix = view.locator("a.fix").first();
  await fix.waitFor();
  // A view is out of date only for a moment, unless it is hidden: then it does not follow the edits.
  await code.show("Automaton");
  await code.find("// The classic");
  await code.page.keyboard.type("// moved\n");
  await code.expectProblems(["Warning shift-reduce 6:8"]);
  await fix.dispatchEvent("click");
  await expectText(code.notifications, "the grammar has changed");
});

test("a conflict leads to its state, and a state to its neighbours and items", async (code) => {
  const conflict = await showConflict(code);
  await conflict.locator('a[href^="#state-"]').click();
  const view = await code.view("Automaton");
  await expectText(view.locator(".card"), "CONFLICT");
  await view.locator("tr", { hasText: /^"else"/ }).locator("a").click();
  await view.locator(".card a", { hasText: '"else" • stmt' }).click();
  await expectText(code.cursor, /Ln 6, Col 8\b/);
  await code.find('"do"');
  await expectText(view.locator(".card"), 'TEST • "do"');
});

test("the tables mark a conflict, and a click chooses another method", async (code) => {
  await code.open("dangling-else.lr");
  const view = await code.show("Tables");
  await expectText(view.locator("td.conflict").first(), /^s\d+\/r\d+!$/);
  await view.getByRole("link", { name: "canonical-lr" }).click();
  await expectText(view.locator("main"), "ACTION and GOTO, canonical LR(1)");
});

test("the playground parses as one types", async (code) => {
  await code.open("calc.lr");
  const view = await code.show("Playground");
  await view.getByLabel("Input").fill("1 + 23");
  await expectText(view.locator("svg"), "23");
  await expectText(view.locator(".verdict"), /accepted/i);
  await view.getByLabel("Input").fill("1 + * 2");
  await expectText(view.locator("li").first(), /^1:5/);
  await view.getByLabel("Start at").fill("nowhere");
  await expectText(view.locator(".reason"), "nowhere");
});

test("a token that looks like markup stays text in every view", async (code) => {
  await code.open("odd.lr");
  await code.find('"</script>');
  for (const title of ["Railroad Diagram", "Conflict", "Automaton", "Playground"]) {
    const view = await code.show(title);
    if (title === "Playground") await view.getByLabel("Input").fill(`x ${MARKUP} x`);
    await expectText(view.locator("main"), MARKUP);
    assert.equal(await view.locator("main img, main script").count(), 0, title);
  }
});

test("a view may load nothing", async (code) => {
  const view = await showConflict(code);
  const violated = await view.evaluate(
    (body) =>
      new Promise<string>((resolve) => {
        document.addEventListener("securitypolicyviolation", (event) => {
          resolve(event.effectiveDirective);
        });
        setTimeout(resolve, 10_000, "none");
        body.append(Object.assign(new Image(), { src: "data:image/png," }));
      }),
  );
  assert.equal(violated, "img-src");
});
