// The script inside a panel: shows what it is sent, and reports clicks and input.

import type { FromPage, Grammar, Input, ToPage } from "../src/panels/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const editor = acquireVsCodeApi();
const view = document.getElementById("view") as HTMLElement;
const style = document.getElementById("picture-style") as HTMLStyleElement;
const heading = document.getElementById("grammar") as HTMLElement;
const name = heading.querySelector("a") as HTMLElement;
const [text, start] = [document.querySelector("textarea"), document.querySelector("input")];
let shown: Extract<ToPage, { type: "picture" }> | undefined;
let grammar: Grammar | undefined;
/** Whether the click that began this series of clicks was on a link. */
let hasFollowedLink = false;

function show(message: ToPage): void {
  view.ariaBusy = String(message.type === "waiting");
  if (message.type === "waiting") {
    fillBoxes(message.input, message.grammar?.uri !== grammar?.uri);
    grammar = message.grammar;
    heading.hidden = !grammar;
    name.textContent = grammar?.name ?? "";
  } else if (message.type === "reason") {
    shown = undefined;
    view.replaceChildren(Object.assign(document.createElement("p"), { className: "reason", textContent: message.text }));
  } else {
    style.textContent = message.css;
    // Leaving the same picture alone keeps what the reader has scrolled and unfolded.
    if (message.html !== shown?.html) view.innerHTML = message.html;
    if (message.title !== shown?.title) window.scrollTo(0, 0);
    shown = message;
    editor.postMessage({ type: "shown", serial: message.serial });
  }
}

/** The boxes are disabled until they are first filled. After that, what they hold is newer than any message. */
function fillBoxes(input: Input, isOtherGrammar: boolean): void {
  if (!text || !start) return;
  if (isOtherGrammar) start.value = input.start;
  if (!text.disabled) return;
  text.value = input.text;
  text.disabled = start.disabled = false;
  if (document.hasFocus()) text.focus();
}

function reportClick(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  const href = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
  if (event.detail <= 1) hasFollowedLink = Boolean(href);
  if (!href) return;
  // VS Code would handle the link too.
  event.preventDefault();
  event.stopPropagation();
  // The second half of a double click may land on the next picture.
  if (event.detail > 1) return;
  if (link === name) editor.postMessage({ type: "show grammar" });
  else if (shown) editor.postMessage({ type: "click", serial: shown.serial, href });
}

/**
 * A link takes no focus, as VS Code may hear of that only after the click has given it to the grammar, and then makes
 * the view active again. Nor does the second half of a double click on one, wherever that lands.
 */
function leaveFocus(event: MouseEvent): void {
  const isOnLink = event.button === 0 && (event.target as Element).closest("a") !== null;
  if (isOnLink || (event.detail > 1 && hasFollowedLink)) event.preventDefault();
}

function reportInput(text: HTMLTextAreaElement, start: HTMLInputElement): void {
  for (const box of [text, start]) {
    box.addEventListener("input", () => {
      editor.postMessage({ type: "input", grammar, input: { text: text.value, start: start.value.trim() } });
    });
  }
  window.addEventListener("focus", () => {
    if (document.activeElement === document.body) text.focus({ preventScroll: true });
  });
}

window.addEventListener("message", (event: MessageEvent<ToPage>) => {
  show(event.data);
});
for (const part of [heading, view]) part.addEventListener("click", reportClick);
window.addEventListener("mousedown", leaveFocus);
if (text && start) reportInput(text, start);
editor.postMessage({ type: "ready" });
