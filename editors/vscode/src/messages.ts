// Text for notifications.

import * as vscode from "vscode";

/** A notification turns `[text](command:…)` into a link, and messages may quote the grammar or the settings. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function nameOf(file: vscode.Uri): string {
  return file.path.slice(file.path.lastIndexOf("/") + 1);
}

/** Says why an edit was not made. */
export function showRefusal(reason: string): void {
  void vscode.window.showWarningMessage(withoutLinks(reason));
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message.trim() : String(error);
}
