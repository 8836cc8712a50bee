// Runs tests in one VS Code, which takes several seconds to start.

import { after, before, test } from "node:test";

import type { Options } from "./codeServer";
import { Workbench } from "./workbench";

export type EditorTest = (name: string, body: (code: Workbench) => Promise<void>) => void;

/** Returns the function that declares a test. Each test starts with no editor open, in a folder that holds `files`. */
export function inVsCode(files: Record<string, string> = {}, options: Options = {}): EditorTest {
  let workbench: Promise<Workbench>;
  before(async () => {
    workbench = Workbench.start(files, options);
    await workbench;
  });
  after(async () => (await workbench).stop());

  return (name, body) => {
    test(name, async () => {
      const code = await workbench;
      try {
        await body(code);
      } catch (error) {
        console.log(`The window of "${name}": ${await code.describe()}`);
        throw error;
      } finally {
        await code.screenshot(name);
        await code.reset();
      }
    });
  };
}
