// Draws cases on a real X server, through oracle.c. A case is { image, values, calls }: the starting pixels, a GC's
// values, and calls such as ["drawLine", 0, 0, 9, 9]. A clip is a bitmap, a rectangle or a list of rectangles.
import { GC } from "../../src/raster/gc.ts";
import { Image } from "../../src/raster/image.ts";
import { Region } from "../../src/raster/region.ts";
import { compileC } from "../support/programs.js";

// The order is that of X.h, and is kept apart from the toolkit's own tables so that it checks them.
export const CHOICES = {
  function: ("clear and andReverse copy andInverted noop xor or nor equiv invert orReverse copyInverted orInverted " +
    "nand set").split(" "),
  lineStyle: ["solid", "onOffDash", "doubleDash"],
  capStyle: ["notLast", "butt", "round", "projecting"],
  joinStyle: ["miter", "round", "bevel"],
  fillStyle: ["solid", "tiled", "stippled", "opaqueStippled"],
  fillRule: ["evenOdd", "winding"],
  arcMode: ["chord", "pieSlice"],
};
const METHODS = "drawPoint drawPoints drawLine drawLines drawRectangle fillRectangle drawArc fillArc fillPolygon"
  .split(" ");

function encode({ image, values, calls }, out) {
  const pushImage = (pixels) => {
    if (!(pixels instanceof Image)) return out.push(0);
    out.push(pixels.width, pixels.height, pixels.format === "bitmap" ? 1 : 24);
    for (const pixel of pixels.data) out.push(pixel);
  };
  const { clip, ...rest } = values;
  const v = new GC(rest).values;
  const code = (key) => CHOICES[key].indexOf(v[key]);
  pushImage(image);
  out.push(code("function"), v.planeMask, v.foreground, v.background, v.lineWidth);
  out.push(...["lineStyle", "capStyle", "joinStyle", "fillStyle", "fillRule", "arcMode"].map(code));
  out.push(v.patternX, v.patternY, v.clipX, v.clipY, v.dashOffset);
  [v.tile, v.stipple, clip].forEach(pushImage);
  out.push(v.dashes.length, ...v.dashes);
  const rectangles = clip && !(clip instanceof Image) ? [clip].flat() : undefined;
  out.push(rectangles?.length ?? -1);
  for (const { x, y, width, height } of rectangles ?? []) out.push(x, y, width, height);
  const start = out.push(0);
  for (const [method, ...args] of calls) {
    const numbers = Array.isArray(args[0]) ? args[0] : args.map((value, i) => i < 4 ? value : value * 64);
    out.push(METHODS.indexOf(method), args[1] === "previous" ? 1 : 0, numbers.length, ...numbers);
  }
  out[start - 1] = out.length - start;
}

/** The same case, drawn by the toolkit into a copy of its image. */
export function drawOurs({ image, values, calls }) {
  const copy = image.clone();
  const gc = new GC({ ...values, clip: Array.isArray(values.clip) ? new Region(values.clip) : values.clip });
  for (const [method, ...args] of calls) copy[method](gc, ...args);
  return copy;
}

/** Compiles the oracle. Its `draw(cases)` resolves to a { microseconds, pixels } for each. */
export function openOracle(displayName) {
  const program = compileC(`${import.meta.dirname}/oracle.c`, "-lX11");
  return {
    async draw(cases) {
      const input = [cases.length];
      for (const each of cases) encode(each, input);
      const child = new Deno.Command(program, { args: [displayName], stdin: "piped", stdout: "piped" }).spawn();
      const [{ success, code, stdout }] = await Promise.all([
        child.output(),
        ReadableStream.from([new Uint8Array(Int32Array.from(input).buffer)]).pipeTo(child.stdin),
      ]);
      if (!success) throw new Error(`The oracle exited with code ${code}`);
      const output = new Uint32Array(stdout.slice().buffer);
      let at = 0;
      return cases.map(({ image }) => ({
        microseconds: output[at++],
        pixels: output.subarray(at, at += image.data.length),
      }));
    },
  };
}
