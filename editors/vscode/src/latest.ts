// Runs only the newest of a series of requests.

import * as vscode from "vscode";

export class Latest implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private running: vscode.CancellationTokenSource | undefined;

  /** Cancels the previous task. A task must drop its result if its token is cancelled. */
  schedule(delayMs: number, task: (token: vscode.CancellationToken) => Promise<void> | void): void {
    this.cancel();
    this.running = new vscode.CancellationTokenSource();
    const { token } = this.running;
    this.timer = setTimeout(() => void task(token), delayMs);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
  }

  dispose(): void {
    this.cancel();
  }
}
