// Shows the relations of a symbol in a read-only editor beside the grammar.

import * as vscode from "vscode";

import type { Cursor } from "./cursor";
import { isGrammar } from "./documents";
import { Latest } from "./latest";
import { reasonOf, withoutLinks } from "./messages";
import type { Server, View } from "./server";

const COMMAND = "lr-lsp.relations";
const SCHEME = "lr-lsp-view";
/** Plain text with wrapped lines: see `configurationDefaults` in package.json. */
const LANGUAGE = "lr-view";
const EDIT_PAUSE_MS = 400;

/** The query of a view's address. It names the symbol, because a position would not outlast an edit. */
interface Question {
  grammar: string;
  symbol: string;
}

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions();
}

/** A file system, because VS Code does not reopen a content provider's documents after a reload. */
class ViewFiles implements vscode.FileSystemProvider {
  private changedAt = Date.now();
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;

  readonly createDirectory = refuse;
  readonly writeFile = refuse;
  readonly delete = refuse;
  readonly rename = refuse;
  readonly readDirectory = (): [] => [];
  readonly watch = (): vscode.Disposable => vscode.Disposable.from();

  constructor(private readonly server: Server) {}

  stat(): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: this.changedAt, size: 0 };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    try {
      const { grammar, symbol } = JSON.parse(uri.query) as Question;
      const target = { uri: vscode.Uri.parse(grammar), position: new vscode.Position(0, 0) };
      return Buffer.from((await this.server.view(COMMAND, target, { symbol })).text);
    } catch (error) {
      return Buffer.from(`Nothing to show: ${reasonOf(error)}.`);
    }
  }

  /** Makes VS Code read the open views again. */
  outdate(): void {
    this.changedAt = Math.max(Date.now(), this.changedAt + 1);
    const open = vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME);
    if (open.length > 0) this.changes.fire(open.map(({ uri }) => ({ type: vscode.FileChangeType.Changed, uri })));
  }
}

function setLanguage(document: vscode.TextDocument): void {
  if (document.uri.scheme !== SCHEME || document.languageId === LANGUAGE) return;
  void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
}

async function showAtCursor(server: Server): Promise<void> {
  try {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isGrammar(editor.document)) throw new Error("the cursor is not in a grammar");
    const target = { uri: editor.document.uri, position: editor.selection.active };
    const { title, symbol } = (await server.view(COMMAND, target)) as View & Pick<Question, "symbol">;
    const query = JSON.stringify({ grammar: target.uri.toString(), symbol } satisfies Question);
    // The path is the tab's label, which a slash would cut short.
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${title.replaceAll("/", "\u2215")}`, query });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    // In spite of preserveFocus, the view's group can become active, and the next file would open over the view.
    await vscode.window.showTextDocument(editor.document, editor.viewColumn);
  } catch (error) {
    void vscode.window.showInformationMessage(withoutLinks(`Nothing to show: ${reasonOf(error)}.`));
  }
}

export function registerTextViews(server: Server, cursor: Cursor): vscode.Disposable {
  const [files, latest] = [new ViewFiles(server), new Latest()];

  function refresh(): void {
    latest.schedule(EDIT_PAUSE_MS, () => {
      files.outdate();
    });
  }

  vscode.workspace.textDocuments.forEach(setLanguage);
  return vscode.Disposable.from(
    latest,
    vscode.workspace.registerFileSystemProvider(SCHEME, files, { isReadonly: true, isCaseSensitive: true }),
    vscode.workspace.onDidOpenTextDocument(setLanguage),
    vscode.commands.registerCommand("lr-lsp.showRelations", () => showAtCursor(server)),
    server.onDidRestart(refresh),
    server.onDidOutdate(refresh),
    // A grammar that is opened or closed may differ from its file.
    cursor.onDidChange((change) => {
      if (change === "edited" || change === "switched") refresh();
    }),
  );
}
