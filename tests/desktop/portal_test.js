import assert from "node:assert/strict";
import { Button, folderDialog, openFileDialog, saveFileDialog, WidgetWindow } from "../../mod.ts";
import { Variant } from "../../src/dbus/values.ts";
import { openFile, openLink } from "../../src/desktop/mod.ts";
import { TestApp, waitFor } from "../../src/testing/mod.ts";
import { scratch } from "../support/scratch.js";
import { servePortal, startOnBus } from "./support.js";

Deno.test("opening links and files", async (t) => {
  await using desktop = await startOnBus();
  const { app } = desktop.ui;
  const window = new WidgetWindow(app);
  const failure = (message) => ({ name: "DesktopError", message });

  await t.step("refuses what is no link or no file", async () => {
    await assert.rejects(openLink(window, "example.org"), /the link "example.org": it must be a whole URL/);
    await assert.rejects(openLink("a:b"), /it must be a Window, or the App/);
    await assert.rejects(openLink(app, "file://elsewhere/a"), /a file: URL for this computer/);
    await assert.rejects(openFile(app, "a\0b"), TypeError);
    await assert.rejects(openLink(app, `file://${scratch()}/100%/%C3%BC`), failure(/100%\/ü": it does not exist/));
  });

  await t.step("needs a portal", async () => {
    await assert.rejects(openLink(app, "a:b"), failure('Cannot open "a:b": the desktop has no portal'));
  });

  await t.step("gives the outcome, even one that comes ahead of the answer", async () => {
    for (const [code, expected] of [[0, true], [1, false], [2, "DesktopError"]]) {
      using portal = await servePortal(desktop, { answerAtOnce: code });
      assert.equal(await openLink(window, new URL("a:b")).catch(({ name }) => name), expected);
      assert.equal(await openFile(app, scratch()).catch(({ name }) => name), expected);
      const asked = portal.requests.map(({ member, parent }) => [member, parent]);
      assert.deepEqual(asked, [["OpenURI", `x11:${window.id.toString(16)}`], ["OpenFile", ""]]);
    }
  });

  await t.step("ends when the portal does", async () => {
    using portal = await servePortal(desktop);
    const result = openLink(app, "a:b");
    await waitFor(() => portal.requests.length > 0);
    portal.bus.close();
    await assert.rejects(result, failure(/the desktop's portal does not answer/));
  });

  await t.step("and when the app does", async () => {
    using portal = await servePortal(desktop);
    const result = openLink(app, "a:b");
    await waitFor(() => portal.requests.length > 0);
    await app.dispose();
    assert.equal(await result, false);
  });
});

Deno.test("native file dialogs", async (t) => {
  await using desktop = await startOnBus();
  const { ui } = desktop;
  let clicks = 0;
  const button = new Button("Count", { command: () => clicks++ });
  const window = new WidgetWindow(ui.app, { content: button });
  await ui.idle();

  await t.step("pass on the options, and decode the paths", async () => {
    using portal = await servePortal(desktop);
    const filters = [{ name: "Packs", extensions: ["tar.GZ", "*"] }];
    const result = saveFileDialog(window, { native: true, folder: "/a/ü", name: "x", acceptLabel: "_Go", filters });
    const { member, subject, options, respond } = await waitFor(() => portal.requests[0]);
    assert.deepEqual([member, subject, options.current_name, options.accept_label], [
      "SaveFile",
      "Save As",
      "x",
      "_Go",
    ]);
    assert.equal(new TextDecoder().decode(options.current_folder), "/a/ü\0");
    assert.deepEqual(options.filters, [["Packs", [[0, "*.[tT][aA][rR].[gG][zZ]"], [0, "*"]]]]);
    respond(0, { uris: new Variant("as", ["file:///a/b%20%2520%C3%BC"]) });
    assert.equal(await result, "/a/b %20ü");
    await assert.rejects(openFileDialog(window, { native: true, filters: [1] }), /Cannot use the filters/);
    assert.deepEqual(ui.app.windows, [window]);
  });

  await t.step("block the owner, in which Escape is a way out of a dialog that never shows", async () => {
    using portal = await servePortal(desktop);
    const result = openFileDialog(window, { native: true });
    const request = await waitFor(() => portal.requests[0]);
    const { x, y } = ui.screenBounds(button);
    ui.robot.move(x + 5, y + 5);
    ui.robot.buttonDown();
    ui.robot.buttonUp();
    ui.robot.press("Space", "Escape");
    assert.equal(await result, undefined);
    await waitFor(() => request.closed);
    assert.equal(clicks, 0);
    await ui.click(button);
    assert.equal(clicks, 1);
  });

  await t.step("leave folders to the toolkit's dialog if the portal is too old for them", async () => {
    using portal = await servePortal(desktop, { version: 2 });
    const result = folderDialog(window, { native: true, folder: scratch() });
    await waitFor(() => ui.app.windows.at(-1) !== window && ui.app.windows.at(-1).visible);
    await ui.idle();
    await ui.click(ui.find("button", "Select"));
    assert.deepEqual([await result, portal.requests], [scratch(), []]);
  });
});

Deno.test("with no bus, a native file dialog is the toolkit's, and gets what was typed ahead", async () => {
  await using ui = await TestApp.start();
  const window = new WidgetWindow(ui.app);
  await ui.idle();
  const result = saveFileDialog(window, { native: true, folder: scratch() });
  ui.robot.type("typed.txt");
  ui.robot.press("Enter");
  assert.equal(await result, `${scratch()}/typed.txt`);
});
