/**
 * Threads and the means to synchronise them. Nothing here needs X or `--allow-ffi`.
 *
 * ```ts
 * import { AtomicUint32, Thread } from "@x11wb/toolkit/threads";
 *
 * const done = new AtomicUint32();
 * const thread = Thread.spawn(new URL("./job.ts", import.meta.url), { done });
 * console.log(await thread.join(), done.read());
 * ```
 *
 * @module
 */

export { Condition, type ConditionWaitAsyncOptions, type ConditionWaitOptions } from "./condition.ts";
export { AbandonedMutexError, Mutex } from "./mutex.ts";
export { Port } from "./port.ts";
export { AtomicUint32, revive, ThreadLocal } from "./shared.ts";
export { Thread } from "./thread.ts";
export type { AbortOptions } from "./waiting.ts";
