import assert from "node:assert/strict";
import { discardRescue, findRescues, restoreRescue, writeRescue } from "../../../examples/editor/files/rescue.ts";
import { TextFile } from "../../../examples/editor/files/text_file.ts";
import { TextBuffer } from "../../../mod.ts";
import { runChild, scratch } from "./scratch.js";

Deno.test("rescues are plain and private, found by real path, and kept apart", async () => {
  using folder = scratch();
  const options = { folders: [`${folder.path}/state`] };
  const text = "line\r\n".repeat(300_000);
  const path = folder.write("a", text);
  Deno.symlinkSync("a", `${folder.path}/link`);
  const file = await TextFile.open(`${folder.path}/link`);
  file.buffer.replace(0, 0, "1");
  assert.ok(file.buffer.loading);
  const first = writeRescue(file, options);
  file.buffer.replace(0, 0, "2");
  writeRescue(file, options);
  assert.ok(Deno.readTextFileSync(first.path) === `1${text}`);
  assert.deepEqual([first.path, options.folders[0]].map((path) => Deno.statSync(path).mode & 0o777), [0o600, 0o700]);
  assert.deepEqual(
    await Promise.all([path, `${path}2`, undefined].map(async (path) => (await findRescues(path, options)).length)),
    [2, 0, 0],
  );
  await discardRescue(first);
  const restored = await restoreRescue((await findRescues(path, options))[0]);
  assert.ok(restored.buffer.modified);
  await restored.save();
  assert.ok(folder.read("a") === `21${text}`);
  await assert.rejects((await restoreRescue((await findRescues(path, options))[0])).save(), { reason: "changed" });
  assert.equal(folder.list("state").length, 2);
});

Deno.test("any text and format come back exactly", async () => {
  using folder = scratch();
  const options = { folders: [folder.path] };
  Deno.chmodSync(folder.path, 0o700);
  for (const encoding of ["utf-8", "utf-16be", "windows-1252", "koi8-r", "shift_jis", "iso-2022-jp"]) {
    for (const text of ["", "é\r", "\ufeff語\udcff", "\ud800 \udc00", "a\0b\0c\0"]) {
      const buffer = new TextBuffer(text);
      buffer.format = { encoding, bom: text.length % 2 === 0 };
      writeRescue(new TextFile(buffer), options);
      const [rescue] = await findRescues(undefined, options);
      const restored = await restoreRescue(rescue);
      assert.deepEqual([restored.buffer.slice(), restored.buffer.format, restored.path], [
        text,
        buffer.format,
        undefined,
      ]);
      await discardRescue(rescue);
    }
  }
});

Deno.test("a damaged record and an unknown field do no harm", async () => {
  using folder = scratch();
  Deno.chmodSync(folder.path, 0o700);
  folder.write("untitled-text.damaged.txt", "");
  folder.write("untitled-text.damaged.txt.json", "{");
  folder.write("0ee22b0d-a.abc.txt", "語");
  folder.write(
    "0ee22b0d-a.abc.txt.json",
    '{"rescue":1,"original":"/x11wb-absent/a","time":1,"complete":true,"later":0,' +
      '"format":{"encoding":"windows-1252","bom":false},"stored":{"encoding":"utf-8","bom":false}}',
  );
  const options = { folders: [folder.path] };
  const { buffer, path } = await restoreRescue((await findRescues("/x11wb-absent/a", options))[0]);
  assert.deepEqual([buffer.slice(), buffer.format.encoding, path], ["語", "windows-1252", "/x11wb-absent/a"]);
  assert.deepEqual(await findRescues(undefined, options), []);
});

Deno.test("a rescue goes to the state folder, or else to the fallback", async () => {
  using folder = scratch();
  Deno.chmodSync(folder.path, 0o777);
  const path = folder.write("a", "old");
  const env = { HOME: folder.path, XDG_STATE_HOME: "", TMPDIR: folder.path };
  const usual = await runChild(["rescue", path, "1"], { env });
  assert.ok(usual.rescues[0].startsWith(`${folder.path}/.local/state/x11wb-editor/`));
  const fallback = await runChild(["rescue", path, "2"], { env: { ...env, XDG_STATE_HOME: `${path}/not-a-folder` } });
  assert.ok(fallback.rescues[0].startsWith(`${folder.path}/x11wb-editor-`));
  assert.equal(Deno.readTextFileSync(fallback.rescues[0]), "xxold");
});

/** Copies the files of a fixture, whose names have an ending that keeps formatters off them. */
function unpack(fixture, folder) {
  const from = new URL(`../fixtures/${fixture}/`, import.meta.url);
  Deno.chmodSync(folder.path, 0o700);
  for (const { name } of Deno.readDirSync(from)) {
    Deno.copyFileSync(new URL(name, from), `${folder.path}/${name.replace(/\.stored$/, "")}`);
  }
  return async (path) => {
    const file = await restoreRescue((await findRescues(path, { folders: [folder.path] }))[0]);
    return [file.buffer.slice(), file.buffer.format.encoding, file.guessed, file.path, file.place?.version];
  };
}

Deno.test("the rescues that each version of the format wrote keep opening", async () => {
  using first = scratch();
  using second = scratch();
  const path = "/x11wb-absent/notes.txt";
  const version = "12:6:1700000000000";
  const restoreFirst = unpack("rescue_1", first);
  assert.deepEqual(await restoreFirst(path), ["λ café\r\n", "windows-1252", true, path, version]);
  assert.deepEqual(await restoreFirst(undefined), ["untitled 語\n", "utf-8", false, undefined, undefined]);
  assert.deepEqual(await unpack("rescue_2", second)(path), ["日本語\n", "shift_jis", true, path, version]);
});
