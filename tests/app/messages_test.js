import assert from "node:assert/strict";
import { App } from "../../src/app/app.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Window } from "../../src/app/window.ts";
import { Button } from "../../src/controls/button.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { Row } from "../../src/ui/layout/row_and_column.ts";
import { WidgetWindow } from "../../src/ui/widget_window.ts";
import { runOn } from "../support/programs.js";
import { Child, messagePeer, record, windowSteps } from "./support.js";

Deno.test("messages", async (t) => {
  await using ui = await TestApp.start({ remoteMessages: true });
  const { app, display } = ui;
  const step = windowSteps(t, ui);
  const peerSends = (win, ...args) => runOn(display, messagePeer(), "send", win.id, ...args).then(() => ui.idle());

  await step("are sent at once, and the first answer wins", (win) => {
    win.handle("SUM", () => undefined);
    const second = win.handle("SUM", ({ a, b }) => a + b);
    win.handle("SUM", () => "third");
    assert.equal(win.send({ type: "SUM", a: 1, b: 2 }), 3);
    second.dispose();
    assert.deepEqual([win.send({ type: "SUM" }), win.send({ type: "OTHER" })], ["third", undefined]);
  });

  await step("are posted in one order across targets, and dropped for a window that has gone", async (win) => {
    const [log, doomed] = [[], new Window(app)];
    for (const target of [app, win, doomed]) target.handle("N", ({ n }) => void log.push(n));
    win.handle("NEST", () => app.post({ type: "N", n: 5 }));
    win.post({ type: "NEST" });
    [app, win, doomed, app].forEach((target, n) => target.post({ type: "N", n }));
    doomed.dispose();
    assert.deepEqual(log, []);
    await ui.idle();
    assert.deepEqual(log, [0, 1, 3, 5]);
  });

  await step("for layout merge, and a resize handler cannot make them loop", async (win) => {
    const log = record(win, ["message"], ({ type }) => type);
    win.on("resize", () => (win.requestLayout(), win.post({ type: "RECALC_LAYOUT" })));
    for (let i = 0; i < 100; i++) win.post({ type: "RECALC_LAYOUT" });
    win.resize(310, 210);
    await ui.idle();
    assert.deepEqual(log.splice(0), ["RECALC_LAYOUT", "RESIZE_NOTIFY"]);
    win.on("resize", () => win.send({ type: "RECALC_LAYOUT" }));
    win.resize(320, 220);
    await ui.idle();
    assert.deepEqual(log, ["RECALC_LAYOUT", "RESIZE_NOTIFY", "RECALC_LAYOUT"]);
  });

  await step("are made of real input, and a handler's answer stops the event", async (win) => {
    const log = record(win, ["message", "char", "pointerdown"], (event, type) => event.type ?? type);
    await ui.type("a");
    await ui.click(win);
    win.handle("WB_CHAR", () => true);
    await ui.type("a");
    assert.deepEqual(log, ["WB_CHAR", "char", "WB_POINTER", "pointerdown", "WB_CHAR"]);
  });

  await step("move the focus, and ask owned windows before closing", async (win) => {
    const tool = new Window(app, { owner: win, canClose: () => false });
    await ui.waitFor(() => tool.focused);
    app.post({ type: "SET_FOCUS", targetId: win.id });
    await ui.waitFor(() => win.focused);
    assert.equal(await win.close(), false);
    tool.canClose = undefined;
    assert.deepEqual([win.send({ type: "QUERY_CLOSE", destroy: false }), win.disposed], [true, false]);
    assert.deepEqual([await win.close(), tool.disposed], [true, true]);
  });

  await step("go both ways as ClientMessages in three formats", async (win) => {
    await using peer = new Child(messagePeer(), ["listen"], { DISPLAY: display.name });
    const peerId = Number(await peer.line(/^\d+$/));
    const received = record(win, ["clientmessage"], (message) => message);
    for (const [format, Items] of [[8, Uint8Array], [16, Uint16Array], [32, Uint32Array]]) {
      const data = Items.from({ length: 160 / format }, (_, i) => i % 2 ? i : -1 - i);
      await peerSends(win, `FROM_C_${format}`, format, ...data);
      assert.deepEqual(received.pop(), { messageType: `FROM_C_${format}`, format, data });
      app.sendClientMessage(peerId, "TO_C", Items.of(9, ...data).subarray(1));
      await peer.line(`${peerId} TO_C ${format} ${data.join(" ")}`);
    }
    app.sendClientMessage(win.id, "TO_ROOT", Uint32Array.of(1), { toRoot: true });
    await peer.line(`${win.id} TO_ROOT 32 1 0 0 0 0`);
    app.postRemote(peerId, { type: "FW_TAB_MESSAGE", action: "reorder", index: 1, newIndex: 2 });
    await peer.line(`${peerId} FW_TAB_MESSAGE 32 6 1 2 0 0`);
    const byte = new Uint8Array(1);
    const bad = [[1, "A", byte], [peerId, "", byte], [peerId, "A", [1]], [peerId, "A", new Uint32Array(6)]];
    for (const args of bad) assert.throws(() => app.sendClientMessage(...args), /^(Type|Range)Error: Cannot/);
  });

  await t.step("from another process are ignored by default", async () => {
    await using closed = await App.open({ display: display.name });
    const win = new Window(closed);
    await closed.sync();
    const log = record(win, ["message", "clientmessage"]);
    await peerSends(win, "QUERY_CLOSE", 32, 1);
    await peerSends(win, "WB_CHAR", 32, 97, 0, 1, 97);
    await closed.sync();
    assert.deepEqual([log, win.disposed], [["clientmessage", "clientmessage"], false]);
  });

  await step("from another process are validated once opted in, and closing still asks", async (win) => {
    const log = record(win, ["message"], ({ type }) => type);
    const typed = record(win, ["char"], ({ hotkey, text }) => [hotkey, text]);
    const commands = [];
    win.handle("MENU_COMMAND", ({ command }) => commands.push(command));
    await peerSends(win, "WB_TIMER", 32, 99999);
    await peerSends(win, "SET_FOCUS", 32, 99999);
    await peerSends(win, "DESTROY_NOTIFY", 32, 99999);
    await peerSends(win, "RESIZE_NOTIFY", 32, 0, 0, 5, 5);
    await peerSends(win, "MENU_COMMAND", 32, "save", 99999, 0, 1);
    await peerSends(win, "MENU_COMMAND", 32, 0x1fffffff, 0, 0, 1);
    await peerSends(win, "QUERY_CLOSE", 8, 1);
    assert.deepEqual(log, []);
    await peerSends(win, "MENU_COMMAND", 32, "save");
    // The specification has the hash of a pointer in word 1, and the menu bar's window in word 2.
    await peerSends(win, "MENU_COMMAND", 32, "open", 0x5eed1234, 0x400001);
    await peerSends(win, "WM_CHAR", 32, 97, 0, 1, 97);
    await peerSends(win, "WB_CHAR", 32, 97, 2, 1, 97);
    assert.deepEqual([commands, typed], [["save", "open"], [["A", "a"], ["Ctrl+A", ""]]]);
    for (const agrees of [false, true]) {
      win.canClose = () => agrees;
      await peerSends(win, "QUERY_CLOSE", 32, 1);
      assert.equal(win.disposed, agrees);
    }
  });

  await t.step("from another process work the controls that exist", async () => {
    const buttons = [new Button("One"), new Button("Two")];
    using win = new WidgetWindow(app, { content: new Row(buttons) });
    const clicks = record(buttons[1], ["click"]);
    await ui.idle();
    const focus = [];
    for (const words of [[0, buttons[1].id], [0, 999999], [-1], [1]]) {
      await peerSends(win, "DLG_FOCUS", 32, ...words);
      focus.push(buttons.indexOf(win.focusedWidget));
    }
    for (const id of [999999, buttons[1].id]) await peerSends(win, "CONTROL_NOTIFY", 32, id, "click");
    assert.deepEqual([focus, clicks], [[1, 1, 0, 1], ["click"]]);
  });

  await step("of a program's own travel by its codec", async (win) => {
    assert.throws(() => app.postRemote(win.id, { type: "SEEK" }), /defineMessage/);
    assert.throws(() => app.defineMessage("WB_CHAR", {}), /toolkit's own/);
    app.defineMessage("SEEK", {
      encode: ({ to }) => [to],
      decode: ([to]) => to === 13 ? assert.fail("unlucky") : to <= 100 ? { type: "SEEK", to } : undefined,
    });
    const seen = record(win, ["message"], ({ to }) => to);
    for (const to of [7, 101, 13, 8]) app.postRemote(win.id, { type: "SEEK", to });
    assert.deepEqual([(await ui.takeErrors()).map(({ message }) => message), seen], [["unlucky"], [7, 8]]);
  });

  await t.step("use atoms that are cached both ways", async () => {
    const { connection } = app[RUNTIME];
    const id = app.atoms.id("A NEW ATOM");
    assert.equal(await runOn(display, "xlsatoms", "-name", "A NEW ATOM"), `${id}\tA NEW ATOM\n`);
    assert.deepEqual([app.atoms.name(9), app.atoms.name(0), app.atoms.name(1e8)], [
      "CUT_BUFFER0",
      undefined,
      undefined,
    ]);
    const { serial } = connection;
    assert.deepEqual([app.atoms.name(id), app.atoms.id("CUT_BUFFER0")], ["A NEW ATOM", 9]);
    assert.ok(app.atoms.id("WB_POINTER") > 0);
    assert.equal(connection.serial, serial);
    for (const name of ["", "a\0b", 5, "x".repeat(70_000)]) assert.throws(() => app.atoms.id(name), /Cannot make/);
  });

  await step("have properties beside them, which xprop reads and writes", async (win) => {
    const { properties } = win;
    const xprop = (...args) => ui.idle().then(() => runOn(display, "xprop", "-id", win.id, ...args));
    properties.setText("T", "héllo ✓");
    properties.setNumbers("C", [0, 0xffffffff]);
    properties.setNumbers("I", [-5], "INTEGER");
    properties.setAtoms("A", ["ONE", "TWO"]);
    assert.equal(
      await xprop("T", "C", "I", "A"),
      'T(UTF8_STRING) = "héllo ✓"\nC(CARDINAL) = 0, 4294967295\nI(INTEGER) = -5\nA(ATOM) = ONE, TWO\n',
    );
    for (const [name, format, value] of [["T", "8u", "wörld"], ["I", "16i", "-2,3"], ["A", "32a", "THREE"]]) {
      await xprop("-f", name, format, "-set", name, value);
    }
    const read = [properties.getText("T"), properties.getNumbers("I"), properties.getAtoms("A")];
    assert.deepEqual(read, ["wörld", [-2, 3], ["THREE"]]);
    for (const Items of [Uint8Array, Uint16Array, Uint32Array]) {
      for (const length of [0, 300_001]) {
        const property = { type: "BLOB", data: Items.from({ length }, (_, i) => Math.imul(i, 0x9e3779b1)) };
        properties.set("B", property);
        assert.deepEqual(properties.get("B"), property);
      }
    }
    properties.delete("T");
    assert.equal(properties.getText("T"), undefined);
    assert.throws(() => properties.getText("A"), /its type is ATOM/);
    assert.throws(() => properties.setNumbers("C", [-1]), RangeError);
    assert.throws(() => properties.setAtoms("A", "ONE"), TypeError);
  });

  await step("tell of changed properties, on any window", async (win) => {
    for (const id of [win.id, app.rootId]) {
      const changes = [];
      const watch = app.properties(id).watch("W", ({ deleted }) => changes.push(deleted));
      const xprop = (...args) =>
        ui.idle().then(() => runOn(display, "xprop", "-id", id, ...args)).then(() => ui.idle());
      await xprop("-f", "W", "8s", "-set", "W", "x");
      await xprop("-f", "V", "8s", "-set", "V", "x");
      await xprop("-remove", "W");
      watch.dispose();
      await xprop("-f", "W", "8s", "-set", "W", "y");
      assert.deepEqual(changes, [false, true]);
    }
    const keys = record(win, ["char"]);
    await ui.type("a");
    assert.equal(keys.length, 1);
  });
});
