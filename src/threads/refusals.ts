// The wording of src/base/checks.ts, which this folder cannot import: Deno asks for read access to every module that a
// thread loads, and programs grant it for this folder alone.

/** A value as it was given, for an error's message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "function" ? "a function" : Deno.inspect(value, { depth: 0, breakLength: Infinity });
}

/** The error for a value that is not what was expected. `action` ends where the value goes. */
export function refusal(value: unknown, action: string, expected: string, Failure = TypeError): Error {
  return new Failure(`Cannot ${action} ${show(value)}: it must be ${expected}`);
}

/** Like {@linkcode refusal}, where a number was expected: a wrong number is a `RangeError`, all else a `TypeError`. */
export function numberRefusal(value: unknown, action: string, expected: string): Error {
  return refusal(value, action, expected, typeof value === "number" ? RangeError : TypeError);
}

/** Why something failed, from whatever it threw. */
export function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** Whether a value can pass to another thread. */
export function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}
