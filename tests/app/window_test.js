import assert from "node:assert/strict";
import { App } from "../../src/app/app.ts";
import { Window } from "../../src/app/window.ts";
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { runOn } from "../support/programs.js";
import { countResources } from "../support/resource_counter.js";
import { Child, messagePeer, pixelAt, record } from "./support.js";

for (const windowManager of [false, true]) {
  Deno.test(`a window ${windowManager ? "with" : "without"} openbox`, async (t) => {
    await using ui = await TestApp.start({ windowManager, name: "café" });
    const { app, display } = ui;
    const xprop = (win, ...names) => ui.idle().then(() => runOn(display, "xprop", "-id", win.id, ...names));
    const geometry = async (win) => {
      await ui.idle();
      const info = await runOn(display, "xwininfo", "-id", win.id);
      return [...info.matchAll(/(?:Absolute upper-left [XY]|Width|Height): +(-?\d+)/g)].map((match) => +match[1]);
    };

    await t.step("has the hints that a desktop expects", async () => {
      const icon = new Image(2, 1, { format: "rgba" });
      icon.setPixel(0, 0, 0xff8000, 0x80);
      const opaque = new Image(1, 1);
      using win = new Window(app, { title: "Привет ✓", minWidth: 120, minHeight: 90, icon: [icon, opaque] });
      const all = await xprop(win);
      const wanted = [
        '_NET_WM_NAME(UTF8_STRING) = "Привет ✓"',
        'WM_CLASS(STRING) = "caf\\351", "Caf\\351"',
        "WM_PROTOCOLS(ATOM): protocols  WM_DELETE_WINDOW, _NET_WM_PING",
        `_NET_WM_PID(CARDINAL) = ${Deno.pid}`,
        `WM_CLIENT_MACHINE(STRING) = "${Deno.hostname()}"`,
        "_NET_WM_WINDOW_TYPE(ATOM) = _NET_WM_WINDOW_TYPE_NORMAL",
        "program specified minimum size: 120 by 90",
        "Client accepts input or input focus: True",
      ];
      assert.deepEqual(wanted.filter((line) => !all.includes(line)), [], all);
      const words = await xprop(win, "-f", "_NET_WM_ICON", "32x", " $0+", "_NET_WM_ICON");
      assert.match(words, /0x2, 0x1, 0x80ff8000, 0x0, 0x1, 0x1, 0xff000000/);
      win.title = "é";
      assert.match(await xprop(win, "-f", "WM_NAME", "8x", "WM_NAME"), /\(STRING\) = 0xe9$/m);
    });

    await t.step("is painted by a handler that comes after it has shown", async () => {
      using win = new Window(app, { width: 200, height: 100 });
      const [x, y] = await geometry(win);
      win.on("paint", ({ canvas }) => canvas.fillRectangle(new GC({ foreground: 0x123456 }), 0, 0, 200, 100));
      await ui.idle();
      assert.equal(pixelAt(display, x + 50, y + 50), 0x123456);
    });

    await t.step("moves and resizes, even when the user cannot", async () => {
      using win = new Window(app, { width: 200, height: 100, resizable: false });
      assert.match(await xprop(win, "WM_NORMAL_HINTS"), /maximum size: 200 by 100/);
      win.move(300, 200);
      assert.deepEqual(await geometry(win), [300, 200, 200, 100]);
      const sizes = record(win, ["resize"], (size) => size);
      win.resize(220, 110);
      win.resize(240, 120);
      assert.deepEqual(await geometry(win), [300, 200, 240, 120]);
      assert.deepEqual([sizes, win.position], [[{ width: 240, height: 120 }], { x: 300, y: 200 }]);
    });

    await t.step("follows a resize from outside, and goes full screen and back", async () => {
      using win = new Window(app, { x: 50, y: 60, width: 200, height: 100, background: 0x102030 });
      await ui.idle();
      await runOn(display, "xdotool", "windowsize", win.id, 400, 300);
      await ui.waitFor(() => win.width === 400 && pixelAt(display, 449, 359) === 0x102030);
      win.fullscreen = true;
      assert.deepEqual(await geometry(win), [0, 0, 1280, 800]);
      win.fullscreen = false;
      assert.deepEqual(await geometry(win), [50, 60, 400, 300]);
    });

    await t.step("paints merged damage once, and repairs exposure with no paint", async () => {
      using win = new Window(app, { x: 100, y: 100, width: 200, height: 100 });
      const gc = new GC({ foreground: 0xff0000 });
      win.on("paint", ({ canvas }) => canvas.fillRectangle(gc, 0, 0, 200, 100));
      const paints = record(win, ["paint"], ({ damage }) => damage);
      await ui.idle();
      gc.foreground = 0x00ff00;
      win.invalidate({ x: 10, y: 10, width: 10, height: 10 });
      win.invalidate({ x: 30, y: 30, width: 10, height: 10 });
      win.invalidate({ x: 500, y: 0, width: 10, height: 10 });
      await ui.idle();
      const cover = new Window(app, { x: 90, y: 90, width: 100, height: 100, background: 0 });
      await ui.idle();
      assert.equal(pixelAt(display, 115, 115), 0);
      cover.dispose();
      win.visible = false;
      win.visible = true;
      await ui.idle();
      assert.deepEqual([pixelAt(display, 115, 115), pixelAt(display, 145, 145)], [0x00ff00, 0xff0000]);
      assert.deepEqual(paints, [{ x: 0, y: 0, width: 200, height: 100 }, { x: 10, y: 10, width: 30, height: 30 }]);
    });

    await t.step("keeps its pixels while a resize waits for its paint", async () => {
      using win = new Window(app, { x: 100, y: 100, width: 200, height: 100, background: 0x123456 });
      await ui.idle();
      // Nothing here lets the loop run.
      const args = ["windowsize", "--sync", `${win.id}`, "300", "200"];
      assert.ok(new Deno.Command("xdotool", { args, env: { DISPLAY: display.name } }).outputSync().success);
      assert.equal(pixelAt(display, 150, 150), 0x123456);
    });

    await t.step("reports no error when it is hidden or disposed while asking for the focus", async () => {
      for (const end of [(win) => win.visible = false, (win) => win.dispose()]) {
        using win = new Window(app);
        await ui.idle();
        await runOn(display, "xdotool", "windowunmap", win.id);
        win.focus();
        end(win);
        assert.deepEqual(await ui.takeErrors(), []);
      }
    });

    await t.step("answers a ping, and asks before it is deleted", async () => {
      const answers = [() => false, () => Promise.resolve(false), () => assert.fail("broken"), () => true];
      using win = new Window(app, { canClose: () => answers.shift()() });
      await using peer = new Child(messagePeer(), ["listen"], { DISPLAY: display.name });
      await peer.line(/^\d+$/);
      await ui.idle();
      await runOn(display, messagePeer(), "send", win.id, "WM_PROTOCOLS", 32, "_NET_WM_PING", 77, win.id);
      await peer.line(`${app.rootId} WM_PROTOCOLS 32 ${app.atoms.id("_NET_WM_PING")} 77 ${win.id} 0 0`);
      const outcomes = [];
      while (answers.length > 0) {
        if (windowManager) await runOn(display, "wmctrl", "-ic", win.id);
        else await runOn(display, messagePeer(), "send", win.id, "WM_PROTOCOLS", 32, "WM_DELETE_WINDOW");
        outcomes.push([(await ui.takeErrors()).length, win.disposed]);
      }
      assert.deepEqual(outcomes, [[0, false], [0, false], [1, false], [0, true]]);
    });

    await t.step("gives its input to a modal window, and gets the keyboard back", async () => {
      using owner = new Window(app, { x: 100, y: 100, width: 400, height: 300 });
      const log = record(owner, ["char", "pointerdown"], (event, type) => event.text ?? type);
      await ui.type("a");
      const dialog = new Window(app, { owner, modal: true, width: 100, height: 100 });
      const typed = record(dialog, ["char"], ({ text }) => text);
      assert.deepEqual(await geometry(dialog), [250, 200, 100, 100]);
      assert.match(await xprop(dialog), new RegExp(`WM_TRANSIENT_FOR.*0x${owner.id.toString(16)}`));
      assert.match(await xprop(dialog, "_NET_WM_STATE"), /_NET_WM_STATE_MODAL/);
      await ui.click(owner, { at: { x: 5, y: 5 } });
      await ui.type("b");
      const gone = [];
      owner.handle("DESTROY_NOTIFY", ({ childId }) => void gone.push(childId));
      await dialog.close();
      await ui.type("c");
      assert.deepEqual([log, typed, gone, owner.focused], [["a", "c"], ["b"], [dialog.id], true]);
    });

    await t.step("notices when another client destroys it, but not when one only says so", async () => {
      using win = new Window(app);
      await ui.idle();
      await runOn(display, messagePeer(), "forge", win.id);
      await ui.idle();
      assert.deepEqual([win.disposed, win.width, win.height], [false, 16384, 1]);
      await runOn(display, "xdotool", "windowclose", win.id);
      await ui.waitFor(() => win.disposed);
    });
  });
}

Deno.test("windows", async (t) => {
  await using ui = await TestApp.start();
  const { app, display } = ui;

  await t.step("refuse bad values, and leave nothing behind", () => {
    const ranges = [{ width: 0 }, { height: NaN }, { width: 1e5 }, { x: Infinity }, { minWidth: -1 }];
    for (const options of ranges) assert.throws(() => new Window(app, options), /^RangeError: Cannot/);
    const types = [{ width: "5" }, { title: 5 }, { icon: "a.png" }, { owner: {} }, { canClose: true }];
    for (const options of types) assert.throws(() => new Window(app, options), /^TypeError: Cannot/);
    assert.throws(() => new Window({}), /must be an App/);
    assert.deepEqual(app.windows, []);
    using win = new Window(app);
    const calls = [
      () => win.cursor = "hand",
      () => win.invalidate({ x: NaN }),
      () => win.setCaret({ x: 1 }),
      () => win.after(-1),
      () => win.every(0),
      () => win.after("1"),
      () => win.on("paint", null),
      () => win.send("TEXT"),
    ];
    for (const call of calls) assert.throws(call, /^(Type|Range)Error: Cannot/, `${call}`);
  });

  await t.step("leave no resource in the server", async () => {
    using keeper = new Window(app);
    const cycle = async () => {
      const win = new Window(app, { width: 50, height: 50 });
      win.cursor = "text";
      await ui.type("a");
      win.resize(900, 700);
      await ui.idle();
      win.dispose();
      await ui.idle();
      return countResources(display.name, keeper.id);
    };
    assert.deepEqual(await cycle(), await cycle());
  });

  await t.step("know the monitors, and fall back on the screen without RandR", async () => {
    await runOn(display, "xrandr", "--setmonitor", "*right", "400/100x300/80+880+0", "none");
    assert.deepEqual(app.monitors()[0], { x: 880, y: 0, width: 400, height: 300 });
    await using plain = await TestApp.start({ width: 320, height: 200, serverArguments: ["-extension", "RANDR"] });
    assert.deepEqual(plain.app.monitors(), [{ x: 0, y: 0, width: 320, height: 200 }]);
  });

  await t.step("take their scale from Xft.dpi, unless it is nonsense", async () => {
    for (const [dpi, scale] of [["192", 2], ["144.0", 1.5], ["0", 1], ["huge", 1], ["1e9", 1]]) {
      // The first line is Latin-1, and not valid UTF-8.
      const data = Uint8Array.from(`a.b:\t\xe9\nXft.dpi:\t${dpi}\n`, (character) => character.charCodeAt(0));
      app.properties(app.rootId).set("RESOURCE_MANAGER", { type: "STRING", data });
      await app.sync();
      await using other = await App.open({ display: display.name });
      const win = new Window(other, { width: 100, height: 50 });
      await other.sync();
      assert.deepEqual([other.scale, win.width], [scale, 100]);
      assert.match(await runOn(display, "xwininfo", "-id", win.id), new RegExp(`Width: ${100 * scale}\n`));
    }
  });
});
