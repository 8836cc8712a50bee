// Which documents are grammars, which the server is sent, and where they are shown.

import * as vscode from "vscode";

/** Each is the id of a language, and the server's name for its notation. */
export const NOTATIONS = ["lr", "yacc", "lrama", "lemon", "racc", "happy", "literate-happy", "grmtools"];

/** Other extensions may own `.y` files, under the name `yacc` or `bison`. */
const GRAMMARS = [...NOTATIONS, "bison"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** They are sent so that a rename sees their unsaved text, and can start there. Any language may own them. */
const SCANNERS = { scheme: "file", pattern: "**/*.{l,ll,lex,lpp,flex}" };

/** The server reads any other file from disk. */
export const SENT = [...GRAMMARS, SCANNERS];

/** Of both sides in the preview of a fix. */
export const PREVIEW_SCHEME = "lr-lsp-fix";

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(GRAMMARS, document) > 0;
}

export function isSame(one: vscode.Uri, other: vscode.Uri | undefined): boolean {
  return one.toString() === other?.toString();
}

/** One that is in sight. */
export function editorOf(file: vscode.Uri): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find(({ document }) => isSame(document.uri, file));
}

/** The columns in which `file` has a tab, whether or not that is in front. */
export function columnsOf(file: vscode.Uri): vscode.ViewColumn[] {
  const holdsFile = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputText && isSame(input.uri, file);
  return vscode.window.tabGroups.all.filter(({ tabs }) => tabs.some(holdsFile)).map(({ viewColumn }) => viewColumn);
}
