// Runs the TextMate grammars that package.json declares.

import assert from "node:assert/strict";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry, type IGrammar, type StateStack } from "vscode-textmate";

import manifest from "../../package.json";
import { EXTENSION } from "./programs";

/** A grammar, a piece of its last line, and the innermost scope where that piece starts. */
export type ScopeCase = [text: string, piece: string, scope: string];

async function loadGrammar(scope: string): Promise<IGrammar> {
  await loadWASM(await fs.readFile(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async (wanted) => {
      const file = manifest.contributes.grammars.find((it) => it.scopeName === wanted)?.path;
      assert(file, `package.json declares no grammar ${wanted}`);
      return parseRawGrammar(await fs.readFile(path.join(EXTENSION, file), "utf8"), file);
    },
  });
  const grammar = await registry.loadGrammar(scope);
  assert(grammar);
  return grammar;
}

export async function expectScopes(language: string, cases: ScopeCase[]): Promise<void> {
  const grammar = await loadGrammar(language);
  for (const [text, piece, scope] of cases) {
    let [state, found]: [StateStack, string | undefined] = [INITIAL, undefined];
    for (const line of text.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      found = tokens.find((token) => token.endIndex > line.indexOf(piece))?.scopes.at(-1);
    }
    assert.equal(found, scope, `${piece} in ${text}`);
  }
}
