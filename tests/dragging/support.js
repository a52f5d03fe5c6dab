import assert from "node:assert/strict";
import { X } from "../../ffi/xlib_types.ts";
import { acceptDrops, startDrag, Window } from "../../mod.ts";
import { CORE } from "../../src/app/window_core.ts";
import { Connection } from "../../src/x11/connection.ts";

/** Has a window or widget accept drops, and returns the list of them. */
export function collectDrops(target, options) {
  const drops = [];
  acceptDrops(target, { onDrop: (drop) => void drops.push(drop), ...options });
  return drops;
}

/** Has a window or widget start drags, and returns the list of their outcomes. */
export function offerDrags(source, data, options) {
  const outcomes = [];
  source.on("dragstart", async () => outcomes.push(await startDrag(source, data, options)));
  return outcomes;
}

/** A plain window in the left or the right part of the screen. */
export function plainWindow(app, side) {
  return new Window(app, { x: side === "left" ? 20 : 400, y: 60, width: 300, height: 200 });
}

/** Presses on a window or widget, and moves far enough to begin a drag. */
export async function pickUp(ui, source, at = { x: 20, y: 10 }) {
  await ui.hover(source, { at });
  // Tests are quicker than people, so this could count as the second press of a double click.
  (source.window ?? source)[CORE].input.gestures.forgetClicks();
  ui.robot.buttonDown();
  await ui.idle();
  await moveTo(ui, source, { x: at.x + 15, y: at.y });
}

/** Moves the pointer, with no scrolling of the target. */
export async function moveTo(ui, target, at = { x: 50, y: 10 }) {
  const { x, y } = ui.screenBounds(target);
  ui.robot.move(x + at.x, y + at.y);
  await ui.idle();
}

export async function letGo(ui) {
  ui.robot.buttonUp();
  await ui.idle();
}

/** Fails unless another client can take the pointer and the keyboard. */
export function assertNoGrab(ui) {
  const other = new Connection(ui.display.name);
  const root = BigInt(other.screen.root);
  const mode = X.GrabModeAsync;
  const pointer = other.x.XGrabPointer(other.display, root, 0, 0, mode, mode, 0n, 0n, 0n);
  const keyboard = other.x.XGrabKeyboard(other.display, root, 0, mode, mode, 0n);
  other.close();
  assert.deepEqual({ pointer, keyboard }, { pointer: X.GrabSuccess, keyboard: X.GrabSuccess });
}

/** Has the clock race until `condition` holds, so that a time limit passes with no real wait. */
export async function outwait(ui, condition) {
  const now = performance.now.bind(performance);
  const start = now();
  performance.now = () => start + (now() - start) * 50;
  try {
    return await ui.waitFor(condition, { timeout: 1e6 });
  } finally {
    delete performance.now;
  }
}
