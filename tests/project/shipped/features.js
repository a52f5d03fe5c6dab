// Drives the programs in this folder from outside, in whatever form they were shipped.
import assert from "node:assert/strict";
import { DAEMON } from "../../../src/dbus/bus.ts";
import { method, property } from "../../../src/dbus/objects.ts";
import { waitFor } from "../../../src/testing/mod.ts";
import { Child } from "../../app/support.js";
import { serveNotifications, serveTray, startOnBus } from "../../desktop/support.js";
import { collectDrops, letGo, offerDrags, pickUp, plainWindow } from "../../dragging/support.js";
import { mustRun, run } from "../../support/programs.js";
import { scratchFolder } from "../../support/scratch.js";

const ACCESSIBLE_ROOT = "/org/a11y/atspi/accessible/root";

async function threads({ start }) {
  await using program = start(["--allow-read=."]);
  assert.deepEqual(await program.finish(), ["42 true"]);
}

async function dialogs({ start, ui, data }) {
  Deno.writeTextFileSync(`${data}/letter.txt`, "Dear reader");
  await using program = start(["--allow-ffi", `--allow-read=${data}`], data);
  const env = { DISPLAY: ui.display.name };
  const answers = { Message: "\n", Input: "Typed\n", Colour: "\n", Font: "\n", File: "letter.txt\n" };
  for (const [title, keys] of Object.entries(answers)) {
    await waitFor(async () => {
      assert.equal(program.errors, "");
      return (await run("xdotool", ["getwindowfocus", "getwindowname"], { env })).stdout === `${title}\n`;
    }, { what: `the dialog ${title}` });
    ui.robot.type(keys);
  }
  assert.deepEqual(await program.finish(), ["ok", "Typed", String(0x102030), "true", "Dear reader"]);
}

async function pictures({ start, data }) {
  const paths = ["png", "jpg", "webp", "gif", "bmp", "ico"].map((format) => `${data}/red.${format}`);
  for (const path of paths) await mustRun("convert", ["-size", "6x4", "xc:#ff0000", path]);
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="4"><path d="M0 0h6v4H0z" fill="red"/></svg>';
  Deno.writeTextFileSync(`${data}/red.svg`, svg);
  await using program = start(["--allow-ffi", `--allow-read=${data}`], ...paths, `${data}/red.svg`);
  assert.deepEqual(await program.finish(), Array(7).fill("6 4 true"));
  // With no native library, Deno's own decoder runs in a worker.
  await using without = start([`--allow-read=${data}`], `${data}/red.jpg`);
  assert.deepEqual(await without.finish(), ["6 4 true"]);
}

async function canvas({ start, ui }) {
  await using program = start(["--allow-ffi"]);
  await waitFor(() => {
    assert.equal(program.errors, "");
    const colors = new Set(Array.from(ui.robot.screenshot().data, (pixel) => pixel & 0xffffff));
    return colors.has(0x663399) && colors.has(0x00ff00);
  });
  ui.robot.move(50, 50);
  ui.robot.buttonDown();
  ui.robot.buttonUp();
  await program.finish();
}

async function dragging({ start, ui }) {
  using peer = plainWindow(ui.app, "right");
  const outcomes = offerDrags(peer, { text: "Dropped" });
  let isHovered = false;
  function onHover() {
    isHovered = true;
  }
  const drops = collectDrops(peer, { types: ["image"], onHover });
  await using program = start(["--allow-ffi"]);
  await program.line("ready");

  await pickUp(ui, peer);
  ui.robot.move(100, 100);
  await ui.idle();
  await letGo(ui);
  await waitFor(() => outcomes.length > 0);

  ui.robot.move(50, 50);
  ui.robot.buttonDown();
  let moves = 0;
  await waitFor(() => {
    moves++;
    ui.robot.move(500 + moves % 2, 100);
    return isHovered;
  });
  await letGo(ui);
  assert.deepEqual(await program.finish(), ["ready", "Dropped", "copy"]);
  assert.deepEqual([outcomes, drops.map(({ image }) => [image.width, image.height])], [["copy"], [[3, 2]]]);
}

async function desktop(place) {
  using notifications = await serveNotifications(place);
  using tray = await serveTray(place);
  await using program = place.start(["--allow-ffi"]);
  await waitFor(() => tray.items.length > 0);
  const [entry] = await tray.open();
  // The program may end before it answers.
  await tray.click(entry.id).catch(() => {});
  await program.finish();
  assert.deepEqual([entry.label, notifications.shown.map(({ title }) => title)], ["_Greet", ["Hello"]]);
}

/** Says that a reader is on, with the session bus as the accessibility bus. Apps that join are added to `apps`. */
async function announceReader({ session, ui }, apps) {
  const bus = await session.connect(ui.app);
  bus.export("/org/a11y/bus", {
    "org.a11y.Bus": { methods: { GetAddress: method("", "s", () => [session.address]) } },
    "org.a11y.Status": { properties: { IsEnabled: property("b", () => true) } },
  });
  const Embed = method("(so)", "(so)", (app) => {
    apps.push(app);
    return [["org.a11y.atspi.Registry", ACCESSIBLE_ROOT]];
  });
  bus.export(ACCESSIBLE_ROOT, { "org.a11y.atspi.Socket": { methods: { Embed } } });
  for (const name of ["org.a11y.atspi.Registry", "org.a11y.Bus"]) {
    await bus.call(DAEMON, "RequestName", { takes: "su", args: [name, 0] });
  }
  return { [Symbol.dispose]: () => bus.close() };
}

async function reader(place) {
  const apps = [];
  using _reader = await announceReader(place, apps);
  await using program = place.start(["--allow-ffi"]);
  const ask = async (service, ...args) =>
    (await place.session.run("dbus-send", "--print-reply", `--dest=${service}`, ...args)).stdout;
  async function firstDescendants(service, path) {
    const question = ["org.freedesktop.DBus.Properties.Get", "string:org.a11y.atspi.Accessible", "string:Name"];
    const name = /string "(.*)"/.exec(await ask(service, path, ...question))?.[1];
    const child = /object path "(.*)"/.exec(await ask(service, path, "org.a11y.atspi.Accessible.GetChildren"))?.[1];
    return [{ service, path, name }, ...(child ? await firstDescendants(service, child) : [])];
  }
  // The test's own app joins too.
  const line = await waitFor(async () => {
    const lines = await Promise.all(apps.map((app) => firstDescendants(...app)));
    return lines.find(([, window]) => window?.name === "Spoken");
  });
  const { service, path, name } = line.at(-1);
  assert.equal(name, "Finish");
  await ask(service, path, "org.a11y.atspi.Action.DoAction", "int32:0");
  await program.finish();
}

const FEATURES = { threads, dialogs, pictures, canvas, dragging, desktop, reader };

/** The files that each feature's program is made of, the main one first. */
export const PROGRAMS = Object.fromEntries(Object.keys(FEATURES).map((name) => [name, [`${name}.js`]]));
PROGRAMS.threads.push("job.js");

/** Copies the programs into a folder. */
export function copyPrograms(folder) {
  for (const file of Object.values(PROGRAMS).flat()) {
    Deno.copyFileSync(`${import.meta.dirname}/${file}`, `${folder}/${file}`);
  }
}

/**
 * Tests each feature in a step of `t`, with a Deno cache that is empty at first and the fewest permissions.
 * `folderOf` resolves to the folder that holds a feature's program, and `flags` go to `deno run`.
 */
export async function testFeatures(t, folderOf, flags = []) {
  await using services = await startOnBus();
  using scratch = scratchFolder();
  const { session, ui } = services;
  const env = { ...session.env, DISPLAY: ui.display.name, XMODIFIERS: "", DENO_DIR: `${scratch.path}/cache` };
  for (const [name, test] of Object.entries(FEATURES)) {
    await t.step(name, async () => {
      const cwd = await folderOf(name);
      const start = (permissions, ...args) =>
        new Child(Deno.execPath(), ["run", "--quiet", ...flags, ...permissions, `${name}.js`, ...args], env, { cwd });
      await test({ start, session, ui, data: scratch.path });
    });
  }
}
