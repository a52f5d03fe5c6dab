import { harfbuzz, hb_glyph_info_t, hb_glyph_position_t, SHAPING } from "../../ffi/font.ts";
import { aliasMemory, cString, type Pointer } from "../../ffi/memory.ts";
import type { Face } from "./face.ts";

/** One glyph as HarfBuzz places it. Distances are pixels, with fractions. */
export interface ShapedGlyph {
  /** Its number in the font file. */
  readonly index: number;
  /** The offset in the text at which its cluster of characters starts. */
  readonly cluster: number;
  readonly advance: number;
  /** How far right of the pen it stands. */
  readonly x: number;
  /** How far below the baseline it stands. */
  readonly y: number;
}

/** HarfBuzz's view of a font file, shared by all sizes. */
interface ShapingFont {
  readonly handle: Pointer;
  /** Whether it asks FreeType about each glyph, and so has the size that FreeType is set to. */
  readonly asksFreeType: boolean;
}

/** The characters on either side of a run decide how its first and last letters join. */
const CONTEXT_LENGTH = 4;

const shapingFonts = new Map<string, ShapingFont | undefined>();
let buffer: Pointer = null;

function openShapingFont(face: Face): ShapingFont | undefined {
  const hb = harfbuzz()!;
  const { path, index } = face.settings;
  if (!face.isOpenType) {
    // Bitmap and Type 1 fonts have none of the tables that HarfBuzz reads.
    const handle = hb.hb_ft_font_create_referenced?.(face.select());
    return handle ? { handle, asksFreeType: true } : undefined;
  }
  let tables = hb.hb_face_create(hb.hb_blob_create_from_file(cString(path)), index & 0xffff);
  if (hb.hb_face_get_glyph_count(tables) === 0) {
    // The tables are compressed, as in WOFF, and FreeType has unpacked them.
    tables = hb.hb_ft_face_create_referenced?.(face.select()) ?? null;
    if (!tables) return undefined;
  }
  const handle = hb.hb_font_create(tables);
  const instance = index >> 16;
  if (instance > 0) hb.hb_font_set_var_named_instance?.(handle, instance - 1);
  return { handle, asksFreeType: false };
}

function shapingFontOf(face: Face): ShapingFont | undefined {
  const key = `${face.settings.index} ${face.settings.path}`;
  if (!shapingFonts.has(key)) shapingFonts.set(key, openShapingFont(face));
  return shapingFonts.get(key);
}

/** Whether HarfBuzz is installed and can read a face. */
export function canShape(face: Face): boolean {
  return harfbuzz() !== undefined && shapingFontOf(face) !== undefined;
}

/** The script of a character, or 0 for one that takes the script of its neighbours. It needs HarfBuzz. */
export function scriptOf(code: number): number {
  const hb = harfbuzz()!;
  const script = hb.hb_unicode_script(hb.hb_unicode_funcs_get_default(), code);
  return script === SHAPING.HB_SCRIPT_COMMON || script === SHAPING.HB_SCRIPT_INHERITED ? 0 : script;
}

/** Shapes part of a text in a face that {@linkcode canShape} accepts. The glyphs run from left to right. */
export function shapeRun(face: Face, text: string, start: number, end: number, backwards: boolean): ShapedGlyph[] {
  const hb = harfbuzz()!;
  const font = shapingFontOf(face)!;
  if (font.asksFreeType) {
    face.select();
    hb.hb_ft_font_changed?.(font.handle);
  } else {
    hb.hb_font_set_scale(font.handle, face.size, face.size);
  }
  const from = Math.max(0, start - CONTEXT_LENGTH);
  const units = new Uint16Array(Math.min(text.length, end + CONTEXT_LENGTH) - from);
  for (let i = 0; i < units.length; i++) units[i] = text.charCodeAt(from + i);
  buffer ??= hb.hb_buffer_create();
  hb.hb_buffer_clear_contents(buffer);
  hb.hb_buffer_add_utf16(buffer, units, units.length, start - from, end - start);
  hb.hb_buffer_set_direction(buffer, backwards ? SHAPING.HB_DIRECTION_RTL : SHAPING.HB_DIRECTION_LTR);
  hb.hb_buffer_guess_segment_properties(buffer);
  hb.hb_shape(font.handle, buffer, null, 0);
  return readGlyphs(from);
}

function readGlyphs(firstOffset: number): ShapedGlyph[] {
  const hb = harfbuzz()!;
  const length = new Uint32Array(1);
  const infoList = hb.hb_buffer_get_glyph_infos(buffer, length);
  const positionList = hb.hb_buffer_get_glyph_positions(buffer, length);
  const count = length[0];
  const glyphs: ShapedGlyph[] = [];
  if (count === 0 || !infoList || !positionList) return glyphs;
  const infos = new DataView(aliasMemory(infoList, count * hb_glyph_info_t.sizeof));
  const positions = new DataView(aliasMemory(positionList, count * hb_glyph_position_t.sizeof));
  for (let i = 0; i < count; i++) {
    const info = i * hb_glyph_info_t.sizeof;
    const position = i * hb_glyph_position_t.sizeof;
    glyphs.push({
      index: infos.getInt32(info + hb_glyph_info_t.codepoint, true),
      cluster: infos.getInt32(info + hb_glyph_info_t.cluster, true) + firstOffset,
      advance: positions.getInt32(position + hb_glyph_position_t.x_advance, true) / 64,
      x: positions.getInt32(position + hb_glyph_position_t.x_offset, true) / 64,
      y: -positions.getInt32(position + hb_glyph_position_t.y_offset, true) / 64,
    });
  }
  return glyphs;
}
