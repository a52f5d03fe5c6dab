import assert from "node:assert/strict";
import { BackgroundFiles, copyFileAttributes } from "../../mod.ts";
import { mustRun } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";

Deno.test("BackgroundFiles gives and throws what Deno does", async () => {
  using folder = scratchFolder();
  using files = new BackgroundFiles();
  const path = `${folder.path}/a`;
  const file = await files.open(path, { read: true, write: true, createNew: true, mode: 0o600 });
  assert.equal(await file.write(new TextEncoder().encode("..some text").subarray(2)), 9);
  await file.truncate(7);
  await file.seek(5, Deno.SeekMode.Start);
  const room = new Uint8Array(4);
  assert.deepEqual([await file.read(room), await file.read(room), [...room]], [2, null, [116, 101, 0, 0]]);
  file.close();
  await assert.rejects(file.sync(), Deno.errors.BadResource);
  await files.rename(path, `${path}2`);
  assert.deepEqual(await files.readFile(`${path}2`), Deno.readFileSync(`${path}2`));
  assert.deepEqual(await files.stat(`${path}2`), Deno.statSync(`${path}2`));
  assert.deepEqual(await Array.fromAsync(files.readDir(folder.path), ({ name, isFile }) => [name, isFile]), [[
    "a2",
    true,
  ]]);
  await assert.rejects(files.open(path), Deno.errors.NotFound);
  await assert.rejects(files.mkdir(`${path}2`), Deno.errors.AlreadyExists);
  await assert.rejects(files.stat(7), /Cannot use the path 7: it must be a string/);
  await assert.rejects(copyFileAttributes(path, `${path}2`), Deno.errors.NotFound);
});

Deno.test("a folder that is kept busy holds up no other, and disposing ends what waits", async () => {
  using busy = scratchFolder();
  using other = scratchFolder();
  await mustRun("mkfifo", [`${busy.path}/pipe`]);
  // Open at both ends, so that a read waits until the test is over.
  using _ends = Deno.openSync(`${busy.path}/pipe`, { read: true, write: true });
  const files = new BackgroundFiles();
  const endless = files.readFile(`${busy.path}/pipe`);
  await files.mkdir(`${other.path}/made`);
  files.dispose();
  await assert.rejects(endless, /has been disposed/);
  await assert.rejects(files.stat("/"), /has been disposed/);
});
