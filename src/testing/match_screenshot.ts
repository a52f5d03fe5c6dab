import { decodePng, encodePng } from "../pictures/png.ts";
import { mixColors } from "../base/color.ts";
import { Image } from "../raster/image.ts";

/** How strictly {@linkcode matchScreenshot} compares. */
export interface MatchOptions {
  /** How far a colour channel may be off, from 0 to 255. 0 by default. */
  tolerance?: number;
  /** How many pixels may be further off than that. 0 by default. */
  maxPixels?: number;
  /** Whether to store the image instead of comparing. By default, when the tests are run with `-- --update`. */
  update?: boolean;
}

function distance(a: number, b: number): number {
  return Math.max(...[16, 8, 0].map((shift) => Math.abs((a >> shift & 0xff) - (b >> shift & 0xff))));
}

/**
 * Compares an image with a stored PNG. If they differ it throws, after writing `NAME.actual.png`, and `NAME.diff.png`
 * with the differences in red, beside that file.
 */
export async function matchScreenshot(actual: Image, file: string | URL, options: MatchOptions = {}): Promise<void> {
  const { tolerance = 0, maxPixels = 0, update = Deno.args.includes("--update") } = options;
  const path = file instanceof URL ? decodeURIComponent(file.pathname) : file;
  const beside = (suffix: string): string => `${path.replace(/\.png$/i, "")}.${suffix}.png`;
  if (update) return await Deno.writeFile(path, encodePng(actual));
  const stored = await Deno.readFile(path).catch((error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  });
  if (!stored) {
    await Deno.writeFile(beside("actual"), encodePng(actual));
    throw new Error(
      `There is no stored screenshot ${path}. Check ${beside("actual")}, then run the tests with -- --update`,
    );
  }
  const expected = decodePng(stored);
  const diff = new Image(Math.max(actual.width, expected.width), Math.max(actual.height, expected.height));
  let count = 0;
  for (let y = 0; y < diff.height; y++) {
    for (let x = 0; x < diff.width; x++) {
      const [a, b] = [actual, expected].map((image) => x < image.width && y < image.height ? image.getPixel(x, y) : -1);
      const same = a >= 0 && b >= 0 && (a === b || distance(a, b) <= tolerance);
      diff.setPixel(x, y, same ? mixColors(a, 0xffffff, 0.75) : 0xff0000);
      if (!same) count++;
    }
  }
  const sizes = [actual, expected].map(({ width, height }) => `${width} by ${height}`);
  if (count <= maxPixels && sizes[0] === sizes[1]) return;
  await Deno.writeFile(beside("actual"), encodePng(actual));
  await Deno.writeFile(beside("diff"), encodePng(diff));
  const fault = sizes[0] === sizes[1] ? `${count} pixels differ` : `it is ${sizes[0]}, not ${sizes[1]}`;
  throw new Error(`The screenshot does not match ${path}: ${fault}. See ${beside("diff")}`);
}
