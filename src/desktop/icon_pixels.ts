// Icons as pixels, for other programs to draw on a ground whose colour is not known here.

import type { App } from "../app/app.ts";
import { mixColors } from "../base/color.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { GC } from "../raster/gc.ts";
import { Image } from "../raster/image.ts";
import { type Icon, iconLines, type IconName } from "../ui/icons/icons.ts";

/** It can be seen on a light menu and on a dark one. */
const MIDDLE_GREY = 0x868686;

/** Shares of a tile's side. */
const TILE_RADIUS = 0.22;
const TILE_GLYPH = 0.75;

/** How much of each pixel of a square a drawing covers, from 0 to 255. */
function coverageOf(app: App, size: number, draw: (canvas: Canvas, gc: GC) => void): Uint32Array {
  const canvas = app.createCanvas(size, size);
  try {
    draw(canvas, new GC({ foreground: 0xffffff }));
    return Uint32Array.from(canvas.readImage().data, (pixel) => pixel >> 8 & 255);
  } finally {
    canvas.dispose();
  }
}

function glyphCoverage(app: App, name: IconName, size: number, glyphSize: number): Uint32Array {
  const { width, lines } = iconLines(name, { x: 0, y: 0, width: size, height: size }, glyphSize);
  return coverageOf(app, size, (canvas, gc) => {
    gc.lineWidth = width;
    for (const points of lines) canvas.drawSmoothLines(gc, points);
  });
}

/** A picture in the middle of a transparent square, as large as fits. */
function fitted(picture: Image, size: number): Image {
  const square = new Image(size, size, { format: "rgba" });
  if (picture.data.length === 0) return square;
  const scale = size / Math.max(picture.width, picture.height);
  const width = Math.max(1, Math.round(picture.width * scale));
  const height = Math.max(1, Math.round(picture.height * scale));
  const source = picture.format === "bitmap" ? picture.clone({ format: "rgba" }) : picture;
  square.drawImage(source.scaled(width, height), size - width >> 1, size - height >> 1);
  return square;
}

/** The side of the square that holds a picture without enlarging it, up to `most`. */
export function naturalSize(picture: Image, most: number): number {
  return Math.min(most, Math.max(1, picture.width, picture.height));
}

/** An icon that stands for the program, as a square `"rgba"` image. A built-in one lies on a tile of the accent colour. */
export function badgePixels(app: App, icon: Icon, size: number): Image {
  if (typeof icon !== "string") return fitted(icon, size);
  const { accent, accentText } = app.theme;
  const glyph = glyphCoverage(app, icon, size, Math.round(size * TILE_GLYPH));
  const tile = coverageOf(app, size, (canvas, gc) => {
    canvas.fillRoundedRectangle(gc, 0, 0, size, size, size * TILE_RADIUS);
  });
  const data = tile.map((alpha, i) => alpha << 24 | mixColors(accent, accentText, glyph[i] / 255));
  return new Image(size, size, { format: "rgba", data });
}

/** The icon of a menu's item, as a square `"rgba"` image. */
export function menuIconPixels(app: App, icon: Icon, size: number): Image {
  if (typeof icon !== "string") return fitted(icon, size);
  const data = glyphCoverage(app, icon, size, size).map((alpha) => alpha << 24 | MIDDLE_GREY);
  return new Image(size, size, { format: "rgba", data });
}
