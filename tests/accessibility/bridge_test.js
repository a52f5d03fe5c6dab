// The bridge on a private bus, with stand-ins for the launcher and the registry. The real ones are in tests/interop.
import assert from "node:assert/strict";
import { Button, Column, TextInput, WidgetWindow } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { method, property } from "../../src/dbus/objects.ts";
import { waitFor } from "../../src/testing/mod.ts";
import { serve, startOnBus } from "../desktop/support.js";

const OBJECTS = "/org/a11y/atspi/accessible";
const LISTENER = [":1.1", "/", 0, 0, [], 0, [true, true, false]];

/** A reader that is off until `turnOn`. It takes F12 for itself, and `keys` lists the presses that it is shown. */
async function serveReader(desktop) {
  const reader = { root: undefined, keys: [] };
  let isOn = false;
  const launcher = await serve(desktop, "org.a11y.Bus", "/org/a11y/bus", () => ({
    "org.a11y.Bus": { methods: { GetAddress: method("", "s", () => [desktop.session.address]) } },
    "org.a11y.Status": { properties: { IsEnabled: property("b", () => isOn) } },
  }));
  const embed = method("(so)", "(so)", (root) => [reader.root = root]);
  const { bus } = await serve(desktop, "org.a11y.atspi.Registry", `${OBJECTS}/root`, () => ({
    "org.a11y.atspi.Socket": { methods: { Embed: embed } },
  }));
  bus.export("/org/a11y/atspi/registry/deviceeventcontroller", {
    "org.a11y.atspi.DeviceEventController": {
      methods: {
        GetKeystrokeListeners: method("", "a(souua(iisi)u(bbb))", () => [[LISTENER]]),
        NotifyListenersSync: method("(uinnisb)", "b", ([isRelease, , , , , text]) => {
          if (!isRelease) reader.keys.push(text);
          return [text === "F12"];
        }),
      },
    },
  });
  const remote = ([service, path], name) => ({ service, path, interface: `org.a11y.atspi.${name}` });
  return Object.assign(reader, {
    turnOn() {
      isOn = true;
      const source = { path: "/org/a11y/bus", interface: "org.freedesktop.DBus.Properties" };
      launcher.bus.emit(source, "PropertiesChanged", "sa{sv}as", ["org.a11y.Status", {}, []]);
    },
    call: async (node, name, member, takes = "", ...args) =>
      (await bus.call(remote(node, name), member, { takes, args }))[0],
    /** Resolves to every object at or under `node`, by role and name. */
    async tree(node = reader.root, found = {}) {
      const name = await bus.getProperty(remote(node, "Accessible"), "Name", "s");
      found[`${await reader.call(node, "Accessible", "GetRoleName")} ${name}`] = node;
      for (const child of await reader.call(node, "Accessible", "GetChildren")) await reader.tree(child, found);
      return found;
    },
    [Symbol.dispose]() {
      launcher.bus.close();
      bus.close();
    },
  });
}

Deno.test("a screen reader that starts after the app", async (t) => {
  await using desktop = await startOnBus();
  const { ui } = desktop;
  using reader = await serveReader(desktop);
  const name = new TextInput("😀 Ada", { name: "Name" });
  const password = new TextInput("", { name: "Password", password: true });
  const button = new Button("_Go", { command: () => button.dispose() });
  const window = new WidgetWindow(ui.app, { title: "Form", content: new Column([name, password, button]) });
  await waitFor(() => window.focused);
  assert.equal(ui.app[RUNTIME].afterTurn, undefined);
  reader.turnOn();
  await waitFor(() => reader.root && ui.app[RUNTIME].keyFilter);
  const tree = await reader.tree();

  await t.step("finds the controls, and reads text in code points", async () => {
    assert.deepEqual(Object.keys(tree).slice(1), [
      "frame Form",
      "filler ",
      "entry Name",
      "password text Password",
      "push button Go",
    ]);
    assert.equal(await reader.call(tree["entry Name"], "Text", "GetText", "ii", 2, 4), "Ad");
  });

  await t.step("hears each key and may take it, but never learns a password", async () => {
    const typed = [];
    window.on("keydown", ({ key }) => void typed.push(key));
    ui.robot.press("x", "F12", "Tab", "p", "w");
    await waitFor(() => password.text === "pw");
    assert.deepEqual([reader.keys, typed], [["x", "F12", "Tab", "*", "*"], ["x", "Tab", "p", "w"]]);
    assert.match(await reader.call(tree["password text Password"], "Text", "GetText", "ii", 0, -1), /^[•●]{2}$/);
  });

  await t.step("can press a button, and gets an error for one that has gone", async () => {
    await reader.call(tree["push button Go"], "Action", "DoAction", "i", 0);
    await waitFor(() => button.disposed);
    await assert.rejects(reader.call(tree["push button Go"], "Accessible", "GetRoleName"), /object/i);
  });
});
