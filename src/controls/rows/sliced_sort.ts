import type { Ordering } from "./sorting.ts";

/** How long a slice runs before the interface gets a turn. */
const SLICE_MS = 8;
const STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 256;

/** A stable merge sort of indices that can be left at each `yield`. */
function* mergeSort(count: number, { valueAt, compare }: Ordering): Generator<void, Uint32Array> {
  const values = new Array<unknown>(count);
  let from = new Uint32Array(count);
  let to = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    from[i] = i;
    values[i] = valueAt(i);
    if (i % STEPS_BETWEEN_LOOKS_AT_THE_CLOCK === 0) yield;
  }
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      let left = start;
      let right = middle;
      for (let i = start; i < end; i++) {
        const takesRight = left === middle || (right < end && compare(values[from[left]], values[from[right]]) > 0);
        to[i] = from[takesRight ? right++ : left++];
        if (i % STEPS_BETWEEN_LOOKS_AT_THE_CLOCK === 0) yield;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Resolves to the indices of some values in order, without holding up the interface; or to nothing if not `wanted`. */
export async function sortInSlices(
  count: number,
  ordering: Ordering,
  wanted: () => boolean,
): Promise<Uint32Array | undefined> {
  const steps = mergeSort(count, ordering);
  while (wanted()) {
    const end = performance.now() + SLICE_MS;
    while (performance.now() < end) {
      const { done, value } = steps.next();
      if (done) return value;
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** The row in `after` of each row in `before`. Both list indices, and no `before` is their own order. */
export function placesOf(before: ArrayLike<number> | undefined, after: Uint32Array): Uint32Array {
  const rows = new Uint32Array(after.length);
  for (let row = 0; row < rows.length; row++) rows[after[row]] = row;
  if (!before) return rows;
  const places = new Uint32Array(rows.length);
  for (let row = 0; row < rows.length; row++) places[row] = rows[before[row]];
  return places;
}
