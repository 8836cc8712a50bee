// What a user can do and see in VS Code. Every selector of the workbench is in this file.
//
// VS Code carries a command out some time after its key, and may take the focus meanwhile. So each step that only
// drives VS Code itself waits for its own effect, and is repeated if that does not come.

import assert from "node:assert/strict";
import * as path from "node:path";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

import { CodeServer, type Options } from "./codeServer";
import { onPath } from "./programs";
import { PATIENCE_MS, soon } from "./soon";

const BRIEFLY = { timeout: 2000 };

/** The window shows before its extensions, with their languages and commands, have loaded. */
async function awaitStart(page: Page): Promise<void> {
  await page.waitForFunction(() => performance.getEntriesByName("code/didLoadExtensions").length > 0);
  await page.getByRole("treeitem", { name: "calc.lr" }).waitFor();
}

export class Workbench {
  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
    readonly page: Page,
  ) {}

  /** Opens a folder that holds the examples and `files`. */
  static async start(files: Record<string, string>, options: Options): Promise<Workbench> {
    const browser = await chromium.launch({ executablePath: onPath("chromium"), args: ["--disable-gpu"] });
    const server = new CodeServer();
    try {
      const address = await server.start(files, options);
      const page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.request.post(`${address}/login`, { form: { password: server.password } });
      await page.goto(`${address}/?folder=${encodeURIComponent(server.workspace)}`);
      await awaitStart(page);
      return new Workbench(server, browser, page);
    } catch (error) {
      await Promise.all([browser.close(), server.stop()]);
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  /** Drops every edit, editor and notification. */
  async reset(): Promise<void> {
    await this.page.keyboard.press("Escape");
    await soon(async () => {
      for (let left = await this.unsaved.count(); left > 0; left -= 1) {
        await this.unsaved.first().click(BRIEFLY);
        await this.command("View: Revert and Close Editor");
        await this.unsaved.nth(left - 1).waitFor({ state: "detached", ...BRIEFLY });
      }
      await this.command("View: Close All Editor Groups");
      for (const leftover of [this.tabs.first(), this.groups.nth(1), this.page.locator("iframe.webview").first()]) {
        await leftover.waitFor({ state: "detached", ...BRIEFLY });
      }
    });
    if (await this.notifications.count()) await this.clearNotifications();
  }

  async clearNotifications(): Promise<void> {
    await soon(async () => {
      await this.command("Notifications: Clear All Notifications");
      await this.notifications.first().waitFor({ state: "detached", ...BRIEFLY });
    });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
    await awaitStart(this.page);
  }

  /** Types each line, and presses Enter. After a line that ends in `‸`, it first waits for the list of suggestions. */
  async typeLines(lines: string[]): Promise<void> {
    for (const line of lines) {
      await this.page.keyboard.type(line.replace("‸", ""));
      if (line.endsWith("‸")) await this.awaitSuggestions(line.slice(-2, -1));
      await this.page.keyboard.press("Enter");
    }
  }

  /** Where keys come faster than answers, VS Code may show no list until the next key. So the last is typed again. */
  private async awaitSuggestions(lastKey: string): Promise<void> {
    await soon(async () => {
      try {
        await this.suggestions.first().waitFor(BRIEFLY);
      } catch (error) {
        await this.page.keyboard.press("Backspace");
        await this.page.keyboard.type(lastKey);
        throw error;
      }
    });
  }

  async save(): Promise<void> {
    await this.page.keyboard.press("Control+S");
    await this.unsaved.waitFor({ state: "detached" });
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    const editor = `.monaco-editor[data-uri$="/${encodeURIComponent(file)}"]`;
    await soon(async () => {
      await this.page.locator(".explorer-folders-view").getByRole("treeitem", { name: file, exact: true }).click();
      await this.page.locator(`${editor} .view-lines`).click(BRIEFLY);
      await this.page.keyboard.press("Control+Home");
      await this.awaitCursor(1, 1);
      await this.page.locator(`${editor}:focus-within`).waitFor(BRIEFLY);
    });
  }

  /** Puts the cursor at the start of `text`, on the first line that holds it. The editor must not be scrolled. */
  async find(text: string): Promise<void> {
    await soon(async () => {
      const lines = await this.lines();
      const index = lines.findIndex((it) => it.includes(text));
      assert.notEqual(index, -1, `no line holds ${text}`);
      const [line, column] = [index + 1, (lines[index]?.indexOf(text) ?? 0) + 1];
      // While a view has the focus, the row says "Open a text editor first to go to a line".
      await this.pick(`:${[line, column].join(":")}`, "go to line");
      await this.awaitCursor(line, column);
    });
  }

  /** Until a key would go there. */
  private async awaitCursor(line: number, column: number): Promise<void> {
    await this.cursor.filter({ hasText: new RegExp(`Ln ${String(line)}, Col ${String(column)}\\b`) }).waitFor(BRIEFLY);
    await this.focusedEditor.waitFor(BRIEFLY);
  }

  /** Gives the focus to the editor of a group that one of VS Code's commands names. */
  async focusGroup(group: "Active" | "First"): Promise<void> {
    await this.commandUntil(`View: Focus ${group} Editor Group`, this.focusedEditor);
  }

  /** Waits for "Inspect Editor Tokens and Scopes" to say `scope` of the text at the cursor. */
  async expectScope(scope: string | RegExp): Promise<void> {
    const inspector = this.page.locator(".token-inspect-widget");
    // It is opened anew, because it shows whichever answer came last, and closes when one is cancelled.
    await soon(async () => {
      await this.command("Developer: Inspect Editor Tokens and Scopes");
      try {
        await inspector.filter({ hasText: scope }).waitFor(BRIEFLY);
      } finally {
        await this.page.keyboard.press("Escape");
      }
    });
  }

  /** The visible lines of the editor in a group, where 0 is the leftmost. */
  async lines(group = 0): Promise<string[]> {
    const lines = this.groups.nth(group).locator(".view-line");
    // The editor recycles its lines, so their order in the page means nothing.
    return lines.evaluateAll((all: HTMLElement[]) =>
      all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent.replaceAll("\u00a0", " ")),
    );
  }

  /** Waits for the Problems panel to list exactly these, each written as `Warning shift-reduce 5:8`. */
  async expectProblems(expected: string[]): Promise<void> {
    const panel = this.problems;
    if (!(await panel.isVisible())) {
      await this.commandUntil("Problems: Focus on Problems View", panel.and(this.page.locator(":focus-within")));
      await this.focusGroup("Active");
    }
    await soon(async () => {
      const rows = await panel.locator(".monaco-list-row:has(.marker-icon):visible").evaluateAll((all) =>
        all.map((row) => {
          const severity = row.getAttribute("aria-label")?.split(/\W/)[0];
          const code = row.querySelector(".marker-code")?.textContent;
          const place = row.querySelector(".marker-line")?.textContent.match(/\d+/g)?.join(":");
          return [severity, code, place].join(" ");
        }),
      );
      assert.deepEqual(rows, expected);
    });
  }

  /** Repeats a command until `result` shows, because VS Code ignores it until the server has registered the feature. */
  async commandUntil(title: string, result: Locator): Promise<void> {
    await soon(async () => {
      await this.command(title);
      await result.waitFor(BRIEFLY);
    });
  }

  private get groups(): Locator {
    return this.page.locator(".editor-group-container");
  }

  private get focusedEditor(): Locator {
    return this.groups.locator(".monaco-editor:focus-within");
  }

  get problems(): Locator {
    return this.page.locator(".markers-panel");
  }

  get hover(): Locator {
    return this.page.locator(".monaco-editor .monaco-hover:visible");
  }

  /** The dots under a hint, which the Problems panel does not list. */
  get hints(): Locator {
    return this.page.locator(".monaco-editor .squiggly-hint");
  }

  get suggestions(): Locator {
    return this.page.locator(".suggest-widget.visible .monaco-list-row .label-name");
  }

  /** It takes the focus a moment after it shows. */
  get renameBox(): Locator {
    return this.page.locator(".rename-box input:focus");
  }

  get unsaved(): Locator {
    return this.page.locator(".tab.dirty");
  }

  get terminal(): Locator {
    return this.page.locator(".terminal-wrapper.active .xterm-rows");
  }

  get codeActions(): Locator {
    return this.page.locator(".action-widget .monaco-list-row.action");
  }

  /** The lines on the new side of a diff. */
  get diff(): Locator {
    return this.page.locator(".monaco-diff-editor .editor.modified .lines-content > .view-lines");
  }

  get notifications(): Locator {
    return this.page.locator(".notifications-toasts .notification-list-item-message");
  }

  get tabs(): Locator {
    return this.page.locator(".tabs-container .tab");
  }

  get output(): Locator {
    return this.page.locator(".part.panel .view-lines");
  }

  get status(): Locator {
    return this.page.locator('[id="lr-lsp.lr-lsp.status"]');
  }

  /** The content of the panel with this title, once it has loaded. */
  async view(title: string): Promise<Locator> {
    return soon(async () => {
      for (const frame of this.page.frames()) {
        const view = frame.locator(`body:has(> main[aria-label="${title}"])`);
        if (await view.count()) return view;
      }
      throw new Error(`there is no panel named ${title}`);
    });
  }

  /** Opens a panel from the menu in the editor's title bar. */
  async show(title: string): Promise<Locator> {
    const menu = this.page.locator(".editor-actions").getByLabel("Grammar Views").first();
    const item = this.page.getByRole("menuitem", { name: `Show ${title}` });
    await soon(async () => {
      if (!(await item.isVisible())) await menu.click();
      await item.hover(BRIEFLY);
    });
    await this.page.keyboard.press("Enter");
    return this.view(title);
  }

  get cursor(): Locator {
    return this.page.locator('[id="status.editor.selection"]');
  }

  get problemCodes(): Locator {
    return this.problems.locator(".monaco-list-row:has(.marker-icon):visible .marker-code");
  }

  async chooseLanguage(name: string): Promise<void> {
    await this.language.click();
    await this.page.getByPlaceholder("Select Language Mode").fill(name);
    await this.page.locator(".quick-input-widget .monaco-list-row.focused", { hasText: name }).click();
  }

  get language(): Locator {
    return this.page.locator('[id="status.editor.mode"]');
  }

  /** Saves a picture, if LR_LSP_SCREENSHOTS names a folder for it. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.LR_LSP_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: path.join(folder, `${name.replaceAll(/\W+/g, "-")}.png`) });
  }

  /** The text of the whole window, which tells a log why a test failed. */
  async describe(): Promise<string> {
    return (await this.page.locator("body").innerText()).replaceAll(/\s*\n\s*/g, " ¦ ");
  }

  private async pick(query: string, label: string): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await soon(async () => {
      await this.page.keyboard.press("F1");
      await widget.locator("input[type=text]").fill(query, BRIEFLY);
      await widget.locator(".monaco-list-row.focused", { hasText: label }).waitFor(BRIEFLY);
    });
    await this.page.keyboard.press("Enter");
  }
}
