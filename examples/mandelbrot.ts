// The Mandelbrot set, drawn by threads into one shared image while the interface stays free.
//
//   deno run --allow-ffi --allow-read examples/mandelbrot.ts
import {
  App,
  Button,
  Column,
  Condition,
  FrameWindow,
  Image,
  Label,
  Mutex,
  type Painter,
  type Point,
  type PointerEvent,
  ProgressBar,
  Row,
  Thread,
  Widget,
} from "../mod.ts";
import { JOB, type Shared, STRIP_HEIGHT, type StripDrawn, type View } from "./mandelbrot_worker.ts";

/** A point of the plane, and how much of the plane the picture's height spans. */
interface Place {
  x: number;
  y: number;
  span: number;
}

const HOME: Place = { x: -0.65, y: 0, span: 2.6 };
const PLACES: Record<string, Place> = {
  "_Seahorse Valley": { x: -0.7453, y: 0.1127, span: 0.008 },
  "_Elephant Valley": { x: 0.2823, y: 0.0106, span: 0.006 },
  "_Deep Spiral": { x: -0.743643887037, y: 0.131825904205, span: 2e-8 },
};
/** Any closer, and neighbouring pixels would round to the same number. */
const LEAST_SPAN = 1e-12;
/** Shared memory cannot be swapped for more, so there is room for any screen. Pages never touched cost nothing. */
const MAX_SIDE = 8192;

/** Fills a picture from that of an earlier view, stretched and moved, to show until the threads have done better. */
function preview(to: Image, view: View, from: Image, old: View): void {
  const source = from.data;
  const target = to.data;
  const zoom = view.step / old.step;
  const left = (view.x - old.x) / old.step + (old.width - view.width * zoom) / 2 + 0.5;
  const top = (view.y - old.y) / old.step + (old.height - view.height * zoom) / 2 + 0.5;
  target.fill(0);
  for (let row = 0; row < view.height; row++) {
    const y = Math.floor(top + row * zoom);
    if (y < 0 || y >= old.height) continue;
    for (let column = 0; column < view.width; column++) {
      const x = Math.floor(left + column * zoom);
      if (x >= 0 && x < old.width) target[row * view.width + column] = source[y * old.width + x];
    }
  }
}

/** Shows the shared picture, and sets the threads a new job whenever its place or size changes. */
class Fractal extends Widget<{ progress: "drawing" | "done" | "cancelled" }> {
  readonly shared: Shared = {
    mutex: new Mutex(),
    work: new Condition(),
    queue: new Int32Array(new SharedArrayBuffer(4 * 4)),
    view: new Float64Array(new SharedArrayBuffer(5 * 8)),
    pixels: new Uint32Array(new SharedArrayBuffer(MAX_SIDE * MAX_SIDE * 4)),
  };
  target = HOME;
  /** The share of the picture that the threads have drawn. */
  done = 0;
  #rowsDrawn = 0;
  #view: View = { width: 0, height: 0, x: 0, y: 0, step: 1 };
  #image = new Image(0, 0);
  #grip: Point | undefined;

  constructor() {
    super({ name: "Mandelbrot set", grow: 1, minHeight: 100 });
    this.role = "img";
    this.cursor = "move";
  }

  goTo(place: Place): void {
    this.target = place;
    const { x, y, span } = place;
    const { mutex, work, queue, pixels } = this.shared;
    const width = Math.min(this.bounds.width || 1, MAX_SIDE);
    const height = Math.min(this.bounds.height || 1, MAX_SIDE);
    const view = { width, height, x, y, step: span / height };
    const limit = 300 + 250 * Math.max(0, Math.log2(HOME.span / span));
    using _ = mutex.guard();
    const before = this.#image.clone();
    this.#image = new Image(width, height, { data: pixels.subarray(0, width * height) });
    preview(this.#image, view, before, this.#view);
    this.#view = view;
    this.shared.view.set([width, height, x, y, view.step]);
    queue.set([queue[JOB] + 1, Math.ceil(height / STRIP_HEIGHT), 0, limit]);
    work.broadcast();
    this.done = 0;
    this.#rowsDrawn = 0;
    this.invalidate();
    this.emit("progress", "drawing");
  }

  /** Magnifies, keeping the point of the plane that is under a pixel where it is. */
  zoom(factor: number, at: Point = { x: this.#view.width / 2, y: this.#view.height / 2 }): void {
    const { width, height, x, y, step } = this.#view;
    const span = Math.max(LEAST_SPAN, Math.min(2 * HOME.span, this.target.span / factor));
    const gain = step - span / height;
    this.goTo({ x: x + (at.x - width / 2) * gain, y: y + (at.y - height / 2) * gain, span });
  }

  pan(right: number, down: number): void {
    const { x, y, step } = this.#view;
    this.goTo({ ...this.target, x: x + right * step, y: y + down * step });
  }

  /** Sets a job with no strips. The threads notice within a row of pixels. */
  cancel(): void {
    const { mutex, queue } = this.shared;
    using _ = mutex.guard();
    queue.set([queue[JOB] + 1, 0, 0]);
    this.invalidate();
    this.emit("progress", "cancelled");
  }

  showStrip({ job, top, height }: StripDrawn): void {
    if (job !== this.shared.queue[JOB]) return;
    this.#rowsDrawn += height;
    this.done = this.#rowsDrawn / this.#view.height;
    this.invalidate({ x: 0, y: top, width: this.#view.width, height });
    this.emit("progress", this.done < 1 ? "drawing" : "done");
  }

  protected override arrange(): void {
    const { width, height } = this.bounds;
    if (width !== this.#view.width || height !== this.#view.height) this.goTo(this.target);
  }

  protected override paint({ canvas }: Painter): void {
    canvas.drawImage(this.#image, 0, 0);
  }

  protected override onPointer(event: PointerEvent): boolean {
    const { type, x, y } = event;
    if (type === "wheel") this.zoom(1.25 ** -event.deltaY, event);
    else if (type === "pointerdown" && event.clickCount === 2) this.zoom(event.shift ? 1 / 3 : 3, event);
    else if (type === "dragmove" && this.#grip) this.pan(this.#grip.x - x, this.#grip.y - y);
    else if (type !== "dragstart") return false;
    this.#grip = { x, y };
    return true;
  }
}

/** Opens the program's window. Its threads end with it. */
export function openMandelbrot(app: App): FrameWindow {
  const fractal = new Fractal();
  const bar = new ProgressBar({ name: "Progress", width: 180 });
  const where = new Label("", { color: "mutedText", grow: 1, minWidth: 0 });
  const status = new Label("", { width: 88, textAlign: "end" });
  const cancel = new Button("_Cancel", { command: () => fractal.cancel(), cancel: true });
  const pan = (right: number, down: number) => () => fractal.pan(64 * app.scale * right, 64 * app.scale * down);

  fractal.on("progress", (state) => {
    const { x, y, span } = fractal.target;
    const zoom = HOME.span / span;
    const digits = Math.max(0, Math.ceil(Math.log10(zoom))) + 3;
    const power = zoom < 1e4 ? zoom.toFixed(1) : zoom.toExponential(1);
    where.text = `${x.toFixed(digits)} ${y > 0 ? "−" : "+"} ${Math.abs(y).toFixed(digits)}i   ×${power}`;
    status.text = { drawing: "Drawing…", done: "Done", cancelled: "Cancelled" }[state];
    bar.value = fractal.done;
    cancel.enabled = state === "drawing";
  });

  const frame: FrameWindow = new FrameWindow(app, {
    title: "Mandelbrot",
    width: 860,
    height: 640,
    menu: [{
      label: "_File",
      items: [{ label: "_Quit", command: () => frame.close(), hotkey: "Ctrl+Q" }],
    }, {
      label: "_View",
      items: [
        { label: "Zoom _In", command: () => fractal.zoom(2), hotkey: "Ctrl++" },
        { label: "Zoom _Out", command: () => fractal.zoom(1 / 2), hotkey: "Ctrl+-" },
        "separator",
        { label: "_Left", command: pan(-1, 0), hotkey: "Left" },
        { label: "_Right", command: pan(1, 0), hotkey: "Right" },
        { label: "_Up", command: pan(0, -1), hotkey: "Up" },
        { label: "_Down", command: pan(0, 1), hotkey: "Down" },
        "separator",
        { label: "Draw _Again", command: () => fractal.goTo(fractal.target), hotkey: "F5" },
      ],
    }, {
      label: "_Go",
      items: [
        { label: "_Whole Set", command: () => fractal.goTo(HOME), hotkey: "Ctrl+0" },
        "separator",
        ...Object.entries(PLACES).map(([label, place]) => ({ label, command: () => fractal.goTo(place) })),
      ],
    }],
    content: new Column([fractal, new Row([where, status, bar, cancel], { gap: 12, padding: [8, 12] })], { gap: 0 }),
  });
  frame.handle<StripDrawn>("STRIP_DRAWN", (message) => fractal.showStrip(message));

  const worker = new URL("./mandelbrot_worker.ts", import.meta.url);
  const threads = Array.from(
    { length: Math.min(8, navigator.hardwareConcurrency) },
    () => Thread.spawn(worker, { shared: fractal.shared, port: frame.port }),
  );
  for (const thread of threads) thread.detach();
  frame.on("dispose", () => {
    // Kept for good: a thread stopped while it held the mutex would make the others throw.
    fractal.shared.mutex.lock();
    for (const thread of threads) thread.terminate();
  });
  return frame;
}

if (import.meta.main) {
  await using app = await App.open();
  openMandelbrot(app);
  await app.run();
}
