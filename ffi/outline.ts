/** Where `FT_GlyphSlotRec` keeps a glyph's outline. */
export const FT_GlyphSlotRec = {
  sizeof: 304,
  format: 144,
  "outline.n_contours": 200,
  "outline.n_points": 202,
  "outline.points": 208,
  "outline.tags": 216,
  "outline.contours": 224,
} as const;

/** Layout of `FT_Vector`. */
export const FT_Vector = { sizeof: 16, x: 0, y: 8 } as const;

/** Constants of FreeType's outlines. */
export const OUTLINE = {
  FT_GLYPH_FORMAT_OUTLINE: 0x6f75746c,
  FT_CURVE_TAG_CONIC: 0,
  FT_CURVE_TAG_ON: 1,
  FT_CURVE_TAG_CUBIC: 2,
} as const;
