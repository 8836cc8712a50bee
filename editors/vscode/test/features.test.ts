// The server's features and views, in VS Code with the packaged extension.

import assert from "node:assert/strict";

import { expectText, soon } from "./support/soon";
import { inVsCode } from "./support/suite";
import type { Workbench } from "./support/workbench";

const CONFLICT = "Warning shift-reduce 5:8";
const TWO_CONFLICTS =
  "%%\ns : a | b | 'c' o | 'd' p ;\na : 'a' o 'x' | 'a' 'x' 'y' ;\no : %empty | 'o' ;\nb : 'b' p 'x' | 'b' 'x' 'y' ;\np : %empty | 'p' ;\n";

const test = inVsCode({
  "sum.y": `%{\n#include <stdio.h>\n%}\n%token <int> N %type <int> e\n%%\ne : e '+' e { $$ = add($1, $3); /* sum */ }\n  | N\n  ;\n%%\nint main(void) { return 0; }\n`,
  "digit.y": "// One digit.\n%token DIGIT\n%%\ns : DIGIT ;\n",
  "digit.l": "%%\n[0-9] return DIGIT;\n",
  "two.y": TWO_CONFLICTS,
  "saved.y": TWO_CONFLICTS,
  "odd.lr": 's : "</script>" ;\n',
  "typed.lr": "",
  "typed.y": "",
  "snippet.lr": '%token N\ns : "+" N ;\n',
});

test("diagnostics follow the typing", async (code) => {
  await code.open("dangling-else.lr");
  await code.expectProblems([CONFLICT]);
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type('%right "then" "else"');
  await code.expectProblems([]);
  await code.page.keyboard.type("\nstmt : missing ;");
  await code.expectProblems(["Error undefined-symbol 11:8"]);
  assert.deepEqual(await code.notifications.allTextContents(), []);
});

async function expectTyped(code: Workbench, lines: string[]): Promise<void> {
  const typed = lines.map((line) => line.replace("‸", "").trim());
  await soon(async () => {
    assert.deepEqual((await code.lines()).map((line) => line.trim()), [...typed, ""]);
  });
  await expectText(code.status, /\d+ states\s*$/);
}

test("a grammar that is typed key by key comes out as typed", async (code) => {
  const lines = [
    "/* Sums. */",
    "%token NUMBER /[0-9]+/",
    '%left "+"',
    "%start program",
    "program : expr",
    '  | "[" expr_list "]"',
    "  ;",
    "expr_list : expr‸",
    '  | expr_list "," expr‸',
    "  ;",
    "expr : NUMBER‸",
    '  | "(" expr ")"',
    '  | expr "+" expr‸',
    "  | option",
    "  ;",
    "option",
    '  : "?" ;',
  ];
  await code.open("typed.lr");
  await code.typeLines(lines);
  await expectTyped(code, lines);
});

test("so does a yacc grammar", async (code) => {
  const prologue = "#include <stdio.h>";
  const lines = [
    "%token NUMBER",
    "%left '+'",
    "%%",
    "list‸",
    "  : %empty‸",
    "  | list expr ';' { printf(\"%d\", $2); }",
    "  ;",
    "expr : NUMBER‸",
    "  | '(' expr ')' { $$ = $2; }",
    "  | expr '+' expr‸",
    "  ;",
  ];
  await code.open("typed.y");
  await code.page.keyboard.type(`%{\n${prologue}`);
  await code.page.keyboard.press("Control+End");
  await code.typeLines(["", ...lines]);
  await expectTyped(code, ["%{", prologue, "%}", ...lines]);
});

test("Tab takes a suggestion, and snippets are offered only where a rule can start", async (code) => {
  await code.open("snippet.lr");
  await code.expectProblems([]);
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type('t : "');
  await soon(async () => {
    assert.deepEqual(await code.suggestions.allTextContents(), ['"+"']);
  });
  await code.page.keyboard.press("Tab");
  await code.page.keyboard.type(" ");
  await code.page.keyboard.press("Control+Space");
  await soon(async () => {
    assert.deepEqual(await code.suggestions.allTextContents(), ["N", "s", "t", '"+"', "error"]);
  });
  await code.page.keyboard.type(";\nsepar");
  await expectText(code.suggestions, "separated");
  await code.page.keyboard.press("Tab");
  await soon(async () => {
    assert.match((await code.lines()).join("\n"), /t : "\+" ;\nitems\n\s+: item\n\s+\| items ',' item\n/);
  });
});

test("a yacc file is served", async (code) => {
  await code.open("sum.y");
  await code.expectProblems(["Warning shift-reduce 6:5"]);
});

test("hover shows the comment and the sets", async (code) => {
  await code.open("calc.lr");
  await code.find("expr %prec");
  await code.commandUntil("Show or Focus Hover", code.hover.filter({ hasText: "FIRST" }));
  assert.match(await code.hover.innerText(), /An arithmetic expression\..*FIRST.*NUMBER.*FOLLOW/s);
});

test("go to definition lands on the rule", async (code) => {
  await code.open("dangling-else.lr");
  await code.find('stmt "else"');
  await code.commandUntil("Go to Definition", code.cursor.filter({ hasText: /Ln 5, Col 1\b/ }));
});

test("go to definition leads from a scanner to its grammar", async (code) => {
  // Only a grammar starts the server.
  await code.open("sum.y");
  await code.expectProblems(["Warning shift-reduce 6:5"]);
  await code.open("digit.l");
  await code.find("DIGIT");
  await code.commandUntil("Go to Definition", code.cursor.filter({ hasText: /Ln 2, Col 8\b/ }));
});

test("a quick fix corrects a typo", async (code) => {
  await code.open("dangling-else.lr");
  await code.find('TEST "do"');
  await code.page.keyboard.type("T");
  await code.expectProblems(["Error undefined-symbol 7:16", CONFLICT]);
  await code.commandUntil("Quick Fix", code.codeActions.filter({ hasText: "TEST" }).first());
  await code.page.keyboard.press("Enter");
  await code.expectProblems([CONFLICT]);
  assert.match((await code.lines()).join("\n"), /"while" TEST "do"/);
});

test("Fix All applies every safe fix", async (code) => {
  await code.open("two.y");
  await code.expectProblems(["Warning shift-reduce 4:5", "Warning shift-reduce 6:5"]);
  await code.command("Fix All");
  await code.expectProblems([]);
});

test("saving applies every safe fix, where the settings ask for that", async (code) => {
  code.server.configure({ "[lr][yacc]": { "editor.codeActionsOnSave": { "source.fixAll.lr-lsp": "explicit" } } });
  await code.open("saved.y");
  await code.expectProblems(["Warning shift-reduce 4:5", "Warning shift-reduce 6:5"]);
  await code.page.keyboard.press("Control+S");
  await code.expectProblems([]);
  code.server.configure({});
});

test("the relations open beside the grammar", async (code) => {
  await code.open("dangling-else.lr");
  for (const symbol of ["CALL", "stmt"]) {
    await code.find(symbol);
    await code.command("LR: Show Relations");
    await soon(async () => {
      assert.match((await code.lines(1)).join("\n"), new RegExp(`^${symbol}\n.*"else"`, "s"));
    });
  }
});

test("grammar text in a title stays text", async (code) => {
  await code.open("odd.lr");
  await code.find("script");
  await code.command("LR: Show Relations");
  await code.tabs.filter({ hasText: /Relations of "<.script>"/ }).waitFor();
});

test("a view says why there is nothing to show", async (code) => {
  await code.open("calc.lr");
  await code.find("calculator");
  await code.command("LR: Show Relations");
  await code.notifications.filter({ hasText: "no symbol" }).waitFor();
});

// The last test, because a terminal needs the folder to be trusted.
test("the subcommands that views name can be run in the terminal", async (code) => {
  await code.open("calc.lr");
  await expectText(code.status, "states");
  await code.command("Terminal: Create New Terminal");
  await code.page.getByRole("button", { name: "Trust Folder" }).click();
  await code.terminal.filter({ hasText: /[$#]/ }).waitFor();
  await code.command("Terminal: Focus on Terminal View");
  await code.page.keyboard.type("lr-lsp sets calc.lr expr\n");
  await expectText(code.terminal, "FOLLOW");
});
