import assert from "node:assert/strict";
import { decodePng, Image, Menu, WidgetWindow } from "../../mod.ts";
import { DAEMON } from "../../src/dbus/bus.ts";
import { TrayIcon } from "../../src/desktop/mod.ts";
import { TestApp, waitFor } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { serveTray, startOnBus } from "./support.js";

const labels = (items) => items.map((item) => item.label ?? item.type);
const told = (icon) => record(icon, ["available", "unavailable"], (error, type) => error?.message ?? type);

Deno.test("a tray icon", async (t) => {
  await using desktop = await startOnBus({ name: "Courier" });
  const { ui } = desktop;
  const { app } = ui;
  using panel = await serveTray(desktop);
  const log = [];
  const item = (label) => ({ label, command: () => log.push(label) });

  async function show(options) {
    const icon = new TrayIcon(app, { icon: "star", ...options });
    await waitFor(() => icon.available);
    return icon;
  }

  await t.step("draws a built-in icon on a tile in the theme's colours, and keeps a picture's shape", async () => {
    using icon = await show({ icon: "plus" });
    let changes = 0;
    const stop = panel.bus.onSignal(panel.item(), "NewIcon", "", () => changes++);
    async function pixels(...points) {
      const [width, , bytes] = (await panel.read("IconPixmap", "a(iiay)")).at(-1);
      return points.map(([x, y]) => new DataView(bytes.buffer).getUint32(4 * (y * width + x)).toString(16));
    }
    assert.deepEqual(await pixels([8, 32], [32, 32]), ["ff1b63d6", "ffffffff"]);
    assert.ok((await pixels([0, 0]))[0].length <= 6, "the corner is transparent");
    app.theme = { accent: 0x800000 };
    assert.deepEqual(await pixels([8, 32]), ["ff800000"]);
    icon.icon = new Image(600, 200, { data: new Uint32Array(600 * 200).fill(0x123456) });
    assert.deepEqual(await pixels([0, 64], [64, 10]), ["ff123456", "0"]);
    icon.icon = new Image(0, 0);
    assert.deepEqual([await pixels([0, 0]), changes], [["0"], 3]);
    stop();
  });

  await t.step("has a tooltip and takes clicks, and leaves the bus when it is disposed", async () => {
    using icon = await show({ menu: [item("A")] });
    const tooltip = async () => (await panel.read("ToolTip", "(sa(iiay)ss)"))[2];
    assert.deepEqual([await tooltip(), await panel.read("ItemIsMenu", "b")], ["Courier", true]);
    icon.tooltip = "3 new";
    icon.on("activate", () => icon.dispose());
    assert.deepEqual([await tooltip(), await panel.read("ItemIsMenu", "b")], ["3 new", false]);
    await panel.activate();
    const args = [panel.items.at(-1)];
    await waitFor(async () => !(await panel.bus.call(DAEMON, "NameHasOwner", { takes: "s", args }))[0]);
    assert.throws(() => icon.tooltip = "x", /the TrayIcon has been disposed/);
  });

  await t.step("serves every kind of item", async () => {
    const menu = [
      "separator",
      { ...item("_Open"), icon: "open" },
      { label: "a__b _c", command: { run() {}, checked: true } },
      "separator",
      "separator",
      { label: "Size", items: [{ label: "Big", radio: true, command: { run() {}, checked: false } }] },
      { label: "None", items: [] },
    ];
    using _icon = await show({ menu });
    const items = await panel.open();
    assert.deepEqual(labels(items), ["_Open", "a__b c", "separator", "Size", "None"]);
    const toggle = (item) => [item["toggle-type"], item["toggle-state"]];
    assert.deepEqual([items[1], items[3].children[0]].map(toggle), [["checkmark", 1], ["radio", 0]]);
    assert.deepEqual([decodePng(items[0]["icon-data"]).width, items[4].enabled], [16, false]);
  });

  await t.step("tells the panel of a state after a command, and does not run one that is disabled", async () => {
    let isBusy = false;
    const work = Promise.withResolvers();
    const run = async () => {
      log.push("run");
      isBusy = true;
      await work.promise;
      isBusy = false;
    };
    const commands = { work: { run, enabled: () => !isBusy } };
    using _icon = await show({ menu: [{ label: "Work", command: "work" }], commands });
    const states = [];
    const stop = panel.bus.onSignal(panel.menu(), "ItemsPropertiesUpdated", "a(ia{sv})a(ias)", ([[, changed]]) => {
      states.push(changed.get("enabled").value);
    });
    const [{ id }] = await panel.open();
    await panel.click(id);
    await panel.click(id);
    work.resolve();
    await waitFor(() => states.length === 2);
    assert.deepEqual([states, log.splice(0)], [[false, true], ["run"]]);
    stop();
  });

  await t.step("keeps an item's number through changes, and never gives it to another", async () => {
    let recent = ["Keep", "Open"];
    const menu = new Menu([item("1 s"), { dynamic: () => recent.map(item) }]);
    using _icon = await show({ menu });
    const [clock, keep, open] = await panel.open();
    menu.update(0, { label: "2 s" });
    recent = ["Delete", "Keep"];
    const after = await panel.open();
    assert.deepEqual([labels(after), after[0].id, after[2].id], [["2 s", "Delete", "Keep"], clock.id, keep.id]);
    await assert.rejects(panel.click(open.id), /The menu has no item/);
    await panel.click(keep.id);
    assert.deepEqual(log.splice(0), ["Keep"]);
  });

  await t.step("waits for late items, and asks endless submenus only as they open", async () => {
    const late = Promise.withResolvers();
    const folder = (name) => ({ label: name, dynamic: () => [folder(`${name}a`), folder(`${name}b`)] });
    using _icon = await show({ menu: [folder("/"), { dynamic: () => late.promise }] });
    const [root] = await panel.open();
    assert.deepEqual(labels(root.children), ["/a", "/b"]);
    const [, b] = await panel.open(root.id);
    assert.deepEqual(labels(b.children), ["/ba", "/bb"]);
    late.resolve([item("Late")]);
    await waitFor(async () => labels(await panel.layout()).join() === "/,Late");
  });

  await t.step("serves the deepest menu that there can be", async () => {
    let items = [{ ...item("Leaf"), icon: "file" }];
    for (let depth = 1; depth < 16; depth++) items = [{ label: "In", items }];
    using _icon = await show({ menu: items });
    let [node] = await panel.open();
    while (node.children.length > 0) [node] = node.children;
    assert.equal(node.label, "Leaf");
  });

  await t.step("reports what commands throw, and goes on", async () => {
    const fail = () => assert.fail("on purpose");
    const menu = [{ label: "A", command: fail }, { label: "B", command: { run() {}, enabled: fail } }];
    using _icon = await show({ menu });
    const [a, b] = await panel.open();
    await panel.click(a.id);
    assert.deepEqual([b.enabled, labels(await panel.layout())], [false, ["A", "B"]]);
    assert.deepEqual(new Set((await ui.takeErrors()).map(({ message }) => message)), new Set(["on purpose"]));
  });

  await t.step("tells when a tray goes and comes, and when the bus dies", async () => {
    using icon = await show();
    const events = told(icon);
    panel.bus.close();
    await waitFor(() => !icon.available);
    using next = await serveTray(desktop, { hasHost: false });
    await waitFor(() => next.items.length > 0);
    // Round trips, in which the icon asks for the host and hears that there is none.
    for (let trip = 0; trip < 3; trip++) await next.read("Id", "s");
    assert.equal(icon.available, false);
    next.addHost();
    await waitFor(() => icon.available);
    desktop.session.daemon.signal("SIGKILL");
    await waitFor(() => !icon.available);
    assert.deepEqual(events.slice(0, 2), ["Cannot show a tray icon: the desktop has no tray", "available"]);
  });
});

Deno.test("a tray icon with no bus says so, and keeps the app running as a window does", async () => {
  await using ui = await TestApp.start();
  const { app } = ui;
  assert.throws(() => new TrayIcon(app, {}), /Cannot set a tray icon to undefined/);
  assert.throws(() => new TrayIcon(app, { icon: "star", tooltip: 1 }), /tooltip to 1/);
  assert.throws(() => new TrayIcon(app, { icon: "star", commands: { a: 1 } }), /the command "a"/);
  assert.throws(() => new TrayIcon(app, { icon: "star", menu: 1 }), /make a menu of 1/);
  assert.throws(() => new TrayIcon(undefined, { icon: "star" }), /it must be an App/);
  const icon = new TrayIcon(app, { icon: "star" });
  const events = told(icon);
  let hasEnded = false;
  const running = app.run().then(() => hasEnded = true);
  new WidgetWindow(app).dispose();
  await waitFor(() => events.length > 0);
  await ui.idle();
  assert.deepEqual([events, hasEnded], [["Cannot show a tray icon: there is no session bus"], false]);
  icon.dispose();
  await running;
});
