// What a click in a view does to the grammar's text.

import * as vscode from "vscode";
import { createConverter } from "vscode-languageclient/lib/common/protocolConverter";
import type { Location, WorkspaceEdit } from "vscode-languageclient/node";

import type { Cursor } from "../cursor";
import { columnsOf, editorOf, isSame } from "../documents";
import { requireKnownText } from "../edits";
import type { Server, View } from "../server";

const converter = createConverter(undefined, false, false);

const OUT_OF_DATE = "The fix is out of date, because the grammar has changed since it was shown.";

export function startOf(location: Location): vscode.Position {
  return converter.asPosition(location.range.start);
}

/** Uses `column` unless the file is in sight or has a tab elsewhere. */
export async function focus(file: vscode.Uri, column: vscode.ViewColumn): Promise<vscode.TextEditor> {
  const own = columnsOf(file);
  const viewColumn = editorOf(file)?.viewColumn ?? (own.includes(column) ? column : (own[0] ?? column));
  return vscode.window.showTextDocument(file, { viewColumn });
}

export async function reveal(location: Location, column: vscode.ViewColumn): Promise<void> {
  const { uri, range } = converter.asLocation(location);
  const editor = await focus(uri, column);
  // Backwards, so that the cursor is at the start, and so inside the rule.
  editor.selection = new vscode.Selection(range.end, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** Throws a message for the user unless every text is the one that `view` was computed from. */
export async function confirmed(fix: WorkspaceEdit, view: View, server: Server, cursor: Cursor): Promise<vscode.WorkspaceEdit> {
  const [edit, revision] = [await converter.asWorkspaceEdit(fix), cursor.revision];
  await server.confirm(view);
  if (revision !== cursor.revision) throw new Error(OUT_OF_DATE);
  requireKnownText(edit);
  return edit;
}

/** Returns the file in which Undo takes it back: `preferred`, if that is among those that have changed. */
export async function apply(edit: vscode.WorkspaceEdit, preferred: vscode.Uri | undefined): Promise<vscode.Uri | undefined> {
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error(OUT_OF_DATE);
  const files = edit.entries().map(([uri]) => uri);
  return files.find((file) => isSame(file, preferred)) ?? files[0];
}
