// What a click in a view does to the grammar's text.

import * as vscode from "vscode";
import { createConverter } from "vscode-languageclient/lib/common/protocolConverter";
import type { Location, WorkspaceEdit } from "vscode-languageclient/node";

const converter = createConverter(undefined, false, false);

export function startOf(location: Location): vscode.Position {
  return converter.asPosition(location.range.start);
}

/** Uses `column` unless the file is already in sight. */
export async function reveal(location: Location, column: vscode.ViewColumn): Promise<void> {
  const { uri, range } = converter.asLocation(location);
  const inSight = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  const editor = await vscode.window.showTextDocument(uri, { viewColumn: inSight?.viewColumn ?? column });
  // Backwards, so that the cursor is at the start, and so inside the rule.
  editor.selection = new vscode.Selection(range.end, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

export async function applyFix(edit: WorkspaceEdit): Promise<void> {
  if (!(await vscode.workspace.applyEdit(await converter.asWorkspaceEdit(edit)))) refuseOldFix();
}

/** An edit's ranges would garble any text but the one that it was made for. */
export function refuseOldFix(): void {
  void vscode.window.showInformationMessage("The fix is out of date, because the grammar has changed since it was shown.");
}
