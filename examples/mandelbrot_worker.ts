// A drawing thread of mandelbrot.ts. It takes strips of the picture in turn, and sleeps when none is left.
import { type Condition, Image, mixColors, type Mutex, type Port } from "../mod.ts";

/** A picture's size, the point of the plane in its middle, and the distance there between two pixels. */
export interface View {
  width: number;
  height: number;
  x: number;
  y: number;
  step: number;
}

/** Tells the window that a strip is in the picture. */
export interface StripDrawn {
  type: "STRIP_DRAWN";
  job: number;
  top: number;
  height: number;
}

/** What the threads share. Only the holder of the mutex changes any of it. */
export interface Shared {
  mutex: Mutex;
  /** Broadcast when there is a new job. */
  work: Condition;
  /** The job's number, how many of its strips there are and have been taken, and the most iterations for a pixel. */
  queue: Int32Array;
  /** The job's view: width, height, x, y and step. */
  view: Float64Array;
  pixels: Uint32Array;
}

// The cells of the queue.
export const JOB = 0;
export const STRIPS = 1;
export const TAKEN = 2;
export const LIMIT = 3;

export const STRIP_HEIGHT = 8;

const GRADIENT = [0x0b1d51, 0x2a6fdb, 0xd9f4ff, 0xffc247, 0xc2410c, 0x3b0a45];
const INSIDE = 0x05060f;

function colorAt(cx: number, cy: number, limit: number): number {
  let x = 0;
  let y = 0;
  for (let n = 0; n < limit; n++) {
    const xx = x * x;
    const yy = y * y;
    if (xx + yy > 256) {
      // How far the point overshot gives a fraction of an iteration, which smooths the bands away.
      const count = Math.max(0, n + 1 - Math.log2(Math.log2(xx + yy)));
      const shade = count ** 0.4 * 0.8 - 0.8;
      const at = Math.max(0, shade);
      const stop = Math.floor(at);
      return mixColors(GRADIENT[stop % GRADIENT.length], GRADIENT[(stop + 1) % GRADIENT.length], at - stop);
    }
    y = 2 * x * y + cy;
    x = xx - yy + cx;
  }
  return INSIDE;
}

/** Waits for a strip, and returns all that is needed to draw it. They go from the middle of the picture outwards. */
function takeStrip({ mutex, work, queue, view }: Shared): View & { job: number; limit: number; top: number } {
  using _ = mutex.guard();
  while (queue[TAKEN] >= queue[STRIPS]) work.wait({ mutex });
  const turn = queue[TAKEN]++;
  const strip = (queue[STRIPS] >> 1) + (turn % 2 ? -(turn + 1) / 2 : turn / 2);
  const [width, height, x, y, step] = view;
  return { width, height, x, y, step, job: queue[JOB], limit: queue[LIMIT], top: strip * STRIP_HEIGHT };
}

export default function drawStrips({ shared, port }: { shared: Shared; port: Port<StripDrawn> }): never {
  while (true) {
    const { width, height, x, y, step, job, limit, top } = takeStrip(shared);
    const wanted = () => Atomics.load(shared.queue, JOB) === job;
    const strip = new Image(width, Math.min(STRIP_HEIGHT, height - top));
    const { data } = strip;
    for (let row = 0; row < strip.height && wanted(); row++) {
      for (let column = 0; column < width; column++) {
        data[row * width + column] = colorAt(
          x + (column - width / 2) * step,
          y + (top + row - height / 2) * step,
          limit,
        );
      }
    }
    // Under the mutex, a strip of an old job cannot land in the picture of a new one.
    using _ = shared.mutex.guard();
    if (!wanted()) continue;
    new Image(width, height, { data: shared.pixels.subarray(0, width * height) }).drawImage(strip, 0, top);
    port.post({ type: "STRIP_DRAWN", job, top, height: strip.height });
  }
}
