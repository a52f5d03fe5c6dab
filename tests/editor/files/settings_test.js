import assert from "node:assert/strict";
import { Settings } from "../../../examples/editor/files/settings.ts";
import { scratch } from "./scratch.js";

const DEFAULTS = { fontSize: undefined, wrap: false, lineNumbers: true, theme: undefined, recent: [] };

async function load(folder) {
  const settings = new Settings(folder.path);
  await settings.loaded;
  return settings;
}

Deno.test("settings of version 1 keep opening", async () => {
  using folder = scratch();
  Deno.copyFileSync(
    new URL("../fixtures/settings_1/settings.json.stored", import.meta.url),
    `${folder.path}/settings.json`,
  );
  assert.deepEqual((await load(folder)).values, {
    fontSize: 14,
    wrap: true,
    lineNumbers: false,
    theme: "dark",
    recent: ["/x11wb-absent/notes.txt", "/x11wb-absent/older.txt"],
  });
});

Deno.test("a damaged file gives the defaults, and is mended by the next change", async () => {
  using folder = scratch();
  const nonsense = '{"version":1,"fontSize":1e9,"wrap":"yes","theme":7,"recent":[3,"relative"]}';
  for (const text of ["", '{"version":1,"wr', "null", "[1]", "\0\0\0", nonsense]) {
    folder.write("settings.json", text);
    const settings = await load(folder);
    assert.deepEqual(settings.values, DEFAULTS);
    settings.set({ wrap: true });
    await settings.written;
    assert.deepEqual([(await load(folder)).values, folder.list()], [{ ...DEFAULTS, wrap: true }, ["settings.json"]]);
  }
});

Deno.test("a later version's file is understood as far as it can be, and left as it is", async () => {
  using folder = scratch();
  const text = '{"version":2,"wrap":true,"recent":{"pinned":[]}}';
  folder.write("settings.json", text);
  const settings = await load(folder);
  settings.remember("/a");
  await settings.written;
  assert.deepEqual([settings.values, folder.read("settings.json")], [
    { ...DEFAULTS, wrap: true, recent: ["/a"] },
    text,
  ]);
});

Deno.test("two editors keep each other's changes, and fields that they do not know", async () => {
  using folder = scratch();
  folder.write("settings.json", '{"version":1,"spelling":"on","recent":["/old"]}');
  const first = new Settings(folder.path);
  const second = await load(folder);
  first.remember("/first");
  first.set({ fontSize: 20 });
  await first.written;
  assert.deepEqual(first.values.recent, ["/first", "/old"]);
  second.remember("/second");
  await second.written;
  const { spelling, fontSize, recent } = JSON.parse(folder.read("settings.json"));
  assert.deepEqual([spelling, fontSize, recent], ["on", 20, ["/second", "/first", "/old"]]);
});
