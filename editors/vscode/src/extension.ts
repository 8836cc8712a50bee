// The entry point: connects the commands and events of the editor to the server.

import * as vscode from "vscode";

import { Cursor } from "./cursor";
import { isGrammar } from "./documents";
import { registerLanguages } from "./languages";
import { registerPanels } from "./panels";
import { offerInTerminals } from "./program";
import { Server } from "./server";
import { PATH_SETTING } from "./settings";
import { registerStatus } from "./status";
import { registerTextViews } from "./textViews";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("lr-lsp");
  const server = new Server(context.extensionPath, log);
  const cursor = new Cursor();
  running = server;
  context.subscriptions.push(
    log,
    cursor,
    vscode.commands.registerCommand("lr-lsp.restartServer", () => server.restart()),
    vscode.commands.registerCommand("lr-lsp.showLog", () => {
      log.show();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(PATH_SETTING)) await server.restart();
    }),
    registerTextViews(server, cursor),
    registerPanels(context, server, cursor),
    registerStatus(server, cursor),
    registerLanguages(server),
    vscode.workspace.onDidOpenTextDocument(async (document) => {
      if (isGrammar(document)) await server.startOnce();
    }),
  );
  offerInTerminals(context);
  // Any plain text activates the extension, since it may be literate Happy.
  if (vscode.workspace.textDocuments.some(isGrammar)) await server.startOnce();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
