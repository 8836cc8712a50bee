// The script inside a panel: shows what it is sent, and reports clicks and input.

import type { FromPage, ToPage } from "../src/panels/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const editor = acquireVsCodeApi();
const view = document.getElementById("view") as HTMLElement;
const style = document.getElementById("picture-style") as HTMLStyleElement;
let shown: Extract<ToPage, { type: "picture" }> | undefined;

function show(message: ToPage): void {
  view.ariaBusy = String(message.type === "waiting");
  if (message.type === "reason") {
    shown = undefined;
    view.replaceChildren(Object.assign(document.createElement("p"), { className: "reason", textContent: message.text }));
  } else if (message.type === "picture") {
    style.textContent = message.css;
    // Leaving the same picture alone keeps what the reader has scrolled and unfolded.
    if (message.html !== shown?.html) view.innerHTML = message.html;
    if (message.title !== shown?.title) window.scrollTo(0, 0);
    shown = message;
  }
}

function reportClick(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  const href = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
  if (!href || !shown) return;
  // VS Code would handle the link too.
  event.preventDefault();
  event.stopPropagation();
  editor.postMessage({ type: "click", serial: shown.serial, href });
}

function reportInput(text: HTMLTextAreaElement, start: HTMLInputElement): void {
  for (const box of [text, start]) {
    box.addEventListener("input", () => {
      editor.postMessage({ type: "input", input: { text: text.value, start: start.value.trim() } });
    });
  }
  window.addEventListener("focus", () => {
    if (document.activeElement === document.body) text.focus({ preventScroll: true });
  });
  if (document.hasFocus()) text.focus();
}

window.addEventListener("message", (event: MessageEvent<ToPage>) => {
  show(event.data);
});
view.addEventListener("click", reportClick);
const [text, start] = [document.querySelector("textarea"), document.querySelector("input")];
if (text && start) reportInput(text, start);
editor.postMessage({ type: "ready" });
