// The place in a grammar that the views are about.

import * as vscode from "vscode";

import { GRAMMARS } from "./server";

export interface Place {
  document: vscode.TextDocument;
  position: vscode.Position;
}

/** `edited` is a change to any grammar, since one file may include another. */
export type Change = "moved" | "switched" | "edited";

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(GRAMMARS, document) > 0;
}

/** Remembers the last grammar's editor, because no editor is active while a view has the focus. */
export class Cursor implements vscode.Disposable {
  place: Place | undefined;
  column = vscode.ViewColumn.One;
  /** Counts the edits, so that an answer can be known to be out of date. */
  revision = 0;

  private readonly changes = new vscode.EventEmitter<Change>();
  readonly onDidChange = this.changes.event;

  private readonly listeners = vscode.Disposable.from(
    this.changes,
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.follow();
    }),
    vscode.window.onDidChangeTextEditorSelection(() => {
      this.follow();
    }),
    // Giving a document another language opens it again.
    vscode.workspace.onDidOpenTextDocument(() => {
      this.follow();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length === 0 || !isGrammar(document)) return;
      this.revision += 1;
      this.changes.fire("edited");
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document !== this.place?.document) return;
      this.place = undefined;
      this.changes.fire("switched");
    }),
  );

  constructor() {
    this.follow();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private follow(): void {
    const [editor, before] = [vscode.window.activeTextEditor, this.place];
    if (!editor || !isGrammar(editor.document)) return;
    this.column = editor.viewColumn ?? this.column;
    this.place = { document: editor.document, position: editor.selection.active };
    if (before?.document !== editor.document) this.changes.fire("switched");
    else if (!before.position.isEqual(editor.selection.active)) this.changes.fire("moved");
  }
}
