/** How long {@linkcode waitFor} waits. */
export interface WaitOptions {
  /** In milliseconds. 20,000 by default, as it only matters when a test fails. */
  timeout?: number;
  /** What is being waited for, for the error. By default the condition's source. */
  what?: string;
}

const RETRY_MS = 4;

/** Resolves to the first truthy value that `condition` gives, and rejects if none comes in time. */
export async function waitFor<T>(condition: () => T | Promise<T>, options: WaitOptions = {}): Promise<NonNullable<T>> {
  const { timeout = 20_000, what = String(condition) } = options;
  const deadline = performance.now() + timeout;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`Gave up after ${timeout} ms of waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
