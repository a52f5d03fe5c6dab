import assert from "node:assert/strict";
import { Column, decodePng, Label, Widget, WidgetWindow, Window } from "../../mod.ts";
import { matchScreenshot, TestApp, VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { mustRun, run } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";

const answers = async (display) => (await run("xdpyinfo", ["-display", display])).code === 0;

Deno.test("a virtual display has the size, depth, DPI and window manager that were asked for", async () => {
  await using ui = await TestApp.start({ width: 700, height: 500, depth: 16, dpi: 192, windowManager: true });
  const info = await mustRun("xdpyinfo", ["-display", ui.display.name]);
  assert.match(info, /dimensions: +700x500 pixels/);
  assert.match(info, /depth of root window: +16 planes/);
  assert.match(await mustRun("xprop", ["-display", ui.display.name, "-root"]), /_OB_VERSION/);
  assert.equal(ui.app.scale, 2);
});

Deno.test("displays started at once are separate, and a failed test leaves none running", async () => {
  const names = [];
  const failing = async () => {
    await using ui = await TestApp.start();
    names.push(ui.display.name);
    new Window(ui.app);
    await waitFor(() => names.length === 3);
    // A number is free for others as soon as its server stops, so it is the connection that is checked afterwards.
    assert.ok(await answers(ui.display.name));
    throw Object.assign(new Error("the test failed"), { ui, robot: ui.robot });
  };
  const outcomes = await Promise.allSettled([failing(), failing(), failing()]);
  assert.equal(new Set(names).size, 3);
  for (const { reason } of outcomes) {
    assert.equal(reason.message, "the test failed");
    assert.ok(reason.ui.app.disposed);
    assert.throws(() => reason.robot.screenshot(), /disposed/);
  }
});

Deno.test("a display that is never disposed stops with its process", async () => {
  const program = `import { VirtualDisplay } from "${new URL("../../src/testing/mod.ts", import.meta.url)}";
    await VirtualDisplay.start();
    console.log(Deno.readTextFileSync(\`/proc/\${Deno.pid}/task/\${Deno.pid}/children\`));
    Deno.exit(0);`;
  const server = Number(await mustRun(Deno.execPath(), ["eval", program]));
  assert.ok(server > 0);
  await waitFor(() => Deno.readTextFile(`/proc/${server}/stat`).then((stat) => stat.includes(") Z "), () => true));
});

Deno.test("a missing Xvfb is an error that names the package", async () => {
  const program = `await (await import("${new URL(
    "../../src/testing/mod.ts",
    import.meta.url,
  )}")).VirtualDisplay.start()`;
  const { code, stderr } = await run(Deno.execPath(), ["eval", program], { env: { PATH: "/nonexistent" } });
  assert.equal(code, 1);
  assert.match(stderr, /Cannot start Xvfb: it is not installed .*apt install xvfb/);
  await assert.rejects(VirtualDisplay.start({ serverArguments: ["-nonsense"] }), /Cannot start Xvfb .*-nonsense/);
});

Deno.test("input is real, and has been handled when each call resolves", async () => {
  await using ui = await TestApp.start({ windowManager: true });
  const pad = Object.assign(new Widget({ name: "Pad", width: 200, height: 100 }), { role: "canvas", focusable: true });
  new WidgetWindow(ui.app, { content: new Column([new Label("Above"), pad], { padding: 10 }) });
  const log = [];
  pad.on("char", ({ text, hotkey }) => log.push(text || hotkey));
  for (const type of ["pointerdown", "dragstart", "drop", "wheel"]) {
    pad.on(
      type,
      ({ x, y, clickCount, ctrl, deltaY }) =>
        log.push(`${type} ${x},${y} ${clickCount || deltaY}${ctrl ? " ctrl" : ""}`),
    );
  }
  await ui.click(ui.find("canvas", /pad/i), { count: 2, modifiers: ["Ctrl"] });
  await ui.click(pad);
  await ui.drag(pad, pad, { from: { x: 5, y: 5 }, to: { x: 150, y: 50 } });
  await ui.wheel(pad, -1);
  await ui.type("aZ?ж");
  await ui.press("Ctrl+Shift+Left");
  assert.deepEqual(log, [
    "pointerdown 100,50 1 ctrl",
    "pointerdown 100,50 2 ctrl",
    "pointerdown 100,50 1",
    "pointerdown 5,5 1",
    "dragstart 5,5 0",
    "drop 150,50 0",
    "wheel 100,50 -1",
    ..."aZ?ж",
    "Ctrl+Shift+Left",
  ]);
  assert.throws(
    () => ui.find("button", "OK"),
    /Cannot find a button named "OK". On screen: label "Above", canvas "Pad"/,
  );

  pad.on("char", () => assert.fail("the handler is wrong"));
  await assert.rejects(ui.type("x"), /the handler is wrong/);
  ui.robot.type("y");
  assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["the handler is wrong"]);
});

Deno.test("a screenshot is compared with a stored PNG, and a difference is written out", async () => {
  await using ui = await TestApp.start();
  using folder = scratchFolder();
  const stored = `${folder.path}/window.png`;
  const image = await ui.screenshot(new Window(ui.app, { x: 30, y: 40, width: 20, height: 10, background: 0x336699 }));
  assert.deepEqual([image.width, image.height, ...new Set(image.data.map((pixel) => pixel & 0xffffff))], [
    20,
    10,
    0x336699,
  ]);
  await assert.rejects(matchScreenshot(image, stored, { update: false }), /no stored screenshot/);
  await matchScreenshot(image, stored, { update: true });
  await matchScreenshot(image, stored, { update: false });

  image.setPixel(3, 4, 0x33669c);
  await matchScreenshot(image, stored, { update: false, tolerance: 3 });
  await matchScreenshot(image, stored, { update: false, maxPixels: 1 });
  await assert.rejects(
    matchScreenshot(image, stored, { update: false, tolerance: 2 }),
    /1 pixels differ. See .*window.diff.png/,
  );
  const diff = decodePng(await Deno.readFile(`${folder.path}/window.diff.png`));
  assert.deepEqual([diff.getPixel(3, 4) === 0xff0000, diff.getPixel(4, 4) === 0xff0000], [true, false]);
  await assert.rejects(
    matchScreenshot(image.scaled(10, 10), stored, { update: false }),
    /it is 10 by 10, not 20 by 10/,
  );
});

Deno.test("a display's sync does not take the window manager's answer to an earlier one for its own", async () => {
  await using ui = await TestApp.start({ windowManager: true });
  const { app, display } = ui;
  const [openbox] = await waitFor(() => app.properties(app.rootId).getNumbers("_OPENBOX_PID"));
  Deno.kill(openbox, "SIGSTOP");
  const first = display.sync();
  const windows = Array.from({ length: 30 }, () => new Window(app, { width: 50, height: 50 }));
  await app.sync();
  const second = display.sync();
  Deno.kill(openbox, "SIGCONT");
  await second;
  assert.ok(windows.at(-1).properties.get("WM_STATE"));
  await first;
});
