// Arguments are converted as Web IDL converts them, since code that was written for browsers relies on it.
import { refusal, show } from "../base/checks.ts";
import type { Matrix } from "./geometry/matrix.ts";
import type { FillRule } from "./render/shapes.ts";

/** Throws unless a method was given enough arguments. */
export function checkCount(args: readonly unknown[], count: number, method: string): void {
  if (args.length >= count) return;
  throw new TypeError(`Cannot call ${method} with ${args.length} of its arguments: it needs ${count}`);
}

/** Turns the first `count` arguments into numbers, in place, and tells whether all of them are finite. */
export function areFinite(args: unknown[], count: number, method: string): boolean {
  checkCount(args, count, method);
  let finite = true;
  for (let i = 0; i < count; i++) {
    const value = +(args[i] as number);
    args[i] = value;
    if (!Number.isFinite(value)) finite = false;
  }
  return finite;
}

/** Like {@linkcode areFinite}, for a method that throws where others do nothing. */
export function checkAllFinite(args: unknown[], count: number, method: string): void {
  if (areFinite(args, count, method)) return;
  throw refusal(
    args.slice(0, count).find((value) => !Number.isFinite(value)),
    `call ${method} with`,
    "a finite number",
  );
}

/** Like {@linkcode checkAllFinite}, and cuts the numbers to integers of 32 bits. */
export function checkAllIntegers(args: unknown[], count: number, method: string): void {
  checkAllFinite(args, count, method);
  for (let i = 0; i < count; i++) {
    const whole = Math.trunc(args[i] as number);
    if ((whole | 0) !== whole) throw refusal(args[i], `call ${method} with`, "an integer that fits in 32 bits");
    args[i] = whole | 0;
  }
}

/** The standard's `DOMException` of some name, in the toolkit's wording. */
export function domRefusal(name: string, value: unknown, action: string, expected: string): DOMException {
  return new DOMException(`Cannot ${action} ${show(value)}: it must be ${expected}`, name);
}

/** Throws if a radius is negative. */
export function checkRadius(radius: number, method: string): void {
  if (radius < 0) throw domRefusal("IndexSizeError", radius, `call ${method} with the radius`, "0 or more");
}

/** Returns a caller's fill rule, which is `"nonzero"` if left out. */
export function checkFillRule(rule: unknown = "nonzero"): FillRule {
  if (rule === "nonzero" || rule === "evenodd") return rule;
  throw refusal(rule, "use the fill rule", '"nonzero" or "evenodd"');
}

/** Reads a `DOMMatrix` or the like, or gives `undefined` if it is not finite. */
export function matrixFrom(init: DOMMatrix2DInit | undefined): Matrix | undefined {
  init ??= {};
  if (typeof init !== "object") throw refusal(init, "use the transform", "a DOMMatrix, or an object like one");
  const entry = (short: keyof Matrix, long: keyof DOMMatrix2DInit, fallback: number): number => {
    const value = +(init[short] ?? init[long] ?? fallback);
    const other = +(init[long] ?? value);
    if (value === other || Object.is(value, other)) return value;
    throw refusal(other, `use a transform whose ${long} is`, `the same as its ${short}`);
  };
  const matrix = {
    a: entry("a", "m11", 1),
    b: entry("b", "m12", 0),
    c: entry("c", "m21", 0),
    d: entry("d", "m22", 1),
    e: entry("e", "m41", 0),
    f: entry("f", "m42", 0),
  };
  return Object.values(matrix).every(Number.isFinite) ? matrix : undefined;
}
