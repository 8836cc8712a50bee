// The signs that a grammar's baseline may have moved. The server does not announce that.

import * as vscode from "vscode";

import type { Cursor } from "../cursor";
import { BASELINE_SETTING } from "../settings";

/** Unlike the git extension's events, these also come in an untrusted workspace. */
const FILES = "**/{.git/HEAD,.git/refs/**,.git/reftable/tables.list,lr-lsp.toml}";

export function watchBaseline(cursor: Cursor, onSign: () => void): vscode.Disposable {
  const files = vscode.workspace.createFileSystemWatcher(FILES);
  return vscode.Disposable.from(
    files,
    files.onDidCreate(onSign),
    files.onDidChange(onSign),
    files.onDidDelete(onSign),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(BASELINE_SETTING)) onSign();
    }),
    // The last two are for a repository whose .git is outside the workspace, and so is not watched.
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      const shown = cursor.place?.document.uri.toString();
      if (uris.some((uri) => uri.toString() === shown)) onSign();
    }),
    vscode.window.onDidChangeWindowState(({ focused }) => {
      if (focused) onSign();
    }),
  );
}
