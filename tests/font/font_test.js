import assert from "node:assert/strict";
import fc from "fast-check";
import { directionOf } from "../../src/font/direction.ts";
import { Font, typesetterOf } from "../../src/font/font.ts";
import { mustRun } from "../support/programs.js";

const font = new Font("DejaVu Sans-15");
const ink = (text, using = font) =>
  typesetterOf(using).rasterize(text).map(({ coverage, colors }) => `${coverage ?? colors}`);
const boundaries = (text) => [...[...new Intl.Segmenter().segment(text)].map(({ index }) => index), text.length];

Deno.test("names are parsed, changed and written back", () => {
  const parts = ({ name, family, size, bold, italic }) => [name, family, size, bold, italic];
  assert.deepEqual(parts(Font.default), ["sans-serif-10", "sans-serif", 10, false, false]);
  assert.deepEqual(parts(new Font("A\\-B\\:C-9.5:bold")), ["A-B\\:C-9.5:bold", "A-B:C", 9.5, true, false]);
  assert.deepEqual(parts(new Font(":family=X:pixelsize=16:slant=100")), ["X-12:slant=100", "X", 12, false, true]);
  assert.equal(new Font("X:light:hinting=false").with({ bold: true, size: 8 }).name, "X-8:hinting=false:bold");
  assert.equal(new Font("X:style=Bold Italic").with({ bold: false }).name, "X-10:italic");
  assert.equal(font.with({ family: "Font-3" }).family, "Font-3");
  assert.equal(font.with({ size: 15 }), font);
  assert.equal(font.with({ scale: 2 }).with({ italic: true }).scale, 2);
  assert.notDeepEqual(ink("a", font.with({ bold: true })), ink("a"));
  assert.notDeepEqual(ink("a", font.with({ italic: true })), ink("a"));
  assert.deepEqual(ink("a", new Font("No Such Family,DejaVu Sans-15")), ink("a"));
  assert.deepEqual(ink("a", new Font("DejaVu Sans-7.5", { scale: 2 })), ink("a"));
});

Deno.test("bad arguments are refused by name", () => {
  assert.throws(() => new Font(12), /TypeError.*the font 12/);
  assert.throws(() => new Font("a\0"), TypeError);
  for (const name of ["A-0", "A--3", "A-5000", "A:size=big"]) assert.throws(() => new Font(name), /RangeError.*size/);
  assert.throws(() => new Font("A", { scale: NaN }), /RangeError.*the scale NaN/);
  assert.throws(() => font.with({ bold: "yes" }), /TypeError.*bold to "yes"/);
  assert.throws(() => font.measure(null), /TypeError.*the text null/);
  assert.throws(() => font.layout("a").caretX(NaN), RangeError);
  assert.throws(() => new Font("A:weight=wide open").height, /SyntaxError.*does not accept/);
});

Deno.test("families are those that fc-list knows", async () => {
  const listed = new Set((await mustRun("fc-list", ["--format", "%{family[0]}\n"])).trim().split("\n"));
  assert.deepEqual(new Set(Font.families()), listed);
});

Deno.test("metrics are those of the font's tables", () => {
  // DejaVu Sans Mono has 2048 units to the em: 1901 above the baseline, 483 below, and 1233 to a character.
  const mono = new Font("DejaVu Sans Mono-75");
  assert.deepEqual([mono.ascent, mono.descent, mono.height, mono.averageWidth], [93, 24, 117, 60]);
  assert.equal(mono.measure("iW.\t"), 240);
  assert.equal(mono.measure("\0\n\x7f\u200b\ufeff"), 0);
  assert.deepEqual(ink("\ud800"), ink("\ufffd"));
});

Deno.test("missing characters come from other fonts, and emoji in colour at the font's size", () => {
  const box = ink("\u{10ffff}");
  for (const text of ["日", "한", "क", "ก"]) assert.notDeepEqual(ink(text), box);
  for (const size of [9, 30, 150]) {
    const [emoji] = typesetterOf(font.with({ size })).rasterize("😀");
    const em = size * 4 / 3;
    assert.ok(emoji.height > em && emoji.height < 1.3 * em, `${emoji.height} at ${em}`);
    const cheek = emoji.colors[Math.floor(emoji.height / 2) * emoji.width + (emoji.width >> 2)];
    assert.ok(cheek >>> 24 > 250 && (cheek >> 16 & 255) > 150 && (cheek & 255) < 100, "a yellow face");
  }
  assert.ok(typesetterOf(font).rasterize("❤")[0].coverage);
  assert.ok(typesetterOf(font).rasterize("❤\ufe0f")[0].colors);
  assert.ok(typesetterOf(font).rasterize("😀\ufe0e")[0].coverage);
});

Deno.test("scripts are shaped", () => {
  // Unicode has a character for each joined form: final, medial and initial beh, from left to right.
  assert.deepEqual(ink("ببب"), [...ink("\ufe90"), ...ink("\ufe92"), ...ink("\ufe91")]);
  assert.deepEqual(ink("אב"), [...ink("ב"), ...ink("א")]);
  assert.deepEqual(ink("א(ב"), [...ink("ב"), ...ink(")"), ...ink("א")]);
  assert.deepEqual(ink("e\u0301"), ink("é"));
  assert.deepEqual(ink("कि").slice(1), ink("क"), "the vowel goes before its consonant");
  assert.equal(ink("क्ष").length, 1);
  for (const text of ["👨‍👩‍👧", "🇯🇵", "👍🏽", "1\ufe0f\u20e3", "🏴󠁧󠁢󠁳󠁣󠁴󠁿"]) {
    assert.equal(ink(text).length, 1, text);
    assert.equal(font.measure(text), font.measure("😀"), text);
  }
  const places = (text) => typesetterOf(font).rasterize(text).map(({ x }) => x).slice(0, 10);
  assert.deepEqual(
    places("AVATAR fiji e\u0301"),
    places("AVATAR fiji"),
    "shaping leaves the plain text beside it alone",
  );
});

Deno.test("carets and selections follow mixed directions", () => {
  const width = (text) => font.measure(text);
  const layout = font.layout("ab אבג cd");
  const left = width("ab ");
  const right = left + width("אבג");
  assert.deepEqual([3, 4, 5, 6].map((at) => layout.caretX(at)), [left, right - width("א"), left + width("ג"), right]);
  assert.deepEqual(layout.ranges(4, 1), [
    { x: width("a"), width: width("b ") },
    { x: right - width("א"), width: width("א") },
  ]);
  assert.deepEqual(layout.ranges(0, 99), [{ x: 0, width: layout.width }]);
  assert.deepEqual(layout.ranges(2, 2), []);
  const hebrew = font.layout("אב 12");
  assert.deepEqual([hebrew.caretX(0), hebrew.caretX(5), hebrew.offsetAt(-Infinity)], [hebrew.width, 0, 5]);
});

Deno.test("layouts agree with measuring, and stop only between graphemes", () => {
  const pieces = ["a", "W", " ", "é", "e\u0301", "日", "😀", "👨‍👩‍👧", "🇯🇵", "א", "ب", "لا", "कि", "1", "(", "𝐀"];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
      const text = parts.join("");
      const layout = font.layout(text);
      const stops = boundaries(text);
      assert.equal(layout.width, font.measure(text));
      for (const stop of stops) assert.equal(layout.caretX(layout.offsetAt(layout.caretX(stop))), layout.caretX(stop));
      for (let x = -5; x < layout.width + 5; x += 3) assert.ok(stops.includes(layout.offsetAt(x)));
      const selected = stops.slice(1).flatMap((stop, i) => layout.ranges(stops[i], stop));
      assert.equal(selected.reduce((sum, { width }) => sum + width, 0), layout.width);
      for (const { x, width } of typesetterOf(font).rasterize(text)) {
        assert.ok(x > -12 && x + width < layout.width + 12);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("every character on the fast path is a grapheme of its own, and none runs right to left", async () => {
  const { isPlain } = await import("../../src/font/shaping.ts");
  const complex =
    /[\p{M}\p{Grapheme_Extend}\p{Emoji_Modifier}\p{RI}\p{sc=Arab}\p{sc=Hebr}\p{sc=Deva}\p{sc=Thai}\u200d]/u;
  for (let code = 0; code <= 0x10ffff; code++) {
    if (isPlain(code) && complex.test(String.fromCodePoint(code))) assert.fail(code.toString(16));
  }
});

Deno.test("truncate fits the width without splitting a grapheme", () => {
  assert.equal(font.truncate("Hello", font.measure("Hello")), "Hello");
  assert.equal(font.truncate("Hello world", font.measure("Hello …")), "Hello…");
  assert.equal(font.truncate("Hello", 2), "");
  for (const text of ["👨‍👩‍👧🇯🇵e\u0301e\u0301 and more", "مرحبا بالعالم"]) {
    for (let width = font.measure("…"); width < font.measure(text); width += 3) {
      const short = font.truncate(text, width);
      assert.ok(font.measure(short) <= width && short.endsWith("…") && boundaries(text).includes(short.length - 1));
    }
  }
});

Deno.test("any name and any text are harmless", () => {
  const unit = fc.oneof(fc.nat(0x2100), fc.nat(0xffff), fc.nat(0x10ffff)).map((code) => String.fromCodePoint(code));
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 20 }), (text) => {
      const layout = font.layout(text);
      assert.ok(Number.isInteger(layout.width) && layout.caretX(text.length >> 1) <= layout.width);
      typesetterOf(font).rasterize(text);
    }),
    { seed: 2, numRuns: 300 },
  );
  const words = ["sans", "-", "12", ":", "\\", ",", "=", "bold", "weight", "matrix=9 0 0 9", "lang", "[1 2]", "é", " "];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...words) }), (name) => {
      let named;
      try {
        named = new Font(name);
        typesetterOf(named).rasterize("a");
      } catch (error) {
        return /^(Range|Syntax)Error: Cannot/.test(String(error));
      }
      return new Font(named.name).name === named.name;
    }),
    { seed: 3, numRuns: 200 },
  );
});

Deno.test("very long text is measured whole, and rasterized only where visible", () => {
  for (const [piece, count] of [["word ", 400_000], ["(שלום) ", 20_000], ["👨‍👩‍👧", 10_000]]) {
    const text = piece.repeat(count);
    assert.equal(font.measure(text), font.measure(piece) * count);
    const glyphs = typesetterOf(font).rasterize(text, { x: 70_000, y: -20, width: 100, height: 30 });
    assert.ok(glyphs.length > 2 && glyphs.length < 20, `${glyphs.length}`);
  }
  assert.ok(font.measure("a" + "\u0301".repeat(20_000)) > 0);
});

Deno.test("plain text loads no shaper, and without one other text still shows in order", async () => {
  const base = new URL("../../", import.meta.url);
  const script = `
    import { Font, typesetterOf } from "${base}src/font/font.ts";
    const { dlopen } = Deno;
    const asked = [];
    Deno.dlopen = (file, symbols) => {
      if (!/harfbuzz|fribidi/.test(file)) return dlopen(file, symbols);
      asked.push(file);
      throw new Error("not installed");
    };
    const font = new Font("DejaVu Sans-15");
    const ink = (text) => typesetterOf(font).rasterize(text).map((glyph) => glyph.coverage).join();
    font.layout("Plain, naïve 日本語 😀");
    console.log(JSON.stringify([asked.length, ink("אב") === ink("ב") + "," + ink("א"), font.measure("e\\u0301") > 0, asked.length > 0]));`;
  assert.equal((await mustRun(Deno.execPath(), ["eval", script])).trim(), "[0,true,true,true]");
});

Deno.test("a text's direction is that of its first letter or mark outside an isolate", () => {
  const cases = [
    ["abc אב", "ltr"],
    ["12 (אב) abc", "rtl"],
    ["١٢ 日本", "ltr"],
    ["\u200fabc", "rtl"],
    ["\u200eאב", "ltr"],
    ["\u2066abc\u2069 ب", "rtl"],
    ["12 … 😀", undefined],
    ["", undefined],
  ];
  assert.deepEqual(cases.map(([text]) => [text, directionOf(text)]), cases);
});

Deno.test("a leading mark gives a line its direction, and takes no room", () => {
  assert.deepEqual(ink("\u200fab!"), ink("!ab"));
  assert.deepEqual(ink("\u200eאב!"), [...ink("אב"), ...ink("!")]);
  const layout = font.layout("\u200fab!");
  assert.deepEqual([layout.width, layout.caretX(1), layout.caretX(4)], [font.measure("ab!"), font.measure("ab!"), 0]);
});

Deno.test("the letters of a right-to-left ligature share it from the right", () => {
  const layout = font.layout("لا");
  const middle = Math.round(layout.width / 2);
  assert.equal(ink("لا").length, 1);
  assert.deepEqual(layout.ranges(0, 1), [{ x: middle, width: layout.width - middle }]);
  assert.equal(layout.caretX(1), middle);
});
