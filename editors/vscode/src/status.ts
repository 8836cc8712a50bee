// The status bar's item: the class, states and conflicts of the grammar.

import * as vscode from "vscode";

import type { Cursor } from "./cursor";
import { editorOf } from "./documents";
import { Latest } from "./latest";
import { reasonOf } from "./messages";
import type { Server, Target } from "./server";

/** Classifying a large grammar takes up to a second, so it waits for a pause in the typing. */
const PAUSE_MS = 700;

export function registerStatus(server: Server, cursor: Cursor): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "LR Grammar Status";
  item.command = "workbench.actions.view.problems";
  const latest = new Latest();

  async function describe(place: Target, token: vscode.CancellationToken): Promise<[text: string, tooltip: string]> {
    try {
      return [(await server.view("lr-lsp.status", place, {}, token)).text, "Show the grammar's problems"];
    } catch (error) {
      return ["$(circle-slash) LR", `No status: ${reasonOf(error)}.`];
    }
  }

  function refresh(): void {
    latest.schedule(PAUSE_MS, async (token) => {
      const description = cursor.place && (await describe(cursor.place, token));
      if (description && !token.isCancellationRequested) [item.text, item.tooltip] = description;
    });
  }

  function startAfresh(): void {
    [item.text, item.tooltip] = ["$(loading~spin) LR", "Analysing the grammar"];
    showBesideGrammars();
    refresh();
  }

  function showBesideGrammars(): void {
    if (cursor.place && editorOf(cursor.place.uri)) {
      item.show();
    } else {
      item.hide();
    }
  }

  return vscode.Disposable.from(
    item,
    latest,
    server.onDidRestart(startAfresh),
    server.onDidOutdate(refresh),
    vscode.window.onDidChangeVisibleTextEditors(showBesideGrammars),
    cursor.onDidChange((change) => {
      if (change === "switched") startAfresh();
      if (change === "edited") refresh();
    }),
  );
}
