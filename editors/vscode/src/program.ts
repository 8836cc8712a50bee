// Chooses the server's program, and checks that it runs.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { PATH_SETTING } from "./settings";

const VERSION_TIMEOUT_MS = 10_000;

export function chooseProgram(extensionPath: string): string {
  // VS Code withholds an untrusted workspace's value, because package.json lists the setting as restricted.
  const chosen = vscode.workspace.getConfiguration().get<string | null>(PATH_SETTING);
  return chosen || path.join(extensionPath, "server", process.platform === "win32" ? "lr-lsp.exe" : "lr-lsp");
}

/** Views and messages name subcommands. The folder comes last, so a program that the user has installed wins. */
export function offerInTerminals({ environmentVariableCollection: variables, extensionPath }: vscode.ExtensionContext): void {
  variables.description = "Puts `lr-lsp` on the path.";
  variables.append("PATH", path.delimiter + path.join(extensionPath, "server"));
}

/**
 * Returns the program's name and version, or throws the reason why it cannot serve.
 * The language client would start a bad program five times, and show several messages.
 */
export async function versionOf(program: string): Promise<string> {
  const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: VERSION_TIMEOUT_MS }).catch(
    (error: unknown) => {
      throw (error as NodeJS.ErrnoException).code === "ENOENT" ? new Error("there is no such program") : error;
    },
  );
  if (!stdout.startsWith("lr-lsp ")) throw new Error("that program is not lr-lsp");
  return stdout.trim();
}
