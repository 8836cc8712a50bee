// Opens the panels, of which there is at most one of each kind, and takes them back after a reload.

import * as vscode from "vscode";

import type { Cursor } from "../cursor";
import type { Server } from "../server";
import { Inputs } from "./inputs";
import { AUTOMATON, KINDS, type Kind } from "./kinds";
import { Panel } from "./panel";
import { Previews } from "./preview";

/** After a reload, a panel is only a tab until it is first seen. VS Code puts a prefix before its type. */
function tabsOf(kind: Kind): vscode.Tab[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.filter(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(kind.command));
}

export function registerPanels(context: vscode.ExtensionContext, server: Server, cursor: Cursor): vscode.Disposable {
  const panels = new Map<Kind, Panel>();
  const [previews, inputs] = [new Previews(), new Inputs(context.workspaceState)];

  function adopt(kind: Kind, frame: vscode.WebviewPanel): Panel {
    const panel = new Panel(kind, frame, { extensionPath: context.extensionPath, server, cursor, previews, inputs, showState });
    panels.set(kind, panel);
    frame.onDidDispose(() => panels.delete(kind));
    return panel;
  }

  function create(kind: Kind): Panel {
    const unseen = tabsOf(kind);
    // "Beside" would open a third column when a view has the focus.
    const viewColumn = [...unseen, ...KINDS.flatMap(tabsOf)][0]?.group.viewColumn ?? vscode.ViewColumn.Beside;
    const place = { viewColumn, preserveFocus: !kind.takesInput };
    const options = { enableFindWidget: true, retainContextWhenHidden: true };
    const panel = adopt(kind, vscode.window.createWebviewPanel(kind.command, kind.title, place, options));
    if (unseen.length > 0) void vscode.window.tabGroups.close(unseen, true);
    return panel;
  }

  function restore(kind: Kind, frame: vscode.WebviewPanel): Promise<void> {
    if (panels.has(kind)) frame.dispose();
    else adopt(kind, frame);
    return Promise.resolve();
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
    ...KINDS.flatMap((kind) => [
      vscode.commands.registerCommand(kind.opener, () => show(kind)),
      vscode.window.registerWebviewPanelSerializer(kind.command, { deserializeWebviewPanel: (frame) => restore(kind, frame) }),
    ]),
  );
}
