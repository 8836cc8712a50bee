// The views that are pictures, and how each differs.

export interface Kind {
  title: string;
  /** The editor's command that opens it. */
  opener: string;
  /** The server's command behind it. */
  command: string;
  /** It is the same wherever the cursor is in the grammar. */
  ignoresCursor?: boolean;
  /** It shows the result of typed input. */
  takesInput?: boolean;
  /** A click on a link also takes the view there. Other views stay, so that their next link can be tried. */
  followsLinks?: boolean;
}

export const AUTOMATON: Kind = { title: "Automaton", opener: "lr-lsp.showAutomaton", command: "lr-lsp.state" };

export const KINDS: Kind[] = [
  { title: "Railroad Diagram", opener: "lr-lsp.showRailroad", command: "lr-lsp.railroad", followsLinks: true },
  { title: "Conflict", opener: "lr-lsp.showConflict", command: "lr-lsp.conflict" },
  AUTOMATON,
  { title: "Playground", opener: "lr-lsp.showPlayground", command: "lr-lsp.parse", ignoresCursor: true, takesInput: true },
  { title: "Changes", opener: "lr-lsp.showChanges", command: "lr-lsp.diff", ignoresCursor: true },
  { title: "Tables", opener: "lr-lsp.showTables", command: "lr-lsp.tables", ignoresCursor: true },
];
