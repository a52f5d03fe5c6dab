import { lazyLibrary, type Symbols } from "./library.ts";
import { holding } from "./memory.ts";
import { GLIB_SYMBOLS } from "./pixbuf.ts";

/** librsvg, which draws SVG with cairo. */
export const RSVG_SYMBOLS = {
  ...GLIB_SYMBOLS,
  // RsvgHandle* rsvg_handle_new_from_data(guint8[], gsize, GError*[])
  rsvg_handle_new_from_data: { nonblocking: true, parameters: ["buffer", "usize", "buffer"], result: "pointer" },
  // The same, on this thread.
  parseNow: { name: "rsvg_handle_new_from_data", parameters: ["buffer", "usize", "buffer"], result: "pointer" },
  // void rsvg_handle_set_dpi(RsvgHandle*, double)
  rsvg_handle_set_dpi: { parameters: ["pointer", "f64"], result: "void" },
  // void rsvg_handle_get_dimensions(RsvgHandle*, RsvgDimensionData[])
  rsvg_handle_get_dimensions: { nonblocking: true, parameters: ["pointer", "buffer"], result: "void" },
  // gboolean rsvg_handle_render_document(RsvgHandle*, cairo_t*, RsvgRectangle[], GError*[])
  rsvg_handle_render_document: {
    ...holding(["pointer", "pointer", "buffer", "buffer"], "buffer"),
    result: "i32",
  },
  // The same, on this thread.
  renderNow: {
    name: "rsvg_handle_render_document",
    parameters: ["pointer", "pointer", "buffer", "buffer"],
    result: "i32",
  },
} as const;

/** Loads {@linkcode RSVG_SYMBOLS}. */
export const rsvg: () => Symbols<typeof RSVG_SYMBOLS> = lazyLibrary("rsvg", RSVG_SYMBOLS);

/** Layout of `RsvgDimensionData`. */
export const RsvgDimensionData = { sizeof: 24, width: 0, height: 4 } as const;
