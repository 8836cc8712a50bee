// The commands that open the panels, of which there is at most one of each kind.

import * as vscode from "vscode";

import type { Cursor } from "../cursor";
import type { Server } from "../server";
import { AUTOMATON, KINDS, type Kind } from "./kinds";
import { Panel } from "./panel";
import { Previews } from "./preview";

export function registerPanels(extensionPath: string, server: Server, cursor: Cursor): vscode.Disposable {
  const panels = new Map<Kind, Panel>();
  const previews = new Previews();

  function create(kind: Kind): Panel {
    // "Beside" would open a third column when a view has the focus.
    const column = [...panels.values()][0]?.frame.viewColumn ?? vscode.ViewColumn.Beside;
    const panel = new Panel(kind, { extensionPath, server, cursor, previews, showState }, column);
    panels.set(kind, panel);
    panel.frame.onDidDispose(() => panels.delete(kind));
    return panel;
  }

  async function show(kind: Kind, state?: number): Promise<void> {
    const [editor, open] = [vscode.window.activeTextEditor, panels.get(kind)];
    open?.frame.reveal(undefined, !kind.takesInput);
    const panel = open ?? create(kind);
    panel.show(state);
    // In spite of preserveFocus, the view's group becomes active, and the next file would open over the view.
    if (editor && !kind.takesInput && editor.viewColumn !== panel.frame.viewColumn) {
      await vscode.window.showTextDocument(editor.document, editor.viewColumn);
    }
  }

  function showState(state: number): void {
    void show(AUTOMATON, state);
  }

  return vscode.Disposable.from(
    previews,
    ...KINDS.map((kind) => vscode.commands.registerCommand(kind.opener, () => show(kind))),
  );
}
