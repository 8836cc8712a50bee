// Commands that show the text of a view in a read-only editor beside the grammar.

import * as vscode from "vscode";

import { isGrammar } from "./cursor";
import { reasonOf, withoutLinks } from "./messages";
import type { Server, View } from "./server";

/** Each command of the editor, and the server's command behind it. The language client registers the server's ids. */
const COMMANDS: Record<string, string> = {
  "lr-lsp.showRelations": "lr-lsp.relations",
};

const SCHEME = "lr-lsp-view";
/** Plain text with wrapped lines: see `configurationDefaults` in package.json. */
const LANGUAGE = "lr-view";

class ViewDocuments implements vscode.TextDocumentContentProvider {
  /** VS Code keeps the text of the views that are already open. */
  private latest: { uri: string; text: string } | undefined;
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.latest?.uri === uri.toString() ? this.latest.text : undefined;
  }

  async show(view: View): Promise<void> {
    // The path is the tab's label, which a slash would cut short.
    const uri = vscode.Uri.from({ scheme: SCHEME, path: view.title.replaceAll("/", "\u2215") });
    this.latest = { uri: uri.toString(), text: view.text };
    this.changes.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}

export function registerTextViews(server: Server): vscode.Disposable {
  const documents = new ViewDocuments();

  async function showAtCursor(command: string): Promise<void> {
    try {
      const editor = vscode.window.activeTextEditor;
      if (!editor || !isGrammar(editor.document)) throw new Error("the cursor is not in a grammar");
      await documents.show(await server.view(command, { document: editor.document, position: editor.selection.active }));
    } catch (error) {
      void vscode.window.showInformationMessage(withoutLinks(`Nothing to show: ${reasonOf(error)}.`));
    }
  }

  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, documents),
    ...Object.entries(COMMANDS).map(([id, command]) => vscode.commands.registerCommand(id, () => showAtCursor(command))),
  );
}
