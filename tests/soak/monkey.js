// Usage: monkey.js MODULE SEED [ARGUMENT...]. Runs a program in this process and works it with seeded random input.
// For each number on standard input it takes that many steps, tidies up, and prints one line of JSON.
import { App, FrameWindow } from "../../mod.ts";
import { CORE } from "../../src/app/window_core.ts";
import { Robot } from "../../src/testing/robot.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Connection } from "../../src/x11/connection.ts";
import { NativeWindow } from "../../src/x11/native_window.ts";
import { WindowGroup } from "../../src/x11/window_group.ts";
import { Dice } from "../support/dice.js";

const [module, seed] = Deno.args.splice(0, 2);
const dice = new Dice(Number(seed));

// The editor shows what goes wrong in a dialog, which would hide a failure of the monkey's own.
for (const type of ["error", "unhandledrejection"]) {
  addEventListener(type, (event) => {
    console.error(event.error ?? event.reason);
    Deno.exit(1);
  });
}

const opened = Promise.withResolvers();
const open = App.open;
App.open = (options) => open.call(App, options).then((app) => (opened.resolve(app), app));
import(module);
const app = await opened.promise;
const errors = [];
app.on("error", (error) => errors.push(error.stack));
while (!app.windows[0]?.focused) await new Promise((resolve) => setTimeout(resolve));
const [main] = app.windows;
// The one thing that the monkey may not do is end the run.
main.canClose = () => false;

const outside = new Connection();
const robot = new Robot(outside);
const grabber = new NativeWindow(
  outside,
  "popup",
  { width: 1, height: 1 },
  new WindowGroup(outside, "grabber"),
  undefined,
);
grabber.move({ x: outside.screen.width - 1, y: outside.screen.height - 1 });
grabber.show();

const MOVES = ["Left", "Right", "Up", "Down", "Home", "End", "PageUp", "PageDown"];
const KEYS = [
  ...MOVES,
  "Tab",
  "Tab",
  "Enter",
  "Space",
  "Escape",
  "Backspace",
  "Delete",
  "Insert",
  "F2",
  "F3",
  "F6",
  "F9",
  "Menu",
];
const chord = () => dice.pick(["", "", "", "Shift+", "Ctrl+", "Ctrl+Shift+"]) + dice.pick(KEYS);

function point() {
  const { native, geometry: { size } } = (dice.int(0, 9) ? app.windows.at(-1) : main)[CORE];
  const { x, y } = native.origin();
  // The bars along the top are small, but much happens there.
  robot.move(x + dice.int(0, size.width), y + dice.int(0, dice.int(0, 3) ? size.height : 80));
}

function click(button, count = 1) {
  point();
  for (let i = 0; i < count; i++) {
    robot.buttonDown(button);
    robot.buttonUp(button);
  }
}

const STEPS = [
  () =>
    robot.type(Array.from({ length: dice.int(1, 12) }, () => dice.pick([..."abcdefxyz  019(){}*'`\"é漢"])).join("")),
  () => robot.press(chord(), chord(), chord()),
  () => robot.press(chord()),
  () => robot.press(`${dice.pick(["Ctrl+", "Ctrl+", "Ctrl+Shift+", "Alt+"])}${dice.pick([..."acdefghnoqstvwxyz=-,"])}`),
  () =>
    robot.press(
      "F10",
      ...Array.from({ length: dice.int(0, 12) }, () => dice.pick(["Right", "Down", "Down", "Up"])),
      "Enter",
    ),
  () => click("left"),
  () => click("left", dice.int(1, 3)),
  () => click(dice.pick(["right", "middle"])),
  () => (point(), robot.wheel(dice.int(-5, 5), dice.int(-1, 1))),
  async () => {
    point();
    robot.buttonDown();
    for (let i = 0; i < 3; i++) await (point(), app.sync());
    if (!dice.int(0, 4)) robot.press("Escape");
    robot.buttonUp();
  },
  () => dice.int(0, 3) || app.windows.at(-1).resize(dice.int(50, 1200), dice.int(50, 750)),
];

/** Keys wait for a screen reader to hear them, and one that is still waiting may yet open a menu. */
async function keysHandled() {
  await app.sync();
  await waitFor(() => !main[CORE].input.keys.held, { timeout: 120_000 });
}

/** Brings the program back to one window with its first tabs, so that what it holds then can be compared. */
async function tidy(tabs) {
  for (let escapes = 0; escapes < 6 || app.windows.length > 1; escapes++) {
    if (escapes > 200) throw new Error(`Escape does not close ${app.windows.at(-1).title}`);
    robot.press("Escape");
    await keysHandled();
    await new Promise((resolve) => main.after(20, resolve));
  }
  if (main instanceof FrameWindow) { for (const child of main.children.slice(tabs)) child.dispose(); }
  robot.move(outside.screen.width - 2, 0);
  await app.sync();
}

const tabs = main.children?.length;
for await (const steps of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  for (let i = 0; i < Number(steps); i++) {
    await dice.pick(STEPS)();
    await keysHandled();
  }
  await tidy(tabs);
  const grabIsFree = grabber.grab();
  grabber.ungrab();
  while (outside.pending() > 0) outside.dispatch();
  gc();
  const { heapUsed, external, rss } = Deno.memoryUsage();
  const megabytes = (bytes) => Math.round(bytes / 1e5) / 10;
  console.log(
    JSON.stringify({
      errors: errors.splice(0),
      grabIsFree,
      xid: main.id,
      heap: megabytes(heapUsed + external),
      rss: megabytes(rss),
    }),
  );
}
Deno.exit(0);
