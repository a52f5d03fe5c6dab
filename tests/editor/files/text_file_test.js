import assert from "node:assert/strict";
import { FileError } from "../../../examples/editor/files/file_error.ts";
import { LARGEST_FILE } from "../../../examples/editor/files/read_file.ts";
import { TextFile } from "../../../examples/editor/files/text_file.ts";
import { TextBuffer } from "../../../mod.ts";
import { mustRun } from "../../support/programs.js";
import { iconv } from "../../text/legacy_texts.js";
import { runChild, scratch } from "./scratch.js";

async function edited(path, text = "new ") {
  const file = await TextFile.open(path);
  file.buffer.replace(0, 0, text);
  return file;
}

Deno.test("what is no text file is refused with the reason", async () => {
  using folder = scratch();
  new Deno.Command("mkfifo", { args: [`${folder.path}/pipe`] }).outputSync();
  Deno.truncateSync(folder.write("huge", ""), LARGEST_FILE + 1);
  Deno.symlinkSync("loop", `${folder.path}/loop`);
  await assert.rejects(TextFile.open(folder.path), /it is a folder/);
  await assert.rejects(TextFile.open("/dev/null"), /it is a device/);
  await assert.rejects(TextFile.open(`${folder.path}/pipe`), /it is a named pipe/);
  await assert.rejects(TextFile.open(`${folder.path}/huge`), { reason: "tooLarge", message: /limit is 1 GB/ });
  await assert.rejects(TextFile.open(`${folder.path}/huge/x`), /not a folder/);
  await assert.rejects(TextFile.open(`${folder.path}/loop`), /symbolic links/);
});

Deno.test("a missing path is a new file, and one that appears is not overwritten unasked", async () => {
  using folder = scratch();
  const file = await edited(`${folder.path}/a`);
  assert.deepEqual([folder.list(), file.name, await file.checkDisk()], [[], "a", "unchanged"]);
  folder.write("a", "theirs");
  await assert.rejects(file.save(), { reason: "changed", message: /created/ });
  await file.save({ overwrite: true });
  assert.deepEqual([folder.read("a"), folder.list(), file.buffer.modified], ["new ", ["a"], false]);
  await assert.rejects((await edited(`${folder.path}/no/a`)).save(), /its folder does not exist/);
});

Deno.test("a change on disk is noticed, before a save and during one", async () => {
  using folder = scratch();
  const file = await edited(folder.write("a", "old"), "x".repeat(2 << 20));
  await assert.rejects(file.save({ onProgress: () => folder.write("a", "theirs") }), { reason: "changed" });
  await assert.rejects(file.save(), { reason: "changed" });
  assert.deepEqual([folder.read("a"), folder.list(), await file.checkDisk()], ["theirs", ["a"], "changed"]);
  Deno.removeSync(file.path);
  assert.equal(await file.checkDisk(), "missing");
  await Promise.all([file.save(), file.save()]);
  assert.equal(await file.checkDisk(), "unchanged");
});

Deno.test("a change on disk between a refused rename and the write in place stays noticed", async () => {
  using folder = scratch();
  const file = await edited(folder.write("a", "old"));
  const { rename } = Deno;
  // As for a file that is a mount point.
  Deno.rename = () => {
    folder.write("a", "theirs");
    throw new Deno.errors.Busy();
  };
  await assert.rejects(file.save().finally(() => Deno.rename = rename), { reason: "changed" });
  await assert.rejects(file.save(), { reason: "changed" });
  assert.equal(folder.read("a"), "theirs");
});

Deno.test("a save replaces the file whole and keeps mode, owner and symbolic links", async () => {
  using folder = scratch();
  const path = folder.write("n".repeat(255), "old");
  if (Deno.uid() === 0) Deno.chownSync(path, 1234, 5678);
  Deno.chmodSync(path, 0o4750);
  Deno.symlinkSync("n".repeat(255), `${folder.path}/link`);
  Deno.symlinkSync("target", `${folder.path}/dangling`);
  const before = Deno.statSync(path);
  await (await edited(`${folder.path}/link`)).save();
  await (await edited(`${folder.path}/dangling`)).save();
  const after = Deno.statSync(path);
  assert.deepEqual([after.mode, after.uid, after.gid], [before.mode, before.uid, before.gid]);
  assert.notEqual(after.ino, before.ino);
  assert.deepEqual([Deno.readTextFileSync(path), folder.read("target")], ["new old", "new "]);
  assert.equal(Deno.readLinkSync(`${folder.path}/dangling`), "target");
});

Deno.test("hard links stay linked", async () => {
  using folder = scratch();
  Deno.linkSync(folder.write("a", "old text"), `${folder.path}/b`);
  const file = await TextFile.open(`${folder.path}/a`);
  file.buffer.replace(0, 4, "");
  await file.save();
  assert.deepEqual([folder.read("b"), folder.list(), await file.checkDisk()], ["text", ["a", "b"], "unchanged"]);
});

Deno.test("a read-only file, another file and an unfit character each need a decision", async () => {
  using folder = scratch();
  const file = await edited(folder.write("a", "old", 0o444), "語");
  await assert.rejects(file.save(), { reason: "readOnly" });
  await assert.rejects(file.save({ path: folder.write("b", "other") }), { reason: "exists" });
  file.buffer.format = { encoding: "windows-1252", bom: false };
  await assert.rejects(file.save({ replaceReadOnly: true }), { name: "UnencodableError" });
  assert.deepEqual([folder.read("a"), folder.read("b"), file.name], ["old", "other", "a"]);
  file.buffer.format = { encoding: "utf-8", bom: false };
  await file.save({ replaceReadOnly: true });
  assert.deepEqual([folder.read("a"), Deno.statSync(file.path).mode & 0o777], ["語old", 0o444]);
  await file.save({ path: `${folder.path}/c` });
  assert.deepEqual([folder.read("c"), file.name], ["語old", "c"]);
});

Deno.test("a save waits for the load, and later edits leave the buffer modified", async () => {
  using folder = scratch();
  const text = "línea\r\n".repeat(400_000);
  const file = await edited(folder.write("a", text));
  assert.ok(file.buffer.loading);
  await file.save({ onProgress: () => file.buffer.replace(0, 0, "!") });
  assert.ok(folder.read("a") === `new ${text}` && file.buffer.modified);
});

Deno.test("a file that was read in part is not saved over the whole", async () => {
  using folder = scratch();
  const file = await edited(folder.write("a", "x".repeat(2 << 20)));
  file[Symbol.dispose]();
  await assert.rejects(file.save({ overwrite: true }), { reason: "incomplete" });
  await file.save({ path: `${folder.path}/b` });
  assert.equal(folder.read("b"), file.buffer.slice());
  await assert.rejects(new TextFile(new TextBuffer("untitled")).save(), TypeError);
});

Deno.test("a write that fails leaves the old file and no litter", async () => {
  for (const linked of [false, true]) {
    using folder = scratch();
    Deno.chmodSync(folder.path, 0o777);
    const path = folder.write("a", "old", 0o666);
    if (linked) Deno.linkSync(path, `${folder.path}/b`);
    else if (Deno.uid() === 0) Deno.chownSync(path, 65534, 65534);
    const { reason, message, modified, disk } = await runChild(["save", path, "9000"], { sizeLimit: 4096 });
    assert.deepEqual([reason, modified, disk], ["noSpace", true, "unchanged"]);
    assert.match(message, /larger than the system allows/);
    assert.deepEqual([folder.read("a"), folder.list()], ["old", linked ? ["a", "b"] : ["a"]]);
  }
});

Deno.test("in an unwritable folder, a writable file is saved and a new one is refused", async () => {
  using folder = scratch();
  using state = scratch();
  const path = folder.write("a", "old", 0o666);
  const env = { XDG_STATE_HOME: state.path, TMPDIR: state.path };
  Deno.chmodSync(folder.path, 0o555);
  Deno.chmodSync(state.path, 0o777);
  assert.equal((await runChild(["save", path, "1"], { env })).modified, false);
  assert.match((await runChild(["save", `${path}2`, "1"], { env })).message, /you do not have permission/);
  assert.deepEqual([folder.read("a"), folder.list(), state.list("x11wb-editor")], ["xold", ["a"], []]);
});

Deno.test("another user's writable file keeps its owner", async () => {
  using folder = scratch();
  Deno.chmodSync(folder.path, 0o777);
  const path = folder.write("a", "old", 0o666);
  await runChild(["save", path, "1"]);
  assert.deepEqual([folder.read("a"), folder.list(), Deno.statSync(path).uid], ["xold", ["a"], Deno.uid()]);
});

Deno.test("a full disk is put in plain words", async () => {
  using full = await Deno.open("/dev/full", { write: true });
  const error = await full.write(new Uint8Array(1)).catch((error) => FileError.from("save it", error));
  assert.deepEqual([error.reason, error.message], ["noSpace", "Cannot save it: the disk is full."]);
});

const attributesOf = async (path) =>
  await mustRun("getfattr", ["--absolute-names", "-d", "-m", "-", "-e", "hex", path]);
const rightsOf = (path) => mustRun("getfacl", ["-np", path]);

Deno.test("a save keeps the access control list and extended attributes, and still replaces the file whole", async () => {
  using folder = scratch();
  const path = folder.write("a", "old", 0o600);
  await mustRun("setfacl", ["-m", "u:1234:rw", path]);
  await mustRun("setfattr", ["-n", "user.note", "-v", "0x00ff00", path]);
  await mustRun("setfattr", ["-n", "user.empty", path]);
  const before = [await rightsOf(path), await attributesOf(path)];
  const { ino } = Deno.statSync(path);
  assert.match(before[0], /user:1234:rw-\ngroup::---/);
  await (await edited(path)).save();
  assert.deepEqual([await rightsOf(path), await attributesOf(path), folder.read("a")], [...before, "new old"]);
  assert.notEqual(Deno.statSync(path).ino, ino);
});

Deno.test("a save does not let in those whom the folder gives new files to", async () => {
  using folder = scratch();
  const path = folder.write("a", "old", 0o640);
  await mustRun("setfacl", ["-d", "-m", "u:1234:rw", folder.path]);
  const before = await rightsOf(path);
  await (await edited(path)).save();
  assert.equal(await rightsOf(path), before);
});

Deno.test({
  name: "what only root can give a new file is kept by writing in place, or else the save is refused",
  ignore: Deno.uid() !== 0,
  async fn() {
    using folder = scratch();
    Deno.chmodSync(folder.path, 0o777);
    const labelled = folder.write("labelled", "old");
    Deno.chownSync(labelled, 65534, 65534);
    await mustRun("setfattr", ["-n", "security.label", "-v", "secret", labelled]);
    const before = await attributesOf(labelled);
    await runChild(["save", labelled, "1"]);
    assert.deepEqual([folder.read("labelled"), await attributesOf(labelled)], ["xold", before]);

    const grouped = folder.write("grouped", "old", 0o440);
    Deno.chownSync(grouped, 65534, 5678);
    assert.match((await runChild(["overwrite", grouped, "1"])).message, /its group cannot be kept/);
    assert.deepEqual([folder.read("grouped"), folder.list()], ["old", ["grouped", "labelled"]]);
  },
});

Deno.test("Korean that half passes for UTF-8 is guessed, and UTF-8 with a stray byte is not", async () => {
  using folder = scratch();
  const korean = "홍차 치킨 호환 캐시";
  const stray = Uint8Array.of(...new TextEncoder().encode("Привет, мир"), 0xe9, 0x61);
  Deno.writeFileSync(`${folder.path}/korean`, await iconv(korean, "UTF-8", "euc-kr"));
  Deno.writeFileSync(`${folder.path}/stray`, stray);
  using legacy = await TextFile.open(`${folder.path}/korean`);
  using unicode = await TextFile.open(`${folder.path}/stray`);
  assert.deepEqual([legacy.buffer.slice(), legacy.guessed], [korean, true]);
  assert.deepEqual([unicode.buffer.format.encoding, unicode.guessed], ["utf-8", false]);
});
