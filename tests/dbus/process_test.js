// Whatever state the bus is in, a program with --allow-ffi alone takes keys, sleeps and ends.
import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { runProgram } from "../app/support.js";
import { runOn } from "../support/programs.js";
import { PrivateBus } from "./support.js";

const PROGRAM = `
  import { RUNTIME } from "${import.meta.resolve("../../src/app/runtime.ts")}";
  import { sessionBus } from "${import.meta.resolve("../../src/dbus/session.ts")}";
  await import("${import.meta.resolve("../../src/dbus/bus.ts")}");
  const app = await App.open();
  const runtime = app[RUNTIME];
  const window = new Window(app, { x: 0, y: 0, width: 200, height: 200 });
  let turns = 0;
  runtime.loop.addSource({ fd: -1, wantsToWrite: false, serve: () => void turns++, close() {} });
  window.on("keydown", ({ key }) => key === "q" ? window.close() : console.log(key, turns));
  runtime.afterFirstPaint(async () => {
    console.log("painted");
    try {
      const bus = await sessionBus(runtime.loop, { background: true });
      bus.export("/a", { "a.b": { methods: { Hang: { takes: "", returns: "", run: () => new Promise(() => {}) } } } });
      console.log("joined");
      await bus.call({ service: bus.name, path: "/a", interface: "a.b" }, "Hang", { background: true, timeout: 1e6 });
    } catch (error) {
      console.log(error.code.split(".").at(-1));
    }
  });`;

const FILL_BACKLOG = `
import socket, sys
try:
    while True:
        with socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK) as client:
            client.connect(sys.argv[1])
except BlockingIOError:
    print("full")`;

Deno.test("a program and its session bus", async (t) => {
  await using display = await VirtualDisplay.start();
  display.robot.move(50, 50);

  async function start(env) {
    const child = runProgram(display, PROGRAM, { env });
    await child.line("painted");
    return child;
  }

  async function typeSleepAndQuit(child) {
    const turnsAt = async (key) => {
      await runOn(display, "xdotool", "key", key);
      return Number((await child.line(new RegExp(`^${key} `))).split(" ")[1]);
    };
    const before = await turnsAt("a");
    // Nothing shows that a program sleeps but time that passes. A look every 50 ms would be 12 turns.
    await new Promise((resolve) => setTimeout(resolve, 600));
    const turns = await turnsAt("b") - before;
    assert.ok(turns < 10, `it took ${turns} turns`);
    await runOn(display, "xdotool", "key", "q");
    await child.finish();
  }

  await t.step("with no bus", async () => {
    await using child = await start({ DBUS_SESSION_BUS_ADDRESS: "disabled:" });
    await child.line("NoServer");
    await typeSleepAndQuit(child);
  });

  await t.step("with a bus in the runtime folder, and a call that is never answered", async () => {
    await using session = await PrivateBus.start();
    await using child = await start({ DBUS_SESSION_BUS_ADDRESS: "", XDG_RUNTIME_DIR: session.path.slice(0, -4) });
    await child.line("joined");
    await typeSleepAndQuit(child);
  });

  await t.step("with a bus that dies", async () => {
    await using session = await PrivateBus.start();
    await using child = await start(session.env);
    await child.line("joined");
    session.daemon.signal("SIGKILL");
    await child.line("Disconnected");
    await typeSleepAndQuit(child);
  });

  await t.step("with a frozen bus, which is joined when it thaws", async () => {
    await using session = await PrivateBus.start();
    session.daemon.signal("SIGSTOP");
    await using child = await start(session.env);
    await typeSleepAndQuit(child);
    assert.ok(!child.lines.includes("joined"));
    await using patient = await start(session.env);
    await runOn(display, "xdotool", "key", "a");
    await patient.line(/^a /);
    session.daemon.signal("SIGCONT");
    await waitFor(() => patient.lines.includes("joined"));
  });

  await t.step("with a frozen bus whose backlog is full", async () => {
    await using session = await PrivateBus.start();
    session.daemon.signal("SIGSTOP");
    assert.equal((await session.run("/usr/bin/python3", "-c", FILL_BACKLOG, session.path)).stdout, "full\n");
    await using child = await start(session.env);
    await child.line("NoServer");
    await typeSleepAndQuit(child);
  });
});
