// Starts and stops the server, and sends it the requests for views.

import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  type LanguageClientOptions,
  type Location,
  type WorkspaceEdit,
} from "vscode-languageclient/node";

import { SENT } from "./documents";
import { guardedEdits } from "./edits";
import { reasonOf, withoutLinks } from "./messages";
import { chooseProgram, versionOf } from "./program";
import { PATH_SETTING, serverSettings } from "./settings";

/** What a view is about. */
export interface Target {
  uri: vscode.Uri;
  position: vscode.Position;
}

/** What every view command answers with. */
export interface View {
  title: string;
  text: string;
  /** Stands for the content of every file that the view was computed from. */
  basis: unknown;
}

/** A view that can be drawn. Its HTML refers to the entries of the two lists by number. */
export interface Picture extends View {
  html: string;
  css: string;
  links: Location[];
  fixes: { title: string; edit: WorkspaceEdit }[];
}

export class Server {
  private readonly restarts = new vscode.EventEmitter<void>();
  /** Also fires if the server failed to start. */
  readonly onDidRestart = this.restarts.event;
  private readonly outdatings = new vscode.EventEmitter<void>();
  /** Answers may have changed without an edit: through a closed file, a setting or the baseline. */
  readonly onDidOutdate = this.outdatings.event;
  private client: LanguageClient | undefined;
  /** Starts and stops wait for one another, so that two quick restarts leave one process. */
  private lastChange: Promise<void> = Promise.resolve();
  private wasStarted = false;

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.OutputChannel,
  ) {}

  startOnce(): Promise<void> {
    return this.wasStarted ? this.lastChange : this.restart();
  }

  restart(): Promise<void> {
    this.wasStarted = true;
    this.lastChange = this.stop().then(async () => {
      await this.start();
      this.restarts.fire();
    });
    return this.lastChange;
  }

  stop(): Promise<void> {
    this.lastChange = this.lastChange.then(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose().catch((error: unknown) => {
        this.log.appendLine(`The server did not stop cleanly: ${reasonOf(error)}`);
      });
    });
    return this.lastChange;
  }

  /** Throws the reason if there is nothing to show. */
  async view(command: string, at: Target, fields: object = {}, token?: vscode.CancellationToken): Promise<View> {
    const { line, character } = at.position;
    const argument = { textDocument: { uri: at.uri.toString() }, position: { line, character }, ...fields };
    return (await this.execute(command, argument, token)) as View;
  }

  /** Throws a message for the user if a file that `view` was computed from has changed. */
  async confirm(view: View): Promise<void> {
    await this.execute("lr-lsp.confirm", { basis: view.basis });
  }

  private async execute(command: string, argument: object, token?: vscode.CancellationToken): Promise<unknown> {
    await this.startOnce();
    if (!this.client?.isRunning()) throw new Error('the server is not running; try "LR: Restart Server"');
    try {
      return await this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] }, token);
    } catch (error) {
      // Not every change that interrupts the server is an edit, after which the caller would ask again.
      const wasInterrupted = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (wasInterrupted && !token?.isCancellationRequested) return this.execute(command, argument, token);
      throw error;
    }
  }

  private async start(): Promise<void> {
    const program = chooseProgram(this.extensionPath);
    try {
      this.log.appendLine(`Starting ${await versionOf(program)} from ${program}`);
      // Left to itself, the client would resolve a relative path against the workspace, which may be untrusted.
      const executable = { command: program, options: { cwd: process.cwd() } };
      this.client = new LanguageClient("lr-lsp", "lr-lsp", executable, this.clientOptions(program));
      this.client.onNotification("$/lr-lsp/outdated", () => {
        this.outdatings.fire();
      });
      await this.client.start();
    } catch (error) {
      void this.reportFailure(`Cannot start the grammar server ${program}: ${reasonOf(error)}.`);
    }
  }

  private clientOptions(program: string): LanguageClientOptions {
    return {
      documentSelector: SENT,
      outputChannel: this.log,
      middleware: {
        ...guardedEdits,
        workspace: {
          didChangeConfiguration: async (sections, next) => {
            // A new path stops this server, and the client would show an error for a message that comes too late.
            if (chooseProgram(this.extensionPath) === program) await next(sections);
          },
          configuration: async (params, token, next) => {
            const sections = await next(params, token);
            return Array.isArray(sections) ? sections.map(serverSettings) : sections;
          },
        },
      },
    };
  }

  private async reportFailure(message: string): Promise<void> {
    this.log.appendLine(message);
    const advice = `Set ${PATH_SETTING} to a working lr-lsp, or clear it to use the extension's own.`;
    if (await vscode.window.showErrorMessage(withoutLinks(`${message} ${advice}`), "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    }
  }
}
