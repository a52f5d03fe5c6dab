// The editor's window in the test's own process, where its widgets can be looked at.
import assert from "node:assert/strict";
import { EditorWindow } from "../../examples/editor/editor_window.ts";
import { useDisk } from "../../examples/editor/files/paths.ts";
import { Settings } from "../../examples/editor/files/settings.ts";
import { reload } from "../../examples/editor/questions.ts";
import { Image } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { assertAllInside, frontDialog } from "../dialogs/support.js";
import { iconv, TEXTS } from "../text/legacy_texts.js";
import { scratch } from "./files/scratch.js";

/** Starts the editor with its settings in a folder. */
async function startEditor(ui, folder, paths) {
  const window = new EditorWindow(ui.app, new Image(1, 1), new Settings(folder.path));
  await window.open(paths);
  window.resize(500, 440);
  window.visible = true;
  await ui.waitFor(() => window.focused);
  return window;
}

Deno.test("in a tile 500 pixels wide, all of the editor is in sight and has a name", async () => {
  await using ui = await TestApp.start({ width: 500, height: 480 });
  using folder = scratch();
  Deno.writeFileSync(`${folder.path}/letter`, await iconv(TEXTS.russian, "UTF-8", "koi8-r"));
  const window = await startEditor(ui, folder, [`${folder.path}/letter`]);
  const check = async (shown) => {
    await ui.idle();
    assertAllInside(ui, shown);
    assert.deepEqual(ui.accessibilityProblems(), []);
  };
  await ui.waitFor(() => ui.findAll("alert", "The encoding is a guess: Cyrillic (KOI8-R).")[0]);
  assert.match(window.status, /KOI8-R \(guess\)/);
  await ui.press("Ctrl+H");
  await ui.waitFor(() => ui.findAll("button", "Replace All")[0]);
  await ui.type("(");
  await ui.press("Alt+G");
  await check(window);
  assert.ok(ui.find("textbox", "Find").bounds.width >= 180);

  await ui.press("Alt+O");
  const chooser = await frontDialog(ui);
  await check(chooser);
  const preview = ui.find("textbox", "Preview");
  assert.equal(preview.text, TEXTS.russian);
  await ui.press("Up");
  assert.match(preview.text, /^уЕЗПДОС/);
  await ui.press("Escape");

  await ui.waitFor(() => window.focused);
  await ui.press("Alt+F", "E", "Home", "Enter");
  await check(await frontDialog(ui));
  assert.equal(ui.find("textbox", "Preview").text, TEXTS.russian);
  await ui.press("Escape");
  await ui.click(ui.find("button", "Keep"));
  await ui.waitFor(() => ui.findAll("button", "Keep").length === 0 && !window.status.includes("guess"));
  assert.ok(!window.current.modified);
  folder.write("letter", "theirs");
  await ui.waitFor(() => window.current.checkDisk().then(() => window.status === "Changed on disk by another program"));
  await window.settings.written;
});

Deno.test("a long file that turns out late not to be Unicode is guessed too", async () => {
  await using ui = await TestApp.start();
  using folder = scratch();
  const text = "plain\n".repeat(300_000) + TEXTS.japanese;
  Deno.writeFileSync(`${folder.path}/log`, await iconv(text, "UTF-8", "shift_jis"));
  const window = await startEditor(ui, folder, [`${folder.path}/log`]);
  await ui.waitFor(() => ui.findAll("alert", /Shift-JIS/)[0]);
  assert.ok(window.current.editor.text === text);
  await window.settings.written;
});

Deno.test("what is typed while a slow reload reads the file is not thrown away", async () => {
  await using ui = await TestApp.start();
  using folder = scratch();
  const window = await startEditor(ui, folder, [folder.write("notes", "old")]);
  const reading = Promise.withResolvers();
  const answer = Promise.withResolvers();
  const readFile = (path) => {
    reading.resolve();
    return answer.promise.then(() => Deno.readFile(path));
  };
  useDisk({ ...Deno, readFile });
  try {
    const reloading = reload(window.current);
    await reading.promise;
    window.current.editor.insert("typed ");
    answer.resolve();
    await reloading;
  } finally {
    useDisk(Deno);
  }
  assert.equal(window.current.editor.text, "typed old");
  await window.settings.written;
});
