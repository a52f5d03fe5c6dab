// What a file says of itself before it is decoded. The libraries allocate whatever a header claims, and several of them
// pass a file that was cut short, so both are checked here.
import type { Size } from "../../base/rect.ts";
import { broken, checkLimit, type FileBytes, type Format } from "./limits.ts";

/** A picture as it is stored. */
export interface Header extends Size {
  /** How to turn it, as EXIF counts: from 1, not at all, to 8. */
  readonly orientation?: number;
  /** Whether it is known to have no transparency. */
  readonly isOpaque?: boolean;
  /** Whether it is a JPEG that is stored in several ever finer passes. */
  readonly isProgressive?: boolean;
}

const CUT_SHORT = "it is cut short";
/** How far into a file the root element of an SVG is looked for. */
const SVG_PROLOGUE_BYTES = 1 << 16;

const JPEG = { start: 0xd8, end: 0xd9, scan: 0xda, exif: 0xe1 };
const JPEG_HUFFMAN_FRAMES = [0xc0, 0xc1, 0xc2, 0xc3];
const JPEG_ARITHMETIC_FRAMES = [0xc9, 0xca, 0xcb];
const JPEG_PROGRESSIVE_FRAMES = [0xc2, 0xca];
/** With Huffman codes, a block of 64 pixels takes at least a bit. */
const JPEG_MAX_PIXELS_PER_BYTE = 8 * 64;
const EXIF_ORIENTATION = 0x112;
const GIF = { extension: 0x21, frame: 0x2c, end: 0x3b, frameControl: 0xf9 };
const BMP_UNCOMPRESSED = [0, 3, 6];
const ICO_HEADER_BYTES = 6;
const ICO_ENTRY_BYTES = 16;

/** Reads a file's fields. One that lies past the end means that the file was cut short. */
class Fields {
  readonly file: FileBytes;
  readonly #format: Format;

  constructor(format: Format, file: FileBytes) {
    this.#format = format;
    this.file = file;
  }

  broken(reason?: string): SyntaxError {
    return broken(this.#format, this.file, reason);
  }

  needs(length: number): void {
    if (length > this.file.length) throw this.broken(CUT_SHORT);
  }

  bigEndian(at: number, bytes: number): number {
    this.needs(at + bytes);
    let value = 0;
    for (let i = 0; i < bytes; i++) value = value * 256 + this.file[at + i];
    return value;
  }

  littleEndian(at: number, bytes: number): number {
    this.needs(at + bytes);
    let value = 0;
    for (let i = bytes - 1; i >= 0; i--) value = value * 256 + this.file[at + i];
    return value;
  }

  byte(at: number): number {
    return this.bigEndian(at, 1);
  }
}

function holds(file: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (file[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Tells a file's format by its content. */
export function formatOf(file: FileBytes): Format | undefined {
  if (holds(file, 0, "\x89PNG")) return "PNG";
  if (holds(file, 0, "\xff\xd8\xff")) return "JPEG";
  if (holds(file, 0, "RIFF") && holds(file, 8, "WEBP")) return "WebP";
  if (holds(file, 0, "GIF8")) return "GIF";
  if (holds(file, 0, "BM")) return "BMP";
  if (holds(file, 0, "\0\0\x01\0")) return "ICO";
  const text = new TextDecoder().decode(file.subarray(0, SVG_PROLOGUE_BYTES));
  return /^\s*</.test(text) && /<(\w{1,20}:)?svg[\s>/]/.test(text) ? "SVG" : undefined;
}

function readPng(fields: Fields): Header {
  const header = { width: fields.bigEndian(16, 4), height: fields.bigEndian(20, 4) };
  let at = 8;
  while (!holds(fields.file, at + 4, "IEND")) at += 12 + fields.bigEndian(at, 4);
  fields.needs(at + 12);
  return header;
}

/** Damaged EXIF data is no reason to refuse a photo, which then stays as it is stored. */
function exifOrientation(tiff: Uint8Array): number {
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittleEndian = holds(tiff, 0, "II");
  const directory = tiff.length >= 8 ? view.getUint32(4, isLittleEndian) : Infinity;
  if (directory + 2 > tiff.length) return 1;
  const end = Math.min(tiff.length, directory + 2 + 12 * view.getUint16(directory, isLittleEndian));
  for (let at = directory + 2; at + 12 <= end; at += 12) {
    if (view.getUint16(at, isLittleEndian) !== EXIF_ORIENTATION) continue;
    const orientation = view.getUint16(at + 8, isLittleEndian);
    return orientation >= 1 && orientation <= 8 ? orientation : 1;
  }
  return 1;
}

/** The end marker cannot occur within the compressed data. Cameras append things to it, so it need not come last. */
function hasJpegEnd(file: FileBytes, dataStart: number): boolean {
  let at = file.lastIndexOf(JPEG.end);
  while (at > dataStart && file[at - 1] !== 0xff) at = file.lastIndexOf(JPEG.end, at - 1);
  return at > dataStart;
}

function readJpeg(fields: Fields): Header {
  const { file } = fields;
  let size: Size | undefined;
  let orientation: number | undefined;
  let frame = 0;
  let at = 2;
  while (fields.byte(at) !== 0xff || fields.byte(at + 1) !== JPEG.scan) {
    const marker = fields.byte(at + 1);
    // Decoders pass over padding and stray bytes between segments.
    if (file[at] !== 0xff || marker === 0xff || marker === 0 || marker === JPEG.start) {
      at++;
      continue;
    }
    const end = at + 2 + fields.bigEndian(at + 2, 2);
    if (marker === JPEG.exif && holds(file, at + 4, "Exif\0\0")) {
      orientation ??= exifOrientation(file.subarray(at + 10, end));
    } else if (!size && (JPEG_HUFFMAN_FRAMES.includes(marker) || JPEG_ARITHMETIC_FRAMES.includes(marker))) {
      size = { width: fields.bigEndian(at + 7, 2), height: fields.bigEndian(at + 5, 2) };
      frame = marker;
    }
    at = end;
  }
  if (!size) throw fields.broken("it states no size");
  checkLimit("JPEG", size);
  if (JPEG_HUFFMAN_FRAMES.includes(frame)) fields.needs(size.width * size.height / JPEG_MAX_PIXELS_PER_BYTE);
  if (!hasJpegEnd(file, at)) throw fields.broken(CUT_SHORT);
  return { ...size, orientation, isOpaque: true, isProgressive: JPEG_PROGRESSIVE_FRAMES.includes(frame) };
}

function readWebp(fields: Fields): Header {
  fields.needs(8 + fields.littleEndian(4, 4));
  if (holds(fields.file, 12, "VP8X")) {
    const isOpaque = (fields.byte(20) & 0x10) === 0;
    return { width: fields.littleEndian(24, 3) + 1, height: fields.littleEndian(27, 3) + 1, isOpaque };
  }
  if (holds(fields.file, 12, "VP8L")) {
    const bits = fields.littleEndian(21, 4);
    return { width: (bits & 0x3fff) + 1, height: (bits >> 14 & 0x3fff) + 1, isOpaque: (bits >> 28 & 1) === 0 };
  }
  return { width: fields.littleEndian(26, 2) & 0x3fff, height: fields.littleEndian(28, 2) & 0x3fff, isOpaque: true };
}

function gifPaletteBytes(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 7)) : 0;
}

function readGif(fields: Fields): Header {
  const width = fields.littleEndian(6, 2);
  const height = fields.littleEndian(8, 2);
  let isOpaque: boolean | undefined;
  let at = 13 + gifPaletteBytes(fields.byte(10));
  while (fields.byte(at) !== GIF.end) {
    if (fields.byte(at) === GIF.frame) {
      const frame = { width: fields.littleEndian(at + 5, 2), height: fields.littleEndian(at + 7, 2) };
      checkLimit("GIF", frame);
      isOpaque ??= frame.width === width && frame.height === height;
      at += 11 + gifPaletteBytes(fields.byte(at + 9));
    } else if (fields.byte(at) === GIF.extension) {
      if (fields.byte(at + 1) === GIF.frameControl && fields.byte(at + 3) & 1) isOpaque ??= false;
      at += 2;
    } else {
      throw fields.broken();
    }
    while (fields.byte(at) > 0) at += 1 + fields.file[at];
    at++;
  }
  return { width, height, isOpaque };
}

/** The header of the bitmap at `at`, with how many bytes its pixels take. An icon's height counts its mask as well. */
function readBitmap(fields: Fields, at: number, layers: number): Header & { bytes: number } {
  const isOld = fields.littleEndian(at, 4) === 12;
  const sideBytes = isOld ? 2 : 4;
  const width = fields.littleEndian(at + 4, sideBytes);
  const height = Math.floor(Math.abs(fields.littleEndian(at + 4 + sideBytes, sideBytes) | 0) / layers);
  const bits = fields.littleEndian(at + 6 + 2 * sideBytes, 2);
  const isCompressed = !isOld && !BMP_UNCOMPRESSED.includes(fields.littleEndian(at + 16, 4));
  const bytes = isCompressed ? fields.littleEndian(at + 20, 4) : 4 * Math.ceil(width * bits / 32) * height;
  return { width, height, bytes, isOpaque: layers === 1 && bits !== 16 && bits !== 32 };
}

function readBmp(fields: Fields): Header {
  const header = readBitmap(fields, 14, 1);
  checkLimit("BMP", header);
  fields.needs(fields.littleEndian(10, 4) + header.bytes);
  return header;
}

function readIco(fields: Fields): Header {
  const start = ICO_HEADER_BYTES + ICO_ENTRY_BYTES;
  const header = readBitmap(fields, start, 2);
  checkLimit("ICO", header);
  fields.needs(start + header.bytes);
  return header;
}

const READERS = { PNG: readPng, JPEG: readJpeg, WebP: readWebp, GIF: readGif, BMP: readBmp, ICO: readIco };

/** Reads a file's header, and throws if the file is cut short or too large. An ICO must come from {@linkcode pickIcon}. */
export function readHeader(format: keyof typeof READERS, file: FileBytes): Header {
  const header = READERS[format](new Fields(format, file));
  if (header.width === 0 || header.height === 0) throw broken(format, file, "it has no pixels");
  checkLimit(format, header);
  return header;
}

/** The picture of an ICO file that best fills `room`, as a file of its own: a PNG, or an ICO with one bitmap. */
export function pickIcon(file: FileBytes, room: Size): FileBytes {
  const fields = new Fields("ICO", file);
  const entries = Array.from({ length: fields.littleEndian(4, 2) }, (_, i) => {
    const at = ICO_HEADER_BYTES + i * ICO_ENTRY_BYTES;
    const start = fields.littleEndian(at + 12, 4);
    const end = start + fields.littleEndian(at + 8, 4);
    fields.needs(end);
    return { at, start, end, width: file[at] || 256, height: file[at + 1] || 256 };
  });
  // The largest first, and of one size the one with most colours.
  entries.sort((a, b) => b.width - a.width || (b.end - b.start) - (a.end - a.start));
  const smallest = entries.findLast(({ width, height }) => width >= room.width || height >= room.height);
  const entry = entries.find(({ width }) => width === smallest?.width) ?? entries.at(0);
  if (!entry) throw fields.broken("it holds no picture");
  const picture = file.slice(entry.start, entry.end);
  if (formatOf(picture) === "PNG") return picture;
  const start = ICO_HEADER_BYTES + ICO_ENTRY_BYTES;
  const single = new Uint8Array(start + picture.length);
  single.set([0, 0, 1, 0, 1, 0, ...file.subarray(entry.at, entry.at + 12), start]);
  single.set(picture, start);
  return single;
}
