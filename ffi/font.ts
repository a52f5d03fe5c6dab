import { optionalLibrary, startupLibrary, type Symbols } from "./library.ts";

/** The fontconfig functions in use. */
export const FONTCONFIG_SYMBOLS = {
  // FcBool FcInit(void)
  FcInit: { nonblocking: true, parameters: [], result: "i32" },
  // FcConfig* FcConfigReference(FcConfig*)
  FcConfigReference: { parameters: ["pointer"], result: "pointer" },
  // FcPattern* FcNameParse(FcChar8[])
  FcNameParse: { parameters: ["buffer"], result: "pointer" },
  // FcBool FcConfigSubstitute(FcConfig*, FcPattern*, FcMatchKind)
  FcConfigSubstitute: { parameters: ["pointer", "pointer", "i32"], result: "void" },
  // FcBool FcPatternAddInteger(FcPattern*, char[], int)
  FcPatternAddInteger: { parameters: ["pointer", "buffer", "i32"], result: "void" },
  // void FcDefaultSubstitute(FcPattern*)
  FcDefaultSubstitute: { parameters: ["pointer"], result: "void" },
  // FcPattern* FcFontMatch(FcConfig*, FcPattern*, FcResult[])
  FcFontMatch: { parameters: ["pointer", "pointer", "buffer"], result: "pointer" },
  // FcChar8* FcPatternFormat(FcPattern*, FcChar8[])
  FcPatternFormat: { parameters: ["pointer", "buffer"], result: "pointer" },
  // void FcStrFree(FcChar8*)
  FcStrFree: { parameters: ["pointer"], result: "void" },
  // void FcPatternDestroy(FcPattern*)
  FcPatternDestroy: { parameters: ["pointer"], result: "void" },
  // FcFontSet* FcFontSort(FcConfig*, FcPattern*, FcBool, FcCharSet**, FcResult[])
  FcFontSort: { parameters: ["pointer", "pointer", "i32", "pointer", "buffer"], result: "pointer" },
  // FcPattern* FcFontRenderPrepare(FcConfig*, FcPattern*, FcPattern*)
  FcFontRenderPrepare: { parameters: ["pointer", "pointer", "pointer"], result: "pointer" },
  // FcResult FcPatternGetCharSet(FcPattern*, char[], int, FcCharSet*[])
  FcPatternGetCharSet: { parameters: ["pointer", "buffer", "i32", "buffer"], result: "i32" },
  // FcResult FcPatternGetBool(FcPattern*, char[], int, FcBool[])
  FcPatternGetBool: { parameters: ["pointer", "buffer", "i32", "buffer"], result: "i32" },
  // FcBool FcCharSetHasChar(FcCharSet*, FcChar32)
  FcCharSetHasChar: { parameters: ["pointer", "u32"], result: "i32" },
  // FcFontSet* FcConfigGetFonts(FcConfig*, FcSetName)
  FcConfigGetFonts: { parameters: ["pointer", "i32"], result: "pointer" },
  // void FcFontSetDestroy(FcFontSet*)
  FcFontSetDestroy: { parameters: ["pointer"], result: "void" },
} as const;

/** The FreeType functions in use. */
export const FREETYPE_SYMBOLS = {
  // FT_Error FT_Init_FreeType(FT_Library[])
  FT_Init_FreeType: { parameters: ["buffer"], result: "i32" },
  // FT_Error FT_New_Face(FT_Library, char[], FT_Long, FT_Face[])
  FT_New_Face: { parameters: ["pointer", "buffer", "i64", "buffer"], result: "i32" },
  // FT_Error FT_Set_Char_Size(FT_Face, FT_F26Dot6, FT_F26Dot6, FT_UInt, FT_UInt)
  FT_Set_Char_Size: { parameters: ["pointer", "i64", "i64", "u32", "u32"], result: "void" },
  // FT_Error FT_Select_Size(FT_Face, FT_Int)
  FT_Select_Size: { parameters: ["pointer", "i32"], result: "void" },
  // FT_UInt FT_Get_Char_Index(FT_Face, FT_ULong)
  FT_Get_Char_Index: { parameters: ["pointer", "u64"], result: "u32" },
  // FT_Error FT_Load_Glyph(FT_Face, FT_UInt, FT_Int32)
  FT_Load_Glyph: { parameters: ["pointer", "u32", "i32"], result: "i32" },
  // FT_Error FT_Render_Glyph(FT_GlyphSlot, FT_Render_Mode)
  FT_Render_Glyph: { parameters: ["pointer", "i32"], result: "i32" },
  // void FT_GlyphSlot_Embolden(FT_GlyphSlot)
  FT_GlyphSlot_Embolden: { parameters: ["pointer"], result: "void" },
  // void FT_Set_Transform(FT_Face, FT_Matrix[], FT_Vector*)
  FT_Set_Transform: { parameters: ["pointer", "buffer", "pointer"], result: "void" },
} as const;

/** The HarfBuzz functions in use. */
export const HARFBUZZ_SYMBOLS = {
  // hb_blob_t* hb_blob_create_from_file(char[])
  hb_blob_create_from_file: { parameters: ["buffer"], result: "pointer" },
  // hb_face_t* hb_face_create(hb_blob_t*, unsigned)
  hb_face_create: { parameters: ["pointer", "u32"], result: "pointer" },
  // unsigned hb_face_get_glyph_count(hb_face_t*)
  hb_face_get_glyph_count: { parameters: ["pointer"], result: "u32" },
  // hb_face_t* hb_ft_face_create_referenced(FT_Face)
  hb_ft_face_create_referenced: { optional: true, parameters: ["pointer"], result: "pointer" },
  // hb_font_t* hb_ft_font_create_referenced(FT_Face)
  hb_ft_font_create_referenced: { optional: true, parameters: ["pointer"], result: "pointer" },
  // void hb_ft_font_changed(hb_font_t*)
  hb_ft_font_changed: { optional: true, parameters: ["pointer"], result: "void" },
  // hb_font_t* hb_font_create(hb_face_t*)
  hb_font_create: { parameters: ["pointer"], result: "pointer" },
  // void hb_font_set_var_named_instance(hb_font_t*, unsigned)
  hb_font_set_var_named_instance: { optional: true, parameters: ["pointer", "u32"], result: "void" },
  // void hb_font_set_scale(hb_font_t*, int, int)
  hb_font_set_scale: { parameters: ["pointer", "i32", "i32"], result: "void" },
  // hb_buffer_t* hb_buffer_create()
  hb_buffer_create: { parameters: [], result: "pointer" },
  // void hb_buffer_clear_contents(hb_buffer_t*)
  hb_buffer_clear_contents: { parameters: ["pointer"], result: "void" },
  // void hb_buffer_add_utf16(hb_buffer_t*, uint16_t[], int, unsigned, int)
  hb_buffer_add_utf16: { parameters: ["pointer", "buffer", "i32", "u32", "i32"], result: "void" },
  // void hb_buffer_set_direction(hb_buffer_t*, hb_direction_t)
  hb_buffer_set_direction: { parameters: ["pointer", "i32"], result: "void" },
  // void hb_buffer_guess_segment_properties(hb_buffer_t*)
  hb_buffer_guess_segment_properties: { parameters: ["pointer"], result: "void" },
  // void hb_shape(hb_font_t*, hb_buffer_t*, hb_feature_t*, unsigned)
  hb_shape: { parameters: ["pointer", "pointer", "pointer", "u32"], result: "void" },
  // hb_glyph_info_t* hb_buffer_get_glyph_infos(hb_buffer_t*, unsigned[])
  hb_buffer_get_glyph_infos: { parameters: ["pointer", "buffer"], result: "pointer" },
  // hb_glyph_position_t* hb_buffer_get_glyph_positions(hb_buffer_t*, unsigned[])
  hb_buffer_get_glyph_positions: { parameters: ["pointer", "buffer"], result: "pointer" },
  // hb_unicode_funcs_t* hb_unicode_funcs_get_default()
  hb_unicode_funcs_get_default: { parameters: [], result: "pointer" },
  // hb_script_t hb_unicode_script(hb_unicode_funcs_t*, hb_codepoint_t)
  hb_unicode_script: { parameters: ["pointer", "u32"], result: "u32" },
} as const;

/** The FriBidi functions in use. */
export const FRIBIDI_SYMBOLS = {
  // void fribidi_get_bidi_types(FriBidiChar[], FriBidiStrIndex, FriBidiCharType[])
  fribidi_get_bidi_types: { parameters: ["buffer", "i32", "buffer"], result: "void" },
  // void fribidi_get_bracket_types(FriBidiChar[], FriBidiStrIndex, FriBidiCharType[], FriBidiBracketType[])
  fribidi_get_bracket_types: { parameters: ["buffer", "i32", "buffer", "buffer"], result: "void" },
  // FriBidiLevel fribidi_get_par_embedding_levels_ex(FriBidiCharType[], FriBidiBracketType[], FriBidiStrIndex, FriBidiParType[], FriBidiLevel[])
  fribidi_get_par_embedding_levels_ex: { parameters: ["buffer", "buffer", "i32", "buffer", "buffer"], result: "void" },
  // fribidi_boolean fribidi_get_mirror_char(FriBidiChar, FriBidiChar[])
  fribidi_get_mirror_char: { parameters: ["u32", "buffer"], result: "i32" },
} as const;

/** Loads {@linkcode FONTCONFIG_SYMBOLS}. */
export const fontconfig: () => Symbols<typeof FONTCONFIG_SYMBOLS> = startupLibrary("fontconfig", FONTCONFIG_SYMBOLS);

/** Loads {@linkcode FREETYPE_SYMBOLS}. */
export const freetype: () => Symbols<typeof FREETYPE_SYMBOLS> = startupLibrary("freetype", FREETYPE_SYMBOLS);

/** Loads {@linkcode HARFBUZZ_SYMBOLS}, if HarfBuzz is there. */
export const harfbuzz: () => Symbols<typeof HARFBUZZ_SYMBOLS> | undefined = optionalLibrary(
  "harfbuzz",
  HARFBUZZ_SYMBOLS,
);

/** Loads {@linkcode FRIBIDI_SYMBOLS}, if FriBidi is there. */
export const fribidi: () => Symbols<typeof FRIBIDI_SYMBOLS> | undefined = optionalLibrary("fribidi", FRIBIDI_SYMBOLS);

/** Layout of `FcFontSet`. */
export const FcFontSet = { sizeof: 16, nfont: 0, fonts: 8 } as const;

/** Layout of `FT_FaceRec`. */
export const FT_FaceRec = {
  sizeof: 248,
  face_flags: 16,
  num_fixed_sizes: 56,
  available_sizes: 64,
  glyph: 152,
  size: 160,
} as const;

/** Layout of `FT_SizeRec`. */
export const FT_SizeRec = { sizeof: 88, "metrics.ascender": 48, "metrics.descender": 56 } as const;

/** Layout of `FT_Bitmap_Size`. */
export const FT_Bitmap_Size = { sizeof: 32, y_ppem: 24 } as const;

/** Layout of `FT_GlyphSlotRec`. */
export const FT_GlyphSlotRec = {
  sizeof: 304,
  "advance.x": 128,
  "bitmap.rows": 152,
  "bitmap.width": 156,
  "bitmap.pitch": 160,
  "bitmap.buffer": 168,
  "bitmap.pixel_mode": 178,
  bitmap_left: 192,
  bitmap_top: 196,
} as const;

/** Layout of `hb_glyph_info_t`. */
export const hb_glyph_info_t = { sizeof: 20, codepoint: 0, cluster: 8 } as const;

/** Layout of `hb_glyph_position_t`. */
export const hb_glyph_position_t = { sizeof: 20, x_advance: 0, x_offset: 8, y_offset: 12 } as const;

/** Constants of fontconfig. */
export const FC = {
  FcMatchPattern: 0,
  FcResultMatch: 0,
  FcSetSystem: 0,
  FC_HINT_NONE: 0,
  FC_HINT_SLIGHT: 1,
  FC_RGBA_NONE: 5,
  FC_LCD_DEFAULT: 1,
} as const;

/** Constants of FreeType. */
export const FT = {
  FT_FACE_FLAG_SCALABLE: 1,
  FT_FACE_FLAG_SFNT: 8,
  FT_FACE_FLAG_COLOR: 0x4000,
  FT_LOAD_NO_HINTING: 2,
  FT_LOAD_NO_BITMAP: 8,
  FT_LOAD_FORCE_AUTOHINT: 0x20,
  FT_LOAD_TARGET_LIGHT: 0x10000,
  FT_LOAD_TARGET_MONO: 0x20000,
  FT_LOAD_COLOR: 0x100000,
  FT_LOAD_BITMAP_METRICS_ONLY: 0x400000,
  FT_RENDER_MODE_NORMAL: 0,
  FT_RENDER_MODE_MONO: 2,
  FT_PIXEL_MODE_MONO: 1,
  FT_PIXEL_MODE_GRAY: 2,
  FT_PIXEL_MODE_BGRA: 7,
} as const;

/** Constants of HarfBuzz and FriBidi. */
export const SHAPING = {
  HB_DIRECTION_LTR: 4,
  HB_DIRECTION_RTL: 5,
  HB_SCRIPT_COMMON: 0x5a797979,
  HB_SCRIPT_INHERITED: 0x5a696e68,
  FRIBIDI_PAR_ON: 0x40,
  FRIBIDI_PAR_RTL: 0x111,
} as const;
