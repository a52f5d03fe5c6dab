import assert from "node:assert/strict";
import { acceptDrops, App, Image, startDrag, Window } from "../../mod.ts";
import { CORE } from "../../src/app/window_core.ts";
import { waitFor } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { assertNoGrab } from "../dragging/support.js";
import { Desk } from "../editor/session.js";
import { Desktop } from "./support/desktop.js";

const PATHS = ["/tmp/a b.txt", "/tmp/100%/%41#?.txt", "/tmp/日本語/שלום 😀.txt"];
const GTK_X = 1100;
const OUR_X = 100;
/** The height at which the pointer crosses both windows. */
const Y = 380;

/** Starts gtk_drag.py, and resolves once its window shows. */
async function startGtk(desktop, ...args) {
  const script = `${import.meta.dirname}/gtk_drag.py`;
  const gtk = desktop.spawn("/usr/bin/python3", [script, GTK_X, ...args], { GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" });
  await gtk.line("ready");
  gtk.said = () => gtk.lines.slice(1).map((line) => JSON.parse(line));
  gtk.says = (word) => waitFor(() => gtk.said().find(([first]) => first === word), { what: `GTK to say ${word}` });
  return gtk;
}

/** Moves the pointer to and fro until `condition` holds, since GTK acts on moves only in its own time. */
function wiggle({ robot }, x, condition) {
  let step = 0;
  return waitFor(() => {
    step++;
    robot.move(x + step % 2 * 20, Y);
    return condition();
  }, { what: String(condition) });
}

/** Begins a drag in GTK's window. */
async function pickUpInGtk(display, gtk) {
  const begun = () => gtk.said().filter(([word]) => word === "begin").length;
  const before = begun();
  display.robot.move(GTK_X + 30, Y);
  display.robot.buttonDown();
  await wiggle(display, GTK_X + 60, () => begun() > before);
}

for (const windowManager of ["openbox", "xfwm4", false]) {
  Deno.test(`dragging with GTK, under ${windowManager || "no window manager"}`, async (t) => {
    await using desktop = await Desktop.start({ windowManager, width: 1280, height: 720 });
    const { display } = desktop;
    await using app = await App.open({ display: display.name });
    const ours = new Window(app, { x: OUR_X, y: 300, width: 200, height: 150 });
    const painted = record(ours, ["paint"]);
    // Openbox leaves the events that came while it was starting unread, until another comes.
    const poke = () => desktop.run("xprop", "-root", "-f", "POKE", "8s", "-set", "POKE", "1");
    await waitFor(() => poke().then(() => painted.length > 0));

    /** Drags from GTK to our window, and gives what came and what GTK said. */
    const fromGtk = async (args, options, { key, beforeRelease } = {}) => {
      await using gtk = await startGtk(desktop, "source", ...args);
      const got = { hovers: 0, hasLeft: false };
      using _accepting = acceptDrops(ours, {
        onHover: () => void got.hovers++,
        onLeave: () => got.hasLeft = true,
        onDrop: (drop) => got.drop = drop,
        ...options,
      });
      await pickUpInGtk(display, gtk);
      if (key) display.robot.keyDown(key);
      // GTK sends a position only once the last has its status, so by now it knows of our answer.
      await wiggle(display, OUR_X + 50, () => got.hovers > 2);
      await beforeRelease?.(gtk, got);
      display.robot.buttonUp();
      if (key) display.robot.keyUp(key);
      if (!beforeRelease) await gtk.says("end");
      return { ...got, said: gtk.said().flat() };
    };

    /** Drags from our window to GTK, and gives the outcome and what GTK got. */
    const toGtk = async (kind, data, options) => {
      await using gtk = await startGtk(desktop, "target", kind);
      const outcomes = [];
      let hasBegun = false;
      using _starting = ours.on("dragstart", async () => outcomes.push(await startDrag(ours, data, options)));
      using _begun = ours.on("dragcancel", () => hasBegun = true);
      display.robot.move(OUR_X + 30, Y);
      display.robot.buttonDown();
      await wiggle(display, OUR_X + 60, () => hasBegun);
      await waitFor(() => !ours[CORE].input.keys.held);
      display.robot.move(GTK_X + 50, Y);
      display.robot.buttonUp();
      await waitFor(() => outcomes.length > 0);
      const [action] = outcomes;
      assertNoGrab({ display });
      return [action, ...action ? (await gtk.says("got")).slice(1) : []];
    };

    await t.step("files, text, a long text and an image come from GTK", async () => {
      const files = await fromGtk(["files", ...PATHS], { types: ["files"] });
      assert.deepEqual([files.drop.files, files.said], [PATHS, ["begin", "end"]]);
      assert.equal((await fromGtk(["text", "Grüße 😀", 1], { types: ["text"] })).drop.text, "Grüße 😀");
      const long = await fromGtk(["text", "Grüße 😀", 300_000], { types: ["text"] });
      assert.ok(long.drop.text === "Grüße 😀".repeat(300_000));
      const { image } = (await fromGtk(["image"], { types: ["image"] })).drop;
      assert.deepEqual([image.width, image.height, image.data[0] & 0xffffff], [5, 4, 0x336699]);
    });

    await t.step("GTK removes its own after a move, but not if the handler refused", async () => {
      const options = { types: ["text"], actions: ["copy", "move"] };
      const moved = await fromGtk(["text", "a", 1], options, { key: "Shift" });
      assert.deepEqual([moved.drop.action, moved.said], ["move", ["begin", "delete", "end"]]);
      const refused = await fromGtk(["text", "a", 1], { ...options, onDrop: () => false }, { key: "Shift" });
      assert.deepEqual(refused.said.filter((word) => word !== "failed"), ["begin", "end"]);
    });

    await t.step("Escape in GTK, and GTK's death, end the hover", async () => {
      for (const end of [() => display.robot.press("Escape"), (gtk) => gtk.signal("SIGKILL")]) {
        const beforeRelease = (gtk, got) => {
          end(gtk);
          return waitFor(() => got.hasLeft);
        };
        assert.equal((await fromGtk(["text", "a", 1], { types: ["text"] }, { beforeRelease })).drop, undefined);
      }
    });

    await t.step("files, text, a long text and an image go to GTK", async () => {
      const image = new Image(5, 4);
      image.data.fill(0xff336699);
      const long = "Grüße 😀".repeat(100_000);
      assert.deepEqual(await toGtk("files", { files: PATHS }), ["copy", "copy", PATHS]);
      assert.deepEqual(await toGtk("text", { text: "Grüße 😀" }), ["copy", "copy", "Grüße 😀"]);
      assert.deepEqual(await toGtk("latin1", { text: "Grüße" }), ["copy", "copy", "Grüße"]);
      assert.ok((await toGtk("text", { text: long }))[2] === long);
      assert.deepEqual(await toGtk("image", { image }), ["copy", "copy", [5, 4, 0x33, 0x66, 0x99]]);
    });

    await t.step("GTK takes a move, and refuses a type that it has no use for", async () => {
      assert.deepEqual(await toGtk("text", { text: "a" }, { actions: ["move", "copy"] }), ["move", "move", "a"]);
      assert.deepEqual(await toGtk("files", { text: "a" }), [undefined]);
    });
  });
}

Deno.test("the editor opens files that GTK drops on its text, and takes dropped text", async () => {
  await using desktop = await Desktop.start({ width: 1280, height: 720 });
  const { display } = desktop;
  await using desk = await Desk.on(display);
  const editor = await desk.open([desk.write("first.txt", "")]);
  const drop = async (...args) => {
    await using gtk = await startGtk(desktop, "source", ...args);
    const accent = () => editor.count(desk.observer.theme.accent & 0xffffff);
    await pickUpInGtk(display, gtk);
    const before = accent();
    await wiggle(display, 600, () => accent() > before + 20);
    await wiggle(display, 600, () => true);
    display.robot.buttonUp();
    await gtk.says("end");
    assert.deepEqual(gtk.said().flat(), ["begin", "end"]);
  };
  await drop("files", desk.path(desk.write("50% 日本.txt", "")));
  await editor.shows("50% 日本.txt");
  await drop("text", "dropped", 1);
  await editor.shows("*50% 日本.txt");
  await editor.finish(["Ctrl+S", "Ctrl+Q"]);
  assert.deepEqual([desk.read("first.txt"), desk.read("50% 日本.txt")], ["", "dropped"]);
});
