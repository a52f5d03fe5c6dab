import assert from "node:assert/strict";
import { Image } from "../../../mod.ts";
import { notify } from "../../../src/desktop/mod.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { record } from "../../app/support.js";
import { Desktop } from "../support/desktop.js";
import { findColor, openApp, startDunst } from "./support.js";

const ORANGE = 0xff8010;

// `dunstctl history` would need systemd's busctl.
const LAST_CLOSED = `
import dbus, json
dunst = dbus.SessionBus().get_object("org.freedesktop.Notifications", "/org/freedesktop/Notifications")
print(json.dumps(dunst.NotificationListHistory(dbus_interface="org.dunstproject.cmd0")[0]))`;

Deno.test("notifications in dunst", async (t) => {
  await using desktop = await Desktop.start();
  let dunst = await startDunst(desktop);
  await using app = await openApp(desktop, { name: "Courier" });
  const errors = record(app, ["error"], (error) => error);
  const displayed = (count) =>
    waitFor(async () => await desktop.run("dunstctl", "count", "displayed") === `${count}\n`);
  const lastClosed = async () => JSON.parse(await desktop.run("/usr/bin/python3", "-c", LAST_CLOSED));
  const reasons = (notification) => record(notification, ["close"], (reason) => reason);

  await t.step("show their text as text, and their picture in the right colours", async () => {
    const icon = new Image(40, 40, { data: new Uint32Array(1600).fill(ORANGE) });
    const closes = reasons(await notify(app, { title: "<i>Für</i> 你", body: "1 < 2 &amp; <b>x</b>", icon }));
    await waitFor(() => findColor(desktop, ORANGE));
    await desktop.run("dunstctl", "close");
    await waitFor(() => closes.length > 0);
    const { message, appname } = await lastClosed();
    assert.equal(message, "<b>&lt;i&gt;Für&lt;/i&gt; 你</b>\n1 &lt; 2 &amp;amp; &lt;b&gt;x&lt;/b&gt;");
    assert.deepEqual([appname, closes], ["Courier", ["dismissed"]]);
  });

  await t.step("are replaced in place, and closed", async () => {
    const notification = await notify(app, { title: "Copying", body: "0%", timeout: Infinity });
    const closes = reasons(notification);
    await Promise.all([10, 50, 100].map((percent) => notification.update({ body: `${percent}%` })));
    await displayed(1);
    await notification.close();
    await displayed(0);
    const { summary, body } = await lastClosed();
    assert.deepEqual([summary, body, closes], ["Copying", "100%", ["closed"]]);
  });

  await t.step("run their default action", async () => {
    const log = [];
    const actions = [
      { label: "Later", run: () => log.push("later") },
      { label: "Open", default: true, run: () => log.push("open") },
    ];
    const notification = await notify(app, { title: "Mail", actions });
    await displayed(1);
    await desktop.run("dunstctl", "action", 0);
    await waitFor(() => log.length > 0);
    assert.deepEqual(log, ["open"]);
    await notification.close();
  });

  await t.step("expire", async () => {
    const closes = reasons(await notify(app, { title: "Brief", timeout: 300 }));
    await waitFor(() => closes.length > 0);
    assert.deepEqual(closes, ["expired"]);
  });

  await t.step("fail clearly while dunst is frozen or gone, and work when it is back", async () => {
    const notification = await notify(app, { title: "Old", timeout: Infinity });
    const closes = reasons(notification);
    dunst.signal("SIGSTOP");
    const failure = (reason) => ({ name: "DesktopError", message: `Cannot show a notification: ${reason}` });
    await assert.rejects(notify(app, { title: "x" }), failure("the desktop's notification service does not answer"));
    await dunst[Symbol.asyncDispose]();
    await waitFor(() => notification.closed);
    await assert.rejects(notify(app, { title: "x" }), failure("the desktop has no notification service"));
    dunst = await startDunst(desktop);
    await notification.update({ title: "New" });
    await displayed(1);
    assert.deepEqual([closes, notification.closed], [["unknown"], false]);
  });

  await t.step("outlast the app, unless they have actions", async () => {
    await notify(app, { title: "Ask", actions: [{ label: "Yes", run() {} }], timeout: Infinity });
    await displayed(2);
    await app.dispose();
    await displayed(1);
    assert.equal((await lastClosed()).summary, "Ask");
  });

  assert.deepEqual(errors, []);
});
