import assert from "node:assert/strict";
import {
  Button,
  DARK_THEME,
  folderDialog,
  Label,
  LIGHT_THEME,
  openFileDialog,
  saveFileDialog,
  WidgetWindow,
} from "../../../mod.ts";
import { openFile, openLink } from "../../../src/desktop/mod.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { pixelAt, record } from "../../app/support.js";
import { run } from "../../support/programs.js";
import { Desktop } from "../support/desktop.js";
import { chooseRecorder, clickAt, findWindows, openApp, startPortal, writeFile } from "./support.js";

const ODD_NAME = "a b%20#ü 你.TXT";

Deno.test("the system theme follows GNOME's settings through a portal that starts on demand", async () => {
  await using desktop = await Desktop.start({ activate: true, windowManager: false });
  const set = (group, key, value) => desktop.run("gsettings", "set", `org.gnome.desktop.${group}`, key, value);
  await set("interface", "color-scheme", "prefer-dark");
  await using app = await openApp(desktop);
  new WidgetWindow(app, { x: 0, y: 0, width: 100, height: 100 });
  const shows = (color) => waitFor(() => pixelAt(desktop.display, 50, 50) === color);
  await shows(DARK_THEME.background);
  await set("a11y.interface", "high-contrast", true);
  await shows(0x000000);
  await set("interface", "color-scheme", "default");
  await shows(0xffffff);
  await set("a11y.interface", "high-contrast", false);
  await shows(LIGHT_THEME.background);
});

Deno.test("links and files open with the user's program", async (t) => {
  await using desktop = await Desktop.start();
  const opened = await chooseRecorder(desktop, "x-scheme-handler/https", "text/plain", "inode/directory");
  const portal = await startPortal(desktop);
  await using app = await openApp(desktop);
  const path = `${desktop.home}/${ODD_NAME}`;
  writeFile(path, "text\n");

  await t.step("a label's link", async () => {
    const label = new Label([{ text: "Manual", link: "https://example.org/a b?q=ü&$(x)" }]);
    using owner = new WidgetWindow(app, { content: label });
    const results = [];
    label.on("link", async (url) => results.push(await openLink(owner, url)));
    await waitFor(() => owner.focused);
    label.focus();
    desktop.display.robot.press("Enter");
    assert.equal(await opened(), "https://example.org/a%20b?q=%C3%BC&$(x)");
    assert.equal(await waitFor(() => results[0]), true);
  });

  await t.step("a file by its path and by its URL, and a folder, leaving no descriptor open", async () => {
    assert.equal(await openFile(app, path), true);
    assert.equal(await opened(), path);
    assert.equal(await openLink(app, `file://${desktop.home}/${encodeURIComponent(ODD_NAME)}`), true);
    assert.equal(await opened(), path);
    assert.equal(await openFile(app, desktop.home), true);
    assert.equal(await opened(), desktop.home);
    const { stdout } = await run("ls", ["-l", `/proc/${Deno.pid}/fd`]);
    assert.ok(stdout.includes("socket:") && !stdout.includes(desktop.home), stdout);
  });

  const asking = () => waitFor(async () => (await findWindows(desktop, "--class", "portal-gtk"))[0]);

  await t.step("a kind with no program, where the user cancels the question", async () => {
    const result = openLink(app, "unheard-of:thing");
    await desktop.run("xdotool", "windowactivate", "--sync", await asking(), "key", "Escape");
    assert.equal(await result, false);
  });

  await t.step("a portal that freezes while it asks, and one that has gone", async () => {
    await waitFor(async () => (await findWindows(desktop, "--class", "portal-gtk")).length === 0);
    const result = openLink(app, "unheard-of:thing");
    await asking();
    portal.signal("SIGSTOP");
    await assert.rejects(result, { name: "DesktopError", message: /the desktop's portal does not answer/ });
    await portal[Symbol.asyncDispose]();
    await assert.rejects(openFile(app, path), { name: "DesktopError", message: /the desktop has no portal/ });
  });
});

Deno.test("the desktop's own file dialogs", async (t) => {
  await using desktop = await Desktop.start();
  const { robot } = desktop.display;
  const portal = await startPortal(desktop);
  await using app = await openApp(desktop);
  const errors = record(app, ["error"], (error) => error);
  const folder = `${desktop.home}/some files`;
  Deno.mkdirSync(folder);
  writeFile(`${desktop.home}/${ODD_NAME}`, "");
  writeFile(`${desktop.home}/0.png`, "");
  let clicks = 0;
  // A key that is pressed again as a dialog closes must not count.
  const button = new Button("Count", { command: () => clicks++, focusable: false });
  const window = new WidgetWindow(app, { content: button, x: 0, y: 0, width: 1200, height: 700 });
  await waitFor(() => window.focused);

  const activeTitle = async () => {
    return (await run("xdotool", ["getactivewindow", "getwindowname"], { env: desktop.env })).stdout.trim();
  };
  const gone = () => waitFor(async () => (await findWindows(desktop, "--class", "portal-gtk")).length === 0);

  async function gtkDialog(title) {
    await waitFor(async () => await activeTitle() === title);
    const [id] = await findWindows(desktop, "--class", "portal-gtk");
    return id;
  }

  /** GTK's dialog ignores keys while it reads a folder, and gives no sign of that. So they come slowly, and again. */
  async function pressUntilSettled(promise, ...keys) {
    const hasSettled = () => Promise.race([promise.then(() => true), new Promise((done) => setTimeout(done, 500))]);
    await waitFor(async () => {
      for (const key of keys) {
        if (await hasSettled()) return true;
        if (await activeTitle() !== window.title) robot.press(key);
      }
    });
    await gone();
    return promise;
  }

  await t.step("save, in the folder and under the name given, over the owner", async () => {
    const result = saveFileDialog(window, { native: true, folder, name: "new ü.txt" });
    const id = await gtkDialog("Save As");
    assert.match(
      await desktop.run("xprop", "-id", id, "WM_TRANSIENT_FOR"),
      new RegExp(`0x${window.id.toString(16)}$`, "m"),
    );
    assert.equal(await pressUntilSettled(result, "Enter"), `${folder}/new ü.txt`);
  });

  await t.step("open, where a filter leaves only the file with its ending in any case", async () => {
    const filters = [{ name: "Text", extensions: ["txt"] }];
    const result = openFileDialog(window, { native: true, title: "Pick", multiple: true, filters });
    await gtkDialog("Pick");
    assert.deepEqual(await pressUntilSettled(result, "Alt+Home", "Home", "Enter"), [`${desktop.home}/${ODD_NAME}`]);
  });

  await t.step("a folder", async () => {
    const result = folderDialog(window, { native: true, acceptLabel: "_Settle" });
    await gtkDialog("Choose a Folder");
    assert.equal(await pressUntilSettled(result, "Alt+Home", "Alt+S"), desktop.home);
  });

  await t.step("Escape cancels, and the owner takes clicks only afterwards", async () => {
    const result = openFileDialog(window, { native: true });
    await gtkDialog("Open File");
    clickAt(desktop, { x: 10, y: 350 });
    await desktop.display.sync();
    assert.equal(await pressUntilSettled(result, "Escape"), undefined);
    assert.deepEqual([clicks, app.windows.length], [0, 1]);
    clickAt(desktop, { x: 10, y: 350 });
    await waitFor(() => clicks === 1);
  });

  await t.step("it goes with its owner", async () => {
    const owner = new WidgetWindow(app, { width: 200, height: 200 });
    await waitFor(() => owner.focused);
    const result = openFileDialog(owner, { native: true });
    await gtkDialog("Open File");
    owner.dispose();
    assert.equal(await result, undefined);
    await gone();
  });

  async function finishInOurs(result) {
    await waitFor(() => app.windows.some((other) => other !== window && other.visible && other.focused));
    robot.press("Enter");
    assert.equal(await result, `${folder}/ours.txt`);
  }

  await t.step("the toolkit's dialog takes over from a frozen portal", async () => {
    portal.signal("SIGSTOP");
    await finishInOurs(saveFileDialog(window, { native: true, folder, name: "ours.txt" }));
    portal.signal("SIGCONT");
  });

  await t.step("and from one that dies meanwhile", async () => {
    const result = saveFileDialog(window, { native: true, folder, name: "ours.txt" });
    await gtkDialog("Save As");
    await portal[Symbol.asyncDispose]();
    await finishInOurs(result);
  });

  assert.deepEqual(errors, []);
});
