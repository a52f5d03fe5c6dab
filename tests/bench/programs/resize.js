// Resizing the gallery, beside a like window in GTK.
import { interleave, launch, pause } from "./probe.js";
import { DENO, MEASURED, row, setting } from "./setting.js";

const GALLERIES = { ours: [...DENO, `${MEASURED}/gallery.js`], GTK: ["/usr/bin/python3", `${MEASURED}/gallery.py`] };

export default async function (displayName) {
  using home = setting(displayName);
  const { step } = await interleave(Object.keys(GALLERIES), 3, async (name) => {
    await using gallery = await launch({ ...home.env, ANY_WINDOW: "1" }, GALLERIES[name]);
    await pause(1500);
    return { step: await gallery.time("resize", 40) };
  });
  return [row("A step of resizing the gallery", "ms", step, ["GTK"], 1)];
}
