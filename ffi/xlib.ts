import { optionalLibrary, startupLibrary, type Symbols } from "./library.ts";

// In the signatures, `T[]` is memory of ours and `T*` is a pointer from C. Results that nothing reads are `void`, and
// 64-bit arguments must be passed as `bigint`: both keep calls on V8's fast path.

/** The libX11 functions in use. */
export const XLIB_SYMBOLS = {
  // Status XInitThreads(void)
  XInitThreads: { parameters: [], result: "void" },
  // Display* XOpenDisplay(char[])
  XOpenDisplay: { parameters: ["buffer"], result: "pointer" },
  // int XCloseDisplay(Display*)
  XCloseDisplay: { parameters: ["pointer"], result: "void" },
  // XErrorHandler XSetErrorHandler(XErrorHandler)
  XSetErrorHandler: { parameters: ["pointer"], result: "pointer" },
  // XIOErrorHandler XSetIOErrorHandler(XIOErrorHandler)
  XSetIOErrorHandler: { parameters: ["pointer"], result: "pointer" },
  // void XSetIOErrorExitHandler(Display*, XIOErrorExitHandler, void*)
  XSetIOErrorExitHandler: { optional: true, parameters: ["pointer", "pointer", "pointer"], result: "void" },
  // int XFlush(Display*)
  XFlush: { parameters: ["pointer"], result: "void" },
  // int XEventsQueued(Display*, int)
  XEventsQueued: { parameters: ["pointer", "i32"], result: "i32" },
  // int XNextEvent(Display*, XEvent[])
  XNextEvent: { parameters: ["pointer", "buffer"], result: "void" },
  // Status XInternAtoms(Display*, char*[], int, Bool, Atom[])
  XInternAtoms: { parameters: ["pointer", "buffer", "i32", "i32", "buffer"], result: "i32" },
  // Window XCreateWindow(Display*, Window, int, int, unsigned, unsigned, unsigned, int, unsigned, Visual*, unsigned long, XSetWindowAttributes[])
  XCreateWindow: {
    parameters: ["pointer", "u64", "i32", "i32", "u32", "u32", "u32", "i32", "u32", "pointer", "u64", "buffer"],
    result: "u64",
  },
  // int XMapRaised(Display*, Window)
  XMapRaised: { parameters: ["pointer", "u64"], result: "void" },
  // int XSelectInput(Display*, Window, long)
  XSelectInput: { parameters: ["pointer", "u64", "i64"], result: "void" },
  // int XChangeProperty(Display*, Window, Atom, Atom, int, int, char[], int)
  XChangeProperty: { parameters: ["pointer", "u64", "u64", "u64", "i32", "i32", "buffer", "i32"], result: "void" },
  // Window XGetSelectionOwner(Display*, Atom)
  XGetSelectionOwner: { parameters: ["pointer", "u64"], result: "u64" },
  // int XSetInputFocus(Display*, Window, int, Time)
  XSetInputFocus: { parameters: ["pointer", "u64", "i32", "u64"], result: "void" },
  // Bool XkbSetDetectableAutoRepeat(Display*, Bool, Bool[])
  XkbSetDetectableAutoRepeat: { parameters: ["pointer", "i32", "buffer"], result: "i32" },
  // Bool XkbLookupKeySym(Display*, KeyCode, unsigned, unsigned[], KeySym[])
  XkbLookupKeySym: { parameters: ["pointer", "u8", "u32", "buffer", "buffer"], result: "i32" },
  // unsigned XkbKeysymToModifiers(Display*, KeySym)
  XkbKeysymToModifiers: { parameters: ["pointer", "u64"], result: "u32" },
  // Bool XSupportsLocale()
  XSupportsLocale: { parameters: [], result: "i32" },
  // char* XSetLocaleModifiers(char[])
  XSetLocaleModifiers: { parameters: ["buffer"], result: "pointer" },
  // XIM XOpenIM(Display*, void*, char*, char*)
  XOpenIM: { parameters: ["pointer", "pointer", "pointer", "pointer"], result: "pointer" },
  // Bool XFilterEvent(XEvent[], Window)
  XFilterEvent: { parameters: ["buffer", "u64"], result: "i32" },
  // int Xutf8LookupString(XIC, XKeyEvent[], char[], int, KeySym[], Status[])
  Xutf8LookupString: { parameters: ["pointer", "buffer", "buffer", "i32", "buffer", "buffer"], result: "i32" },
  // char* Xutf8ResetIC(XIC)
  Xutf8ResetIC: { parameters: ["pointer"], result: "pointer" },
  // int XPutBackEvent(Display*, XEvent[])
  XPutBackEvent: { parameters: ["pointer", "buffer"], result: "void" },
  // void XSetICFocus(XIC)
  XSetICFocus: { parameters: ["pointer"], result: "void" },
  // int XSync(Display*, Bool)
  XSync: { parameters: ["pointer", "i32"], result: "void" },
  // int XFree(void*)
  XFree: { parameters: ["pointer"], result: "void" },
  // int XPeekEvent(Display*, XEvent[])
  XPeekEvent: { parameters: ["pointer", "buffer"], result: "void" },
  // Status XSendEvent(Display*, Window, Bool, long, XEvent[])
  XSendEvent: { parameters: ["pointer", "u64", "i32", "i64", "buffer"], result: "void" },
  // int XGetErrorText(Display*, int, char[], int)
  XGetErrorText: { parameters: ["pointer", "i32", "buffer", "i32"], result: "void" },
  // int XGetErrorDatabaseText(Display*, char[], char[], char[], char[], int)
  XGetErrorDatabaseText: { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer", "i32"], result: "void" },
  // Bool XQueryExtension(Display*, char[], int[], int[], int[])
  XQueryExtension: { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
  // char* XGetAtomName(Display*, Atom)
  XGetAtomName: { parameters: ["pointer", "u64"], result: "pointer" },
  // int XGetWindowProperty(Display*, Window, Atom, long, long, Bool, Atom, Atom[], int[], unsigned long[], unsigned long[], char*[])
  XGetWindowProperty: {
    parameters: ["pointer", "u64", "u64", "i64", "i64", "i32", "u64", "buffer", "buffer", "buffer", "buffer", "buffer"],
    result: "i32",
  },
  // int XDeleteProperty(Display*, Window, Atom)
  XDeleteProperty: { parameters: ["pointer", "u64", "u64"], result: "void" },
  // int XDestroyWindow(Display*, Window)
  XDestroyWindow: { parameters: ["pointer", "u64"], result: "void" },
  // Status XWithdrawWindow(Display*, Window, int)
  XWithdrawWindow: { parameters: ["pointer", "u64", "i32"], result: "void" },
  // int XMoveWindow(Display*, Window, int, int)
  XMoveWindow: { parameters: ["pointer", "u64", "i32", "i32"], result: "void" },
  // int XResizeWindow(Display*, Window, unsigned, unsigned)
  XResizeWindow: { parameters: ["pointer", "u64", "u32", "u32"], result: "void" },
  // int XRaiseWindow(Display*, Window)
  XRaiseWindow: { parameters: ["pointer", "u64"], result: "void" },
  // Bool XTranslateCoordinates(Display*, Window, Window, int, int, int[], int[], Window[])
  XTranslateCoordinates: {
    parameters: ["pointer", "u64", "u64", "i32", "i32", "buffer", "buffer", "buffer"],
    result: "i32",
  },
  // int XGrabPointer(Display*, Window, Bool, unsigned, int, int, Window, Cursor, Time)
  XGrabPointer: { parameters: ["pointer", "u64", "i32", "u32", "i32", "i32", "u64", "u64", "u64"], result: "i32" },
  // Bool XQueryPointer(Display*, Window, Window[], Window[], int[], int[], int[], int[], unsigned[])
  XQueryPointer: {
    parameters: ["pointer", "u64", "buffer", "buffer", "buffer", "buffer", "buffer", "buffer", "buffer"],
    result: "void",
  },
  // int XUngrabPointer(Display*, Time)
  XUngrabPointer: { parameters: ["pointer", "u64"], result: "void" },
  // int XGrabKeyboard(Display*, Window, Bool, int, int, Time)
  XGrabKeyboard: { parameters: ["pointer", "u64", "i32", "i32", "i32", "u64"], result: "i32" },
  // int XUngrabKeyboard(Display*, Time)
  XUngrabKeyboard: { parameters: ["pointer", "u64"], result: "void" },
  // Cursor XCreateFontCursor(Display*, unsigned)
  XCreateFontCursor: { parameters: ["pointer", "u32"], result: "u64" },
  // int XDefineCursor(Display*, Window, Cursor)
  XDefineCursor: { parameters: ["pointer", "u64", "u64"], result: "void" },
  // int XBell(Display*, int)
  XBell: { parameters: ["pointer", "i32"], result: "void" },
  // int XSetSelectionOwner(Display*, Atom, Window, Time)
  XSetSelectionOwner: { parameters: ["pointer", "u64", "u64", "u64"], result: "void" },
  // int XConvertSelection(Display*, Atom, Atom, Atom, Window, Time)
  XConvertSelection: { parameters: ["pointer", "u64", "u64", "u64", "u64", "u64"], result: "void" },
  // int XRefreshKeyboardMapping(XMappingEvent[])
  XRefreshKeyboardMapping: { parameters: ["buffer"], result: "void" },
  // char* XKeysymToString(KeySym)
  XKeysymToString: { parameters: ["u64"], result: "pointer" },
  // Status XCloseIM(XIM)
  XCloseIM: { parameters: ["pointer"], result: "void" },
  // char* XSetIMValues(XIM, char[], XIMCallback[], void*)
  XSetIMValues: { parameters: ["pointer", "buffer", "buffer", "pointer"], result: "pointer" },
  // void XDestroyIC(XIC)
  XDestroyIC: { parameters: ["pointer"], result: "void" },
  // void XUnsetICFocus(XIC)
  XUnsetICFocus: { parameters: ["pointer"], result: "void" },
  // char* XSetICValues(XIC, char[], XVaNestedList, void*)
  XSetICValues: { parameters: ["pointer", "buffer", "pointer", "pointer"], result: "pointer" },
  // XIC XCreateIC(XIM, char[], long, char[], Window, char[], Window, char[], XVaNestedList, void*)
  XCreateIC: {
    parameters: ["pointer", "buffer", "i64", "buffer", "u64", "buffer", "u64", "buffer", "pointer", "pointer"],
    result: "pointer",
  },
  // XVaNestedList XVaCreateNestedList(int, char*, XPoint*, char*, XFontSet, void*)
  XVaCreateNestedList: {
    parameters: ["i32", "pointer", "pointer", "pointer", "pointer", "pointer"],
    result: "pointer",
  },
  // XFontSet XCreateFontSet(Display*, char[], char**[], int[], char*[])
  XCreateFontSet: { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer"], result: "pointer" },
  // void XFreeFontSet(Display*, XFontSet)
  XFreeFontSet: { parameters: ["pointer", "pointer"], result: "void" },
  // void XFreeStringList(char**)
  XFreeStringList: { parameters: ["pointer"], result: "void" },
  // int XkbTranslateKeySym(Display*, KeySym[], unsigned, char[], int, int[])
  XkbTranslateKeySym: { parameters: ["pointer", "buffer", "u32", "buffer", "i32", "buffer"], result: "i32" },
  // Pixmap XCreateBitmapFromData(Display*, Drawable, char[], unsigned, unsigned)
  XCreateBitmapFromData: { parameters: ["pointer", "u64", "buffer", "u32", "u32"], result: "u64" },
  // Cursor XCreatePixmapCursor(Display*, Pixmap, Pixmap, XColor[], XColor[], unsigned, unsigned)
  XCreatePixmapCursor: { parameters: ["pointer", "u64", "u64", "buffer", "buffer", "u32", "u32"], result: "u64" },
  // Addresses to install as handlers, so that Xlib never calls into JavaScript.
  addressOfXPutBackEvent: { name: "XPutBackEvent", type: "pointer" },
  addressOfXFlush: { name: "XFlush", type: "pointer" },
  addressOfXConnectionNumber: { name: "XConnectionNumber", type: "pointer" },
} as const;

/** The monitor list of libXrandr. */
export const XRANDR_SYMBOLS = {
  // Bool XRRQueryExtension(Display*, int[], int[])
  XRRQueryExtension: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  // XRRMonitorInfo* XRRGetMonitors(Display*, Window, Bool, int[])
  XRRGetMonitors: { parameters: ["pointer", "u64", "i32", "buffer"], result: "pointer" },
  // void XRRFreeMonitors(XRRMonitorInfo*)
  XRRFreeMonitors: { parameters: ["pointer"], result: "void" },
} as const;

/** Themed cursors from libXcursor. */
export const XCURSOR_SYMBOLS = {
  // Cursor XcursorLibraryLoadCursor(Display*, char[])
  XcursorLibraryLoadCursor: { parameters: ["pointer", "buffer"], result: "u64" },
} as const;

/** The counters of the SYNC extension, in libXext. An XSyncValue is a struct of eight bytes. */
export const XSYNC_SYMBOLS = {
  // Status XSyncInitialize(Display*, int[], int[])
  XSyncInitialize: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  // XSyncCounter XSyncCreateCounter(Display*, XSyncValue)
  XSyncCreateCounter: { parameters: ["pointer", "u64"], result: "u64" },
  // Status XSyncSetCounter(Display*, XSyncCounter, XSyncValue)
  XSyncSetCounter: { parameters: ["pointer", "u64", "u64"], result: "void" },
  // Status XSyncDestroyCounter(Display*, XSyncCounter)
  XSyncDestroyCounter: { parameters: ["pointer", "u64"], result: "void" },
} as const;

/** Loads {@linkcode XSYNC_SYMBOLS}, if libXext is there. */
export const xsync: () => Symbols<typeof XSYNC_SYMBOLS> | undefined = optionalLibrary("Xext", XSYNC_SYMBOLS);

/** Loads {@linkcode XLIB_SYMBOLS}. */
export const xlib: () => Symbols<typeof XLIB_SYMBOLS> = startupLibrary("X11", XLIB_SYMBOLS);

/** Loads {@linkcode XRANDR_SYMBOLS}, if libXrandr is there. */
export const xrandr: () => Symbols<typeof XRANDR_SYMBOLS> | undefined = optionalLibrary("Xrandr", XRANDR_SYMBOLS);

/** Loads {@linkcode XCURSOR_SYMBOLS}, if libXcursor is there. */
export const xcursor: () => Symbols<typeof XCURSOR_SYMBOLS> | undefined = optionalLibrary("Xcursor", XCURSOR_SYMBOLS);
