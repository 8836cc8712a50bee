// The messages between a panel and its page.

export interface Input {
  text: string;
  start: string;
}

export interface Grammar {
  uri: string;
  name: string;
}

export type ToPage =
  /** `input` is what was last typed for that grammar. */
  | { type: "waiting"; grammar: Grammar | undefined; input: Input }
  | { type: "reason"; text: string }
  /** `serial` comes back with each click, because the numbers in the links mean nothing in another answer. */
  | { type: "picture"; serial: number; title: string; html: string; css: string };

export type FromPage =
  | { type: "ready" }
  | { type: "input"; grammar: Grammar | undefined; input: Input }
  | { type: "show grammar" }
  | { type: "shown"; serial: number }
  | { type: "click"; serial: number; href: string };
