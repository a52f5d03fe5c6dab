import { lazyLibrary, type Symbols } from "./library.ts";

/** The cairo functions in use. */
export const CAIRO_SYMBOLS = {
  // cairo_surface_t* cairo_image_surface_create_for_data(unsigned char[], cairo_format_t, int, int, int)
  cairo_image_surface_create_for_data: { parameters: ["buffer", "i32", "i32", "i32", "i32"], result: "pointer" },
  // void cairo_surface_destroy(cairo_surface_t*)
  cairo_surface_destroy: { parameters: ["pointer"], result: "void" },
  // cairo_t* cairo_create(cairo_surface_t*)
  cairo_create: { parameters: ["pointer"], result: "pointer" },
  // void cairo_destroy(cairo_t*)
  cairo_destroy: { parameters: ["pointer"], result: "void" },
  // cairo_status_t cairo_status(cairo_t*)
  cairo_status: { parameters: ["pointer"], result: "i32" },
  // void cairo_save(cairo_t*)
  cairo_save: { parameters: ["pointer"], result: "void" },
  // void cairo_restore(cairo_t*)
  cairo_restore: { parameters: ["pointer"], result: "void" },
  // void cairo_set_operator(cairo_t*, cairo_operator_t)
  cairo_set_operator: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_set_source(cairo_t*, cairo_pattern_t*)
  cairo_set_source: { parameters: ["pointer", "pointer"], result: "void" },
  // void cairo_set_source_rgba(cairo_t*, double, double, double, double)
  cairo_set_source_rgba: { parameters: ["pointer", "f64", "f64", "f64", "f64"], result: "void" },
  // void cairo_set_matrix(cairo_t*, cairo_matrix_t[])
  cairo_set_matrix: { parameters: ["pointer", "buffer"], result: "void" },
  // void cairo_identity_matrix(cairo_t*)
  cairo_identity_matrix: { parameters: ["pointer"], result: "void" },
  // void cairo_set_antialias(cairo_t*, cairo_antialias_t)
  cairo_set_antialias: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_set_fill_rule(cairo_t*, cairo_fill_rule_t)
  cairo_set_fill_rule: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_set_line_width(cairo_t*, double)
  cairo_set_line_width: { parameters: ["pointer", "f64"], result: "void" },
  // void cairo_set_line_cap(cairo_t*, cairo_line_cap_t)
  cairo_set_line_cap: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_set_line_join(cairo_t*, cairo_line_join_t)
  cairo_set_line_join: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_set_miter_limit(cairo_t*, double)
  cairo_set_miter_limit: { parameters: ["pointer", "f64"], result: "void" },
  // void cairo_set_dash(cairo_t*, double[], int, double)
  cairo_set_dash: { parameters: ["pointer", "buffer", "i32", "f64"], result: "void" },
  // void cairo_new_path(cairo_t*)
  cairo_new_path: { parameters: ["pointer"], result: "void" },
  // void cairo_move_to(cairo_t*, double, double)
  cairo_move_to: { parameters: ["pointer", "f64", "f64"], result: "void" },
  // void cairo_line_to(cairo_t*, double, double)
  cairo_line_to: { parameters: ["pointer", "f64", "f64"], result: "void" },
  // void cairo_curve_to(cairo_t*, double, double, double, double, double, double)
  cairo_curve_to: { parameters: ["pointer", "f64", "f64", "f64", "f64", "f64", "f64"], result: "void" },
  // void cairo_close_path(cairo_t*)
  cairo_close_path: { parameters: ["pointer"], result: "void" },
  // void cairo_fill(cairo_t*)
  cairo_fill: { parameters: ["pointer"], result: "void" },
  // void cairo_stroke(cairo_t*)
  cairo_stroke: { parameters: ["pointer"], result: "void" },
  // void cairo_paint(cairo_t*)
  cairo_paint: { parameters: ["pointer"], result: "void" },
  // void cairo_mask_surface(cairo_t*, cairo_surface_t*, double, double)
  cairo_mask_surface: { parameters: ["pointer", "pointer", "f64", "f64"], result: "void" },
  // void cairo_clip(cairo_t*)
  cairo_clip: { parameters: ["pointer"], result: "void" },
  // void cairo_reset_clip(cairo_t*)
  cairo_reset_clip: { parameters: ["pointer"], result: "void" },
  // cairo_bool_t cairo_in_fill(cairo_t*, double, double)
  cairo_in_fill: { parameters: ["pointer", "f64", "f64"], result: "i32" },
  // cairo_bool_t cairo_in_stroke(cairo_t*, double, double)
  cairo_in_stroke: { parameters: ["pointer", "f64", "f64"], result: "i32" },
  // cairo_pattern_t* cairo_pattern_create_for_surface(cairo_surface_t*)
  cairo_pattern_create_for_surface: { parameters: ["pointer"], result: "pointer" },
  // cairo_pattern_t* cairo_pattern_create_linear(double, double, double, double)
  cairo_pattern_create_linear: { parameters: ["f64", "f64", "f64", "f64"], result: "pointer" },
  // cairo_pattern_t* cairo_pattern_create_radial(double, double, double, double, double, double)
  cairo_pattern_create_radial: { parameters: ["f64", "f64", "f64", "f64", "f64", "f64"], result: "pointer" },
  // void cairo_pattern_add_color_stop_rgba(cairo_pattern_t*, double, double, double, double, double)
  cairo_pattern_add_color_stop_rgba: { parameters: ["pointer", "f64", "f64", "f64", "f64", "f64"], result: "void" },
  // void cairo_pattern_set_matrix(cairo_pattern_t*, cairo_matrix_t[])
  cairo_pattern_set_matrix: { parameters: ["pointer", "buffer"], result: "void" },
  // void cairo_pattern_set_extend(cairo_pattern_t*, cairo_extend_t)
  cairo_pattern_set_extend: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_pattern_set_filter(cairo_pattern_t*, cairo_filter_t)
  cairo_pattern_set_filter: { parameters: ["pointer", "i32"], result: "void" },
  // void cairo_pattern_destroy(cairo_pattern_t*)
  cairo_pattern_destroy: { parameters: ["pointer"], result: "void" },
} as const;

/** Loads {@linkcode CAIRO_SYMBOLS}. */
export const cairo: () => Symbols<typeof CAIRO_SYMBOLS> = lazyLibrary("cairo", CAIRO_SYMBOLS);

/** Constants of cairo. */
export const CAIRO = {
  CAIRO_STATUS_SUCCESS: 0,
  CAIRO_FORMAT_ARGB32: 0,
  CAIRO_FORMAT_RGB24: 1,
  CAIRO_FORMAT_A8: 2,
  CAIRO_ANTIALIAS_DEFAULT: 0,
  CAIRO_ANTIALIAS_FAST: 4,
  CAIRO_FILL_RULE_WINDING: 0,
  CAIRO_FILL_RULE_EVEN_ODD: 1,
  CAIRO_LINE_CAP_BUTT: 0,
  CAIRO_LINE_CAP_ROUND: 1,
  CAIRO_LINE_CAP_SQUARE: 2,
  CAIRO_LINE_JOIN_MITER: 0,
  CAIRO_LINE_JOIN_ROUND: 1,
  CAIRO_LINE_JOIN_BEVEL: 2,
  CAIRO_EXTEND_NONE: 0,
  CAIRO_EXTEND_REPEAT: 1,
  CAIRO_EXTEND_PAD: 3,
  CAIRO_FILTER_GOOD: 1,
  CAIRO_FILTER_NEAREST: 3,
  CAIRO_FILTER_BILINEAR: 4,
  CAIRO_OPERATOR_CLEAR: 0,
  CAIRO_OPERATOR_SOURCE: 1,
  CAIRO_OPERATOR_OVER: 2,
  CAIRO_OPERATOR_IN: 3,
  CAIRO_OPERATOR_OUT: 4,
  CAIRO_OPERATOR_ATOP: 5,
  CAIRO_OPERATOR_DEST_OVER: 7,
  CAIRO_OPERATOR_DEST_IN: 8,
  CAIRO_OPERATOR_DEST_OUT: 9,
  CAIRO_OPERATOR_DEST_ATOP: 10,
  CAIRO_OPERATOR_XOR: 11,
  CAIRO_OPERATOR_ADD: 12,
  CAIRO_OPERATOR_MULTIPLY: 14,
  CAIRO_OPERATOR_SCREEN: 15,
  CAIRO_OPERATOR_OVERLAY: 16,
  CAIRO_OPERATOR_DARKEN: 17,
  CAIRO_OPERATOR_LIGHTEN: 18,
  CAIRO_OPERATOR_COLOR_DODGE: 19,
  CAIRO_OPERATOR_COLOR_BURN: 20,
  CAIRO_OPERATOR_HARD_LIGHT: 21,
  CAIRO_OPERATOR_SOFT_LIGHT: 22,
  CAIRO_OPERATOR_DIFFERENCE: 23,
  CAIRO_OPERATOR_EXCLUSION: 24,
  CAIRO_OPERATOR_HSL_HUE: 25,
  CAIRO_OPERATOR_HSL_SATURATION: 26,
  CAIRO_OPERATOR_HSL_COLOR: 27,
  CAIRO_OPERATOR_HSL_LUMINOSITY: 28,
} as const;
