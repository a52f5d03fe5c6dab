import type { App } from "../../app/app.ts";
import { refusal } from "../../base/checks.ts";
import type { Rect } from "../../base/rect.ts";
import { Image } from "../../raster/image.ts";
import { DRAWINGS, ICON_GRID, type IconArc, type IconName, MARKS } from "./icon_shapes.ts";

export type { IconName };

/** A built-in icon, or a picture of any size. A transparent picture in black, white or one grey takes the text's colour. */
export type Icon = IconName | Image;

/** The usual height of an icon, in logical pixels. */
export const ICON_SIZE = 16;

/** Every {@linkcode IconName}. */
export const ICON_NAMES = Object.keys({ ...MARKS, ...DRAWINGS }) as readonly IconName[];

/**
 * The icon with a freedesktop name, such as `"document-open"`, from the desktop's icon theme. If the theme lacks it, or
 * the program may not read the theme, the result is `fallback`: by default the built-in icon of the same meaning, or
 * `"image"` if there is none.
 */
export async function loadIcon(app: App, name: string, fallback?: Icon): Promise<Icon> {
  checkIcon(fallback, "fall back on the icon");
  return (await import("../named_icons.ts")).loadNamedIcon(app, name, fallback);
}

/** Returns a caller's icon, or `undefined`. */
export function checkIcon<Given extends Icon | undefined>(icon: Given, action: string): Given {
  if (icon === undefined || icon instanceof Image || ICON_NAMES.includes(icon)) return icon;
  throw refusal(icon, action, `an Image, or one of ${ICON_NAMES.join(", ")}`);
}

/** How wide an icon is at a height. */
export function iconWidth(icon: Icon, size: number): number {
  if (typeof icon === "string" || icon.height === 0) return size;
  return Math.max(1, Math.round(size * icon.width / icon.height));
}

/** Lines to draw, all of one width. */
export interface IconLines {
  readonly width: number;
  readonly lines: readonly (readonly number[])[];
}

const ARC_STEP_DEGREES = 12;

/** Where a line of a width must run to cover whole pixels. */
function crisp(position: number, width: number): number {
  return Math.ceil(position - width / 2 - 0.5) + width / 2;
}

function markLines(name: IconName, rect: Rect, scale: number): IconLines {
  const width = Math.max(1, Math.round(scale * (name === "check" ? 1.8 : 1.4)));
  const offset = width % 2 / 2;
  const centre = [rect.x + (rect.width >> 1) + offset, rect.y + (rect.height >> 1) + offset];
  const place = (value: number, i: number): number => centre[i % 2] + (value - ICON_GRID / 2) * scale;
  return { width, lines: MARKS[name]!.map((points) => points.map(place)) };
}

function arcPoints({ radius, from, to }: IconArc, [x, y]: number[], scale: number): number[] {
  const steps = Math.ceil((to - from) / ARC_STEP_DEGREES);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = (from + (to - from) * step / steps) * Math.PI / 180;
    return [x + radius * scale * Math.cos(angle), y + radius * scale * Math.sin(angle)];
  }).flat();
}

/** The lines of a built-in icon that is `size` pixels square, in the middle of a rectangle. */
export function iconLines(name: IconName, rect: Rect, size: number): IconLines {
  const scale = size / ICON_GRID;
  const drawing = DRAWINGS[name];
  if (!drawing) return markLines(name, rect, scale);
  const width = Math.max(1, Math.floor(scale + 0.25));
  const corner = [rect.x + (rect.width - size >> 1), rect.y + (rect.height - size >> 1)];
  const place = (value: number, i: number): number =>
    corner[i % 2] + (value % 1 === 0.5 ? crisp(value * scale, width) : value * scale);
  const lines = drawing.map((stroke) =>
    "radius" in stroke ? arcPoints(stroke, [stroke.x, stroke.y].map(place), scale) : stroke.map(place)
  );
  return { width, lines };
}
