/** Below this, a product and a little more are exact in floating point. */
const MAX_EXACT_PRODUCT = 2 ** 51;

/** The nearest value from `min` to `max`. */
export function clamp(value: number, min: number, max: number): number {
  if (value < min) return min;
  return value > max ? max : value;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  const rest = value % divisor;
  return rest < 0 ? rest + divisor : rest;
}

/** `floor((a * b + c) / divisor)` for integers and a positive divisor, exact even when the product passes 2^53. */
export function mulDiv(a: number, b: number, c: number, divisor: number): number {
  if (Math.abs(a * b) < MAX_EXACT_PRODUCT) return Math.floor((a * b + c) / divisor);
  const sum = BigInt(a) * BigInt(b) + BigInt(c);
  const truncated = Number(sum / BigInt(divisor));
  return sum % BigInt(divisor) < 0n ? truncated - 1 : truncated;
}

/** The remainder that goes with {@linkcode mulDiv}. */
export function mulMod(a: number, b: number, c: number, divisor: number): number {
  if (Math.abs(a * b) < MAX_EXACT_PRODUCT) return a * b + c - Math.floor((a * b + c) / divisor) * divisor;
  return modulo(Number((BigInt(a) * BigInt(b) + BigInt(c)) % BigInt(divisor)), divisor);
}

/** The first integer from `low` to `high` that passes a test which, once passed, stays passed; else `high`. */
export function firstWhere(low: number, high: number, test: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
