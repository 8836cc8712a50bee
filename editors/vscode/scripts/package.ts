// Builds lr-lsp.vsix for this platform. It holds the server that LR_LSP names, or else a fresh release build.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { buildSync } from "esbuild";

const EXTENSION = path.resolve(__dirname, "..");
const REPOSITORY = path.resolve(EXTENSION, "../..");
const PROGRAM = process.platform === "win32" ? "lr-lsp.exe" : "lr-lsp";

function emptyFolder(name: string): string {
  const folder = path.join(EXTENSION, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  return folder;
}

function buildServer(): string {
  const build = ["build", "--release", "--locked", "--package", "lr-lsp", "--target-dir", "target"];
  execFileSync("cargo", build, { cwd: REPOSITORY, stdio: "inherit" });
  return path.join(REPOSITORY, "target", "release", PROGRAM);
}

/** Returns the folders of the npm packages that went into the bundle. */
function bundle(outdir: string): string[] {
  const { metafile } = buildSync({
    absWorkingDir: EXTENSION,
    entryPoints: ["src/extension.ts"],
    outdir,
    bundle: true,
    external: ["vscode"],
    platform: "node",
    target: "node20",
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(packages)].map((folder) => path.join(EXTENSION, folder));
}

function bundlePage(outdir: string): void {
  buildSync({ absWorkingDir: EXTENSION, entryPoints: ["page/page.ts", "page/page.css"], outdir, bundle: true });
}

function licencesIn(folder: string): string[] {
  const files = fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  const title = folder === REPOSITORY ? "lr-lsp" : path.basename(folder);
  return files.map((name) => `==== ${title}: ${name}\n\n${fs.readFileSync(path.join(folder, name), "utf8")}`);
}

async function main(): Promise<void> {
  const server = process.env.LR_LSP || buildServer();
  fs.copyFileSync(server, path.join(emptyFolder("server"), PROGRAM));

  const dist = emptyFolder("dist");
  const packages = bundle(dist);
  bundlePage(dist);
  fs.writeFileSync(path.join(dist, "LICENCES.txt"), [REPOSITORY, ...packages].flatMap(licencesIn).join("\n"));

  await createVSIX({
    cwd: EXTENSION,
    packagePath: path.join(EXTENSION, "lr-lsp.vsix"),
    target: `${process.platform}-${process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
