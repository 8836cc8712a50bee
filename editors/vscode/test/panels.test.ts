// The status item and the views that are pictures.

import assert from "node:assert/strict";
import type { Locator } from "playwright-core";

import type { ToPage } from "../src/panels/protocol";
import { expectText, soon } from "./support/soon";
import { inVsCode } from "./support/suite";
import type { Workbench } from "./support/workbench";

const CONFLICT = "Warning shift-reduce 5:8";
const MARKUP = "</script><img src=x>";

const TOKENS = '%token N\n%left "-"\n';
const COMMENT = "/*\n  The tokens.\n*/\n";
const sums = (included: string): string => `%include "${included}"\ne : e "+" e\n  | e "-" e\n  | N ;\n`;

const test = inVsCode({
  "odd.lr": `s : s "${MARKUP}" s | "x" ;\n`,
  "long.lr": `s : ${Array.from({ length: 128 }, (_, it) => `"k${String(it)}"`).join(" | ")} ;\n`,
  "top.lr": sums("toks.lr"),
  "toks.lr": TOKENS,
  "unsent.lr": sums("toks.txt"),
  "toks.txt": TOKENS,
  "notes.txt": "No grammar.\n",
});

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
  await view.locator("svg a", { hasText: "NUMBER" }).hover();
  await code.page.mouse.down();
  assert.equal(await view.evaluate(() => document.hasFocus()), false);
  await code.page.mouse.up();
  await expectText(code.cursor, /Ln 2, Col 8\b/);
});

/** From now on the page is told nothing, as if each message were still on its way. A picture marks its body. */
async function holdPicturesBack(view: Locator): Promise<void> {
  await view.evaluate((body) => {
    // VS Code hands each message to the page by this function.
    window.postMessage = (message: ToPage) => {
      if (message.type === "picture") body.dataset.heldBack = "true";
    };
  });
}

test("a click counts while a newer picture is on its way, but not on a fix for an older text", async (code) => {
  const view = await showConflict(code);
  await view.locator("a.fix").first().waitFor();
  await holdPicturesBack(view);
  await code.page.keyboard.type(" ");
  await soon(async () => {
    assert.equal(await view.getAttribute("data-held-back"), "true");
  });
  await view.locator("a.fix").first().click();
  await expectText(code.notifications, "changed");
  await view.locator('a[href^="#state-"]').click();
  await expectText((await code.view("Automaton")).locator(".card"), "CONFLICT");
});

test("the conflict view shows two trees, and applies a fix", async (code) => {
  const view = await showConflict(code);
  await view.locator("svg").nth(1).waitFor();
  await code.expectProblems([CONFLICT]);
  await view.locator("a.fix").first().click();
  await expectText(view, "the grammar has no conflicts");
  await code.expectProblems([]);
});

test("away from a conflict, the view lists them and leads there", async (code) => {
  await code.open("dangling-else.lr");
  const view = await code.show("Conflict");
  const link = view.getByRole("link", { name: "dangling-else.lr:5" });
  await link.waitFor();
  await code.screenshot("the list of conflicts");
  await link.click();
  await expectText(code.cursor, /Ln 5, Col 8\b/);
  await view.locator("a.fix").first().waitFor();
});

test("Undo takes back a fix, and a double click applies it once", async (code) => {
  const view = await showConflict(code);
  for (const clicks of [{ clickCount: 1 }, { clickCount: 2 }, { clickCount: 2, delay: 80 }]) {
    await view.locator("a.fix").first().click(clicks);
    await expectText(view, "the grammar has no conflicts");
    await code.page.keyboard.press("Control+Z");
    await code.unsaved.waitFor({ state: "detached" });
  }
  assert.deepEqual(await code.notifications.allTextContents(), []);
});

/** Returns once the conflicts of the grammar are in its view. */
async function showSums(code: Workbench, file: string): Promise<Locator> {
  await code.open(file);
  await code.find(' "+" e');
  const view = await code.show("Conflict");
  await view.locator("a.fix").first().waitFor();
  return view;
}

test("the views and the status item follow a closed include", async (code) => {
  code.server.write("toks.lr", TOKENS);
  const view = await showSums(code, "top.lr");
  await expectText(code.status, "3 conflicts");
  await code.find("N ;");
  await code.command("LR: Show Relations");
  await code.tabs.filter({ hasText: "Relations of N" }).waitFor();
  code.server.write("toks.lr", '%left "-" "+"\nN : "digit" ;\n');
  await expectText(code.status, /\d+ states\s*$/);
  await soon(async () => {
    assert.match((await code.lines(1)).join("\n"), /may begin with: \*"digit"/);
  });
  await code.tabs.filter({ hasText: "Conflict" }).click();
  await expectText(view, "the grammar has no conflicts");
  code.server.write("toks.lr", TOKENS);
  await view.locator("a.fix").first().waitFor();
});

test("a view's fix does no damage to an include that has changed", async (code) => {
  code.server.write("toks.lr", TOKENS);
  const view = await showSums(code, "top.lr");
  await code.show("Automaton");
  code.server.write("toks.lr", COMMENT + TOKENS);
  await view.locator("a.fix").first().dispatchEvent("click");
  await expectText(code.notifications, "changed");
  assert.equal(await code.unsaved.count(), 0);

  await code.tabs.filter({ hasText: "Conflict" }).click();
  await soon(async () => {
    await view.locator("a.fix").first().click();
    await code.unsaved.filter({ hasText: "toks.lr" }).waitFor({ timeout: 2000 });
  });
  await soon(async () => {
    assert.match((await code.lines()).join("\n"), /^\/\*\n {2}The tokens.\n\*\/\n.*"\+"/s);
  });
  await code.page.keyboard.press("Control+Z");
  await code.unsaved.waitFor({ state: "detached" });
});

test("nor does one in a menu that was opened before the change", async (code) => {
  code.server.write("toks.lr", TOKENS);
  await code.open("top.lr");
  await expectText(code.status, "3 conflicts");
  await code.find(' "+" e');
  await code.commandUntil("Quick Fix", code.codeActions.filter({ hasText: "Rank" }).first());
  code.server.write("toks.lr", COMMENT + TOKENS);
  await code.page.keyboard.press("Enter");
  await expectText(code.notifications, "changed");
  assert.equal(await code.unsaved.count(), 0);
});

test("an edit is refused where the server cannot see the unsaved text", async (code) => {
  await code.open("toks.txt");
  await code.page.keyboard.type("// unsaved\n");
  const view = await showSums(code, "unsent.lr");
  const refusal = code.notifications.filter({ hasText: "toks.txt has unsaved changes" });
  async function expectRefusal(): Promise<void> {
    await refusal.waitFor();
    await code.clearNotifications();
    await code.focusGroup("First");
  }

  await view.locator("a.fix").first().click();
  await expectRefusal();
  await code.commandUntil("Quick Fix", code.codeActions.filter({ hasText: "Rank" }).first());
  await code.page.keyboard.press("Enter");
  await expectRefusal();
  await code.find("N ;");
  await code.commandUntil("Rename Symbol", code.renameBox);
  await code.page.keyboard.type("NUMBER\n");
  await expectRefusal();
  await code.open("toks.txt");
  assert.equal((await code.lines()).join("\n"), `// unsaved\n${TOKENS}`);
});

test("a long diagram unfolds", async (code) => {
  await code.open("long.lr");
  const view = await code.show("Railroad Diagram");
  await view.getByText("48 more alternatives").click();
  // VS Code takes a moment to notice that the view has the focus.
  await code.cursor.waitFor({ state: "hidden" });
  await view.locator("svg a", { hasText: "k127" }).click();
  await expectText(code.cursor, /Ln 1, Col 1038\b/);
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
  await expectText(code.notifications, "changed");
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
  await view.getByLabel("Start at").fill("");
});

test("the playground names its grammar, keeps a start rule for each, and uses none that is hidden", async (code) => {
  await code.open("json.lr");
  const view = await code.show("Playground");
  const [name, start] = [view.locator("#grammar a"), view.getByLabel("Start at")];
  await expectText(name, "json.lr");
  await view.getByLabel("Input").fill('"a": 1');
  await start.fill("member");
  await expectText(view.locator(".verdict"), "accepted");
  // This keeps the tab, which the next file would otherwise take.
  await code.tabs.filter({ hasText: "json.lr" }).dblclick();
  await code.open("notes.txt");
  await expectText(view.locator(".reason"), "json.lr is not in sight");
  await code.screenshot("the playground without its grammar");
  await code.open("calc.lr");
  await expectText(name, "calc.lr");
  await expectText(view.locator(".verdict"), "rejected");
  assert.equal(await start.inputValue(), "");
  await code.tabs.filter({ hasText: "calc.lr" }).click({ button: "middle" });
  await expectText(name, "json.lr");
  await expectText(view.locator(".verdict"), "accepted");
  await code.tabs.filter({ hasText: "json.lr" }).click({ button: "middle" });
  await expectText(view.locator(".reason"), "no grammar is in sight");
});

test("the views and the playground's input outlast a reload", async (code) => {
  await showConflict(code);
  await code.command("LR: Show Relations");
  await code.tabs.filter({ hasText: "Relations" }).waitFor();
  await code.show("Tables");
  const before = await code.show("Playground");
  await before.getByLabel("Input").fill("if TEST then CALL");
  await before.getByLabel("Start at").fill("stmt");
  await expectText(before.locator(".verdict"), "accepted");

  await code.reload();
  const after = await code.view("Playground");
  await expectText(after.locator(".verdict"), "accepted");
  assert.equal(await after.getByLabel("Input").inputValue(), "if TEST then CALL");
  assert.equal(await after.getByLabel("Start at").inputValue(), "stmt");
  await code.screenshot("the playground after a reload");
  await code.tabs.filter({ hasText: "Relations" }).click();
  await soon(async () => {
    assert.match((await code.lines(1)).join("\n"), /^"if"\n.*may precede/s);
  });
  await code.tabs.filter({ hasText: "Conflict" }).click();
  await (await code.view("Conflict")).locator("a.fix").first().waitFor();
  await code.command("LR: Show Tables");
  await expectText(await code.view("Tables"), "ACTION and GOTO");
  await soon(async () => {
    assert.equal(await code.tabs.filter({ hasText: "Tables" }).count(), 1);
  });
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
