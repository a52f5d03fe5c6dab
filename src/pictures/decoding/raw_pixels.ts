import { PIXMAN, pixman } from "../../../ffi/pixman.ts";
import type { Size } from "../../base/rect.ts";
import { Image, type ImageFormat } from "../../raster/image.ts";
import type { Header } from "./headers.ts";
import { inSlices } from "./slices.ts";

/** Pixels as a decoder leaves them. */
export interface RawPixels extends Size {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The channels, a byte each. Alpha is not premultiplied. */
  readonly order: keyof typeof LAYOUTS;
  /** Bytes from one row to the next: a multiple of 4. */
  readonly stride: number;
  readonly isBottomUp?: boolean;
}

/** A pixel's size, where its red, green and blue lie, and pixman's name for that. */
const LAYOUTS = {
  grey: { size: 1, red: 0, green: 0, blue: 0, code: undefined },
  rgb: { size: 3, red: 0, green: 1, blue: 2, code: PIXMAN.PIXMAN_b8g8r8 },
  bgr: { size: 3, red: 2, green: 1, blue: 0, code: PIXMAN.PIXMAN_r8g8b8 },
  rgba: { size: 4, red: 0, green: 1, blue: 2, code: PIXMAN.PIXMAN_a8b8g8r8 },
  bgra: { size: 4, red: 2, green: 1, blue: 0, code: PIXMAN.PIXMAN_a8r8g8b8 },
};

const MOST_FOR_ONE_THREAD = 1_000_000;
/** The orientations of a camera that was held on its side. */
const QUARTER_TURNS = [6, 8];

/** How to read stored pixels: with the axes exchanged or not, and in which direction along each stored axis. */
interface Turn {
  readonly transposes: boolean;
  readonly stepX: number;
  readonly stepY: number;
}

/** A size as it is after an EXIF orientation has been applied, or undone. */
export function turned({ width, height }: Size, orientation = 1): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}

function turnOf(orientation: number, isBottomUp: boolean): Turn {
  return {
    transposes: orientation >= 5,
    stepX: [2, 3, 7, 8].includes(orientation) ? -1 : 1,
    stepY: [3, 4, 6, 7].includes(orientation) !== isBottomUp ? -1 : 1,
  };
}

/** Fills some rows of an image. Returns false if pixman is missing, or cannot do it. */
async function convertOnThread(raw: RawPixels, turn: Turn, image: Image, top: number, rows: number): Promise<boolean> {
  const { transposes, stepX, stepY } = turn;
  const library = pixman();
  const { code } = LAYOUTS[raw.order];
  // It silently draws nothing where a coordinate, with a pixel to spare, does not fit in 16 bits.
  if (!library || !code || Math.max(raw.width, raw.height) >= 0x7ff0) return false;
  const { width, height, format } = image;
  const data = image.data as Uint32Array<ArrayBuffer>;
  const source = library.pixman_image_create_bits(code, raw.width, raw.height, raw.bytes, raw.stride);
  const target = library.pixman_image_create_bits(PIXMAN.PIXMAN_a8r8g8b8, width, height, data, 4 * width);
  // It lets the colours through, and clears the top byte of an image that has no alpha.
  const mask = format === "rgb" ? library.pixman_image_create_solid_fill(Uint16Array.of(~0, ~0, ~0, 0)) : null;
  try {
    if (!source || !target) return false;
    if (mask) library.pixman_image_set_component_alpha(mask, 1);
    const across = [...transposes ? [0, stepX] : [stepX, 0], stepX < 0 ? raw.width : 0];
    const down = [...transposes ? [stepY, 0] : [0, stepY], stepY < 0 ? raw.height : 0];
    const matrix = Int32Array.from([...across, ...down, 0, 0, 1], (value) => value * PIXMAN.pixman_fixed_1);
    library.pixman_image_set_transform(source, matrix);
    const area = [0, top, 0, 0, 0, top, width, rows] as const;
    await library.pixman_image_composite32(PIXMAN.PIXMAN_OP_SRC, source, mask, target, ...area, raw.bytes, data);
    return true;
  } finally {
    for (const made of [source, target, mask]) if (made) library.pixman_image_unref(made);
  }
}

function convertRow(raw: RawPixels, { transposes, stepX, stepY }: Turn, image: Image, y: number): void {
  const { size, red, green, blue } = LAYOUTS[raw.order];
  const { bytes, stride } = raw;
  const { data, width } = image;
  const hasAlpha = image.format === "rgba";
  const corner = (stepX < 0 ? (raw.width - 1) * size : 0) + (stepY < 0 ? (raw.height - 1) * stride : 0);
  const step = transposes ? stepY * stride : stepX * size;
  let at = corner + y * (transposes ? stepX * size : stepY * stride);
  for (let to = y * width; to < (y + 1) * width; to++) {
    data[to] = (hasAlpha ? bytes[at + 3] << 24 : 0) | bytes[at + red] << 16 | bytes[at + green] << 8 | bytes[at + blue];
    at += step;
  }
}

async function convert(raw: RawPixels, orientation: number, format: ImageFormat, data?: Uint32Array): Promise<Image> {
  const { width, height } = turned(raw, orientation);
  const image = new Image(width, height, { format, data: data?.length === width * height ? data : undefined });
  const turn = turnOf(orientation, raw.isBottomUp ?? false);
  const half = width * height > MOST_FOR_ONE_THREAD ? height >> 1 : 0;
  const halves = await Promise.all([
    half === 0 || convertOnThread(raw, turn, image, 0, half),
    convertOnThread(raw, turn, image, half, height - half),
  ]);
  if (halves.includes(false)) await inSlices(height, (y) => convertRow(raw, turn, image, y));
  return image;
}

/** Copies a decoder's pixels into an image, upright. It uses `memory` if that has the right size. */
export async function toImage(
  raw: RawPixels,
  header: Pick<Header, "orientation" | "isOpaque">,
  memory?: Uint32Array,
): Promise<Image> {
  const { orientation = 1, isOpaque } = header;
  const format = isOpaque || LAYOUTS[raw.order].size < 4 ? "rgb" : "rgba";
  if (!QUARTER_TURNS.includes(orientation) || !pixman()) return await convert(raw, orientation, format, memory);
  // pixman has a quick way to turn pixels that it only has to copy, so two steps take half the time of one.
  const { width, height, data } = await convert(
    rawPixelsOf(await convert(raw, 1, format, memory)),
    orientation,
    "rgba",
  );
  return new Image(width, height, { format, data });
}

/** The pixels of an image that is not a bitmap, where they are. */
export function rawPixelsOf({ width, height, data }: Image): RawPixels {
  const bytes = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  return { width, height, bytes, order: "bgra", stride: 4 * width };
}
