// One webview, kept in step with the cursor, the edits and the files.

import * as vscode from "vscode";
import type { WorkspaceEdit } from "vscode-languageclient/node";

import type { Change, Cursor } from "../cursor";
import { columnsOf, editorOf } from "../documents";
import { Latest } from "../latest";
import { nameOf, reasonOf, showRefusal } from "../messages";
import type { Picture, Server } from "../server";
import type { Inputs } from "./inputs";
import type { Kind } from "./kinds";
import type { Previews } from "./preview";
import type { FromPage, ToPage } from "./protocol";
import { shell } from "./shell";
import { apply, confirmed, focus, reveal, startOf } from "./source";

const MOVE_PAUSE_MS = 150;
const EDIT_PAUSE_MS = 400;

export interface Surroundings {
  extensionPath: string;
  server: Server;
  cursor: Cursor;
  previews: Previews;
  inputs: Inputs;
  showState(state: number): void;
}

interface Shown {
  picture: Picture;
  /** Set by the first click on a fix, and gives the file that it changed. */
  fixing?: Promise<vscode.Uri | undefined>;
}

export class Panel {
  private readonly latest = new Latest();
  /** By serial: the picture in the page, and those on their way there. A click may cross a newer one. */
  private readonly pictures = new Map<number, Shown>();
  private serial = 0;
  /** A state that was chosen by a click, and is shown in place of the cursor's. */
  private state: number | undefined;
  /** The method of the tables, and the first state or cause, where a click has chosen them. */
  private page: { method?: string; from?: number } = {};
  /** Where a click in this view last put the cursor. */
  private revealed: vscode.Position | undefined;
  /** A hidden panel asks for nothing, and catches up when it is seen again. */
  private isBehind = false;

  constructor(
    private readonly kind: Kind,
    readonly frame: vscode.WebviewPanel,
    private readonly around: Surroundings,
  ) {
    const listeners = vscode.Disposable.from(
      this.latest,
      frame.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      frame.onDidChangeViewState(() => {
        if (this.isBehind) this.refresh(0);
      }),
      around.cursor.onDidChange((change) => {
        this.follow(change);
      }),
      around.server.onDidOutdate(() => {
        this.follow("edited");
      }),
      around.server.onDidRestart(() => {
        this.refresh(0);
      }),
    );
    frame.onDidDispose(() => {
      listeners.dispose();
    });
    frame.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [] };
    frame.webview.html = shell(around.extensionPath, kind);
  }

  show(state?: number): void {
    this.state = state;
    this.refresh(0);
  }

  private follow(change: Change): void {
    if (change === "hidden or shown" && !this.kind.takesInput) return;
    if (change === "moved") {
      if (this.kind.ignoresCursor) return;
      if (this.revealed && this.around.cursor.place?.position.isEqual(this.revealed)) return;
    }
    // An edit renumbers the states.
    this.state = this.revealed = undefined;
    delete this.page.from;
    this.refresh(change === "edited" ? EDIT_PAUSE_MS : MOVE_PAUSE_MS);
  }

  private refresh(delayMs: number): void {
    this.isBehind = !this.frame.visible;
    if (this.isBehind) this.latest.cancel();
    else this.latest.schedule(delayMs, (token) => this.load(token));
  }

  private async load(token: vscode.CancellationToken): Promise<void> {
    const { place } = this.around.cursor;
    const grammar = place && { uri: place.uri.toString(), name: vscode.workspace.asRelativePath(place.uri) };
    const input = this.around.inputs.of(grammar);
    this.post({ type: "waiting", grammar, input });
    try {
      if (!place) throw new Error("no grammar is in sight");
      if (this.kind.takesInput && this.isHidden(place.uri)) throw new Error(`${nameOf(place.uri)} is not in sight`);
      const fields = this.kind.takesInput ? input : { state: this.state, ...this.page };
      const picture = (await this.around.server.view(this.kind.command, place, fields, token)) as Picture;
      if (token.isCancellationRequested) return;
      this.pictures.set(++this.serial, { picture });
      this.post({ type: "picture", serial: this.serial, title: picture.title, html: picture.html, css: picture.css });
    } catch (error) {
      if (token.isCancellationRequested) return;
      // The links that would lead back from a method that is past a limit are gone.
      this.page = {};
      this.post({ type: "reason", text: `Nothing to show: ${reasonOf(error)}.` });
    }
  }

  /** By something other than this panel, which must cover its grammar where there is only one column. */
  private isHidden(file: vscode.Uri): boolean {
    return !editorOf(file) && !columnsOf(file).some((column) => column === this.frame.viewColumn);
  }

  private async receive(message: FromPage): Promise<void> {
    const { cursor, inputs } = this.around;
    if (message.type === "click") {
      const shown = this.pictures.get(message.serial);
      if (shown) await this.click(shown, message.href);
    } else if (message.type === "shown") {
      for (const serial of this.pictures.keys()) if (serial < message.serial) this.pictures.delete(serial);
    } else if (message.type === "show grammar") {
      if (cursor.place) await focus(cursor.place.uri, cursor.column);
    } else if (message.type === "input") {
      inputs.keep(message.grammar, message.input);
      this.refresh(MOVE_PAUSE_MS);
    } else {
      this.refresh(0);
    }
  }

  private async click(shown: Shown, href: string): Promise<void> {
    const { cursor } = this.around;
    const [target, digits] = href.split("-");
    const number = Number(digits);
    const [link, fix] = [shown.picture.links[number], shown.picture.fixes[number]];
    if (target === "#state") {
      this.around.showState(number);
    } else if (target === "#method" || target === "#from") {
      this.page = target === "#from" ? { ...this.page, from: number } : { method: href.slice("#method-".length) };
      this.refresh(0);
    } else if ((target === "#link" || target === "#visit") && link) {
      this.revealed = target === "#link" && !this.kind.followsLinks ? startOf(link) : undefined;
      await reveal(link, cursor.column);
      // The cursor may have been there already.
      if (target === "#visit") this.follow("moved");
    } else if (target === "#preview" && fix) {
      await this.withFix(shown, fix.edit, (edit) => this.around.previews.show(edit, cursor.column));
    } else if (target === "#fix" && fix) {
      await this.applyOnce(shown, fix.edit);
    }
  }

  /** One fix outdates the others of its picture, so a further click only gives the focus back, for Undo. */
  private async applyOnce(shown: Shown, fix: WorkspaceEdit): Promise<void> {
    const { cursor, previews } = this.around;
    const changed = await (shown.fixing ??= this.withFix(shown, fix, (edit) => apply(edit, cursor.place?.uri)));
    if (changed) {
      await previews.close();
      await focus(changed, cursor.column);
    } else {
      delete shown.fixing;
    }
  }

  private async withFix<T>(
    shown: Shown,
    fix: WorkspaceEdit,
    use: (edit: vscode.WorkspaceEdit) => Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await use(await confirmed(fix, shown.picture, this.around.server, this.around.cursor));
    } catch (error) {
      showRefusal(reasonOf(error));
      this.refresh(0);
      return undefined;
    }
  }

  private post(message: ToPage): void {
    void this.frame.webview.postMessage(message);
  }
}
