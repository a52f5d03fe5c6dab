import type { Point } from "../../base/rect.ts";
import type { Connection } from "../connection.ts";
import { XDND_VERSION } from "../native_window.ts";
import { readPropertyPart } from "../properties.ts";
import { OLDEST_VERSION } from "./xdnd.ts";

/** A window that speaks XDND. */
export interface Target {
  readonly window: number;
  /** Where its messages go: to itself, or to its proxy. */
  readonly destination: number;
  /** The version that both ends know. */
  readonly version: number;
}

/** Finds the targets under the pointer during one drag. A window always gives the same object. */
export class TargetFinder {
  readonly #connection: Connection;
  readonly #known = new Map<number, Target | undefined>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Descends through the window manager's frames. The root counts only where no window covers it. */
  at(point: Point): Target | undefined {
    const { root } = this.#connection.screen;
    const top = this.#childAt(root, point);
    if (top === 0) return this.#targetOf(root);
    for (let window = top; window !== 0; window = this.#childAt(window, point)) {
      const target = this.#targetOf(window);
      if (target) return target;
    }
  }

  #childAt(parent: number, point: Point): number {
    const { x, screen } = this.#connection;
    const unused = new Int32Array(1);
    const child = new Uint32Array(2);
    this.#connection.ignoringErrors((display) =>
      x.XTranslateCoordinates(display, BigInt(screen.root), BigInt(parent), point.x, point.y, unused, unused, child)
    );
    return child[0];
  }

  #targetOf(window: number): Target | undefined {
    if (this.#known.has(window)) return this.#known.get(window);
    const proxy = this.#firstWord(window, "XdndProxy");
    // A proxy that does not name itself was left behind by a crash.
    const destination = proxy !== 0 && this.#firstWord(proxy, "XdndProxy") === proxy ? proxy : window;
    const version = Math.min(this.#firstWord(destination, "XdndAware"), XDND_VERSION);
    const target = version >= OLDEST_VERSION ? { window, destination, version } : undefined;
    this.#known.set(window, target);
    return target;
  }

  #firstWord(window: number, property: string): number {
    return readPropertyPart(this.#connection, window, property, { length: 4 })?.data[0] ?? 0;
  }
}
