import assert from "node:assert/strict";
import { App, Button, Column, Label, WidgetWindow, Window } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { runOn } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { Child, record } from "./support.js";

let changes = 0;

/** Starts xsettingsd. The result's `set` resolves once the app has the new settings. */
function settingsDaemon(ui) {
  const file = `${scratch()}/xsettingsd${changes}.conf`;
  let daemon;
  return {
    async set(...lines) {
      changes++;
      Deno.writeTextFileSync(file, [...lines, `Net/IconThemeName "icons${changes}"`, ""].join("\n"));
      daemon?.signal("SIGHUP");
      daemon ??= new Child("xsettingsd", ["-c", file], { DISPLAY: ui.display.name });
      await ui.waitFor(() => ui.app[RUNTIME].desktop.iconTheme === `icons${changes}`);
      await ui.idle();
    },
    [Symbol.asyncDispose]: () => daemon?.[Symbol.asyncDispose](),
  };
}

async function setResources(ui, ...lines) {
  const file = `${scratch()}/resources`;
  Deno.writeTextFileSync(file, [...lines, ""].join("\n"));
  await runOn(ui.display, "xrdb", "-nocpp", "-load", file);
  await ui.idle();
}

const dpi = (value) => `Xft/DPI ${value * 1024}`;
const FACTOR = "Gdk/WindowScalingFactor 2";

Deno.test("the scale comes from whatever the desktop sets", async () => {
  await using ui = await TestApp.start();
  await using daemon = settingsDaemon(ui);
  await using fixed = await App.open({ display: ui.display.name, scale: 1.25 });
  await setResources(ui, "*dpi: 168");
  assert.equal(ui.app.scale, 1.75);
  await daemon.set(dpi(144));
  assert.equal(ui.app.scale, 1.5);
  await setResources(ui, "a.b: c");
  const cases = [
    [2, FACTOR],
    [2, FACTOR, "Xft/DPI -1"],
    [2, FACTOR, dpi(192)],
    [2.5, FACTOR, dpi(240), `Gdk/UnscaledDPI ${120 * 1024}`],
    [2, FACTOR, dpi(96)],
    [1, "Gdk/WindowScalingFactor 1000"],
    [3, dpi(288)],
  ];
  for (const [scale, ...lines] of cases) {
    await daemon.set(...lines);
    assert.equal(ui.app.scale, scale, lines.join());
  }
  await fixed.sync();
  assert.equal(fixed.scale, 1.25);
  await assert.rejects(App.open({ scale: "2" }), /^TypeError: Cannot set the scale to "2"/);
  await assert.rejects(App.open({ scale: 0 }), RangeError);
});

for (const windowManager of [false, true]) {
  Deno.test(`open windows follow the scale ${windowManager ? "with" : "without"} openbox`, async () => {
    await using ui = await TestApp.start({ windowManager });
    await using daemon = settingsDaemon(ui);
    const plain = new Window(ui.app, { width: 301, height: 101, minWidth: 301 });
    const fixed = new Window(ui.app, { width: 200, height: 100, resizable: false });
    const form = () => new WidgetWindow(ui.app, { content: new Column([new Label("Some text"), new Button("OK")]) });
    const widgets = form();
    const sizeOf = (target) => `${ui.screenBounds(target).width}x${ui.screenBounds(target).height}`;
    const log = record(ui.app, ["scalechange"], () => ui.app.scale);
    await ui.idle();
    const small = ui.find("button", "OK").bounds.height;
    const damage = record(plain, ["paint"], ({ damage }) => damage.width);

    await daemon.set(dpi(192));
    assert.deepEqual([sizeOf(plain), sizeOf(fixed), plain.width, damage.at(-1)], ["602x202", "400x200", 301, 602]);
    assert.match(await runOn(ui.display, "xwininfo", "-id", fixed.id), /Width: 400\n/);
    assert.ok(Math.abs(ui.find("button", "OK").bounds.height - 2 * small) <= 2);
    assert.ok(widgets.height * 2 >= widgets.content.sizeHint.height);

    await daemon.set(dpi(144));
    await daemon.set();
    assert.deepEqual([sizeOf(plain), sizeOf(fixed), log], ["301x101", "200x100", [2, 1.5, 1]]);
    assert.equal(ui.find("button", "OK").bounds.height, small);
  });
}

Deno.test("a window that fills the screen while the scale changes comes back to its logical size", async () => {
  await using ui = await TestApp.start({ windowManager: true });
  await using daemon = settingsDaemon(ui);
  const cases = [["maximized", 192, {}], ["fullscreen", 96, {}], ["maximized", 192, { minWidth: 300 }]];
  for (const [state, newDpi, options] of cases) {
    using win = new Window(ui.app, { width: 300, height: 200, ...options });
    await ui.waitFor(() => win.focused);
    win[state] = true;
    await ui.waitFor(() => win.width > 600);
    await daemon.set(dpi(newDpi));
    win[state] = false;
    await ui.waitFor(() => win.width === 300 && win.height === 200);
  }
});

Deno.test("text is drawn as the resources and XSETTINGS say, as they change", async () => {
  await using ui = await TestApp.start({ theme: { background: 0xffffff, text: 0 } });
  await using daemon = settingsDaemon(ui);
  const win = new WidgetWindow(ui.app, { content: new Label("Quick waxy glyphs"), width: 200, height: 40 });
  const look = async () => {
    const colors = [...new Set((await ui.screenshot(win)).data)];
    if (colors.length === 2) return "sharp";
    return colors.every((color) => (color & 0xff) === (color >> 16 & 0xff)) ? "grey" : "coloured";
  };
  await setResources(ui, "Xft.antialias: 0");
  assert.equal(await look(), "sharp");
  await setResources(ui, "Xft.antialias: true", "Xft.rgba: rgb");
  assert.equal(await look(), "coloured");
  await daemon.set('Xft/RGBA "none"', "Xft/Antialias -1");
  assert.equal(await look(), "grey");
  await daemon.set("Xft/Antialias 0");
  assert.equal(await look(), "sharp");

  const pixels = async (...lines) => {
    await daemon.set(...lines);
    return (await ui.screenshot(win)).data.join();
  };
  assert.notEqual(await pixels("Xft/Hinting 1", 'Xft/HintStyle "hintfull"'), await pixels("Xft/Hinting 0"));

  await daemon.set('Net/ThemeName "HighContrastInverse"');
  assert.deepEqual([ui.app[RUNTIME].desktop.highContrast, ui.app[RUNTIME].desktop.dark], [true, true]);
});
