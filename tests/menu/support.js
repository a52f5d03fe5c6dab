import { X } from "../../ffi/xlib_types.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { Widget } from "../../src/ui/widget.ts";
import { Connection } from "../../src/x11/connection.ts";

/** Another X client, which wants the pointer and keyboard for itself. */
export class Rival {
  #connection;

  constructor(display) {
    this.#connection = new Connection(display.name);
  }

  /** Tries for the pointer, and returns whether the server gave it. */
  grabPointer() {
    const { x, display, screen } = this.#connection;
    const mode = X.GrabModeAsync;
    return x.XGrabPointer(display, BigInt(screen.root), 0, 0, mode, mode, 0n, 0n, 0n) === X.GrabSuccess;
  }

  release() {
    const { x, display } = this.#connection;
    x.XUngrabPointer(display, 0n);
    x.XUngrabKeyboard(display, 0n);
    this.#connection.sync();
  }

  /** Which of the pointer and the keyboard someone else holds. */
  get held() {
    const { x, display, screen } = this.#connection;
    const mode = X.GrabModeAsync;
    const keyboard = x.XGrabKeyboard(display, BigInt(screen.root), 0, mode, mode, 0n) === X.GrabSuccess;
    const held = [...this.grabPointer() ? [] : ["pointer"], ...keyboard ? [] : ["keyboard"]];
    this.release();
    return held;
  }

  [Symbol.dispose]() {
    this.#connection.close();
  }
}

/** A widget that takes the focus and keeps what is typed. */
export class Field extends Widget {
  typed = "";
  focusable = true;

  onKey({ text }) {
    this.typed += text;
    return text !== "";
  }
}

/** Resolves to a window once it has the keyboard. */
export async function shown(ui, window) {
  await ui.waitFor(() => window.focused);
  return window;
}

/** Runs steps by name, with and without openbox. After each, its windows go, and no grab may be left. */
export function testSteps(name, steps, { managers = [false, true], ...options } = {}) {
  for (const windowManager of managers) {
    Deno.test(`${name}, ${windowManager ? "with" : "without"} openbox`, async (t) => {
      await using ui = await TestApp.start({ windowManager, ...options });
      using rival = new Rival(ui.display);
      for (const [title, step] of Object.entries(steps)) {
        await t.step(title, async () => {
          try {
            await step(ui, rival);
            await ui.idle();
            if (ui.findAll("menu").length === 0) await ui.waitFor(() => rival.held.length === 0);
          } finally {
            rival.release();
            for (const window of ui.app.windows) window.dispose();
            ui.robot.move(0x7fff, 0x7fff);
            await ui.takeErrors();
          }
        });
      }
    });
  }
}
