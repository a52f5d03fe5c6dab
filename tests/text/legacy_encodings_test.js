import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { TextBuffer, TextSearch } from "../../mod.ts";
import { iconv, SAMPLES } from "./legacy_texts.js";

const saved = (buffer) => Buffer.concat([...buffer.snapshot().encode()]);
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const latin1 = (text) => Buffer.from(text, "latin1");
const MULTI_BYTE = ["shift_jis", "euc-jp", "iso-2022-jp", "euc-kr", "gbk", "gb18030", "big5"];

function inBlocks(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

Deno.test("every encoding reads what iconv wrote, and writes what iconv writes", async () => {
  assert.equal(SAMPLES.length, 35);
  for (const { encoding, iconvName, text } of SAMPLES) {
    const long = `${text}\r\n`.repeat(500);
    const bytes = await iconv(long, "UTF-8", iconvName);
    const buffer = TextBuffer.fromBytes(inBlocks(bytes, 4099), { encoding });
    await buffer.loaded;
    assert.ok(buffer.slice() === long, encoding);
    assert.deepEqual([buffer.lineCount, buffer.format], [501, { encoding, bom: false }]);
    const typed = new TextBuffer(long);
    typed.format = { encoding, bom: true };
    assert.ok(saved(typed).equals(bytes), encoding);
  }
});

Deno.test("every character of the East Asian encodings is written so that iconv or TextDecoder reads it back", async () => {
  for (const encoding of MULTI_BYTE.filter((name) => name !== "iso-2022-jp")) {
    const pairs = Array.from({ length: 0x7e00 }, (_, at) => [0x81 + (at >> 8), at & 0xff, 10]).flat();
    const lines = new TextDecoder(encoding).decode(Uint8Array.from(pairs)).split("\n");
    const text = lines.filter((line) => !line.includes("\ufffd")).join("");
    const buffer = new TextBuffer(text.replace(/[Êê]\p{M}/gu, ""));
    buffer.format = { encoding, bom: false };
    assert.ok(buffer.length > 7000 && new TextDecoder(encoding).decode(saved(buffer)) === buffer.slice(), encoding);
  }
  const rare = new TextBuffer("ĉ\ufffdก😀𠀋");
  rare.format = { encoding: "gb18030", bom: false };
  const bytes = await iconv(rare.slice(), "UTF-8", "GB18030");
  assert.deepEqual(saved(rare), bytes);
  assert.equal(TextBuffer.fromBytes(bytes, { encoding: "gb18030" }).slice(), rare.slice());
});

Deno.test("a character with two spellings keeps the one it had, through edits beside it, undo and Replace All", async () => {
  for (
    const [encoding, first, second, character] of [
      ["shift_jis", "8790", "81e0", "≒"],
      ["shift_jis", "eee0", "fbfc", "髙"],
      ["big5", "a2cc", "a451", "十"],
      ["big5", "8862", "8862", "Ê\u0304"],
      ["gbk", "a2e3", "80", "€"],
      ["gb18030", "80", "a2e3", "€"],
      ["euc-jp", "adf0", "a2e2", "≒"],
    ]
  ) {
    const buffer = TextBuffer.fromBytes(hex(`61 ${first} 61 ${second}`), { encoding });
    assert.equal(buffer.slice(), `a${character}a${character}`);
    buffer.replace(1, 1 + character.length, "");
    buffer.undo();
    buffer.replace(1 + character.length, 1 + character.length, "c");
    buffer.replace(1, 1, "b");
    await new TextSearch(buffer, "a").replaceAll("d");
    buffer.replace(0, 0, character);
    assert.deepEqual(saved(buffer), hex(`${second} 64 62 ${first} 63 64 ${second}`), encoding);
  }
});

Deno.test("ISO-2022-JP keeps old escape sequences, and stays readable when they are edited", async () => {
  const bytes = latin1("\x1b$@F|K\\\x1b(J \\5\r\n\x1b$@8l\x1b(J\r\n");
  const buffer = TextBuffer.fromBytes(bytes, { encoding: "iso-2022-jp" });
  assert.equal(buffer.slice(), "日本 ¥5\r\n語\r\n");
  buffer.replace(5, 5, "0");
  assert.deepEqual(saved(buffer), latin1("\x1b$@F|K\\\x1b(J \\50\r\n\x1b$@8l\x1b(J\r\n"));
  buffer.replace(0, 1, "\\");
  buffer.replace(4, 4, "円");
  buffer.replace(buffer.length, buffer.length, "終");
  assert.equal((await iconv(saved(buffer), "ISO-2022-JP", "UTF-8")).toString(), "\\本 ¥円50\r\n語\r\n終");
});

Deno.test("any bytes in any legacy encoding are saved as they were, and an edit changes only its own", () => {
  const fragment = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("\r\n", "\r", "\x1b(B", "\x1b(J", "\x1b(I", "\x1b$@", "\x1b$B", "F|", "-p").map(latin1),
    fc.constantFrom("8790", "ed40", "8862", "8fb0a1", "81308130", "90308130", "8431a437", "a3a0").map(hex),
  );
  const file = fc.tuple(fc.array(fragment, { maxLength: 30 }), fc.oneof(fc.constant(1), fc.nat(400)))
    .map(([fragments, times]) => Buffer.concat(Array(times).fill(Buffer.concat(fragments))));
  const encodings = fc.constantFrom(...MULTI_BYTE, "iso-2022-jp", "windows-1253", "iso-8859-6", "x-user-defined");
  const property = fc.property(
    file,
    encodings,
    fc.integer({ min: 5, max: 5000 }),
    fc.nat(),
    (bytes, encoding, size, at) => {
      const buffer = TextBuffer.fromBytes(inBlocks(bytes, size), { encoding });
      assert.ok(saved(buffer).equals(bytes));
      const text = buffer.slice();
      assert.equal(text, TextBuffer.fromBytes(bytes, { encoding }).slice());
      assert.equal(buffer.lineCount, text.split(/\r\n?|\n/).length);
      const line = at % buffer.lineCount;
      buffer.replace(buffer.lineStart(line), buffer.lineStart(line), "x");
      if (encoding !== "iso-2022-jp") {
        const lines = bytes.toString("latin1").split(/(?<=\n|\r(?!\n))/);
        assert.equal(saved(buffer).toString("latin1"), lines.toSpliced(line, 0, "x").join(""));
      }
      buffer.undo();
      buffer.replace(buffer.lineStart(line), buffer.lineEnd(line), "");
      buffer.undo();
      assert.ok(saved(buffer).equals(bytes));
    },
  );
  fc.assert(property, { seed: 14, numRuns: 400 });
});

Deno.test("a character that a legacy encoding lacks is named, and so is a wrong name", async () => {
  for (const encoding of ["koi8-r", "shift_jis", "iso-2022-jp", "gbk", "big5", "euc-kr"]) {
    const buffer = TextBuffer.fromBytes(latin1("a\nb"), { encoding });
    buffer.replace(3, 3, "😀");
    await assert.rejects(buffer.snapshot().verify(), { character: "😀", encoding, line: 1, column: 1 });
  }
  assert.equal(TextBuffer.fromBytes([], { encoding: "Shift_JIS" }).format.encoding, "shift_jis");
  assert.throws(() => TextBuffer.fromBytes([], { encoding: "latin2" }), /"latin2": it must be .*"iso-8859-2"/);
  assert.throws(() => TextBuffer.fromBytes([], { encoding: "replacement" }), TypeError);
});

Deno.test("a load waits for its source to read ahead, and fails if that does", async () => {
  const block = latin1("0123456789abcde\n".repeat(16 * 1024));
  const ready = [block];
  let fetched = 1;
  function* blocks() {
    for (let count = 0; count < 4; count++) yield ready.shift();
  }
  async function readAhead() {
    if (ready.length > 0) return;
    await new Promise((resolve) => setTimeout(resolve));
    fetched++;
    ready.push(block);
  }
  const buffer = TextBuffer.fromBytes(blocks(), { readAhead });
  await buffer.loaded;
  assert.deepEqual([buffer.length, fetched >= 4], [4 * block.length, true]);
  const failed = TextBuffer.fromBytes([block, block], { readAhead: () => Promise.reject(new Error("bad sector")) });
  await assert.rejects(failed.loaded, /bad sector/);
  assert.equal(failed.snapshot().complete, false);
});
