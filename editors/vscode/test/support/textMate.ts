// Loads the TextMate grammars that package.json declares.

import assert from "node:assert/strict";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry, type IGrammar } from "vscode-textmate";

import manifest from "../../package.json";
import { EXTENSION } from "./programs";

export async function loadGrammar(scope: string): Promise<IGrammar> {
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
