// Keeps an edit away from any text but the one that it was made for.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

import { isSame, SENT } from "./documents";
import { nameOf, reasonOf, showRefusal } from "./messages";

/** Throws if `edit` changes a document whose unsaved text the server has not seen. */
export function requireKnownText(edit: vscode.WorkspaceEdit): void {
  const unknown = vscode.workspace.textDocuments.filter((it) => it.isDirty && !vscode.languages.match(SENT, it));
  const file = edit.entries().find(([uri]) => unknown.some((document) => isSame(document.uri, uri)))?.[0];
  if (file) throw new Error(`${nameOf(file)} has unsaved changes that lr-lsp cannot see. Save it, and try again.`);
}

export const guardedEdits: Middleware = {
  // VS Code applies an action's edit however old it is, but asks the server again for one that has none.
  provideCodeActions: async (document, range, context, token, next) => {
    const actions = await next(document, range, context, token);
    for (const action of actions ?? []) {
      if (action instanceof vscode.CodeAction && "data" in action && action.data !== undefined) delete action.edit;
    }
    return actions;
  },
  resolveCodeAction: async (action, token, next) => {
    const resolved = await next(action, token);
    try {
      if (resolved?.edit) requireKnownText(resolved.edit);
      return resolved;
    } catch (error) {
      showRefusal(reasonOf(error));
      return action;
    }
  },
  provideRenameEdits: async (document, position, name, token, next) => {
    const edit = await next(document, position, name, token);
    if (edit) requireKnownText(edit);
    return edit;
  },
};
