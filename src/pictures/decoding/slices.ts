const SLICE_MS = 2;

/** Calls `work` for each row, and lets the loop turn every few milliseconds. */
export async function inSlices(rows: number, work: (row: number) => void): Promise<void> {
  let end = performance.now() + SLICE_MS;
  for (let row = 0; row < rows; row++) {
    work(row);
    if (performance.now() < end) continue;
    await new Promise((resolve) => setTimeout(resolve));
    end = performance.now() + SLICE_MS;
  }
}
