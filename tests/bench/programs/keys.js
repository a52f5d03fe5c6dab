// Typing and paging in the editors.
import { interleave, pause } from "./probe.js";
import { EDITORS, row, setting } from "./setting.js";

/** The first keys after starting, before V8 has optimised anything. */
export const KEYS = 60;

export default async function (displayName) {
  using small = setting(displayName);
  await small.warmUp(EDITORS.ours);
  const { key, memory } = await interleave(Object.keys(EDITORS), 5, async (name) => {
    await using editor = await small.open(EDITORS[name]);
    await pause(500);
    return { memory: editor.megabytes(), key: await editor.time("type", KEYS) };
  });

  using long = setting(displayName, 1e6);
  const { page } = await interleave(["ours", "Tk"], 3, async (name) => {
    await using editor = await long.open(EDITORS[name]);
    await pause(500);
    return { page: await editor.time("page", KEYS) };
  });
  return [
    row("A key, small file", "ms", key, ["Tk", "floor", "GTK"], 1.5),
    row("Page Down in a long file", "ms", page, ["Tk"], 1),
    row("Memory, small file", "MB", memory, ["floor", "Tk", "GTK"], 2),
  ];
}
