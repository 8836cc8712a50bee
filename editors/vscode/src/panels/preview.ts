// Shows what a fix would change, in VS Code's diff editor.

import * as vscode from "vscode";

import { PREVIEW_SCHEME } from "../documents";
import { nameOf } from "../messages";

function textAfter(document: vscode.TextDocument, edits: vscode.TextEdit[]): string {
  const [text, pieces] = [document.getText(), new Array<string>()];
  let done = 0;
  const inOrder = [...edits].sort((a, b) => a.range.start.compareTo(b.range.start) || a.range.end.compareTo(b.range.end));
  for (const { range, newText } of inOrder) {
    pieces.push(text.slice(done, document.offsetAt(range.start)), newText);
    done = document.offsetAt(range.end);
  }
  return pieces.join("") + text.slice(done);
}

/** Both sides are read-only copies, so that a later edit cannot make the diff say something else. */
export class Previews implements vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private serial = 0;

  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: (uri) => this.texts.get(uri.query),
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
      if (isClosed && uri.scheme === PREVIEW_SCHEME) this.texts.delete(uri.query);
    }),
  );

  dispose(): void {
    this.listeners.dispose();
  }

  /** Opens a diff for each file that `edit` changes, in place of the last fix's. */
  async show(edit: vscode.WorkspaceEdit, viewColumn: vscode.ViewColumn): Promise<void> {
    await this.close();
    for (const [uri, edits] of edit.entries()) {
      const document = await vscode.workspace.openTextDocument(uri);
      const sides = await Promise.all([document.getText(), textAfter(document, edits)].map((text) => this.copy(document, text)));
      const title = `${nameOf(uri)} (fix preview)`;
      // A preview tab would take the place of the grammar's own, and so close it.
      await vscode.commands.executeCommand("vscode.diff", ...sides, title, { viewColumn, preview: false });
    }
  }

  async close(): Promise<void> {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    const own = tabs.filter(({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.scheme === PREVIEW_SCHEME);
    await vscode.window.tabGroups.close(own, true);
  }

  private async copy(original: vscode.TextDocument, text: string): Promise<vscode.Uri> {
    const query = String(++this.serial);
    this.texts.set(query, text);
    const uri = vscode.Uri.from({ scheme: PREVIEW_SCHEME, path: original.uri.path, query });
    await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), original.languageId);
    return uri;
  }
}
