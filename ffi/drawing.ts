import { optionalLibrary, startupLibrary, type Symbols } from "./library.ts";

/** The drawing functions of libX11. */
export const DRAWING_SYMBOLS = {
  // Pixmap XCreatePixmap(Display*, Drawable, unsigned, unsigned, unsigned)
  XCreatePixmap: { parameters: ["pointer", "u64", "u32", "u32", "u32"], result: "u64" },
  // int XFreePixmap(Display*, Pixmap)
  XFreePixmap: { parameters: ["pointer", "u64"], result: "void" },
  // GC XCreateGC(Display*, Drawable, unsigned long, XGCValues[])
  XCreateGC: { parameters: ["pointer", "u64", "u64", "buffer"], result: "pointer" },
  // int XChangeGC(Display*, GC, unsigned long, XGCValues[])
  XChangeGC: { parameters: ["pointer", "pointer", "u64", "buffer"], result: "void" },
  // int XSetDashes(Display*, GC, int, char[], int)
  XSetDashes: { parameters: ["pointer", "pointer", "i32", "buffer", "i32"], result: "void" },
  // int XSetClipRectangles(Display*, GC, int, int, XRectangle[], int, int)
  XSetClipRectangles: { parameters: ["pointer", "pointer", "i32", "i32", "buffer", "i32", "i32"], result: "void" },
  // void XFlushGC(Display*, GC)
  XFlushGC: { parameters: ["pointer", "pointer"], result: "void" },
  // GContext XGContextFromGC(GC)
  XGContextFromGC: { parameters: ["pointer"], result: "u64" },
  // int XFreeGC(Display*, GC)
  XFreeGC: { parameters: ["pointer", "pointer"], result: "void" },
  // int XDrawPoints(Display*, Drawable, GC, XPoint[], int, int)
  XDrawPoints: { parameters: ["pointer", "u64", "pointer", "buffer", "i32", "i32"], result: "void" },
  // int XDrawSegments(Display*, Drawable, GC, XSegment[], int)
  XDrawSegments: { parameters: ["pointer", "u64", "pointer", "buffer", "i32"], result: "void" },
  // int XDrawLines(Display*, Drawable, GC, XPoint[], int, int)
  XDrawLines: { parameters: ["pointer", "u64", "pointer", "buffer", "i32", "i32"], result: "void" },
  // int XDrawRectangles(Display*, Drawable, GC, XRectangle[], int)
  XDrawRectangles: { parameters: ["pointer", "u64", "pointer", "buffer", "i32"], result: "void" },
  // int XFillRectangles(Display*, Drawable, GC, XRectangle[], int)
  XFillRectangles: { parameters: ["pointer", "u64", "pointer", "buffer", "i32"], result: "void" },
  // int XDrawArcs(Display*, Drawable, GC, XArc[], int)
  XDrawArcs: { parameters: ["pointer", "u64", "pointer", "buffer", "i32"], result: "void" },
  // int XFillArcs(Display*, Drawable, GC, XArc[], int)
  XFillArcs: { parameters: ["pointer", "u64", "pointer", "buffer", "i32"], result: "void" },
  // int XFillPolygon(Display*, Drawable, GC, XPoint[], int, int, int)
  XFillPolygon: { parameters: ["pointer", "u64", "pointer", "buffer", "i32", "i32", "i32"], result: "void" },
  // int XCopyArea(Display*, Drawable, Drawable, GC, int, int, unsigned, unsigned, int, int)
  XCopyArea: {
    parameters: ["pointer", "u64", "u64", "pointer", "i32", "i32", "u32", "u32", "i32", "i32"],
    result: "void",
  },
  // Status XInitImage(XImage[])
  XInitImage: { parameters: ["buffer"], result: "void" },
  // int XPutImage(Display*, Drawable, GC, XImage[], int, int, int, int, unsigned, unsigned)
  XPutImage: {
    parameters: ["pointer", "u64", "pointer", "buffer", "i32", "i32", "i32", "i32", "u32", "u32"],
    result: "void",
  },
  // XImage* XGetImage(Display*, Drawable, int, int, unsigned, unsigned, unsigned long, int)
  XGetImage: { parameters: ["pointer", "u64", "i32", "i32", "u32", "u32", "u64", "i32"], result: "pointer" },
  // int XDestroyImage(XImage*)
  XDestroyImage: { parameters: ["pointer"], result: "void" },
  // unsigned long XNextRequest(Display*)
  XNextRequest: { parameters: ["pointer"], result: "u64" },
  // unsigned long XLastKnownRequestProcessed(Display*)
  XLastKnownRequestProcessed: { parameters: ["pointer"], result: "u64" },
} as const;

/** The libXrender functions in use. */
export const XRENDER_SYMBOLS = {
  // XRenderPictFormat* XRenderFindVisualFormat(Display*, Visual*)
  XRenderFindVisualFormat: { parameters: ["pointer", "pointer"], result: "pointer" },
  // XRenderPictFormat* XRenderFindStandardFormat(Display*, int)
  XRenderFindStandardFormat: { parameters: ["pointer", "i32"], result: "pointer" },
  // Picture XRenderCreatePicture(Display*, Drawable, XRenderPictFormat*, unsigned long, XRenderPictureAttributes*)
  XRenderCreatePicture: { parameters: ["pointer", "u64", "pointer", "u64", "pointer"], result: "u64" },
  // Picture XRenderCreateSolidFill(Display*, XRenderColor[])
  XRenderCreateSolidFill: { parameters: ["pointer", "buffer"], result: "u64" },
  // void XRenderFreePicture(Display*, Picture)
  XRenderFreePicture: { parameters: ["pointer", "u64"], result: "void" },
  // void XRenderSetPictureClipRectangles(Display*, Picture, int, int, XRectangle[], int)
  XRenderSetPictureClipRectangles: { parameters: ["pointer", "u64", "i32", "i32", "buffer", "i32"], result: "void" },
  // void XRenderComposite(Display*, int, Picture, Picture, Picture, int, int, int, int, int, int, unsigned, unsigned)
  XRenderComposite: {
    parameters: ["pointer", "i32", "u64", "u64", "u64", "i32", "i32", "i32", "i32", "i32", "i32", "u32", "u32"],
    result: "void",
  },
  // void XRenderFillRectangles(Display*, int, Picture, XRenderColor[], XRectangle[], int)
  XRenderFillRectangles: { parameters: ["pointer", "i32", "u64", "buffer", "buffer", "i32"], result: "void" },
  // GlyphSet XRenderCreateGlyphSet(Display*, XRenderPictFormat*)
  XRenderCreateGlyphSet: { parameters: ["pointer", "pointer"], result: "u64" },
  // void XRenderAddGlyphs(Display*, GlyphSet, Glyph[], XGlyphInfo[], int, char[], int)
  XRenderAddGlyphs: { parameters: ["pointer", "u64", "buffer", "buffer", "i32", "buffer", "i32"], result: "void" },
  // void XRenderCompositeText32(Display*, int, Picture, Picture, XRenderPictFormat*, int, int, int, int, XGlyphElt32[], int)
  XRenderCompositeText32: {
    parameters: ["pointer", "i32", "u64", "u64", "pointer", "i32", "i32", "i32", "i32", "buffer", "i32"],
    result: "void",
  },
} as const;

/** The libXft functions in use. */
export const XFT_SYMBOLS = {
  // XftFont* XftFontOpenPattern(Display*, FcPattern*)
  XftFontOpenPattern: { parameters: ["pointer", "pointer"], result: "pointer" },
  // void XftFontClose(Display*, XftFont*)
  XftFontClose: { parameters: ["pointer", "pointer"], result: "void" },
  // void XftGlyphSpecRender(Display*, int, Picture, XftFont*, Picture, int, int, XftGlyphSpec[], int)
  XftGlyphSpecRender: {
    parameters: ["pointer", "i32", "u64", "pointer", "u64", "i32", "i32", "buffer", "i32"],
    result: "void",
  },
} as const;

/** The MIT-SHM functions of libXext. */
export const XSHM_SYMBOLS = {
  // Bool XShmQueryExtension(Display*)
  XShmQueryExtension: { parameters: ["pointer"], result: "i32" },
  // Bool XShmAttach(Display*, XShmSegmentInfo[])
  XShmAttach: { parameters: ["pointer", "buffer"], result: "void" },
  // Bool XShmDetach(Display*, XShmSegmentInfo[])
  XShmDetach: { parameters: ["pointer", "buffer"], result: "void" },
  // Bool XShmPutImage(Display*, Drawable, GC, XImage[], int, int, int, int, unsigned, unsigned, Bool)
  XShmPutImage: {
    parameters: ["pointer", "u64", "pointer", "buffer", "i32", "i32", "i32", "i32", "u32", "u32", "i32"],
    result: "void",
  },
} as const;

/** The C library's shared memory. */
export const SHARED_MEMORY_SYMBOLS = {
  // int shmget(key_t, size_t, int)
  shmget: { parameters: ["i32", "usize", "i32"], result: "i32" },
  // void* shmat(int, void*, int)
  shmat: { parameters: ["i32", "pointer", "i32"], result: "pointer" },
  // int shmdt(void*)
  shmdt: { parameters: ["pointer"], result: "void" },
  // int shmctl(int, int, struct shmid_ds*)
  shmctl: { parameters: ["i32", "i32", "pointer"], result: "void" },
} as const;

/** Loads {@linkcode DRAWING_SYMBOLS}. */
export const drawing: () => Symbols<typeof DRAWING_SYMBOLS> = startupLibrary("X11", DRAWING_SYMBOLS);

/** Loads {@linkcode XRENDER_SYMBOLS}. */
export const xrender: () => Symbols<typeof XRENDER_SYMBOLS> = startupLibrary("Xrender", XRENDER_SYMBOLS);

/** Loads {@linkcode XFT_SYMBOLS}. */
export const xft: () => Symbols<typeof XFT_SYMBOLS> = startupLibrary("Xft", XFT_SYMBOLS);

/** Loads {@linkcode XSHM_SYMBOLS}, if libXext is there. */
export const xshm: () => Symbols<typeof XSHM_SYMBOLS> | undefined = optionalLibrary("Xext", XSHM_SYMBOLS);

/** Loads {@linkcode SHARED_MEMORY_SYMBOLS}, if the system has them. */
export const sharedMemory: () => Symbols<typeof SHARED_MEMORY_SYMBOLS> | undefined = optionalLibrary(
  "c",
  SHARED_MEMORY_SYMBOLS,
);

/** Layout of `XGCValues`. */
export const XGCValues = {
  sizeof: 128,
  function: 0,
  plane_mask: 8,
  foreground: 16,
  background: 24,
  line_width: 32,
  line_style: 36,
  cap_style: 40,
  join_style: 44,
  fill_style: 48,
  fill_rule: 52,
  arc_mode: 56,
  tile: 64,
  stipple: 72,
  ts_x_origin: 80,
  ts_y_origin: 84,
} as const;

/** Layout of `XImage`. */
export const XImage = {
  sizeof: 136,
  width: 0,
  height: 4,
  format: 12,
  data: 16,
  byte_order: 24,
  bitmap_unit: 28,
  bitmap_pad: 36,
  depth: 40,
  bytes_per_line: 44,
  bits_per_pixel: 48,
  obdata: 80,
} as const;

/** Layout of `XShmSegmentInfo`. */
export const XShmSegmentInfo = { sizeof: 32, shmid: 8, shmaddr: 16, readOnly: 24 } as const;

/** Layout of `XGlyphElt32`. */
export const XGlyphElt32 = { sizeof: 32, glyphset: 0, chars: 8, nchars: 16, xOff: 20, yOff: 24 } as const;

/** Layout of `XftGlyphSpec`. */
export const XftGlyphSpec = { sizeof: 8, glyph: 0, x: 4, y: 6 } as const;

/** Constants for drawing, under their C names. */
export const DRAW = {
  GCFunction: 1,
  GCPlaneMask: 2,
  GCForeground: 4,
  GCBackground: 8,
  GCLineWidth: 0x10,
  GCLineStyle: 0x20,
  GCCapStyle: 0x40,
  GCJoinStyle: 0x80,
  GCFillStyle: 0x100,
  GCFillRule: 0x200,
  GCTile: 0x400,
  GCStipple: 0x800,
  GCTileStipXOrigin: 0x1000,
  GCTileStipYOrigin: 0x2000,
  GCGraphicsExposures: 0x10000,
  GCArcMode: 0x400000,
  GXcopy: 3,
  CapButt: 1,
  ArcPieSlice: 1,
  CoordModeOrigin: 0,
  Complex: 0,
  YXBanded: 3,
  ZPixmap: 2,
  MSBFirst: 1,
  PictOpSrc: 1,
  PictOpOver: 3,
  PictStandardARGB32: 0,
  PictStandardA8: 2,
  IPC_PRIVATE: 0,
  IPC_CREAT: 0o1000,
  IPC_RMID: 0,
} as const;
