import { mayRead } from "../base/permissions.ts";
import type { Size } from "../base/rect.ts";
import { BackgroundFiles } from "../files/background_files.ts";
import type { Image } from "../raster/image.ts";
import { decodeImage } from "./decode_image.ts";
import { findIcon, type IconFile } from "./icon_theme.ts";
import { scalable } from "./scalable_image.ts";

/** One of the drawings that a theme has of an icon. */
interface Drawing extends IconFile {
  readonly image: Image;
  readonly isVector: boolean;
}

/** The height of the image itself, which is what a window's icon or a notification shows. */
const OWN_HEIGHT = 64;
/** Every size of an icon is kept, so the largest are kept at this. */
const LARGEST = { width: 256, height: 256 };

/** One thread serves all the icons that are asked for together, and ends with the last. */
let sharedFiles: BackgroundFiles | undefined;
let users = 0;

/** The drawing for a height: one made for exactly that, then a vector, and then the nearest that need not be enlarged. */
function bestFor(drawings: readonly Drawing[], height: number): Drawing {
  const rank = ({ image, isVector, size, least, most }: Drawing): number[] => {
    if (isVector) return [1, Math.max(0, least - height, height - most), Math.abs(size - height)];
    return [image.height === height ? 0 : image.height > height ? 2 : 3, Math.abs(image.height - height), 0];
  };
  const order = (a: number[], b: number[]): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
  return drawings.toSorted((a, b) => order(rank(a), rank(b)))[0];
}

function drawAt(drawings: readonly Drawing[], isSymbolic: boolean, { width, height }: Size): Image {
  const image = bestFor(drawings, height).image.scaled(width, height).clone({ format: "rgba" });
  // Only the shape of a symbolic icon counts. In black, it takes the colour of the text.
  if (isSymbolic) image.data.forEach((pixel, i, data) => data[i] = pixel & 0xff000000);
  return image;
}

/** Leaves out what cannot be read or decoded, such as an SVG where librsvg is missing. */
async function readDrawings(files: BackgroundFiles, found: IconFile[]): Promise<Drawing[]> {
  const drawings: Drawing[] = [];
  for (const file of found.filter(({ path }) => mayRead(path))) {
    const isVector = file.path.endsWith(".svg");
    const room = isVector ? { height: OWN_HEIGHT } : LARGEST;
    const image = await files.readFile(file.path).then((bytes) => decodeImage(bytes, room)).catch(() => undefined);
    if (image) drawings.push({ ...file, image, isVector });
  }
  return drawings;
}

async function load(files: BackgroundFiles, theme: string, names: readonly string[]): Promise<Image | undefined> {
  for (const name of names) {
    for await (const found of findIcon(files, theme, name)) {
      const drawings = await readDrawings(files, found);
      if (drawings.length === 0) continue;
      const draw = (size: Size): Image => drawAt(drawings, name.endsWith("-symbolic"), size);
      const { width, height } = bestFor(drawings, OWN_HEIGHT).image;
      const factor = Math.min(1, OWN_HEIGHT / height);
      return scalable(draw({ width: Math.ceil(width * factor), height: Math.round(height * factor) }), draw);
    }
  }
}

/** The first of some icons that a theme has, as an image that is scaled by choosing among the theme's drawings of it. */
export async function loadFromTheme(theme: string, names: readonly string[]): Promise<Image | undefined> {
  sharedFiles ??= new BackgroundFiles();
  users++;
  try {
    return await load(sharedFiles, theme, names);
  } finally {
    users--;
    // A moment later, so that icons that are awaited one after another share the thread too.
    setTimeout(() => {
      if (users > 0) return;
      sharedFiles?.dispose();
      sharedFiles = undefined;
    });
  }
}
