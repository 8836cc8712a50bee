import { setTimeout as sleep } from "node:timers/promises";
import type { Locator } from "playwright-core";

export const PATIENCE_MS = 90_000;

/** Repeats `attempt` until it does not throw, or until patience runs out. */
export async function soon<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

export async function expectText(where: Locator, text: string | RegExp): Promise<void> {
  await where.filter({ hasText: text }).waitFor();
}
