/** Layout of `struct _XDisplay`. */
export const Display = {
  sizeof: 4720,
  fd: 16,
  default_screen: 224,
  screens: 232,
  display_name: 216,
  xdefaults: 288,
  flags: 248,
  last_request_read: 144,
  request: 152,
  buffer: 168,
  bufptr: 176,
} as const;

/** Layout of `Screen`. */
export const Screen = {
  sizeof: 128,
  root: 16,
  width: 24,
  height: 28,
  root_depth: 56,
  root_visual: 64,
  cmap: 80,
  root_input_mask: 120,
} as const;

/** Layout of `Visual`. */
export const Visual = { sizeof: 56, class: 16, red_mask: 24, green_mask: 32, blue_mask: 40 } as const;

/** Layout of `XColor`. */
export const XColor = { sizeof: 16 } as const;

/** Layout of `XEvent`. */
export const XEvent = { sizeof: 192, type: 0 } as const;

/** Layout of `XAnyEvent`. */
export const XAnyEvent = { sizeof: 40, serial: 8, send_event: 16, window: 32 } as const;

/** Layout of `XErrorEvent`. */
export const XErrorEvent = {
  sizeof: 40,
  resourceid: 16,
  serial: 24,
  error_code: 32,
  request_code: 33,
  minor_code: 34,
} as const;

/** Layout of `XKeyEvent`. */
export const XKeyEvent = { sizeof: 96, time: 56, state: 80, keycode: 84 } as const;

/** Layout of `XButtonEvent`. */
export const XButtonEvent = {
  sizeof: 96,
  time: 56,
  x: 64,
  y: 68,
  x_root: 72,
  y_root: 76,
  state: 80,
  button: 84,
} as const;

/** Layout of `XCrossingEvent`. */
export const XCrossingEvent = { sizeof: 104, mode: 80, state: 96 } as const;

/** Layout of `XFocusChangeEvent`. */
export const XFocusChangeEvent = { sizeof: 48, mode: 40, detail: 44 } as const;

/** Layout of `XKeymapEvent`. */
export const XKeymapEvent = { sizeof: 72, key_vector: 40 } as const;

/** Layout of `XExposeEvent`. */
export const XExposeEvent = { sizeof: 64, x: 40, y: 44, width: 48, height: 52 } as const;

/** Layout of `XConfigureEvent`. */
export const XConfigureEvent = { sizeof: 88, width: 56, height: 60 } as const;

/** Layout of `XReparentEvent`. */
export const XReparentEvent = { sizeof: 72, parent: 48 } as const;

/** Layout of `XPropertyEvent`. */
export const XPropertyEvent = { sizeof: 64, atom: 40, time: 48, state: 56 } as const;

/** Layout of `XSelectionClearEvent`. */
export const XSelectionClearEvent = { sizeof: 56, selection: 40, time: 48 } as const;

/** Layout of `XSelectionRequestEvent`. */
export const XSelectionRequestEvent = {
  sizeof: 80,
  requestor: 40,
  selection: 48,
  target: 56,
  property: 64,
  time: 72,
} as const;

/** Layout of `XSelectionEvent`. */
export const XSelectionEvent = {
  sizeof: 72,
  requestor: 32,
  selection: 40,
  target: 48,
  property: 56,
  time: 64,
} as const;

/** Layout of `XClientMessageEvent`. */
export const XClientMessageEvent = { sizeof: 96, message_type: 40, format: 48, data: 56 } as const;

/** Layout of `XSetWindowAttributes`. */
export const XSetWindowAttributes = {
  sizeof: 112,
  bit_gravity: 32,
  override_redirect: 88,
  event_mask: 72,
} as const;

/** Layout of `XMappingEvent`. */
export const XMappingEvent = { sizeof: 56, display: 24, request: 40, first_keycode: 44, count: 48 } as const;

/** Layout of `XIMCallback`. */
export const XIMCallback = { sizeof: 16, callback: 8 } as const;

/** Layout of `XRRMonitorInfo`. */
export const XRRMonitorInfo = { sizeof: 56, primary: 8, x: 20, y: 24, width: 28, height: 32 } as const;

/** Constants of the core protocol and of Xlib, under their C names. */
export const X = {
  KeyPress: 2,
  KeyRelease: 3,
  ButtonPress: 4,
  ButtonRelease: 5,
  MotionNotify: 6,
  EnterNotify: 7,
  LeaveNotify: 8,
  FocusIn: 9,
  FocusOut: 10,
  KeymapNotify: 11,
  Expose: 12,
  DestroyNotify: 17,
  UnmapNotify: 18,
  MapNotify: 19,
  ReparentNotify: 21,
  ConfigureNotify: 22,
  PropertyNotify: 28,
  SelectionClear: 29,
  SelectionRequest: 30,
  SelectionNotify: 31,
  ClientMessage: 33,
  MappingNotify: 34,
  MappingKeyboard: 1,
  KeyPressMask: 1,
  KeyReleaseMask: 2,
  ButtonPressMask: 4,
  ButtonReleaseMask: 8,
  EnterWindowMask: 16,
  LeaveWindowMask: 32,
  PointerMotionMask: 64,
  ExposureMask: 0x8000,
  StructureNotifyMask: 0x20000,
  SubstructureNotifyMask: 0x80000,
  SubstructureRedirectMask: 0x100000,
  KeymapStateMask: 0x4000,
  FocusChangeMask: 0x200000,
  PropertyChangeMask: 0x400000,
  ShiftMask: 1,
  LockMask: 2,
  ControlMask: 4,
  Button1Mask: 0x100,
  Button2Mask: 0x200,
  Button3Mask: 0x400,
  NotifyGrab: 1,
  NotifyUngrab: 2,
  NotifyAncestor: 0,
  NotifyPointer: 5,
  CWBitGravity: 16,
  CWOverrideRedirect: 0x200,
  CWEventMask: 0x800,
  InputOutput: 1,
  InputOnly: 2,
  NorthWestGravity: 1,
  StaticGravity: 10,
  TrueColor: 4,
  PropModeReplace: 0,
  PropModeAppend: 2,
  PropertyDelete: 1,
  GrabModeAsync: 1,
  GrabSuccess: 0,
  RevertToParent: 2,
  USPosition: 1,
  PPosition: 4,
  PMinSize: 16,
  PMaxSize: 32,
  PWinGravity: 0x200,
  InputHint: 1,
  StateHint: 2,
  WindowGroupHint: 64,
  NormalState: 1,
  IconicState: 3,
  QueuedAlready: 0,
  QueuedAfterReading: 1,
  XlibDisplayIOError: 1,
  XIMPreeditPosition: 4,
  XIMPreeditNothing: 8,
  XIMStatusNothing: 0x400,
  XBufferOverflow: -1,
  XLookupChars: 2,
  XLookupBoth: 4,
} as const;
