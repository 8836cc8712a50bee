// What was typed into the playground. It outlasts the panel and the window.

import type * as vscode from "vscode";

import type { Grammar, Input } from "./protocol";

const TEXT = "playground.text";
const START = "playground.start:";

/** The text is shared, so that it can be tried on several grammars. A start rule belongs to one. */
export class Inputs {
  constructor(private readonly store: vscode.Memento) {}

  of(grammar: Grammar | undefined): Input {
    return { text: this.store.get(TEXT, ""), start: grammar ? this.store.get(START + grammar.uri, "") : "" };
  }

  keep(grammar: Grammar | undefined, { text, start }: Input): void {
    void this.store.update(TEXT, text);
    if (grammar) void this.store.update(START + grammar.uri, start || undefined);
  }
}
