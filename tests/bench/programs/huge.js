// The editors with a file of 100 MB.
import { KEYS } from "./keys.js";
import { interleave, pause } from "./probe.js";
import { EDITORS, row, setting } from "./setting.js";

export default async function (displayName) {
  using home = setting(displayName, 1e8);
  await home.warmUp(EDITORS.ours);
  const { start, key, memory } = await interleave(["ours", "Tk", "GTK"], 3, async (name) => {
    await using editor = await home.open(EDITORS[name]);
    await pause(3000);
    return {
      start: editor.start,
      key: await editor.time("type", name === "GTK" ? 10 : KEYS),
      memory: editor.megabytes(),
    };
  });
  return [
    row("Open 100 MB, until text shows", "ms", start, ["Tk", "GTK"], 0.25),
    row("A key, 100 MB file", "ms", key, ["Tk", "GTK"], 1.5),
    row("Memory, 100 MB file", "MB", memory, ["Tk", "GTK"], 0.55),
  ];
}
