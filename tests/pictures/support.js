import assert from "node:assert/strict";
import { Image } from "../../mod.ts";
import { output } from "../graphics/support.js";

/** Runs ImageMagick, and returns what it writes. The arguments are words with spaces between them. */
export function convert(words, input) {
  return output("convert", words.split(" "), input);
}

/** ImageMagick's idea of a file's first picture, upright, after any further steps. */
export async function judged(file, type = "", steps = "") {
  const source = `${type ? `${type}:` : ""}-[0] -auto-orient -colorspace sRGB ${steps}`.trim();
  const pam = await convert(`${source} -alpha on -type TrueColorAlpha -depth 8 pam:-`, file);
  const [header, width, height] = new TextDecoder("latin1").decode(pam.subarray(0, 200))
    .match(/^P7\nWIDTH (\d+)\nHEIGHT (\d+)\n.*?ENDHDR\n/s);
  return Image.fromImageData({ width: Number(width), height: Number(height), data: pam.subarray(header.length) });
}

/** The mean difference of the channels of two pictures, from 0 to 255. Colours count as much as they show. */
export function difference(actual, expected) {
  assert.deepEqual([actual.width, actual.height], [expected.width, expected.height]);
  const [ours, theirs] = [actual, expected].map((image) => image.toImageData().data);
  const shown = (bytes, i) => i % 4 === 3 ? bytes[i] : bytes[i] * bytes[i | 3] / 255;
  return ours.reduce((sum, _, i) => sum + Math.abs(shown(ours, i) - shown(theirs, i)), 0) / ours.length;
}

export function assertLike(actual, expected, tolerance, message = "") {
  const found = difference(actual, expected);
  assert.ok(found <= tolerance, `${message} differs by ${found}`);
}

/** A JPEG file with an EXIF orientation. */
export function withOrientation(jpeg, orientation, isLittleEndian = false) {
  const short = (value) => isLittleEndian ? [value & 255, value >> 8] : [value >> 8, value & 255];
  const long = (value) => isLittleEndian ? [...short(value), 0, 0] : [0, 0, ...short(value)];
  const entry = [...short(0x112), ...short(3), ...long(1), ...short(orientation), 0, 0];
  const name = new TextEncoder().encode(`Exif\0\0${isLittleEndian ? "II" : "MM"}`);
  const exif = [...name, ...short(42), ...long(8), ...short(1), ...entry, ...long(0)];
  const file = new Uint8Array(jpeg.length + exif.length + 4);
  file.set([0xff, 0xd8, 0xff, 0xe1, 0, exif.length + 2, ...exif]);
  file.set(jpeg.subarray(2), exif.length + 6);
  return file;
}

/** An SVG file. */
export function svg(content, attributes = 'width="16" height="16"') {
  const spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  return new TextEncoder().encode(`<svg ${spaces} ${attributes}>${content}</svg>`);
}

const FADING = "rose: -alpha set -channel A -fx i/w +channel";

/** Each kind of file: how ImageMagick makes it, the format that it decodes to, and how far decoders may differ. */
export const KINDS = {
  "PNG": ["rose: png:-", "rgb", 0],
  "PNG with alpha": [`${FADING} png:-`, "rgba", 0],
  "PNG, grey with alpha": [`${FADING} -colorspace Gray png:-`, "rgba", 0.5],
  "PNG, 16 bits, interlaced": ["rose: -depth 16 -define png:bit-depth=16 -interlace PNG png:-", "rgb", 0],
  "JPEG": ["rose: jpeg:-", "rgb", 1],
  "JPEG, progressive": ["rose: -interlace JPEG jpeg:-", "rgb", 1],
  "JPEG, grey": ["rose: -colorspace Gray jpeg:-", "rgb", 1],
  "JPEG, CMYK": ["rose: -colorspace CMYK jpeg:-", "rgb", 1.5],
  "WebP": ["rose: webp:-", "rgb", 1],
  "WebP with alpha": [`${FADING} webp:-`, "rgba", 1],
  "WebP, lossless": [`${FADING} -define webp:lossless=true webp:-`, "rgba", 0],
  "GIF": ["rose: gif:-", "rgb", 0],
  "GIF with a hole, interlaced": [`${FADING} -interlace GIF gif:-`, "rgba", 0],
  "GIF, animated": ["rose: ( rose: -negate ) gif:-", "rgb", 0],
  "BMP": ["rose: bmp3:-", "rgb", 0],
  "BMP of OS/2": ["rose: bmp2:-", "rgb", 0],
  "BMP, compressed": ["rose: -colors 200 -compress RLE bmp3:-", "rgb", 0],
  "BMP with alpha": [`${FADING} bmp:-`, "rgba", 0],
  "ICO": [`${FADING} ico:-`, "rgba", 0],
  "ICO that holds a PNG": [`${FADING} -resize 256x256! ico:-`, "rgba", 0],
};

/** A file of each kind, with ImageMagick's pixels for it. */
export async function samples() {
  const made = [];
  for (const [name, [recipe, format, tolerance]] of Object.entries(KINDS)) {
    const file = await convert(recipe);
    made.push({ name, file, format, tolerance, expected: await judged(file, name.startsWith("ICO") ? "ico" : "") });
  }
  return made;
}
