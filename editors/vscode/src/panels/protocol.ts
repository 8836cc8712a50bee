// The messages between a panel and its page.

export interface Input {
  text: string;
  start: string;
}

export type ToPage =
  | { type: "waiting" }
  | { type: "reason"; text: string }
  /** `serial` comes back with each click, because the numbers in the links mean nothing in another answer. */
  | { type: "picture"; serial: number; title: string; html: string; css: string };

export type FromPage =
  | { type: "ready" }
  | { type: "input"; input: Input }
  | { type: "click"; serial: number; href: string };
