import assert from "node:assert/strict";
import {
  colorDialog,
  Dialog,
  folderDialog,
  fontDialog,
  inputBox,
  messageBox,
  openFileDialog,
  saveFileDialog,
  setWords,
  TextInput,
  Window,
} from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { filesUnder, ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { assertAllInside, frontDialog, openOwner, outcome } from "./support.js";

/** Shows each standard dialog in turn. The program's own texts all start with «. */
async function eachDialog(ui, look, owner = ui.app) {
  using folder = scratchFolder();
  const long = "« Some words that go on. ".repeat(40);
  const files = { folder: folder.path, filters: [{ name: "« Pictures of every kind", extensions: ["png"] }] };
  for (
    const [show, options] of [
      [messageBox, { title: "«", message: "« Save?", detail: long, buttons: ["discard", "cancel", "save"] }],
      [inputBox, { title: "«", message: long, validate: () => undefined }],
      [colorDialog, {}],
      [fontDialog, {}],
      [openFileDialog, files],
      [saveFileDialog, files],
      [folderDialog, files],
    ]
  ) {
    const answer = show(owner, options);
    const dialog = await frontDialog(ui, owner === ui.app ? 1 : 2);
    await ui.idle();
    await look(dialog);
    await ui.press("Escape");
    await outcome(ui, answer);
  }
}

for (const [width, height, windowManager] of [[640, 480, true], [480, 320, false], [480, 320, true]]) {
  const frames = windowManager ? " with its frame" : "";
  Deno.test(`every standard dialog fits a screen of ${width} by ${height}${frames}, and a screen reader can use it`, async () => {
    await using ui = await TestApp.start({ width, height, windowManager });
    // With no owner whose frame could be measured, a dialog leaves room for a thick one.
    const owner = windowManager && height < 480 ? new Window(ui.app, { width: 100, height: 100 }) : ui.app;
    if (owner !== ui.app) await ui.waitFor(() => owner.focused);
    await eachDialog(ui, (dialog) => {
      assertAllInside(ui, dialog);
      const pageScrolls = ui.findAll("scrollbar").some(({ parent }) => parent.content === dialog.content.parent);
      assert.ok(!pageScrolls, dialog.title);
      assert.deepEqual(ui.accessibilityProblems(), []);
    }, owner);
  });
}

Deno.test("every text of the dialogs can be replaced, and their results stay", async () => {
  await using ui = await TestApp.start();
  const source = filesUnder("src/dialogs").map((path) => Deno.readTextFileSync(ROOT + path)).join("");
  const english = Array.from(source.matchAll(/\bword\(\s*"([^"]+)"/g), ([, text]) => text);
  setWords(Object.fromEntries(english.map((text) => [text, `«${text}`])));
  try {
    await eachDialog(ui, (dialog) => {
      const roles = [
        "button",
        "checkbox",
        "columnheader",
        "combobox",
        "grid",
        "img",
        "label",
        "listbox",
        "slider",
        "textbox",
      ];
      const names = [dialog.title, ...roles.flatMap((role) => ui.findAll(role).map(({ name }) => name))];
      assert.deepEqual(names.filter((name) => !name.startsWith("«")), []);
    });
    const answer = messageBox(ui.app, { message: "Sure?", buttons: ["no", "yes"] });
    await frontDialog(ui, 1);
    await ui.click(ui.find("button", "«Yes"));
    assert.equal(await outcome(ui, answer), "yes");
  } finally {
    setWords({});
  }
});

Deno.test("the dialogs' own controls describe themselves, and can be worked through that", async () => {
  await using ui = await TestApp.start();
  const color = colorDialog(ui.app, { color: 0xdc2626 });
  await frontDialog(ui, 1);
  const { parts } = ui.accessibleInfo(ui.find("listbox", "Presets"));
  assert.deepEqual([parts.get(parts.active).name, parts.get(parts.active).selected], ["Red", true]);
  await ui.click(ui.find("option", "White"));
  const square = () => ui.accessibleInfo(ui.find("slider", "Saturation and brightness"));
  assert.equal(square().value.text, "Saturation 0%, brightness 100%");
  square().parts.get(0).value.set(100);
  ui.accessibleInfo(ui.find("slider", "Hue")).value.set(120);
  assert.equal(ui.accessibleInfo(ui.find("img", "Preview")).description, "#00ff00, was #dc2626");
  await ui.click(ui.find("button", "Select"));
  assert.equal(await outcome(ui, color), 0x00ff00);

  using root = scratchFolder();
  Deno.mkdirSync(`${root.path}/outer/inner`, { recursive: true });
  const folder = folderDialog(ui.app, { folder: `${root.path}/outer/inner` });
  await frontDialog(ui, 1);
  await ui.click(ui.find("link", "outer"));
  await ui.click(ui.find("button", "Select"));
  assert.equal(await outcome(ui, folder), `${root.path}/outer`);
});

Deno.test("a dialog's commands and buttons have hotkeys, Escape among them", async () => {
  await using ui = await TestApp.start();
  const { window } = await openOwner(ui);
  const ran = [];
  const dialog = new Dialog(window, {
    content: new TextInput(),
    commands: {
      test: { run: () => ran.push("test"), hotkey: "Ctrl+T" },
      stop: { run: () => ran.push("stop"), hotkey: "Escape", enabled: () => !ran.includes("stop") },
    },
    buttons: [{ label: "Test", command: "test" }, {
      label: "Help",
      command: { run: () => ran.push("help"), hotkey: "F1" },
    }],
  });
  await frontDialog(ui);
  await ui.press("Ctrl+T", "F1", "Escape");
  assert.deepEqual([ran, dialog.disposed], [["test", "help", "stop"], false]);
  await ui.press("Escape");
  assert.ok(dialog.disposed);
});
