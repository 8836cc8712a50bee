// Gives each grammar the language of its notation, which the name of a `.y` or `.ly` file does not tell.

import * as vscode from "vscode";

import { isGrammar, NOTATIONS } from "./documents";
import { Latest } from "./latest";
import type { Server } from "./server";

const PAUSE_MS = 200;

const LANGUAGES_BY_PATH: [path: RegExp, language: string][] = [
  [/\.lr$/i, "lr"],
  [/\.(y|yy|ypp|yxx|y\+\+|yacc)$/i, "yacc"],
  [/\.lemon$/i, "lemon"],
  [/\.ry$/i, "racc"],
  [/\.ly$/i, "literate-happy"],
];

/** What a `.ly` file opens as, without and with an extension for LilyPond. */
const SCORE_LANGUAGES = ["plaintext", "lilypond"];

/** No score has it. */
const LITERATE_DIVIDER = /^>[ \t]*%%/m;

function languageByPath({ uri }: vscode.TextDocument): string | undefined {
  return LANGUAGES_BY_PATH.find(([path]) => path.test(uri.path))?.[1];
}

function isUnclaimedLiterateHappy(document: vscode.TextDocument): boolean {
  const passesForScore = languageByPath(document) === "literate-happy" && SCORE_LANGUAGES.includes(document.languageId);
  return passesForScore && LITERATE_DIVIDER.test(document.getText());
}

export function registerLanguages(server: Server): vscode.Disposable {
  /** The last one known. A document in any other language has it from the user, and keeps it. */
  const notations = new WeakMap<vscode.TextDocument, string>();
  const latest = new Latest();

  async function follow(document: vscode.TextDocument, token: vscode.CancellationToken): Promise<void> {
    if (!notations.has(document) && isUnclaimedLiterateHappy(document)) {
      notations.set(document, "literate-happy");
      await vscode.languages.setTextDocumentLanguage(document, "literate-happy");
    } else if (isGrammar(document) && languageByPath(document)) {
      const start = { uri: document.uri, position: new vscode.Position(0, 0) };
      const { text: notation } = await server.view("lr-lsp.notation", start, {}, token);
      if (token.isCancellationRequested || !NOTATIONS.includes(notation)) return;
      const language = document.languageId === "bison" ? "yacc" : document.languageId;
      const isAutomatic = language === (notations.get(document) ?? languageByPath(document));
      notations.set(document, notation);
      if (isAutomatic && language !== notation) await vscode.languages.setTextDocumentLanguage(document, notation);
    }
  }

  function refresh(): void {
    latest.schedule(PAUSE_MS, async (token) => {
      // A document that has closed, or has no server, just keeps its language.
      await Promise.allSettled(vscode.workspace.textDocuments.map((document) => follow(document, token)));
    });
  }

  function refreshFor(document: vscode.TextDocument): void {
    if (languageByPath(document)) refresh();
  }

  refresh();
  return vscode.Disposable.from(
    latest,
    server.onDidRestart(refresh),
    server.onDidOutdate(refresh),
    vscode.workspace.onDidOpenTextDocument(refreshFor),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      refreshFor(document);
    }),
  );
}
