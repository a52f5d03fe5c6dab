import assert from "node:assert/strict";
import { Image } from "../../mod.ts";
import { DesktopError, DesktopNotification, notify } from "../../src/desktop/mod.ts";
import { TestApp, waitFor } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { serveNotifications, startOnBus } from "./support.js";

Deno.test("notifications", async (t) => {
  await using desktop = await startOnBus({ name: "Courier" });
  const { ui } = desktop;
  const { app } = ui;
  const log = [];
  const action = (label, more) => ({ label, run: () => log.push(label), ...more });

  await t.step("need a server", async () => {
    const error = await notify(app, { title: "x" }).catch((error) => error);
    assert.ok(error instanceof DesktopError);
    assert.equal(error.message, "Cannot show a notification: the desktop has no notification service");
  });

  await t.step("send what the server can take", async () => {
    const icon = new Image(2, 1, { format: "rgba", data: Uint32Array.of(0xff102030, 0x80405060) });
    const options = {
      title: "<a>\0",
      body: "<b>&",
      icon,
      urgency: "critical",
      timeout: Infinity,
      actions: [action("A")],
    };
    for (const [abilities, body, buttons] of [[["body-markup", "actions"], "&lt;b&gt;&amp;", 1], [[], "<b>&", 0]]) {
      using server = await serveNotifications(desktop, abilities);
      await notify(app, options);
      const [{ hints, actions, ...sent }] = server.shown;
      assert.deepEqual(sent, { id: 1, app: "Courier", title: "<a>\ufffd", body, timeout: 0 });
      assert.deepEqual([actions.length / 2, hints.urgency], [buttons, 2]);
      const pixels = hints["image-data"].at(-1);
      assert.deepEqual([...pixels.subarray(0, 8)], [0x10, 0x20, 0x30, 0xff, 0x40, 0x50, 0x60, 0x80]);
    }
  });

  await t.step("run the action that was chosen, and no other, and report what it throws", async () => {
    using server = await serveNotifications(desktop);
    const fails = { label: "Fail", run: () => Promise.reject(new Error("on purpose")) };
    const notification = await notify(app, { title: "x", actions: [action("Keep"), fails] });
    const [keep, , fail] = server.shown[0].actions;
    server.invoke(7, keep);
    server.invoke(1, "nonsense");
    server.invoke(1, fail);
    server.invoke(1, keep);
    assert.equal(await waitFor(() => log.shift()), "Keep");
    assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["on purpose"]);
    await notification.update({ actions: [action("Delete"), action("Open", { default: true })] });
    server.invoke(1, keep);
    server.invoke(1, "default");
    await waitFor(() => log.length > 0);
    assert.deepEqual(log.splice(0), ["Open"]);
  });

  await t.step("hear signals that come ahead of the answer", async () => {
    using server = await serveNotifications(desktop);
    server.beforeAnswer = (id) => {
      server.invoke(id, "default");
      server.dismiss(id);
    };
    const notification = await notify(app, { title: "x", actions: [action("Early", { default: true })] });
    assert.deepEqual([log.splice(0), notification.closed], [["Early"], true]);
  });

  await t.step("merge a run of updates, and close after them", async () => {
    using server = await serveNotifications(desktop);
    const notification = await notify(app, { title: "Copying" });
    const closes = record(notification, ["close"], (reason) => reason);
    for (let percent = 1; percent <= 100; percent++) notification.update({ body: `${percent}%` });
    await notification.close();
    await notification.close();
    await notification.update({ body: "again" });
    const shown = server.shown.map(({ id, title, body }) => [id, title, body]);
    assert.deepEqual(shown, [[1, "Copying", ""], [1, "Copying", "100%"], [3, "Copying", "again"]]);
    assert.deepEqual([server.closed, closes], [[1], ["closed"]]);
  });

  await t.step("never use an old server's number with a new one", async () => {
    using first = await serveNotifications(desktop);
    const notification = await notify(app, { title: "x" });
    first.bus.close();
    await waitFor(() => notification.closed);
    using second = await serveNotifications(desktop);
    const other = await notify(app, { title: "other" });
    await notification.close();
    await notification.update({});
    assert.deepEqual([second.closed, second.shown.map(({ id }) => id), other.closed], [[], [1, 2], false]);
  });

  await t.step("refuse bad arguments by name", async () => {
    const cases = [
      [undefined, /with the options undefined/],
      [{}, /with the title undefined/],
      [{ title: "x", body: 1 }, /with the body 1/],
      [{ title: "x", icon: "nope" }, /with the icon "nope"/],
      [{ title: "x", urgency: "high" }, /with the urgency "high"/],
      [{ title: "x", timeout: NaN }, /with the timeout NaN/],
      [{ title: "x", actions: [{ label: "a" }] }, /action run undefined/],
      [{ title: "x", actions: [null] }, /action with undefined/],
    ];
    for (const [options, message] of cases) await assert.rejects(notify(app, options), message);
    await assert.rejects(notify({}, { title: "x" }), /it must be an App/);
    assert.throws(() => new DesktopNotification(app), /use await notify/);
  });

  await t.step("fail clearly when the bus dies", async () => {
    using _server = await serveNotifications(desktop);
    const notification = await notify(app, { title: "x" });
    await desktop.session.daemon[Symbol.asyncDispose]();
    await waitFor(() => notification.closed);
    await assert.rejects(notification.update({}), /there is no session bus/);
  });
});

Deno.test("a notification needs a bus and an open app", async () => {
  await using ui = await TestApp.start();
  await assert.rejects(notify(ui.app, { title: "x" }), { name: "DesktopError", message: /there is no session bus/ });
  await ui.app.dispose();
  await assert.rejects(notify(ui.app, { title: "x" }), /the app has been disposed/);
});
