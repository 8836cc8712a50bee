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

import type { Place } from "./cursor";
import { reasonOf, withoutLinks } from "./messages";
import { chooseProgram, versionOf } from "./program";
import { PATH_SETTING, serverSettings } from "./settings";

/** Other extensions may own `.y` files, under the name `yacc` or `bison`. */
export const GRAMMARS = ["lr", "yacc", "bison"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** They are sent so that a rename sees their unsaved text, and can start there. Any language may own them. */
const SCANNERS = { scheme: "file", pattern: "**/*.{l,ll,lex,lpp,flex}" };

/** What every view command answers with. */
export interface View {
  title: string;
  text: string;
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
  private client: LanguageClient | undefined;
  /** Starts and stops wait for one another, so that two quick restarts leave one process. */
  private lastChange: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.OutputChannel,
  ) {}

  restart(): Promise<void> {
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
  async view(command: string, place: Place, fields: object = {}, token?: vscode.CancellationToken): Promise<View> {
    await this.lastChange;
    if (!this.client?.isRunning()) throw new Error('the server is not running; try "LR: Restart Server"');
    const at = this.client.code2ProtocolConverter.asTextDocumentPositionParams(place.document, place.position);
    const params = { command, arguments: [{ ...at, ...fields }] };
    try {
      return (await this.client.sendRequest(ExecuteCommandRequest.type, params, token)) as View;
    } catch (error) {
      // Not every change that interrupts the server is an edit, after which the caller would ask again.
      const wasInterrupted = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (wasInterrupted && !token?.isCancellationRequested) return this.view(command, place, fields, token);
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
      await this.client.start();
    } catch (error) {
      void this.reportFailure(`Cannot start the grammar server ${program}: ${reasonOf(error)}.`);
    }
  }

  private clientOptions(program: string): LanguageClientOptions {
    return {
      documentSelector: [...GRAMMARS, SCANNERS],
      outputChannel: this.log,
      middleware: {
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
