import { optionalLibrary, type Symbols } from "./library.ts";
import { holding, readCString, Struct } from "./memory.ts";

/** What a library that is built on GLib brings with it. */
export const GLIB_SYMBOLS = {
  // void g_object_unref(gpointer)
  g_object_unref: { parameters: ["pointer"], result: "void" },
  // The same, on another thread: freeing a large picture takes milliseconds.
  unrefLater: { name: "g_object_unref", nonblocking: true, parameters: ["pointer"], result: "void" },
  // void g_error_free(GError*)
  g_error_free: { parameters: ["pointer"], result: "void" },
} as const;

/** gdk-pixbuf's decoders and its scaling. All that can be slow runs on another thread. */
export const PIXBUF_SYMBOLS = {
  ...GLIB_SYMBOLS,
  // GdkPixbufLoader* gdk_pixbuf_loader_new_with_type(char[], GError**)
  gdk_pixbuf_loader_new_with_type: { nonblocking: true, parameters: ["buffer", "pointer"], result: "pointer" },
  // void gdk_pixbuf_loader_set_size(GdkPixbufLoader*, int, int)
  gdk_pixbuf_loader_set_size: { parameters: ["pointer", "i32", "i32"], result: "void" },
  // gboolean gdk_pixbuf_loader_write(GdkPixbufLoader*, guchar[], gsize, GError*[])
  gdk_pixbuf_loader_write: { nonblocking: true, parameters: ["pointer", "buffer", "usize", "buffer"], result: "i32" },
  // gboolean gdk_pixbuf_loader_close(GdkPixbufLoader*, GError*[])
  gdk_pixbuf_loader_close: { nonblocking: true, parameters: ["pointer", "buffer"], result: "i32" },
  // GdkPixbuf* gdk_pixbuf_loader_get_pixbuf(GdkPixbufLoader*)
  gdk_pixbuf_loader_get_pixbuf: { nonblocking: true, parameters: ["pointer"], result: "pointer" },
  // GdkPixbuf* gdk_pixbuf_new_from_file(char[], GError**)
  gdk_pixbuf_new_from_file: { nonblocking: true, parameters: ["buffer", "pointer"], result: "pointer" },
  // int memfd_create(char[], unsigned int), which like the next three comes from the C library
  memfd_create: { optional: true, parameters: ["buffer", "u32"], result: "i32" },
  // ssize_t write(int, void[], size_t)
  write: { nonblocking: true, parameters: ["i32", "buffer", "usize"], result: "isize" },
  // void* memset(void[], int, size_t)
  memset: { nonblocking: true, parameters: ["buffer", "i32", "usize"], result: "void" },
  // int close(int)
  close: { parameters: ["i32"], result: "void" },
  // GdkPixbuf* gdk_pixbuf_new_from_data(guchar[], GdkColorspace, gboolean, int, int, int, int, void*, gpointer)
  gdk_pixbuf_new_from_data: {
    parameters: ["buffer", "i32", "i32", "i32", "i32", "i32", "i32", "pointer", "pointer"],
    result: "pointer",
  },
  // void gdk_pixbuf_scale(GdkPixbuf*, GdkPixbuf*, int, int, int, int, double, double, double, double, GdkInterpType)
  gdk_pixbuf_scale: {
    ...holding(
      ["pointer", "pointer", "i32", "i32", "i32", "i32", "f64", "f64", "f64", "f64", "i32"],
      "buffer",
      "buffer",
    ),
    result: "void",
  },
  // int gdk_pixbuf_get_width(GdkPixbuf*)
  gdk_pixbuf_get_width: { parameters: ["pointer"], result: "i32" },
  // int gdk_pixbuf_get_height(GdkPixbuf*)
  gdk_pixbuf_get_height: { parameters: ["pointer"], result: "i32" },
  // int gdk_pixbuf_get_rowstride(GdkPixbuf*)
  gdk_pixbuf_get_rowstride: { parameters: ["pointer"], result: "i32" },
  // gboolean gdk_pixbuf_get_has_alpha(GdkPixbuf*)
  gdk_pixbuf_get_has_alpha: { parameters: ["pointer"], result: "i32" },
  // gsize gdk_pixbuf_get_byte_length(GdkPixbuf*)
  gdk_pixbuf_get_byte_length: { parameters: ["pointer"], result: "usize" },
  // guchar* gdk_pixbuf_get_pixels(GdkPixbuf*)
  gdk_pixbuf_get_pixels: { parameters: ["pointer"], result: "pointer" },
} as const;

/** Loads {@linkcode PIXBUF_SYMBOLS}, if the library is there. */
export const gdkPixbuf: () => Symbols<typeof PIXBUF_SYMBOLS> | undefined = optionalLibrary(
  "gdk_pixbuf",
  PIXBUF_SYMBOLS,
);

/** Layout of `GError`. */
export const GError = { sizeof: 16, message: 8 } as const;

/** Constants of gdk-pixbuf. */
export const PIXBUF = { GDK_COLORSPACE_RGB: 0, GDK_INTERP_TILES: 1, MFD_CLOEXEC: 1 } as const;

/** The message of the `GError` that a call left in `slot`, which is then freed. */
export function takeError(library: Symbols<typeof GLIB_SYMBOLS>, slot: Struct): string | undefined {
  const error = slot.pointer(0);
  if (!error) return undefined;
  const message = Struct.at(error, GError.sizeof).pointer(GError.message);
  try {
    return message ? readCString(message).trim() : undefined;
  } finally {
    library.g_error_free(error);
    slot.setPointer(0, null);
  }
}
