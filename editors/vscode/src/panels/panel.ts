// One webview, kept in step with the cursor and the edits.

import * as vscode from "vscode";

import type { Change, Cursor, Place } from "../cursor";
import { Latest } from "../latest";
import { reasonOf } from "../messages";
import type { Picture, Server } from "../server";
import { watchBaseline } from "./baseline";
import type { Kind } from "./kinds";
import type { Previews } from "./preview";
import type { FromPage, Input, ToPage } from "./protocol";
import { shell } from "./shell";
import { applyFix, refuseOldFix, reveal, startOf } from "./source";

const MOVE_PAUSE_MS = 150;
const EDIT_PAUSE_MS = 400;
/** The server learns of a commit by itself, and must do so first. */
const BASELINE_PAUSE_MS = 400;

export interface Surroundings {
  extensionPath: string;
  server: Server;
  cursor: Cursor;
  previews: Previews;
  showState(state: number): void;
}

export class Panel {
  readonly frame: vscode.WebviewPanel;
  private readonly latest = new Latest();
  private shown: { picture: Picture; serial: number; revision: number } | undefined;
  private serial = 0;
  private input: Input = { text: "", start: "" };
  /** A state that was chosen by a click, and is shown in place of the cursor's. */
  private state: number | undefined;
  /** The method and the first state of the tables, where a click has chosen them. */
  private tables: { method?: string; from?: number } = {};
  /** Where a click in this view last put the cursor. */
  private revealed: vscode.Position | undefined;
  /** A hidden panel asks for nothing, and catches up when it is seen again. */
  private isBehind = false;

  constructor(
    private readonly kind: Kind,
    private readonly around: Surroundings,
    viewColumn: vscode.ViewColumn,
  ) {
    this.frame = vscode.window.createWebviewPanel(
      kind.command,
      kind.title,
      { viewColumn, preserveFocus: !kind.takesInput },
      { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [], retainContextWhenHidden: true },
    );
    const listeners = vscode.Disposable.from(
      this.latest,
      this.frame.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      this.frame.onDidChangeViewState(() => {
        // Not every move of the baseline is noticed.
        if (kind.followsBaseline && !this.frame.visible) this.isBehind = true;
        if (this.isBehind) this.refresh(0);
      }),
      around.cursor.onDidChange((change) => {
        this.follow(change);
      }),
      around.server.onDidRestart(() => {
        this.refresh(0);
      }),
    );
    const baseline = kind.followsBaseline
      ? watchBaseline(around.cursor, () => {
          this.refresh(BASELINE_PAUSE_MS);
        })
      : undefined;
    this.frame.onDidDispose(() => {
      listeners.dispose();
      baseline?.dispose();
    });
    this.frame.webview.html = shell(around.extensionPath, kind);
  }

  show(state?: number): void {
    this.state = state;
    this.refresh(0);
  }

  private follow(change: Change): void {
    if (change === "moved") {
      if (this.kind.ignoresCursor) return;
      if (this.revealed && this.around.cursor.place?.position.isEqual(this.revealed)) return;
    }
    // An edit renumbers the states.
    this.state = this.revealed = undefined;
    delete this.tables.from;
    this.refresh(change === "edited" ? EDIT_PAUSE_MS : MOVE_PAUSE_MS);
  }

  private refresh(delayMs: number): void {
    this.isBehind = !this.frame.visible;
    if (this.isBehind) this.latest.cancel();
    else this.latest.schedule(delayMs, (token) => this.load(this.around.cursor.place, token));
  }

  private async load(place: Place | undefined, token: vscode.CancellationToken): Promise<void> {
    const { revision } = this.around.cursor;
    this.post({ type: "waiting" });
    try {
      if (!place) throw new Error("the cursor is not in a grammar");
      const fields = this.kind.takesInput ? this.input : { state: this.state, ...this.tables };
      const picture = (await this.around.server.view(this.kind.command, place, fields, token)) as Picture;
      if (token.isCancellationRequested) return;
      this.shown = { picture, serial: ++this.serial, revision };
      this.post({ type: "picture", serial: this.serial, title: picture.title, html: picture.html, css: picture.css });
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.shown = undefined;
      // The links that would lead back from a method that is past a limit are gone.
      this.tables = {};
      this.post({ type: "reason", text: `Nothing to show: ${reasonOf(error)}.` });
    }
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "click") {
      await this.click(message.serial, message.href);
    } else if (message.type === "input") {
      this.input = message.input;
      this.refresh(MOVE_PAUSE_MS);
    } else {
      this.refresh(0);
    }
  }

  private async click(serial: number, href: string): Promise<void> {
    if (this.shown?.serial !== serial) return;
    const { picture, revision } = this.shown;
    const [target, digits] = href.split("-");
    const number = Number(digits);
    const [link, fix] = [picture.links[number], picture.fixes[number]];
    if (target === "#state") {
      this.around.showState(number);
    } else if (target === "#method" || target === "#from") {
      this.tables = target === "#from" ? { ...this.tables, from: number } : { method: href.slice("#method-".length) };
      this.refresh(0);
    } else if (target === "#link" && link) {
      if (!this.kind.followsLinks) this.revealed = startOf(link);
      await reveal(link, this.around.cursor.column);
    } else if (fix && revision !== this.around.cursor.revision) {
      refuseOldFix();
    } else if (target === "#preview" && fix) {
      await this.around.previews.show(fix.edit, this.around.cursor.column);
    } else if (target === "#fix" && fix) {
      await applyFix(fix.edit);
      await this.around.previews.close();
    }
  }

  private post(message: ToPage): void {
    void this.frame.webview.postMessage(message);
  }
}
