import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { decodePng, encodePng } from "../../src/pictures/png.ts";
import { Image } from "../../src/raster/image.ts";
import { noise, output } from "../graphics/support.js";
import { assertLike, convert } from "./support.js";

function rgbaBytes(image) {
  const pixels = [...image.clone({ format: "rgba" }).data];
  return Uint8Array.from(pixels.flatMap((pixel) => [pixel >> 16, pixel >> 8, pixel, pixel >>> 24]));
}

for (const format of ["bitmap", "rgb", "rgba"]) {
  Deno.test(`ImageMagick and decodePng read back an encoded ${format} image`, async () => {
    const image = noise(97, 61, format), file = encodePng(image), decoded = decodePng(file);
    assert.deepEqual(await output("convert", ["png:-", "-depth", "8", "rgba:-"], file), rgbaBytes(image));
    assert.equal(decoded.format, format === "rgba" ? "rgba" : "rgb");
    assert.deepEqual(decoded.data, image.clone({ format: decoded.format }).data);
  });
}

Deno.test("palette, grey, 16-bit and interlaced files decode to their colours", async () => {
  const colors = Uint8Array.of(200, 100, 50, 255, 0, 0, 0, 0), greys = Uint8Array.of(128, 128, 128, 255, 9, 9, 9, 255);
  const kinds = [
    [colors, "png8:-"],
    [colors, "-define", "png:exclude-chunks=all", "png64:-"],
    [colors, "-interlace", "PNG", "png32:-"],
    [greys, "-define", "png:color-type=0", "png:-"],
  ];
  for (const [pixels, ...args] of kinds) {
    const file = await output("convert", ["-size", "2x1", "-depth", "8", "rgba:-", ...args], pixels);
    assert.deepEqual(rgbaBytes(decodePng(file)), pixels, args.join(" "));
  }
});

Deno.test("a broken or oversized file is a clear error", () => {
  const file = encodePng(noise(20, 20));
  const claiming = (side) => {
    const copy = file.slice(), view = new DataView(copy.buffer);
    view.setUint32(16, side);
    view.setUint32(20, side);
    view.setUint32(29, crc32(copy.subarray(12, 29)));
    return copy;
  };
  assert.throws(() => decodePng(claiming(100_000)), /RangeError.*100000 by 100000: it is too large/);
  assert.throws(() => decodePng(claiming(16_000)), /SyntaxError.*too short/);
  assert.throws(() => decodePng(new TextEncoder().encode("GIF89a and so on")), /SyntaxError.*Not a PNG/);
  assert.throws(() => decodePng(file.subarray(0, 200)), SyntaxError);
  assert.throws(() => decodePng(new Uint8Array()), SyntaxError);
  assert.throws(() => decodePng("file.png"), TypeError);
  assert.throws(() => encodePng(new Image(0, 3)), RangeError);
  assert.throws(() => encodePng({}), TypeError);
  fc.assert(
    fc.property(fc.nat(file.length - 1), fc.nat(255), (at, byte) => {
      let image;
      try {
        image = decodePng(file.with(at, byte));
      } catch (error) {
        return error instanceof SyntaxError;
      }
      return image.width === 20;
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("an interlaced 16-bit file gives the pixels of its plain twin, with any gamma", async () => {
  const fading = "-alpha set -channel A -fx i/w +channel";
  for (const steps of ["", fading, "-colorspace Gray", `${fading} -colorspace Gray`, "-set gamma 1", "-strip"]) {
    const recipe = `rose: ${steps} -depth 16 -define png:bit-depth=16`.replace("  ", " ");
    const plain = decodePng(await convert(`${recipe} png:-`));
    const interlaced = decodePng(await convert(`${recipe} -interlace PNG png:-`));
    assert.equal(interlaced.format, plain.format);
    assertLike(interlaced, plain, 0.5, steps);
  }
});

Deno.test("a file's gamma is applied", async () => {
  const linear = decodePng(await convert("-size 1x1 xc:#404040 -set gamma 1 png24:-"));
  assert.ok(Math.abs((linear.getPixel(0, 0) & 255) - 136) <= 1, `it is ${linear.getPixel(0, 0) & 255}`);
});
