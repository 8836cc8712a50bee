// Where the tests find what they run.

import * as fs from "node:fs";
import * as path from "node:path";

export const EXTENSION = path.resolve(__dirname, "../..");

export function onPath(name: string): string {
  const candidates = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, name));
  const found = candidates.find((file) => fs.existsSync(file));
  if (found === undefined) throw new Error(`${name} is not on PATH; .ci/editors installs it`);
  return found;
}

/** The program and first arguments that start code-server. */
export function codeServerCommand(): [string, ...string[]] {
  const program = fs.realpathSync(onPath("code-server"));
  // The wrapper script from conda-forge joins its arguments into one, and takes whichever Node is on PATH.
  const prefix = path.resolve(program, "../..");
  const entry = path.join(prefix, "share/code-server/out/node/entry.js");
  return fs.existsSync(entry) ? [path.join(prefix, "bin/node"), entry] : [program];
}
