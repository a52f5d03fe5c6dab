import assert from "node:assert/strict";
import { openFileDialog, saveFileDialog } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { scratchFolder } from "../support/scratch.js";
import { frontDialog, openOwner, outcome } from "./support.js";

const filters = [
  { name: "PNG", extensions: ["png"] },
  { name: "JPEG", extensions: ["jpg", "jpeg"] },
  { name: "Archive", extensions: ["*.tar.gz"] },
  { name: "All", extensions: ["*"] },
];

Deno.test("names in the file dialogs", async (t) => {
  await using ui = await TestApp.start();
  using root = scratchFolder();
  const folder = Deno.realPathSync(root.path);
  Deno.mkdirSync(`${folder}/my work/inner`, { recursive: true });
  Deno.writeTextFileSync(`${folder}/my work/é 100%.png`, "");
  Deno.symlinkSync("my work/inner", `${folder}/link`);
  const { window } = await openOwner(ui);

  /** Each string is typed, and each array holds hotkeys. */
  async function answer(show, options, ...parts) {
    const path = show(window, { folder, filters, ...options });
    await frontDialog(ui);
    for (const part of parts) await (typeof part === "string" ? ui.type(part) : ui.press(...part));
    await ui.press("Enter");
    return (await outcome(ui, path)).slice(folder.length + 1);
  }
  const save = (name, ...parts) => answer(saveFileDialog, { name }, ...parts);

  await t.step("typing over the suggested name keeps its extension, once", async () => {
    assert.equal(await save("Untitled.png", "cat"), "cat.png");
    assert.equal(await save("Untitled.png", "cat.png"), "cat.png");
    assert.equal(await save("old.tar.gz", "new"), "new.tar.gz");
    assert.equal(await save(".profile", "new"), "new");
    assert.equal(await save("Untitled.png", ["Ctrl+A"], "cat"), "cat");
  });

  await t.step("another file type changes the extension, unless the name fits it", async () => {
    assert.equal(await save("Untitled.png", ["Tab", "Down"]), "Untitled.jpg");
    assert.equal(await save("Untitled.png", "cat", ["Tab", "Down", "Down", "Up"]), "cat.jpg");
    assert.equal(await save("a.JPEG", ["Tab", "Down"]), "a.JPEG");
    assert.equal(await save("version 1.2", ["Tab", "Down"]), "version 1.2.jpg");
    assert.equal(await save("a.png", ["Tab", "End"]), "a.png");
  });

  await t.step("a file URL, pasted or typed, is a path, and a final line end adds nothing", async () => {
    await ui.app.clipboard.writeText(`file://${folder}/my%20work/n%C3%A9w.jpg\r\n`);
    assert.equal(await save("Untitled.png", ["Ctrl+V"]), "my work/néw.jpg");
    await ui.app.clipboard.writeText("notes.txt\n");
    assert.equal(await save("", ["Ctrl+V"]), "notes.txt");
    const url = `file://localhost${folder}/my%20work/%C3%A9%20100%25.png`;
    assert.equal(await answer(openFileDialog, {}, url), "my work/é 100%.png");
  });

  await t.step("a folder with .. after a link is the one that the system means", async () => {
    assert.equal(await answer(saveFileDialog, { folder: `${folder}/link/..`, name: "a" }), "my work/a");
  });

  await t.step("showing hidden files keeps the selection", async () => {
    const path = openFileDialog(window, { folder: `${folder}/my work` });
    await frontDialog(ui);
    await ui.press("Down", "End", "Ctrl+H");
    assert.equal(ui.find("grid", "Files").selectedItem.name, "é 100%.png");
    await ui.press("Escape");
    await outcome(ui, path);
  });
});
