// The entry point: connects the commands and events of the editor to the server.

import * as vscode from "vscode";

import { Server } from "./server";
import { PATH_SETTING } from "./settings";
import { registerTextViews } from "./textViews";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("lr-lsp");
  const server = new Server(context.extensionPath, log);
  running = server;
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("lr-lsp.restartServer", () => server.restart()),
    vscode.commands.registerCommand("lr-lsp.showLog", () => {
      log.show();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(PATH_SETTING)) await server.restart();
    }),
    registerTextViews(server),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
