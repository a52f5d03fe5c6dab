// Checks of a caller's arguments. Each returns the value, or throws "Cannot <action> <value>: it must be <expected>".
// So `action` ends where the value goes, as in "set the tab width to" or "draw a line from".

const LONGEST_SHOWN = 60;

function shortened(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

function showObject(value: object): string {
  const prototype = Object.getPrototypeOf(value);
  if (Array.isArray(value) || prototype === null || prototype === Object.prototype) {
    return shortened(Deno.inspect(value, { depth: 0, iterableLimit: 4, breakLength: Infinity }));
  }
  const name = prototype.constructor?.name || "object";
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}

/** A value as it was given, for an error's message: `"4"` has its quotes and `4` has none. It never throws. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shortened(value));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  try {
    return showObject(value);
  } catch {
    // A revoked proxy throws at any look.
    return "an object";
  }
}

/** The error for a value that is not what was expected, for a check that the functions here do not cover. */
export function refusal(
  value: unknown,
  action: string,
  expected: string,
  Failure: new (message: string) => Error = TypeError,
): Error {
  return new Failure(`Cannot ${action} ${show(value)}: it must be ${expected}`);
}

/** Like {@linkcode refusal}, where a number was expected: a wrong number is a `RangeError`, all else a `TypeError`. */
export function numberRefusal(value: unknown, action: string, expected: string): Error {
  return refusal(value, action, expected, typeof value === "number" ? RangeError : TypeError);
}

function describeRange(min: number, max: number): string {
  if (max !== Infinity) return ` from ${min} to ${max}`;
  return min === -Infinity ? "" : ` of ${min} or more`;
}

/** Returns a number from `min` to `max`. An infinity passes if it lies in the range; NaN never does. */
export function checkNumber(value: number, action: string, min = -Infinity, max = Infinity): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw numberRefusal(value, action, `a number${describeRange(min, max)}`);
}

/** Returns a finite number that is at least `min`. */
export function checkFinite(value: number, action: string, min = -Infinity): number {
  if (Number.isFinite(value) && value >= min) return value;
  throw numberRefusal(value, action, `a finite number${describeRange(min, Infinity)}`);
}

/** Returns an integer from `min` to `max`. */
export function checkInteger(value: number, action: string, min = -Infinity, max = Infinity): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw numberRefusal(value, action, `an integer${describeRange(min, max)}`);
}

/** Returns a string. */
export function checkString(value: string, action: string): string {
  if (typeof value === "string") return value;
  throw refusal(value, action, "a string");
}

/** Returns a function. */
export function checkFunction<Value>(value: Value, action: string): Value {
  if (typeof value === "function") return value;
  throw refusal(value, action, "a function");
}

/** Returns a function, or `undefined`. */
export function checkOptionalFunction<Value>(value: Value, action: string): Value {
  return value === undefined ? value : checkFunction(value, action);
}

/** Returns an array. */
export function checkArray<Value extends readonly unknown[]>(value: Value, action: string): Value {
  if (Array.isArray(value)) return value;
  throw refusal(value, action, "an array");
}

/** Returns one of the choices. */
export function checkChoice<const Choice>(value: unknown, action: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const shown = choices.map(show);
  const last = shown.pop();
  throw refusal(value, action, shown.length > 0 ? `${shown.join(", ")} or ${last}` : String(last));
}

/** Returns an object of options. Its `action` is whole, as in "make a Button". */
export function checkOptions<Options>(options: Options, action: string): Options {
  if (typeof options === "object" && options !== null && !Array.isArray(options)) return options;
  throw refusal(options, `${action} with the options`, "an object of named values");
}
