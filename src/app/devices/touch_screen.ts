import { FINGER_SLOP, type RawPointer } from "../pointer_gestures.ts";
import type { WindowCore } from "../window_core.ts";
import { isAmbiguous, type Layer, scrolledBy } from "./finger_targets.ts";
import { Pan } from "./pan.ts";

const LONG_PRESS_MS = 500;
const LEFT_BUTTON = 1;
const RIGHT_BUTTON = 3;

/** The finger that is being followed. */
interface Finger {
  readonly id: number;
  readonly core: WindowCore;
  readonly start: RawPointer;
  readonly layers: readonly Layer[];
  /** Whether popups were open when it came down. */
  readonly amongPopups: boolean;
  /**
   * - `undecided`: the window has heard nothing yet.
   * - `braking`: it stopped momentum, and may scroll on but not click.
   * - `pressing`: it acts as the left button.
   * - `panning`: content follows it.
   * - `spent`: nothing more comes of it.
   */
  state: "undecided" | "braking" | "pressing" | "panning" | "spent";
  longPress?: ReturnType<typeof setTimeout>;
}

function hasPopups(core: WindowCore): boolean {
  return core.delegate?.pointer.hasPopups ?? false;
}

function takesInput(core: WindowCore): boolean {
  return core.visible && core.front === core;
}

function onScreen({ rootX, rootY, time }: RawPointer): { x: number; y: number; time: number } {
  return { x: rootX, y: rootY, time };
}

/** Makes taps, long presses, drags and scrolling of the touches in an app's windows. It follows one finger at a time. */
export class TouchScreen {
  readonly #deliver: (core: WindowCore, raw: RawPointer) => void;
  #finger: Finger | undefined;
  #latestId: number | undefined;
  #pan: Pan | undefined;

  constructor(deliver: (core: WindowCore, raw: RawPointer) => void) {
    this.#deliver = deliver;
  }

  /** A finger came down. `isAlone` says that the server knows of no other. */
  begin(id: number, core: WindowCore, at: RawPointer, isAlone: boolean): void {
    // When a touch closes a menu, the end of the grab has the server play that touch again.
    if (id === this.#latestId || (this.#finger && !isAlone)) return;
    this.#latestId = id;
    // A grab can take a touch away before it ends.
    if (this.#finger) this.#abandon(this.#finger);
    const wasGliding = this.stopMomentum();
    core.layOutIfAsked();
    const layers = takesInput(core) ? core.delegate?.pointer.layersAt(at) ?? [] : [];
    const finger: Finger = { id, core, start: at, layers, amongPopups: hasPopups(core), state: "undecided" };
    this.#finger = finger;
    const waits = isAmbiguous(layers);
    if (waits) this.#leave(core, at);
    else this.#press(finger);
    if (waits && wasGliding) finger.state = "braking";
    else if (layers.length > 0) this.#awaitLongPress(finger);
  }

  move(id: number, core: WindowCore, place: RawPointer): void {
    const finger = this.#finger;
    if (finger?.id !== id) return;
    const at = this.#inWindowOf(finger, core, place);
    const direction = { x: at.rootX - finger.start.rootX, y: at.rootY - finger.start.rootY };
    if (Math.hypot(direction.x, direction.y) > FINGER_SLOP * core.runtime.desktop.scale) {
      clearTimeout(finger.longPress);
      finger.longPress = undefined;
      if (finger.state === "undecided" || finger.state === "braking") this.#startDrag(finger, direction);
    }
    if (finger.state === "panning") this.#pan!.follow(onScreen(at));
    else if (finger.state === "pressing") this.#deliver(finger.core, at);
  }

  end(id: number, core: WindowCore, place: RawPointer): void {
    const finger = this.#finger;
    if (finger?.id !== id) return;
    this.#finger = undefined;
    clearTimeout(finger.longPress);
    const isTap = finger.state === "undecided" && this.#isCurrent(finger);
    const at = isTap ? { ...finger.start, time: place.time } : this.#inWindowOf(finger, core, place);
    if (isTap) this.#press(finger);
    if (finger.state === "pressing") this.#deliver(finger.core, { ...at, kind: "release", button: LEFT_BUTTON });
    if (finger.state === "panning") {
      this.#pan!.follow(onScreen(at));
      this.#pan!.fling();
    }
    this.#leave(finger.core, at);
  }

  /** Returns whether anything was gliding. */
  stopMomentum(): boolean {
    return this.#pan?.stop() ?? false;
  }

  /** Whether what the finger came down on is still there: no popup or dialog has come or gone. */
  #isCurrent({ core, amongPopups }: Finger): boolean {
    return takesInput(core) && hasPopups(core) === amongPopups;
  }

  /** A grab sends the rest of a touch to the grab's window. */
  #inWindowOf({ core, start }: Finger, from: WindowCore, at: RawPointer): RawPointer {
    if (from === core) return at;
    return { ...at, x: start.x + at.rootX - start.rootX, y: start.y + at.rootY - start.rootY };
  }

  #press(finger: Finger): void {
    const { core, start } = finger;
    finger.state = "pressing";
    this.#deliver(core, { ...start, kind: "enter" });
    this.#deliver(core, { ...start, kind: "press", button: LEFT_BUTTON });
  }

  #startDrag(finger: Finger, direction: { x: number; y: number }): void {
    const layer = scrolledBy(finger.layers, direction);
    if (!this.#isCurrent(finger)) {
      finger.state = "spent";
    } else if (layer) {
      finger.state = "panning";
      this.#pan = new Pan(layer, onScreen(finger.start));
    } else {
      this.#press(finger);
    }
  }

  #awaitLongPress(finger: Finger): void {
    const { loop } = finger.core.runtime;
    finger.longPress = setTimeout(async () => {
      // After a handler that took long, the finger's lifting may be waiting to be read.
      await loop.settled();
      if (this.#finger !== finger || finger.longPress === undefined || !this.#isCurrent(finger)) return;
      try {
        this.#longPress(finger);
      } catch (error) {
        loop.report(error);
      }
      loop.request();
    }, LONG_PRESS_MS);
    Deno.unrefTimer(finger.longPress);
  }

  #longPress(finger: Finger): void {
    const { core, start, state, amongPopups } = finger;
    if (amongPopups) return state === "undecided" ? this.#press(finger) : undefined;
    if (state === "pressing") {
      core.delegate?.pointer.offerMenu(start);
    } else {
      this.#deliver(core, { ...start, kind: "press", button: RIGHT_BUTTON });
      this.#deliver(core, { ...start, kind: "release", button: RIGHT_BUTTON });
    }
    if (!this.#isCurrent(finger) || finger.layers.some(({ hasMenu }) => hasMenu)) finger.state = "spent";
    // With no menu it is a slow press, which can go on to drag what a swipe would have scrolled.
    else if (state === "undecided") this.#press(finger);
  }

  #abandon(finger: Finger): void {
    clearTimeout(finger.longPress);
    if (finger.state !== "pressing" || finger.core.router.closed) return;
    finger.core.input.gestures.cancel();
    finger.core.delegate?.pointer.release();
    this.#leave(finger.core, finger.start);
  }

  /** A finger that is not pressing hovers over nothing. This goes past any popups, which keep their selection. */
  #leave(core: WindowCore, at: RawPointer): void {
    if (!core.router.closed) core.input.gestures.handle({ ...at, kind: "leave" });
  }
}
