// The place in a grammar that the views are about.

import * as vscode from "vscode";

import { columnsOf, editorOf, isGrammar, isSame, PREVIEW_SCHEME } from "./documents";
import type { Target } from "./server";

/** While one editor replaces another, there is a moment with neither. */
const SETTLING_MS = 100;

/** `edited` is a change to any grammar, since one file may include another. */
export type Change = "moved" | "switched" | "edited" | "hidden or shown";

/** Remembers the last grammar's editor, because no editor is active while a view has the focus. */
export class Cursor implements vscode.Disposable {
  place: Target | undefined;
  column = vscode.ViewColumn.One;
  /** Counts the edits, so that an answer can be known to be out of date. */
  revision = 0;

  private wasInSight = false;
  private settling: NodeJS.Timeout | undefined;
  private readonly changes = new vscode.EventEmitter<Change>();
  readonly onDidChange = this.changes.event;

  private readonly listeners = vscode.Disposable.from(
    this.changes,
    ...[
      vscode.window.onDidChangeActiveTextEditor,
      vscode.window.onDidChangeTextEditorSelection,
      // Giving a document another language opens it again.
      vscode.workspace.onDidOpenTextDocument,
    ].map((event) =>
      event(() => {
        this.follow(vscode.window.activeTextEditor);
      }),
    ),
    ...[vscode.window.onDidChangeVisibleTextEditors, vscode.window.tabGroups.onDidChangeTabs].map((event) =>
      event(() => {
        clearTimeout(this.settling);
        this.settling = setTimeout(() => {
          this.keepInSight();
        }, SETTLING_MS);
      }),
    ),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length === 0 || !isGrammar(document)) return;
      this.revision += 1;
      this.changes.fire("edited");
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
      if (isClosed && isSame(uri, this.place?.uri)) this.forget();
    }),
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (!isSame(document.uri, this.place?.uri)) return;
      // Its language has changed, perhaps while a view has the focus.
      if (isGrammar(document)) this.changes.fire("edited");
      else this.forget();
    }),
  );

  constructor() {
    this.follow(vscode.window.activeTextEditor);
    this.keepInSight();
  }

  dispose(): void {
    clearTimeout(this.settling);
    this.listeners.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isGrammar(editor.document)) return;
    const before = this.place;
    this.column = editor.viewColumn ?? this.column;
    this.place = { uri: editor.document.uri, position: editor.selection.active };
    if (!before || !isSame(before.uri, editor.document.uri)) this.changes.fire("switched");
    else if (!before.position.isEqual(editor.selection.active)) this.changes.fire("moved");
  }

  /** A grammar that goes out of sight gives way to one that is in sight, unless the preview of its fix covers it. */
  private keepInSight(): void {
    const editors = vscode.window.visibleTextEditors;
    const isPreviewing = editors.some(({ document }) => document.uri.scheme === PREVIEW_SCHEME);
    if (!this.isInSight() && !isPreviewing) {
      const other = editors.find(({ document }) => isGrammar(document));
      if (other) this.follow(other);
      else if (this.place && columnsOf(this.place.uri).length === 0) this.forget();
    }
    if (this.wasInSight !== this.isInSight()) this.changes.fire("hidden or shown");
    this.wasInSight = this.isInSight();
  }

  private isInSight(): boolean {
    return this.place !== undefined && editorOf(this.place.uri) !== undefined;
  }

  private forget(): void {
    this.place = undefined;
    this.changes.fire("switched");
  }
}
