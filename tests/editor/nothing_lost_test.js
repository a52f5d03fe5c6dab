import assert from "node:assert/strict";
import { Desk, waitFor } from "./session.js";

const UNSAVED = "Unsaved Changes";
const RESCUED = "Rescued Text";

async function succeeds(command, ...args) {
  try {
    return (await new Deno.Command(command, { args }).output()).success;
  } catch {
    return false;
  }
}

Deno.test("saving", async (t) => {
  await using desk = await Desk.start();

  await t.step("replaces a file in one step, and keeps its mode and its links", async () => {
    for (const name of ["script", "target", "shared"]) desk.write(name, "old");
    Deno.chmodSync(desk.path("script"), 0o751);
    Deno.symlinkSync("target", desk.path("soft"));
    Deno.linkSync(desk.path("shared"), desk.path("hard"));
    using before = Deno.openSync(desk.path("script"));
    const editor = await desk.open(["script", "soft", "hard"]);
    for (let tab = 0; tab < 3; tab++) editor.keys("not ", ["Ctrl+S", "Ctrl+Tab"]);
    await editor.finish(["Ctrl+Q"]);
    assert.deepEqual(["script", "target", "shared"].map((name) => desk.read(name)), Array(3).fill("not old"));
    assert.equal(before.statSync().size, 3, "a reader of the old file still has it whole");
    assert.equal(Deno.statSync(desk.path("script")).mode & 0o777, 0o751);
    assert.ok(Deno.lstatSync(desk.path("soft")).isSymlink);
    const names = [...Deno.readDirSync(desk.folder)].map(({ name }) => name).sort();
    assert.deepEqual(names, ["hard", "script", "shared", "soft", "state", "target"], "no other file is left");
  });

  await t.step("what is typed straight after a save is still unsaved, and saves in a row end well", async () => {
    const editor = await desk.open([desk.write("race", "")]);
    editor.keys("a", ["Ctrl+S"], "b", ["Ctrl+Q"]);
    await editor.answer(UNSAVED, "Escape");
    assert.equal(desk.read("race"), "a");
    await editor.shows("*race");
    for (const digit of "0123456789") editor.keys(digit, ["Ctrl+S"]);
    await editor.finish(["Ctrl+Q"]);
    assert.equal(desk.read("race"), "ab0123456789");
  });

  await t.step("a file that changed on disk is overwritten only if the user says so", async () => {
    const editor = await desk.open([desk.write("shared.txt", "old")]);
    desk.write("shared.txt", "theirs");
    editor.keys("my ", ["Ctrl+S"]);
    await editor.answer("File Changed", "Enter");
    await editor.shows("*shared.txt");
    assert.equal(desk.read("shared.txt"), "theirs");
    editor.keys(["Ctrl+S"]);
    await editor.answer("File Changed", "Alt+O");
    await editor.finish(["Ctrl+Q"]);
    assert.equal(desk.read("shared.txt"), "my old");
  });

  await t.step("so is a read-only file", async () => {
    Deno.chmodSync(desk.path(desk.write("locked", "old")), 0o444);
    const editor = await desk.open(["locked"]);
    editor.keys("not ", ["Ctrl+S"]);
    await editor.dialog("Read-Only File");
    assert.equal(desk.read("locked"), "old");
    await editor.finish(["Alt+O", "Ctrl+Q"]);
    assert.equal(desk.read("locked"), "not old");
  });

  await t.step("a character that the encoding lacks leads to a question", async () => {
    const bytes = Uint8Array.of(0x63, 0x61, 0x66, 0xe9, 0x0a);
    const editor = await desk.open([desk.write("latin", bytes)]);
    editor.keys("λ", ["Ctrl+S"]);
    await editor.answer("Encoding", "Enter");
    await editor.shows("*latin");
    assert.deepEqual(Deno.readFileSync(desk.path("latin")), bytes);
    editor.keys(["Ctrl+S"]);
    await editor.answer("Encoding", "Alt+S");
    await editor.finish(["Ctrl+Q"]);
    assert.equal(desk.read("latin"), "λcafé\n");
  });

  /** Has a save fail, by itself and on quitting, and then saves the text elsewhere. */
  async function failToSave(editor, name, readOld) {
    const old = readOld();
    editor.keys("not ", ["Ctrl+S"]);
    await editor.answer("Not Saved", "Enter");
    await editor.shows(`*${name}`);
    editor.keys(["Ctrl+Q"]);
    await editor.answer(UNSAVED, "Enter");
    await editor.answer("Not Saved", "Enter");
    await editor.shows(`*${name}`);
    assert.equal(readOld(), old);
    editor.keys(["Ctrl+Shift+End", "Delete", "Ctrl+S"]);
  }

  await t.step("a full disk leaves the old file whole and the tab modified", async () => {
    const disk = desk.path("disk");
    const old = "x".repeat(40_000);
    Deno.mkdirSync(disk);
    const mounted = await succeeds("mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", disk);
    let editor;
    try {
      editor = await desk.open([desk.write("disk/full", old)]);
      // Where nothing can be mounted, a limit stands in. It must not be there while Deno writes its own caches.
      const limit = (bytes) => mounted || succeeds("prlimit", `--pid=${editor.pid}`, `--fsize=${bytes}:`);
      assert.ok(await limit(16_384));
      await failToSave(editor, "full", () => desk.read("disk/full"));
      assert.ok(await limit("unlimited"));
      await editor.finish(["Ctrl+Q"]);
      assert.equal(desk.read("disk/full"), "not ", "what fits is saved");
      assert.equal([...Deno.readDirSync(disk)].length, 1);
    } finally {
      await editor?.kill("SIGKILL");
      if (mounted) await succeeds("umount", disk);
    }
  });

  // Root may write anywhere, unless it gives up the right to.
  const before = Deno.uid() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : [];
  await t.step({
    name: "so does a lack of permission, and the text can be saved elsewhere",
    ignore: before.length > 0 && !await succeeds(...before, "true"),
    async fn() {
      Deno.mkdirSync(desk.path("closed"), { mode: 0o555 });
      const editor = await desk.open(["closed/new"], { before });
      await failToSave(editor, "new", () => [...Deno.readDirSync(desk.path("closed"))].length);
      await editor.answer("Not Saved", "Alt+A");
      await editor.dialog("Save As");
      editor.keys(["Ctrl+A"], `${desk.path("elsewhere")}\n`);
      await editor.shows("elsewhere");
      await editor.finish(["Ctrl+Q"]);
      assert.equal(desk.read("elsewhere"), "not ");
    },
  });
});

Deno.test("closing a modified tab or the window asks", async () => {
  await using desk = await Desk.start({ windowManager: true });
  const editor = await desk.open(["a", "b", "c"].map((name) => desk.write(name, "old")));
  editor.keys("1", ["Ctrl+Tab"], "2", ["Ctrl+Tab"], "3", ["Ctrl+W"]);
  await editor.answer(UNSAVED, "Escape");
  await editor.shows("*c");
  editor.keys(["Ctrl+W"]);
  await editor.answer(UNSAVED, "Alt+D");
  await editor.shows("*b");

  editor.keys(["Ctrl+N"], "untitled", ["Ctrl+W"]);
  await editor.answer(UNSAVED, "Enter");
  await editor.answer("Save As", "Escape");
  await editor.shows("*Untitled");
  editor.keys(["Ctrl+W"]);
  await editor.answer(UNSAVED, "Alt+D");
  await editor.shows("*b");

  // A Discard counts for nothing once the closing is cancelled. Alt+F4 is the window manager's own way to close.
  // It does not queue behind the other keys, so a new tab shows that they are through.
  editor.keys(["Ctrl+Q", "Alt+D", "Escape", "Ctrl+N"]);
  await editor.shows("Untitled 2");
  await desk.display.sync();
  editor.keys(["Alt+F4"]);
  await editor.answer(UNSAVED, "Enter");
  await waitFor(() => desk.read("a") === "1old");
  await editor.dialog(UNSAVED);
  await editor.finish(["Alt+D"]);
  assert.deepEqual(["a", "b", "c"].map((name) => desk.read(name)), ["1old", "old", "old"]);
});

Deno.test("rescues", async (t) => {
  await using desk = await Desk.start();

  async function interrupt(end, files = ["file"]) {
    const editor = await desk.open(files);
    editor.keys("new ", ["Ctrl+N"]);
    await editor.shows(files.length > 0 ? "Untitled" : "Untitled 2");
    return end(editor);
  }

  for (const [signal, exitCode] of [["SIGTERM", 143], ["SIGHUP", 129], ["SIGINT", 130]]) {
    await t.step(`${signal} writes one, which stays until its text is saved`, async () => {
      desk.write("file", "old");
      const { code, stderr } = await interrupt((editor) => editor.kill(signal));
      assert.equal(code, exitCode);
      assert.equal(Deno.readTextFileSync(/ is in (.*)/.exec(stderr)[1]), "new old");
      assert.equal(desk.read("file"), "old");
      const editor = await desk.open(["file"], { dialog: RESCUED });
      editor.keys(["Enter"]);
      await editor.shows("*file");
      assert.deepEqual(desk.rescues(), ["new old"]);
      await editor.finish(["Ctrl+S", "Ctrl+Q"]);
      assert.deepEqual([desk.read("file"), desk.rescues()], ["new old", []]);
    });
  }

  await t.step("a lost X server writes one for untitled text, which stays until it is discarded", async () => {
    const { code, stderr } = await interrupt((editor) => desk.endDisplay().then(() => editor.ended()), []);
    await desk.newDisplay();
    assert.equal(code, 1);
    assert.match(stderr, /the X server has gone.*\n.*"Untitled" is in /);

    let editor = await desk.open([], { dialog: RESCUED });
    await editor.finish(["Escape", "Ctrl+Q"]);
    assert.deepEqual(desk.rescues(), ["new "]);

    editor = await desk.open(["file"], { dialog: RESCUED });
    editor.keys(["Enter"], "re");
    await editor.shows("*Untitled");
    editor.keys(["Ctrl+Q"]);
    await editor.dialog(UNSAVED);
    await editor.kill("SIGTERM");
    assert.deepEqual(desk.rescues(), ["renew "]);

    editor = await desk.open([], { dialog: RESCUED });
    await editor.finish(["Enter", "Ctrl+Q", "Alt+D"]);
    assert.deepEqual(desk.rescues(), []);
  });

  await t.step("signals in the middle of a save tear no file and lose no text", async () => {
    const old = "a line of a file that is written in place\n".repeat(500_000);
    Deno.linkSync(desk.path(desk.write("linked", old)), desk.path("link"));
    const editor = await desk.open(["linked"]);
    editor.keys("new ", ["Ctrl+S"]);
    await waitFor(() =>
      [...Deno.readDirSync(desk.folder)].some(({ name }) => name.endsWith(".before-save")) ||
      Deno.statSync(desk.path("link")).size !== old.length
    );
    const [{ code }] = await Promise.all([editor.kill("SIGTERM"), editor.kill("SIGHUP")]);
    assert.ok([129, 143].includes(code));
    assert.deepEqual([...Deno.readDirSync(desk.folder)].filter(({ name }) => name.endsWith(".before-save")), []);
    assert.ok([old, `new ${old}`].includes(desk.read("link")));
    assert.ok([desk.read("link"), ...desk.rescues()].includes(`new ${old}`));
    Deno.removeSync(desk.path("state"), { recursive: true });
  });

  await t.step("one that is declined is deleted", async () => {
    desk.write("file", "old");
    await interrupt((editor) => editor.kill("SIGTERM"));
    const editor = await desk.open(["file"], { dialog: RESCUED });
    await editor.finish(["Alt+D", "Ctrl+Q"]);
    assert.deepEqual([desk.read("file"), desk.rescues()], ["old", []]);
  });
});
