// Readers that come late, freeze or die, and a program that has only --allow-ffi.
import assert from "node:assert/strict";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { Desktop } from "../support/desktop.js";
import { accessibilityBusOf, Reader } from "./support.js";

const PROGRAM = `
  import { App, TextInput, WidgetWindow } from "${import.meta.resolve("../../../mod.ts")}";
  import { RUNTIME } from "${import.meta.resolve("../../../src/app/runtime.ts")}";
  import { observerOf } from "${import.meta.resolve("../../../src/ui/observer.ts")}";
  const app = await App.open();
  const runtime = app[RUNTIME];
  const input = new TextInput("", { name: "Field" });
  const window = new WidgetWindow(app, { title: "Program", content: input });
  input.on("change", () => console.log(input.text));
  window.on("focus", () => console.log("ready"));
  window.on("keydown", ({ key }) => key === "Escape" && window.close());
  Deno.addSignalListener("SIGUSR2", () => console.log("bridge", !!observerOf(app), "keys", !!runtime.keyFilter));
  await app.run();`;

async function startProgram(desktop, flags = []) {
  Deno.writeTextFileSync(`${desktop.home}/program.js`, PROGRAM);
  const program = desktop.spawnDeno(`${desktop.home}/program.js`, { flags: ["--allow-ffi", ...flags] });
  await program.line("ready");
  return program;
}

/** Waits until the program says that it is in a state. */
function reaches(program, state) {
  const before = program.lines.length;
  return waitFor(() => {
    program.signal("SIGUSR2");
    return program.lines.slice(before).includes(state);
  }, { what: state });
}

function setEnabled(desktop, enabled) {
  const set = ["org.freedesktop.DBus.Properties.Set", "string:org.a11y.Status", "string:IsEnabled"];
  return desktop.run(
    "dbus-send",
    "--print-reply",
    "--dest=org.a11y.Bus",
    "/org/a11y/bus",
    ...set,
    `variant:boolean:${enabled}`,
  );
}

async function startLauncher(desktop) {
  desktop.spawn("/usr/libexec/at-spi-bus-launcher", ["--launch-immediately", "--a11y=0"]);
  await desktop.waitForName("org.a11y.Bus");
}

async function pidOf(desktop, name) {
  const bus = [`--bus=${await accessibilityBusOf(desktop)}`, "--dest=org.freedesktop.DBus", "/"];
  const answer = await desktop.run(
    "dbus-send",
    "--print-reply=literal",
    ...bus,
    "org.freedesktop.DBus.GetConnectionUnixProcessID",
    `string:${name}`,
  );
  return Number(answer.trim().split(" ").at(-1));
}

Deno.test("with no reader, the bridge is not loaded", async () => {
  await using desktop = await Desktop.start();
  await startLauncher(desktop);
  const monitor = desktop.spawn("dbus-monitor", ["--session"]);
  await monitor.line(/NameLost/);
  const coverage = `${desktop.home}/coverage`;
  const program = await startProgram(desktop, [`--coverage=${coverage}`]);
  await monitor.line(/boolean false/);
  await desktop.run("xdotool", "key", "a", "Escape");
  await program.line("a");
  await program.finish();
  const loaded = await desktop.run("grep", "-rhoE", 'src/[a-z]+/[a-z_]+\\.ts"', coverage);
  assert.match(loaded, /src\/dbus\/screen_reader/);
  assert.doesNotMatch(loaded, /src\/accessibility/);
});

Deno.test("readers come and go, and no key is lost", async (t) => {
  await using desktop = await Desktop.start();
  const program = await startProgram(desktop);
  let typed = "";
  async function types(text, arrives = text) {
    await desktop.run("xdotool", "type", text);
    typed += arrives;
    await program.line(typed);
  }
  async function startReader() {
    const reader = new Reader(desktop, program.pid);
    await reader.sees(`find("entry", "Field").queryText().getText(0, -1)`, typed);
    await reader.get(`listen_to_keys(["x"])`);
    await reaches(program, "bridge true keys true");
    return reader;
  }

  await t.step("one that starts later is served, hears each key and takes its own", async () => {
    await types("a");
    await startLauncher(desktop);
    await setEnabled(desktop, true);
    await using reader = await startReader();
    assert.ok((await reader.get(`states(find("entry"))`)).includes("focused"));
    await types("bxc", "bc");
    await reader.sees("keys", ["b", "x", "c"]);
  });

  await t.step("when it has died, the app gets the keys that it took", async () => {
    await types("dx");
  });

  await t.step("a frozen reader holds up one key, not each, and is heard again when it thaws", async () => {
    await using reader = await startReader();
    reader.signal("SIGSTOP");
    // If each press and release waited, this would outlast the wait for the line.
    await types("efghijklmnopqrstuvw".repeat(3));
    reader.signal("SIGCONT");
    await reader.sees(`find("entry").queryText().getText(0, -1)`, typed);
    await waitFor(() => types("y").then(() => reader.get(`"y" in keys`)));
    await types("xz", "z");
  });

  await t.step("so does a frozen registry, and one that starts anew is joined", async () => {
    {
      await using _reader = await startReader();
      const registry = await pidOf(desktop, "org.a11y.atspi.Registry");
      Deno.kill(registry, "SIGSTOP");
      await types("efghijklmnopqrstuvw".repeat(3));
      Deno.kill(registry, "SIGKILL");
      await reaches(program, "bridge true keys false");
    }
    await using _reader = await startReader();
    await types("yxz", "yz");
  });

  await t.step("switched off, the bridge stops, and switched on, it starts again", async () => {
    await setEnabled(desktop, false);
    await reaches(program, "bridge false keys false");
    await setEnabled(desktop, true);
    await using _reader = await startReader();
  });

  await t.step("with the accessibility bus frozen, the program types and ends", async () => {
    await using _reader = await startReader();
    Deno.kill(await pidOf(desktop, "org.freedesktop.DBus"), "SIGSTOP");
    await types("efghijklmnopqrstuvw".repeat(3));
    await desktop.run("xdotool", "key", "Escape");
    await program.finish();
  });
});
