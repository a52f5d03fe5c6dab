import { FC, FT } from "../../../ffi/font.ts";
import { readBytes, Struct } from "../../../ffi/memory.ts";
import { FT_GlyphSlotRec, FT_Vector, OUTLINE } from "../../../ffi/outline.ts";
import { Face } from "../../font/face.ts";
import { Path } from "../geometry/path.ts";

/** A face at one size, and the outlines that have been read from it. */
interface Sized {
  readonly face: Face;
  readonly outlines: Map<number, Path | undefined>;
}

interface OutlinePoint {
  readonly x: number;
  readonly y: number;
  readonly tag: number;
}

const MAX_SIZES = 16;
const MAX_OUTLINES = 2048;
const sizesByFace = new WeakMap<Face, Map<number, Sized>>();

function sized(face: Face, size: number): Sized {
  const sizes = sizesByFace.get(face) ?? new Map<number, Sized>();
  let entry = sizes.get(size);
  if (entry) return entry;
  entry = { face: Face.open(face.settings, size) ?? face, outlines: new Map() };
  if (sizes.size >= MAX_SIZES) sizes.clear();
  sizesByFace.set(face, sizes.set(size, entry));
  return entry;
}

/** A face at another size, in 64ths of a pixel. */
export function resized(face: Face, size: number): Face {
  return sized(face, size).face;
}

/**
 * A glyph's outline in ems, with y growing downwards, or `undefined` if it is a picture. Given a size in 64ths of a
 * pixel, its heights are fitted to the pixels of that size, unless the user has turned hinting off.
 */
export function outlineOf(face: Face, index: number, hintedSize?: number): Path | undefined {
  if (face.colored) return undefined;
  const hinted = hintedSize !== undefined && face.settings.hintStyle !== FC.FC_HINT_NONE;
  const size = hinted ? hintedSize : face.size;
  const entry = sized(face, size);
  if (entry.outlines.has(index)) return entry.outlines.get(index);
  const slot = entry.face.loadSlot(
    index,
    FT.FT_LOAD_NO_BITMAP | (hinted ? FT.FT_LOAD_TARGET_LIGHT : FT.FT_LOAD_NO_HINTING),
  );
  const isOutline = slot?.int(FT_GlyphSlotRec.format) === OUTLINE.FT_GLYPH_FORMAT_OUTLINE;
  const path = isOutline ? readOutline(slot, size, face.settings.slant) : undefined;
  if (entry.outlines.size >= MAX_OUTLINES) entry.outlines.clear();
  entry.outlines.set(index, path);
  return path;
}

function readOutline(slot: Struct, em: number, slant: number): Path {
  const path = new Path();
  const count = slot.short(FT_GlyphSlotRec["outline.n_points"]) & 0xffff;
  const contours = slot.short(FT_GlyphSlotRec["outline.n_contours"]) & 0xffff;
  if (count === 0 || contours === 0) return path;
  const vectors = Struct.at(slot.pointer(FT_GlyphSlotRec["outline.points"])!, count * FT_Vector.sizeof);
  const ends = Struct.at(slot.pointer(FT_GlyphSlotRec["outline.contours"])!, 2 * contours);
  const points = Array.from(readBytes(slot.pointer(FT_GlyphSlotRec["outline.tags"])!, count), (tag, i) => {
    const up = vectors.int(i * FT_Vector.sizeof + FT_Vector.y) / em;
    return { x: vectors.int(i * FT_Vector.sizeof + FT_Vector.x) / em + up * slant, y: -up, tag: tag & 3 };
  });
  let first = 0;
  for (let contour = 0; contour < contours; contour++) {
    const end = (ends.short(2 * contour) & 0xffff) + 1;
    addContour(path, points.slice(first, end));
    first = end;
  }
  return path;
}

function addContour(path: Path, stored: OutlinePoint[]): void {
  // TrueType leaves out a point on the curve that lies midway between two control points.
  const points = stored.flatMap((point, i) => {
    const next = stored[(i + 1) % stored.length];
    if (point.tag !== OUTLINE.FT_CURVE_TAG_CONIC || next.tag !== OUTLINE.FT_CURVE_TAG_CONIC) return [point];
    return [point, { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2, tag: OUTLINE.FT_CURVE_TAG_ON }];
  });
  const start = points.findIndex((point) => point.tag === OUTLINE.FT_CURVE_TAG_ON);
  if (start < 0 || stored.length < 2) return;
  const at = (step: number) => points[(start + step) % points.length];
  path.moveTo(at(0).x, at(0).y);
  for (let step = 1; step <= points.length; step++) {
    const { x, y, tag } = at(step);
    if (tag === OUTLINE.FT_CURVE_TAG_ON) {
      path.lineTo(x, y);
    } else if (tag === OUTLINE.FT_CURVE_TAG_CUBIC) {
      path.curveTo(x, y, at(step + 1).x, at(step + 1).y, at(step + 2).x, at(step + 2).y);
      step += 2;
    } else {
      path.quadraticTo(x, y, at(step + 1).x, at(step + 1).y);
      step++;
    }
  }
  path.close();
}
