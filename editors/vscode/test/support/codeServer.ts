// VS Code's server side, with fresh folders and the packaged extension installed.

import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import { codeServerCommand, EXTENSION } from "./programs";
import { soon } from "./soon";

/** Editing is left at the defaults of desktop VS Code, where nothing is saved unasked. */
const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  // Otherwise the terminal is a picture, whose text cannot be read.
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

export interface Options {
  /** The workspace starts as a git repository, with every file committed. */
  committed?: boolean;
}

export class CodeServer {
  readonly password = randomUUID();
  private readonly home = fs.mkdtempSync(path.join(os.tmpdir(), "lr-lsp-vscode-"));
  /** It starts as a copy of the examples, and is not trusted. */
  readonly workspace = path.join(this.home, "workspace");
  private process: ChildProcess | undefined;

  /** Returns its address. */
  async start(files: Record<string, string>, { committed }: Options): Promise<string> {
    fs.cpSync(path.join(EXTENSION, "../../examples"), this.workspace, { recursive: true });
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    if (committed) this.commit();
    write(path.join(this.home, "data/User/settings.json"), JSON.stringify(USER_SETTINGS));
    this.configure({});

    const [program, ...entry] = codeServerCommand();
    const common = [...entry, `--user-data-dir=${this.home}/data`, `--extensions-dir=${this.home}/extensions`];
    const env = { PATH: process.env.PATH, HOME: this.home, PASSWORD: this.password, EXTENSIONS_GALLERY: "{}" };
    execFileSync(program, [...common, "--install-extension", path.join(EXTENSION, "lr-lsp.vsix")], { env });

    const options = ["--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    // In a group of its own, so that stop() also ends the extension host.
    this.process = spawn(program, [...common, ...options], { env, detached: true });
    let output = "";
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on("data", (chunk: Buffer) => (output += chunk.toString()));
    }
    return soon(() => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
      if (!address) throw new Error(`code-server is not listening:\n${output}`);
      return address[0];
    });
  }

  /** Changes a file of the workspace behind the editor's back. */
  write(name: string, text: string): void {
    write(path.join(this.workspace, name), text);
  }

  /** Replaces the machine's settings, which VS Code watches. */
  configure(settings: Record<string, unknown>): void {
    write(path.join(this.home, "data/Machine/settings.json"), JSON.stringify(settings));
  }

  /** Commits the saved files of the workspace, which becomes a git repository if it is none. */
  commit(): void {
    const env = { PATH: process.env.PATH, HOME: this.home, GIT_CONFIG_NOSYSTEM: "1" };
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    for (const command of [["init"], ["add", "."], ["commit", "--message=Change the grammar"]]) {
      execFileSync("git", [...identity, ...command], { cwd: this.workspace, env, stdio: "pipe" });
    }
  }

  async stop(): Promise<void> {
    if (this.process?.pid !== undefined && this.process.exitCode === null) {
      process.kill(-this.process.pid, "SIGKILL");
      await once(this.process, "exit");
    }
    // A terminal's shell is in another group, and writes its history here as it ends.
    // Node's own retries would not see that new file.
    await soon(() => {
      fs.rmSync(this.home, { recursive: true, force: true });
    });
  }
}
