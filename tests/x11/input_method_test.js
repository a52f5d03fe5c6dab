import assert from "node:assert/strict";
import { X, XKeyEvent } from "../../ffi/xlib_types.ts";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Child, runProgram } from "../app/support.js";
import { runOn } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

const DEAD_ACUTE = 48;
const E = 26;
const D = 40;

// It prints what is typed, and whether a daemon is in use. F2 moves the caret and F3 ends it.
const TYPIST = `
  import { RUNTIME } from "${import.meta.resolve("../../src/app/runtime.ts")}";
  await using app = await App.open();
  const window = new Window(app, { title: "Typist", x: 100, y: 100 });
  window.setCaret({ x: 200, y: 150, width: 1, height: 20 });
  window.on("char", ({ key, text }) => {
    if (key === "F2") window.setCaret({ x: 400, y: 300, width: 1, height: 20 });
    if (key === "F3") window.close();
    console.log("typed", text || key);
  });
  window.on("keyup", ({ key }) => console.log("released", key));
  const { connection } = app[RUNTIME], { filter } = connection;
  connection.filter = (type, event) => {
    if (type === ${X.KeyPress} && event.uint(${XKeyEvent.keycode}) === ${D}) console.log("d is in");
    return filter(type, event);
  };
  let changes = 0, inUse = false;
  window.on("focus", () => console.log("ready"));
  window.every(5, () => inUse !== (inUse = app[RUNTIME].keyboard.wantsCaret) && console.log("daemon", ++changes));
  await app.run();`;

async function startDisplay() {
  const display = await VirtualDisplay.start();
  await runOn(display, "setxkbmap", "us", "-variant", "intl");
  await runOn(display, "xset", "r", "off");
  return display;
}

/** uim-xim serves only locales that are installed, so the one that every system has goes under a Korean name. */
function koreanLocale() {
  const folder = Deno.makeTempDirSync({ dir: scratch() });
  Deno.symlinkSync("/usr/lib/locale/C.utf8", `${folder}/ko_KR.UTF-8`);
  return { LOCPATH: folder, LC_ALL: "ko_KR.UTF-8" };
}

function startDaemon(display, locale) {
  // Xvfb may have none of the core fonts that it would use otherwise.
  const settings = `${scratch()}/uim.scm`;
  Deno.writeTextFileSync(settings, "(define uim-xim-use-xft-font? #t)");
  const folders = { HOME: scratch(), XDG_RUNTIME_DIR: scratch(), LIBUIM_USER_SCM_FILE: settings };
  const env = { DISPLAY: display.name, ...folders, ...locale };
  // Its helpers, which end with it, must not hold our pipes.
  return new Child("sh", ["-c", "exec uim-xim --engine=byeoru >/dev/null 2>&1"], env);
}

const typed = (child) => child.lines.filter((line) => line.startsWith("typed")).map((line) => line.slice(6)).join(" ");

Deno.test("dead keys work", async (t) => {
  await using display = await startDisplay();
  const cases = {
    "in the C locale": { LC_ALL: "C" },
    "in an unknown locale": { LC_ALL: "xx_YY.UTF-8" },
    "when XMODIFIERS names a daemon that is absent": { XMODIFIERS: "@im=uim" },
    "when XMODIFIERS is nonsense": { XMODIFIERS: "@@=x" },
  };
  for (const [name, env] of Object.entries(cases)) {
    await t.step(name, async () => {
      await using child = runProgram(display, TYPIST, { env });
      await child.line("ready");
      display.robot.press(DEAD_ACUTE, E, "F3");
      await child.finish();
      assert.equal(typed(child), "é F3");
    });
  }
});

Deno.test("uim-xim composes Hangul at the caret, and may die and return", async () => {
  await using display = await startDisplay();
  const { robot } = display;
  const env = { XMODIFIERS: "@im=uim", ...koreanLocale() };
  // The program paints nothing but its background.
  const showsInkAt = (x, y) => new Set(robot.screenshot({ x, y: y - 12, width: 12, height: 12 }).data).size > 1;
  await using first = startDaemon(display, env);
  await waitFor(async () => /uim/.test(await runOn(display, "xprop", "-root", "XIM_SERVERS")));
  await using child = runProgram(display, TYPIST, { env });
  await child.line("ready");
  await child.line("daemon 1");
  robot.press("a", "Shift+Space", "g", "k", "s");
  await waitFor(() => showsInkAt(300, 270));
  robot.press("F2");
  await child.line("typed F2");
  robot.press("r", "m", "f");
  await waitFor(() => showsInkAt(500, 420));
  robot.press("Enter");
  await child.line("released Enter");

  // With the app stopped, these keys are certain to be in its queue ahead of the news of the daemon's death.
  child.signal("SIGSTOP");
  robot.press("b", DEAD_ACUTE, E);
  await first[Symbol.asyncDispose]();
  await waitFor(async () => /0 children/.test(await runOn(display, "xwininfo", "-children", "-name", "Typist")));
  child.signal("SIGCONT");
  await child.line("daemon 2");
  robot.press("c");
  await child.line("released c");

  {
    await using second = startDaemon(display, env);
    await child.line("daemon 3");
    robot.press("Shift+Space", "r", "k", "Tab");
    await child.line("released Tab");
    // This one dies while the app is waiting for its answer to a key.
    second.signal("SIGSTOP");
    robot.press("d");
    await child.line("d is in");
  }
  await child.line("daemon 4");
  await child.line("released d");

  await using _third = startDaemon(display, env);
  await child.line("daemon 5");
  robot.type("fast0123456789");
  await child.line("released 9");
  const inOrder = [..."fast0123456789"].flatMap((key) => [`typed ${key}`, `released ${key}`]);
  assert.deepEqual(child.lines.slice(-inOrder.length), inOrder);
  robot.press("F3");
  await child.finish();
  assert.equal(typed(child), `a 한 F2 글 Enter b é c 가 Tab d ${[..."fast0123456789"].join(" ")} F3`);
});

Deno.test("uim-xim's unfinished text stays where it was typed when a click moves the caret, and a password bypasses it", async () => {
  await using display = await startDisplay();
  const { robot } = display;
  const env = { XMODIFIERS: "@im=uim", ...koreanLocale() };
  await using _daemon = startDaemon(display, env);
  await waitFor(async () => /uim/.test(await runOn(display, "xprop", "-root", "XIM_SERVERS")));
  const form = `
    import { Column, TextInput, WidgetWindow } from "${import.meta.resolve("../../mod.ts")}";
    await using app = await App.open();
    const fields = [new TextInput(), new TextInput("", { height: 100 }), new TextInput("", { password: true })];
    const window = new WidgetWindow(app, { x: 0, y: 0, width: 300, content: new Column(fields) });
    window.on("focus", () => console.log("ready"));
    window.on("keyup", ({ key }) => key === "F3" && window.close());
    window.canClose = () => console.log(fields.map(({ text }) => text).join());
    await app.run();`;
  await using child = runProgram(display, form, { env });
  await child.line("ready");
  robot.press("Shift+Space", "g", "k", "s");
  robot.move(280, 90);
  robot.buttonDown();
  robot.buttonUp();
  robot.press("r", "k", "Tab", "r", "k", DEAD_ACUTE, E, "F3");
  assert.deepEqual(await child.finish(), ["ready", "한,가,rké"]);
});
