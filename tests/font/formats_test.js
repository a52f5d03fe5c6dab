import assert from "node:assert/strict";
import { mustRun } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { bitmapFont, colrV1Font, toWoff } from "./font_files.js";

const installed = async (family) => Deno.readFile(await mustRun("fc-match", ["--format", "%{file}", family]));
const DEJAVU = await installed("DejaVu Sans");

/** The width and glyph pixels of each text, in a process that has only the given font files. */
async function render(files, name, texts) {
  using folder = scratchFolder();
  const { path } = folder;
  await Deno.mkdir(`${path}/fonts`);
  for (const [file, bytes] of Object.entries(files)) await Deno.writeFile(`${path}/fonts/${file}`, bytes);
  const configuration = `<fontconfig><dir>${path}/fonts</dir><cachedir>${path}/cache</cachedir></fontconfig>`;
  await Deno.writeTextFile(`${path}/fonts.conf`, configuration);
  const env = { FONTCONFIG_FILE: `${path}/fonts.conf` };
  const listed = await mustRun("fc-list", ["--format", "%{file}\n"], { env });
  assert.equal(listed.trim().split("\n").length, Object.keys(files).length, "fontconfig reads every file");
  const script = `
    import { Font, typesetterOf } from "${ROOT}src/font/font.ts";
    const font = new Font(${JSON.stringify(name)});
    const ink = (text) => typesetterOf(font).rasterize(text).map((glyph) => String(glyph.coverage ?? "colour"));
    console.log(JSON.stringify(${
    JSON.stringify(texts)
  }.map((text) => ({ width: font.measure(text), ink: ink(text) }))));`;
  return JSON.parse(await mustRun(Deno.execPath(), ["eval", script], { env }));
}

Deno.test("a COLRv1 font, which FreeType cannot draw, gives way to one that it can", async () => {
  const colr = colrV1Font("Squares", [0x31, 0x20e3, 0x2764, 0xfe0f, 0x1f600, 0x1f9c0]);
  const files = { "dejavu.ttf": DEJAVU, "squares.ttf": colr };
  // DejaVu lacks the cheese, and shows its box.
  const texts = ["😀", "❤\ufe0f", "1\ufe0f\u20e3", "🧀"];
  const without = await render({ "dejavu.ttf": DEJAVU }, "DejaVu Sans-15", texts);
  assert.ok(without.every(({ ink }) => /[1-9]/.test(ink)));
  assert.deepEqual(await render(files, "DejaVu Sans-15", texts), without);
  const [face, cheese] = await render(files, "Squares-15", ["😀", "🧀"]);
  assert.deepEqual(face, without[0], "even when it is asked for");
  assert.match(String(cheese.ink), /[1-9]/);
  const withBitmaps = { ...files, "noto.ttf": await installed("Noto Color Emoji") };
  assert.deepEqual((await render(withBitmaps, "DejaVu Sans,Squares-15", ["😀"]))[0].ink, ["colour"]);
});

Deno.test("a WOFF font shapes as the same font does in TrueType", async () => {
  const texts = ["ببب", "\ufe90", "שָׁלוֹם", "x\u0301"];
  const woff = await render({ "dejavu.woff": toWoff(DEJAVU) }, "DejaVu Sans-15", texts);
  assert.deepEqual(woff, await render({ "dejavu.ttf": DEJAVU }, "DejaVu Sans-15", texts));
  assert.equal(woff[0].ink[0], woff[1].ink[0], "the last letter has its final form");
});

Deno.test("a PCF font shows shaped scripts in its own glyphs, joined and in order", async () => {
  using folder = scratchFolder();
  const source = bitmapFont("Bits", [0x3f, 0xe9, 0x5d0, 0x5d1, 0x628, 0xfe8f, 0xfe90, 0xfe91, 0xfe92]);
  await Deno.writeTextFile(`${folder.path}/bits.bdf`, source);
  await mustRun("bdftopcf", ["-o", "bits.pcf", "bits.bdf"], { cwd: folder.path });
  const files = { "bits.pcf": await Deno.readFile(`${folder.path}/bits.pcf`) };
  const codeOf = (ink) => parseInt(ink.split(",").map((coverage) => coverage > 0 ? 1 : 0).join(""), 2);
  const lines = await render(files, "Bits-12", ["אב", "ببب"]);
  assert.deepEqual(lines.map(({ width, ink }) => [width, ...ink.map(codeOf)]), [
    [34, 0x5d1, 0x5d0],
    [51, 0xfe90, 0xfe92, 0xfe91],
  ]);
});
