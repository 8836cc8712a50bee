// The empty page of a panel. It holds no grammar text: pictures arrive later, as messages.

import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";

import type { Kind } from "./kinds";

const INPUT = `<header id="input">
  <textarea id="text" rows="3" aria-label="Input" placeholder="Type an input to parse" spellcheck="false" disabled></textarea>
  <label>Start at <input id="start" placeholder="the start rule" spellcheck="false" disabled></label>
</header>`;

export function shell(extensionPath: string, kind: Kind): string {
  const nonce = randomBytes(16).toString("hex");
  // Inlined, so that the policy need allow no source at all.
  const built = (name: string): string => fs.readFileSync(path.join(extensionPath, "dist", name), "utf8");
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <title>${kind.title}</title>
  <style id="picture-style" nonce="${nonce}"></style>
  <style nonce="${nonce}">${built("page.css")}</style>
</head>
<body>
  <p id="grammar" hidden>Grammar: <a href="#grammar"></a></p>
  ${kind.takesInput ? INPUT : ""}
  <main id="view" aria-label="${kind.title}"></main>
  <script nonce="${nonce}">${built("page.js")}</script>
</body>
</html>`;
}
