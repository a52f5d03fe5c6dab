import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { UnencodableError } from "../../src/text/encoding.ts";
import { TextBuffer } from "../../src/text/text_buffer.ts";

const seed = 8;
const saved = (buffer) => Buffer.concat([...buffer.snapshot().encode()]);
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const filler = "0123456789 abcdefghi\n".repeat(30_000);

function* blocksOf(bytes, sizes) {
  for (let start = 0, turn = 0; start < bytes.length;) {
    yield bytes.subarray(start, start += sizes[turn++ % sizes.length]);
  }
}

const blockSizes = fc.array(fc.oneof(fc.integer({ min: 5, max: 90 }), fc.integer({ min: 4000, max: 40_000 })), {
  minLength: 1,
});
const encodings = fc.constantFrom(undefined, "utf-8", "utf-16le", "utf-16be", "windows-1252");

Deno.test("any bytes are saved as they were, also once every chunk has been retyped", () => {
  const fragment = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("é", "語", "😀", "\r\n", "\ufeff", "\ufffd").chain((text) =>
      fc.constantFrom(Buffer.from(text), utf16(text), utf16(text).swap16())
    ),
    fc.constantFrom("\xed\xa0\x80", "\xc0\x80", "\xf4\x90\x80\x80", "\xf0\x9f\x98", "\x3d\xd8").map(latin1),
  );
  const file = fc.tuple(fc.array(fragment), fc.oneof(fc.constant(1), fc.nat(4000)))
    .map(([fragments, times]) => Buffer.concat(Array(times).fill(Buffer.concat(fragments))));
  const property = fc.property(file, blockSizes, encodings, fc.nat(), (bytes, sizes, encoding, at) => {
    const buffer = TextBuffer.fromBytes(blocksOf(bytes, sizes), { encoding });
    assert.ok(saved(buffer).equals(bytes));
    const text = buffer.slice();
    assert.equal(buffer.lineCount, text.split(/\r\n?|\n/).length);
    buffer.replace(at %= text.length + 1, at, "x");
    buffer.undo();
    assert.ok(saved(buffer).equals(bytes));
    buffer.replace(0, buffer.length, text);
    assert.ok(saved(buffer).equals(bytes));
  });
  fc.assert(property, { seed, numRuns: 150 });
});

Deno.test("valid text reads the same however it is cut, and an edit changes only its own bytes", () => {
  const text = fc.tuple(fc.string({ unit: fc.constantFrom(..."aé語😀\r\n", "\r\n") }), fc.nat(9000))
    .map(([text, times]) => "\ufeff" + text.repeat(times));
  const encoder = fc.constantFrom((text) => Buffer.from(text), utf16, (text) => utf16(text).swap16());
  const property = fc.property(text, encoder, blockSizes, fc.nat(), (text, encode, sizes, line) => {
    const buffer = TextBuffer.fromBytes(blocksOf(encode(text), sizes));
    buffer.snapshot();
    assert.ok(buffer.slice() === text.slice(1));
    assert.equal(buffer.lineCount, text.split(/\r\n?|\n/).length);
    const at = buffer.lineEnd(line % buffer.lineCount);
    buffer.replace(at, at, "ü");
    assert.ok(saved(buffer).equals(encode(text.slice(0, at + 1) + "ü" + text.slice(at + 1))));
  });
  fc.assert(property, { seed, numRuns: 60 });
});

Deno.test("encodings are told apart", () => {
  for (
    const [bytes, encoding, bom, text] of [
      [latin1(""), "utf-8", false, ""],
      [latin1("\xef\xbb\xbf"), "utf-8", true, ""],
      [latin1("caf\xe9 \x80\x81"), "windows-1252", false, "café €\x81"],
      [latin1("Gr\xf6\xdfe \x84Spa\xdf\x93"), "windows-1252", false, "Größe „Spaß“"],
      [latin1("\xc3\xa9t\xc3\xa9 \xff"), "utf-8", false, "été \udcff"],
      [latin1("ab\0cde\0f\0"), "utf-8", false, "ab\0cde\0f\0"],
      [utf16("hi\r\n"), "utf-16le", false, "hi\r\n"],
      [utf16("Привет, мир\n").swap16(), "utf-16be", false, "Привет, мир\n"],
      [latin1("\xff\xfea\0\x3d\xd8\x07"), "utf-16le", true, "a\ud83d\udb07"],
    ]
  ) {
    const buffer = TextBuffer.fromBytes(bytes);
    assert.deepEqual([buffer.format, buffer.slice(), buffer.loading], [{ encoding, bom }, text, false]);
  }
});

Deno.test("text typed after an odd last byte stays readable", () => {
  const buffer = TextBuffer.fromBytes(latin1("\xff\xfea\0\x07"));
  buffer.replace(2, 2, "b");
  assert.equal(TextBuffer.fromBytes(saved(buffer)).slice(), "a\udb07b");
});

Deno.test("an encoding that shows late applies to all, and typing during the load is kept", async () => {
  const bytes = latin1(`${filler}caf\xe9`);
  const buffer = TextBuffer.fromBytes(bytes);
  assert.ok(buffer.loading && buffer.lineCount > 1000 && buffer.loadProgress > 0 && buffer.loadProgress < 1);
  buffer.replace(0, 0, "ü");
  await buffer.loaded;
  assert.deepEqual([buffer.format.encoding, buffer.slice(filler.length + 1)], ["windows-1252", "café"]);
  assert.ok(saved(buffer).equals(latin1(`\xfc${filler}caf\xe9`)));
  buffer.undo();
  assert.ok(saved(buffer).equals(bytes) && !buffer.modified);
});

Deno.test("a stray byte long before the first UTF-8 is kept, edited meanwhile or not", async () => {
  const rest = `\xe9${filler}\xc3\xa9\xc3\xa9`;
  const buffer = TextBuffer.fromBytes(latin1(rest));
  let mirror = buffer.slice();
  buffer.on("change", ({ offset, removedLength, insertedLength }) => {
    mirror = mirror.slice(0, offset) + buffer.slice(offset, offset + insertedLength) +
      mirror.slice(offset + removedLength);
  });
  await buffer.loaded;
  assert.ok(mirror === `\udce9${filler}éé` && !buffer.modified);
  const edited = TextBuffer.fromBytes(latin1(rest));
  edited.replace(0, 0, "x");
  await edited.loaded;
  assert.ok(saved(edited).equals(latin1(`x${rest}`)));
});

Deno.test("a character that does not fit is named, and another encoding takes it", async () => {
  const buffer = TextBuffer.fromBytes(latin1("\xe9\r\nab"));
  buffer.replace(4, 4, "😀");
  await assert.rejects(buffer.snapshot().verify(), (error) => {
    assert.deepEqual([error.character, error.offset, error.line, error.column], ["😀", 4, 1, 1]);
    assert.match(error.message, /U\+1F600.*line 2, column 2 in windows-1252/);
    return error instanceof UnencodableError;
  });
  buffer.format = { encoding: "utf-8", bom: true };
  assert.equal(saved(buffer).toString(), "\ufeffé\r\na😀b");
  await assert.rejects(new TextBuffer("\ud800").snapshot().verify(), /unpaired surrogate U\+D800/);
});

Deno.test("a load that fails or is cancelled says so, and releases its source", async () => {
  let released = 0;
  function* blocks() {
    try {
      yield latin1(filler);
      throw new Error("bad sector");
    } finally {
      released++;
    }
  }
  const failed = TextBuffer.fromBytes(blocks());
  const cancelled = TextBuffer.fromBytes(blocks());
  cancelled[Symbol.dispose]();
  await assert.rejects(cancelled.loaded, { name: "AbortError" });
  await assert.rejects(failed.loaded, /bad sector/);
  assert.deepEqual([failed.snapshot().complete, cancelled.snapshot().complete, released], [false, false, 2]);
});

Deno.test("deleting whole raw chunks from between a CR and an LF makes one break", () => {
  for (const [encoding, encode, width] of [["utf-8", latin1, 1], ["utf-16le", utf16, 2]]) {
    const chunk = (16 * 1024 - 8) / width;
    const text = `${"a".repeat(chunk - 1)}\r${"b".repeat(chunk)}\n${"c".repeat(chunk)}`;
    const buffer = TextBuffer.fromBytes(encode(text), { encoding });
    buffer.replace(chunk, 2 * chunk, "");
    assert.deepEqual([buffer.lineCount, buffer.lineEnding], [2, "\r\n"]);
  }
});
