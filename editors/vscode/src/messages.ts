// Text for notifications.

/** A notification turns `[text](command:…)` into a link, and messages may quote the grammar or the settings. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message.trim() : String(error);
}
