import assert from "node:assert/strict";
import { Font } from "../../src/font/font.ts";
import { setTextRendering } from "../../src/font/rendering.ts";
import { createCanvas } from "../../src/graphics/canvas.ts";
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { compileC, mustRun, runOn } from "../support/programs.js";
import { assertSamePixels, openServer } from "./support.js";

const TEXT = "Hamburgefonstiv 0123 Wg";

/** Each of the desktop's settings, and the same in the words of a fontconfig name. */
const SETTINGS = [
  [{ antialias: true, hinting: true, hintStyle: "hintslight", rgba: "none" }, "hintstyle=1:rgba=none"],
  [{ antialias: false, hintStyle: "hintfull" }, "antialias=false:hintstyle=3"],
  [{ hinting: false, hintStyle: "hintfull" }, "hinting=false:rgba=none"],
  [{ hintStyle: "hintfull" }, "hintstyle=3:rgba=none"],
  [{ hintStyle: "hintslight", rgba: "rgb" }, "hintstyle=1:rgba=rgb"],
  [{ hintStyle: "hintslight", rgba: "bgr" }, "hintstyle=1:rgba=bgr"],
  [{ hintStyle: "3", rgba: "vrgb" }, "hintstyle=3:rgba=vrgb"],
  [{ hintStyle: "hintslight", rgba: "rgb", lcdFilter: "lcdlight" }, "hintstyle=1:rgba=rgb:lcdfilter=2"],
];

function drawOnCanvas(connection, gc) {
  using canvas = createCanvas(connection, 300, 30);
  canvas.drawString(gc, 5, 20, TEXT);
  return canvas.readImage();
}

function drawOnImage(gc) {
  const image = new Image(300, 30);
  image.drawString(gc, 5, 20, TEXT);
  return image;
}

function restoringSettings() {
  return { [Symbol.dispose]: () => setTextRendering({}) };
}

Deno.test("a font that is in use follows each change of the desktop's settings, as plain Xft draws them", async () => {
  await using server = await openServer();
  using _ = restoringSettings();
  const flags = (await mustRun("pkg-config", ["--cflags", "--libs", "xft", "x11"])).trim().split(/\s+/);
  const peer = compileC(`${import.meta.dirname}/fixtures/xft_text.c`, ...flags);
  const gc = new GC({ foreground: 0xffffff, font: new Font("DejaVu Sans-12") });
  const looks = new Set();
  for (const [settings, properties] of SETTINGS) {
    assert.equal(setTextRendering(settings), true);
    assert.equal(setTextRendering({ ...settings }), false);
    const printed = await runOn(server.display, peer, `DejaVu Sans:pixelsize=16:${properties}`, TEXT);
    const expected = new Image(300, 30, { data: Uint32Array.from(printed.trim().split("\n")) });
    const drawn = drawOnCanvas(server.connection, gc);
    assertSamePixels(drawn, expected, properties);
    if (!/rgba=v?(rgb|bgr)/.test(properties)) assertSamePixels(drawOnImage(gc), expected, `image: ${properties}`, 16);
    looks.add(String(drawn.data));
  }
  assert.equal(looks.size, SETTINGS.length);
});

Deno.test("a font's name outranks the desktop, and unknown words change nothing", () => {
  using _ = restoringSettings();
  const isSmooth = (font) => new Set(drawOnImage(new GC({ foreground: 0xffffff, font })).data).size > 2;
  assert.equal(setTextRendering({ hintStyle: "x:antialias=false", rgba: "", lcdFilter: "9" }), false);
  setTextRendering({ antialias: false });
  assert.deepEqual([isSmooth("DejaVu Sans-12"), isSmooth("DejaVu Sans-12:antialias=true")], [false, true]);
});
