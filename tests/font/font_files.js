// Makes font files in formats that no installed package has.
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";

/** Big-endian 16-bit words. A 32-bit field takes two. */
function words(...values) {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, i) => bytes.writeUInt16BE(value & 0xffff, 2 * i));
  return bytes;
}

const long = (value) => words(value >>> 16, value);
const zeros = (count) => Array(count).fill(0);
const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);

/** A header, a directory with an entry for each table, and the tables. */
function container(header, tables, entrySize, makeEntry) {
  let offset = header.length + entrySize * tables.length;
  const entries = tables.map((table) => {
    const entry = makeEntry(table, offset);
    offset += padded(table.bytes).length;
    return entry;
  });
  return Buffer.concat([header, ...entries, ...tables.map(({ bytes }) => padded(bytes))]);
}

/** A TrueType file as WOFF. */
export function toWoff(file) {
  const font = Buffer.from(file);
  const tables = Array.from({ length: font.readUInt16BE(4) }, (_, i) => {
    const entry = font.subarray(12 + 16 * i, 28 + 16 * i);
    const start = entry.readUInt32BE(8);
    const plain = font.subarray(start, start + entry.readUInt32BE(12));
    const packed = deflateSync(plain);
    return { entry, plain, bytes: packed.length < plain.length ? packed : plain };
  });
  const unpackedSize = tables.reduce((sum, { plain }) => sum + 16 + padded(plain).length, 12);
  const header = Buffer.concat([
    Buffer.from("wOFF"),
    words(1, 0, 0, 0, tables.length, 0),
    long(unpackedSize),
    words(...zeros(12)),
  ]);
  const woff = container(header, tables, 20, ({ entry, plain, bytes }, offset) => {
    return Buffer.concat([
      entry.subarray(0, 4),
      long(offset),
      long(bytes.length),
      long(plain.length),
      entry.subarray(4, 8),
    ]);
  });
  woff.writeUInt32BE(woff.length, 8);
  return woff;
}

/** A COLRv1 font that paints each of some characters, given in rising order, as a red square. Their own outline is empty. */
export function colrV1Font(family, codes) {
  const name = Buffer.from(family, "utf16le").swap16();
  const square = words(1, 0, 0, 900, 900, 3, 0, 0x0101, 0x0101, 0, 0, 900, 0, 0, 900, 0, -900);
  const groups = codes.flatMap((code) => [long(code), long(code), long(1)]);
  const glyphPaint = Buffer.of(10, 0, 0, 6, 0, 2);
  const solidPaint = Buffer.of(2, 0, 0, 0x40, 0);
  const contents = {
    COLR: Buffer.concat([words(1, ...zeros(6), 0, 34, ...zeros(8)), words(0, 1, 1, 0, 10), glyphPaint, solidPaint]),
    CPAL: Buffer.concat([words(0, 1, 1, 1, 0, 14, 0), Buffer.of(0, 0, 255, 255)]),
    cmap: Buffer.concat([
      words(0, 1, 3, 10, 0, 12),
      words(12, 0, 0, 16 + 12 * codes.length, 0, 0, 0, codes.length),
      ...groups,
    ]),
    glyf: square,
    head: words(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000, ...zeros(8), 0, 0, 900, 900, 0, 8, 2, 0, 0),
    hhea: words(1, 0, 900, -200, 0, 1000, 0, 0, 900, 1, ...zeros(7), 3),
    hmtx: words(1000, 0, 1000, 0, 1000, 0),
    loca: words(0, 0, 0, square.length / 2),
    maxp: words(1, 0, 3, 4, 1, 0, 0, 2, ...zeros(8)),
    name: Buffer.concat([words(0, 1, 18, 3, 1, 0x409, 1, name.length, 0), name]),
  };
  const tables = Object.entries(contents).map(([tag, bytes]) => ({ tag, bytes }));
  return container(words(1, 0, tables.length, 128, 3, 32), tables, 16, ({ tag, bytes }, offset) => {
    return Buffer.concat([Buffer.from(tag), long(0), long(offset), long(bytes.length)]);
  });
}

/** A 16-pixel BDF font in which the glyph of a character is one row, 16 wide, of the bits of its code. */
export function bitmapFont(family, codes) {
  const glyphs = codes.map((code) => {
    const row = code.toString(16).padStart(4, "0");
    // Were all of one width, bdftopcf would pad each glyph to its cell.
    const advance = code < 0x80 ? 16 : 17;
    return `STARTCHAR u${row}\nENCODING ${code}\nSWIDTH 1000 0\nDWIDTH ${advance} 0\nBBX 16 1 0 0\nBITMAP\n${row}\nENDCHAR\n`;
  });
  return `STARTFONT 2.1
FONT -test-${family}-medium-r-normal--16-160-72-72-p-170-iso10646-1
SIZE 16 72 72
FONTBOUNDINGBOX 16 16 0 -2
STARTPROPERTIES 6
FAMILY_NAME "${family}"
PIXEL_SIZE 16
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
FONT_ASCENT 14
FONT_DESCENT 2
ENDPROPERTIES
CHARS ${codes.length}
${glyphs.join("")}ENDFONT
`;
}
