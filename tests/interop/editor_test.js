import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { Child } from "../app/support.js";
import { Desk, waitFor } from "../editor/session.js";
import { mustRun } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { iconv, TEXTS } from "../text/legacy_texts.js";
import { Desktop } from "./support/desktop.js";

const STALLING_MOUNT = `${import.meta.dirname}/stalling_mount.py`;

for (const windowManager of ["xfwm4", "i3"]) {
  Deno.test(`the editor from end to end, under ${windowManager}`, async (t) => {
    await using desktop = await Desktop.start({ windowManager, width: 1000, height: 720 });
    await using desk = await Desk.on(desktop.display);

    await t.step("1,000 characters with no delay are saved exactly, by hotkey and by menu", async () => {
      const typed = `  if (a) { "Quick" 'brown' [fox] <jumps>\n\tover_the ~lazy~ dog; 0123456789!?\n`.repeat(14).slice(
        0,
        1000,
      );
      const editor = await desk.open([desk.write("a.ts", "the end\n")]);
      await editor.finish(typed, ["Ctrl+S"], "!", ["Alt+F", "S", "Ctrl+Q"]);
      assert.equal(desk.read("a.ts"), `${typed}!the end\n`);
    });

    await t.step("keys typed ahead of dialogs and the find bar reach them in order", async () => {
      const editor = await desk.open([desk.write("ahead.txt", "one\ntwo\nthree\n")]);
      editor.keys(["Ctrl+G"], "2:2\nX", ["Ctrl+F"], "three", ["Escape"], "3", ["Ctrl+S"]);
      editor.keys(["Ctrl+N"], "fresh", ["Ctrl+S"], "fresh.txt\n");
      await editor.shows("fresh.txt");
      await editor.finish(["Ctrl+Q"]);
      assert.deepEqual([desk.read("ahead.txt"), desk.read("fresh.txt")], ["one\ntXwo\n3\n", "fresh"]);
    });

    await t.step("a file is opened by the dialog, converted, and closed with a question", async () => {
      desk.write("letter", await iconv(TEXTS.russian, "UTF-8", "koi8-r"));
      const editor = await desk.open([]);
      await editor.choose("Ctrl+O", "Open Files", "letter\n");
      await editor.shows("letter");
      editor.keys(["Alt+F", "E", "Home", "Enter"]);
      await editor.answer("Encoding", "Alt+V");
      await editor.shows("*letter");
      editor.keys(["Ctrl+Q"]);
      await editor.answer("Unsaved Changes", "Escape");
      await editor.shows("*letter");
      editor.keys("> ", ["Ctrl+Q"]);
      await editor.dialog("Unsaved Changes");
      await editor.finish(["Enter"]);
      assert.equal(desk.read("letter"), `> ${TEXTS.russian}`);
    });

    await t.step("text is rescued, and offered again", async () => {
      let editor = await desk.open([desk.write("kept", "old")]);
      editor.keys("!");
      await editor.shows("*kept");
      await editor.kill("SIGTERM");
      editor = await desk.open(["kept"], { dialog: "Rescued Text" });
      editor.keys(["Enter"]);
      await editor.shows("*kept");
      await editor.finish(["Ctrl+S", "Ctrl+Q"]);
      assert.equal(desk.read("kept"), "!old");
    });
  });
}

/** Why no FUSE file system can be mounted here, as in most containers, or undefined if one can. */
async function whyNoFuse() {
  using folder = scratchFolder();
  const paths = ["far", "mount"].map((name) => `${folder.path}/${name}`);
  for (const path of paths) Deno.mkdirSync(path);
  await using server = new Child("/usr/bin/python3", [STALLING_MOUNT, ...paths, `${folder.path}/stall`]);
  try {
    await server.line(/mounted/);
  } catch {
    // Any other failure, such as a missing package, is left for the test to report.
    return /^fuse(rmount3?)?: .*/m.exec(server.errors)?.[0];
  }
  await mustRun("fusermount", ["-uz", paths[1]]);
}

const noFuse = await whyNoFuse();
if (noFuse) console.log(`The test of a stalled mount is skipped, because /dev/fuse cannot be used here (${noFuse})`);

Deno.test("a mount that stops answering freezes neither the editor nor its dialogs", { ignore: !!noFuse }, async () => {
  await using desktop = await Desktop.start({ windowManager: false, width: 1000, height: 720 });
  await using desk = await Desk.on(desktop.display);
  for (const name of ["far", "mount", "near"]) Deno.mkdirSync(desk.path(name));
  desk.write("far/notes", "old");
  const server = desktop.spawn("/usr/bin/python3", [
    STALLING_MOUNT,
    ...["far", "mount", "stall"].map((name) => desk.path(name)),
  ]);
  await server.line(/mounted/);
  try {
    const editor = await desk.open(["mount/notes"]);
    desk.write("stall", "");
    editor.keys("not ", ["Ctrl+S"]);
    await server.line(/holding/);
    editor.keys(["Ctrl+O"]);
    await editor.answer("Open Files", "Escape");
    await editor.shows("*notes");
    editor.keys(["Ctrl+N"], "near");
    await editor.choose("Ctrl+S", "Save As", `${desk.path("near/file")}\n`);
    await editor.shows("file");
    assert.deepEqual([desk.read("near/file"), desk.read("far/notes")], ["near", "old"]);
    Deno.removeSync(desk.path("stall"));
    await waitFor(() => desk.read("far/notes") === "not old");
    await editor.finish(["Ctrl+Q"]);
  } finally {
    rmSync(desk.path("stall"), { force: true });
    await desktop.run("fusermount", "-uz", desk.path("mount"));
  }
});
