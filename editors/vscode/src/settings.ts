// Tells the extension's own settings from the server's.

export const PATH_SETTING = "lr-lsp.server.path";

const CLIENT_KEYS = ["server", "trace"];

/** The `lr-lsp` section as the server should see it: only its own settings, and only those that have a value. */
export function serverSettings(section: unknown): object {
  return Object.fromEntries(entriesWithValues(section).filter(([key]) => !CLIENT_KEYS.includes(key)));
}

function entriesWithValues(table: unknown): [string, unknown][] {
  return Object.entries(table ?? {}).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
    if (typeof value !== "object") return [[key, value]];
    const entries = entriesWithValues(value);
    return entries.length === 0 ? [] : [[key, Object.fromEntries(entries)]];
  });
}
