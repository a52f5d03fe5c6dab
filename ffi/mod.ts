/**
 * The toolkit's bindings to libX11, for programs that need a request that the toolkit does not offer. Nothing is
 * checked at this level: a wrong argument can crash the process. The symbols named `addressOf…` are the toolkit's own,
 * and may change.
 *
 * ```ts
 * import { cString, xlib } from "@x11wb/toolkit/ffi";
 *
 * const x = xlib();
 * const display = x.XOpenDisplay(cString(":0"));
 * if (display) {
 *   x.XBell(display, 0);
 *   x.XCloseDisplay(display);
 * }
 * ```
 *
 * @module
 */

export { lazyLibrary, LibraryError, type LibraryName, type Symbols } from "./library.ts";
export { cString } from "./memory.ts";
export { xlib, XLIB_SYMBOLS } from "./xlib.ts";
export { X } from "./xlib_types.ts";
