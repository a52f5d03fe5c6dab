import assert from "node:assert/strict";
import { checkColor, contrastRatio, formatColor, mixColors, parseColor } from "../../src/base/color.ts";

Deno.test("every name in X11's list has its colour, unless CSS gives the name another", async () => {
  const css = { gray: 0x808080, grey: 0x808080, green: 0x008000, maroon: 0x800000, purple: 0x800080 };
  const lines = [
    ...(await Deno.readTextFile("/usr/share/X11/rgb.txt")).matchAll(/^\s*(\d+)\s+(\d+)\s+(\d+)\s+(.+)$/gm),
  ];
  assert.ok(lines.length > 700);
  for (const [, red, green, blue, name] of lines) {
    if (name !== "DebianRed") assert.equal(parseColor(name), css[name] ?? (red << 16 | green << 8 | blue), name);
  }
  assert.equal(parseColor("RebeccaPurple"), 0x663399);
  assert.equal(parseColor("lime"), 0x00ff00);
});

Deno.test("hex colours of every length are read", () => {
  for (const text of ["#1aF", " #11aaff ", "#111aaafff", "#1100aa80ffff", "rgb:1/aa/fff", "RGB:1111/a/f"]) {
    assert.equal(parseColor(text), 0x11aaff, text);
  }
  assert.equal(formatColor(0xaff), "#000aff");
});

Deno.test("what is not a colour is refused", () => {
  for (const text of ["", "#12", "#12345", "#ggg", "rgb:1/2", "gray101", "red5", "constructor"]) {
    assert.throws(() => parseColor(text), SyntaxError, text);
  }
  for (const value of [-1, 0x1000000, 1.5, NaN]) assert.throws(() => checkColor(value), RangeError);
  for (const value of [undefined, null, 1n, {}]) assert.throws(() => checkColor(value), TypeError);
  assert.throws(() => mixColors(0, 0, 1.1), RangeError);
});

Deno.test("colours mix by channel, and contrast is WCAG's", () => {
  assert.equal(mixColors("red", 0x0000ff, 0.25), 0xbf0040);
  assert.equal(contrastRatio("black", "white").toFixed(2), "21.00");
  assert.equal(contrastRatio("white", "#767676").toFixed(2), "4.54");
});
