import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { runOn } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { pixelAt, runFile, runProgram } from "./support.js";

const example = (name) => `${import.meta.dirname}/../../examples/${name}.ts`;

function findWindow(display, title) {
  const search = () => runOn(display, "xdotool", "search", "--onlyvisible", "--name", title).then(Number, () => 0);
  return waitFor(search, { what: title });
}

async function focused(display, title) {
  const id = await findWindow(display, title);
  await waitFor(() => runOn(display, "xdotool", "getwindowfocus", "-f").then((focus) => +focus === id, () => false));
  return id;
}

Deno.test("an uncaught error is printed, though fonts are still being listed on another thread", async () => {
  await using display = await VirtualDisplay.start();
  for (let round = 0; round < 5; round++) {
    await using child = runProgram(display, `await App.open(); throw new Error("a mistake");`);
    await assert.rejects(
      child.finish(),
      ({ actual }) => actual.code === 1 && actual.errors.includes("Error: a mistake"),
    );
  }
});

Deno.test("the process ends by itself", async (t) => {
  await using display = await VirtualDisplay.start();
  const painted = (action) => `const w = new Window(app); w.every(5); w.on("paint", () => { ${action} });`;
  const cases = {
    "with no window": "",
    "after the last window closes": `${painted("w.close()")} await app.run();`,
    "when run is called again after the last window": `${painted("w.close()")}
      for (let i = 0; i < 3; i++) await app.run();`,
    "after the last window closes, without run": painted("w.close()"),
    "after quit, with a window and its timer left": `${painted("app.quit()")} await app.run();`,
    "after a quit that comes before run": "new Window(app); app.quit(); await app.run();",
    "when the application window closes": `new Window(app);
      const w = new Window(app, { application: true }); w.after(1, () => w.close()); await app.run();`,
    "after owning the clipboard and making a port": `await app.clipboard.writeText("x");
      ${painted("w.port; w.close()")} await app.run();`,
  };
  for (const [name, body] of Object.entries(cases)) {
    await t.step(name, async () => {
      // In turn, or the two would contend for the clipboard.
      for (const declare of ["await using", "const"]) {
        await using child = runProgram(display, `${declare} app = await App.open(); ${body} console.log("done");`);
        assert.deepEqual(await child.finish(), ["done"]);
      }
    });
  }
});

for (const windowManager of [false, true]) {
  Deno.test(`hello.ts shows, and quits on Ctrl+Q, ${windowManager ? "with" : "without"} openbox`, async () => {
    await using display = await VirtualDisplay.start({ windowManager });
    await using child = runFile(display, example("hello"));
    await focused(display, "Hello");
    display.robot.press("Ctrl+Q");
    assert.deepEqual(await child.finish(), []);
  });
}

Deno.test("an app paints, takes keys and survives losing the server, over TCP", async () => {
  await using display = await VirtualDisplay.start({ serverArguments: ["-listen", "tcp"] });
  const source = `await using app = await App.open();
    const window = new Window(app, { title: "Far" }), image = new Image(400, 400);
    image.fillRectangle(new GC({ foreground: 0x123456 }), 0, 0, 400, 400);
    window.on("paint", ({ canvas }) => canvas.drawImage(image, 0, 0));
    window.on("char", ({ text }) => console.log(text));
    app.on("disconnect", () => console.log("lost", app.display));
    await app.run();`;
  const name = `127.0.0.1${display.name}`;
  await using child = runProgram({ name }, source);
  await focused(display, "Far");
  await waitFor(() => pixelAt(display, 399, 399) === 0x123456);
  display.robot.type("a");
  await child.line("a");
  await display.dispose();
  assert.deepEqual(await child.finish(), ["a", `lost ${name}`]);
});

Deno.test("events.ts shows a key, and ends with its window", async () => {
  await using display = await VirtualDisplay.start({ windowManager: true });
  await using child = runFile(display, example("events"));
  const id = await focused(display, "Events");
  const shot = () => display.robot.screenshot().data.reduce((hash, pixel) => hash * 31 + pixel | 0);
  const before = shot();
  display.robot.type("hello");
  await waitFor(() => shot() !== before);
  await runOn(display, "wmctrl", "-ic", id);
  await child.finish();
});

Deno.test("remote.ts runs a command in another process", async () => {
  await using display = await VirtualDisplay.start();
  await using lamp = runFile(display, example("remote"));
  const [id] = (await lamp.line(/0x/)).match(/0x\w+/);
  await findWindow(display, "Lamp");
  await runFile(display, example("remote"), { args: [id, "green"] }).finish();
  await waitFor(() => pixelAt(display, 180, 90) === 0x2f9e63);
  await runFile(display, example("remote"), { args: [id, "quit"] }).finish();
  await lamp.finish();
});

Deno.test("App.open gives one clear error", async (t) => {
  await using display = await VirtualDisplay.start();
  await using poor = await VirtualDisplay.start({ depth: 8 });
  // The dynamic loader stops at this file, and never reaches the real library.
  Deno.writeTextFileSync(`${scratch()}/libXft.so.2`, "");
  Deno.writeTextFileSync(`${scratch()}/libXft.so`, "");
  const cases = [
    ["no DISPLAY", { env: { DISPLAY: "" } }, /^DisplayError.*DISPLAY is not set.*xvfb-run/],
    [
      "an unreachable display",
      { env: { DISPLAY: `${display.name}.7` } },
      /^DisplayError.*":\d+\.7".*server is running/,
    ],
    ["a palette display", { env: { DISPLAY: poor.name } }, /^DisplayError.*not true colour/],
    ["a missing library", { env: { LD_LIBRARY_PATH: scratch() } }, /^LibraryError.*libXft.*apt install libxft2/],
    ["no permission", { flags: [] }, /^LibraryError.*plain --allow-ffi/],
    ["a scoped permission", { flags: ["--allow-ffi=/usr/lib"] }, /^LibraryError.*scoped grant/],
    ["a wrong path", {}, /^LibraryError.*\/nowhere\.so/, '{ libraries: { X11: "/nowhere.so" } }'],
    ["the wrong library", {}, /^LibraryError.*XOpenDisplay/, '{ libraries: { X11: "libm.so.6" } }'],
    ["an unknown library", {}, /^TypeError.*"gtk"/, '{ libraries: { gtk: "x" } }'],
    ["a bad theme", {}, /^TypeError.*"pink"/, '{ theme: "pink" }'],
  ];
  for (const [name, options, wanted, argument = ""] of cases) {
    await t.step(name, async () => {
      await using child = runProgram(display, `App.open(${argument}).catch((e) => console.log("" + e));`, options);
      const lines = await child.finish();
      assert.equal(lines.length, 1);
      assert.match(lines[0], wanted);
    });
  }
});

Deno.test("a lost server gives one disconnect, and then run settles", async (t) => {
  const program = (body) => `
    await using app = await App.open();
    const window = new Window(app);
    for (const type of ["error", "disconnect"]) app.on(type, (error) => console.log(error ?? type, window.disposed));
    ${body}
    await app.run();
    console.log("settled", window.disposed);`;
  const ending = ["ready", "disconnect false", "settled true"];
  const cutOff = 'new Deno.Command("xkill", { args: ["-id", `${window.id}`] }).outputSync(); console.log("ready");';
  const flags = ["--allow-ffi", "--allow-run"];

  await t.step("while idle", async () => {
    await using display = await VirtualDisplay.start();
    await using child = runProgram(display, program('window.on("paint", () => console.log("ready"));'));
    await child.line("ready");
    await display.dispose();
    assert.deepEqual(await child.finish(), ending);
  });
  await using display = await VirtualDisplay.start();
  await t.step("in the middle of a heavy paint", async () => {
    const body = `window.on("paint", ({ canvas }) => {
      ${cutOff}
      const gc = new GC(), image = new Image(600, 400);
      for (let i = 0; i < 100000; i++) {
        gc.foreground = i;
        canvas.drawArc(gc, i % 500, 0, 20, 20, 0, 90);
        if (i % 100 === 0) canvas.drawString(gc, 5, 20, String.fromCharCode(0x100 + i / 100).repeat(40));
        if (i % 5000 === 0) canvas.drawImage(image, 0, 0);
      }
    });`;
    await using child = runProgram(display, program(body), { flags });
    assert.deepEqual(await child.finish(), ending);
  });
  await t.step("before round trips and new resources in a timer", async () => {
    const body = `await app.sync(); window.after(0, () => {
      ${cutOff}
      for (let i = 0; i < 50; i++) {
        window.position, window.properties.getText("NEW" + i), app.atoms.name(9000 + i), app.monitors();
        window.properties.set("BIG", { type: "STRING", data: new Uint8Array(500000) });
        new Window(app, { owner: window }).cursor = i % 2 ? "text" : "none";
      }
    });`;
    await using child = runProgram(display, program(body), { flags });
    assert.deepEqual(await child.finish(), ending);
  });
});
