import { lazyLibrary, optionalLibrary, type Symbols } from "./library.ts";

/** XInput 2, through libXi. */
export const XINPUT_SYMBOLS = {
  // Status XIQueryVersion(Display*, int[], int[])
  XIQueryVersion: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  // XIDeviceInfo* XIQueryDevice(Display*, int, int[])
  XIQueryDevice: { parameters: ["pointer", "i32", "buffer"], result: "pointer" },
  // void XIFreeDeviceInfo(XIDeviceInfo*)
  XIFreeDeviceInfo: { parameters: ["pointer"], result: "void" },
  // int XISelectEvents(Display*, Window, XIEventMask[], int)
  XISelectEvents: { parameters: ["pointer", "u64", "buffer", "i32"], result: "void" },
  // Status XIGrabDevice(Display*, int, Window, Time, Cursor, int, int, Bool, XIEventMask[])
  XIGrabDevice: { parameters: ["pointer", "i32", "u64", "u64", "u64", "i32", "i32", "i32", "buffer"], result: "i32" },
} as const;

/** The libX11 functions that fetch the body of an extension's event. */
export const EVENT_DATA_SYMBOLS = {
  // Bool XGetEventData(Display*, XGenericEventCookie[])
  XGetEventData: { parameters: ["pointer", "buffer"], result: "i32" },
  // void XFreeEventData(Display*, XGenericEventCookie[])
  XFreeEventData: { parameters: ["pointer", "buffer"], result: "void" },
} as const;

/** Loads {@linkcode XINPUT_SYMBOLS}, if libXi is there. */
export const xinput: () => Symbols<typeof XINPUT_SYMBOLS> | undefined = optionalLibrary("Xi", XINPUT_SYMBOLS);

/** Loads {@linkcode EVENT_DATA_SYMBOLS}. */
export const eventData: () => Symbols<typeof EVENT_DATA_SYMBOLS> = lazyLibrary("X11", EVENT_DATA_SYMBOLS);

/** Layout of `XGenericEventCookie`. */
export const XGenericEventCookie = { sizeof: 56, extension: 32, evtype: 36, data: 48 } as const;

/** Layout of `XIDeviceEvent`. */
export const XIDeviceEvent = {
  sizeof: 200,
  time: 40,
  deviceid: 48,
  sourceid: 52,
  detail: 56,
  event: 72,
  root_x: 88,
  root_y: 96,
  event_x: 104,
  event_y: 112,
  flags: 120,
  valuators: 144,
  mods: 168,
} as const;

/** Layout of `XIEnterEvent`, which up to `event_y` is that of `XIDeviceEvent`. */
export const XIEnterEvent = { sizeof: 184, event_y: 112, mode: 120, mods: 152 } as const;

/** Layout of `XIValuatorState`. */
export const XIValuatorState = { sizeof: 24, mask_len: 0, mask: 8, values: 16 } as const;

/** Layout of `XIModifierState`. */
export const XIModifierState = { sizeof: 16, effective: 12 } as const;

/** Layout of `XIEventMask`. */
export const XIEventMask = { sizeof: 16, deviceid: 0, mask_len: 4, mask: 8 } as const;

/** Layout of `XIDeviceInfo`. */
export const XIDeviceInfo = { sizeof: 40, deviceid: 0, use: 16, enabled: 24, num_classes: 28, classes: 32 } as const;

/** Layout of `XIAnyClassInfo`. */
export const XIAnyClassInfo = { sizeof: 8, type: 0 } as const;

/** Layout of `XIScrollClassInfo`. */
export const XIScrollClassInfo = { sizeof: 32, number: 8, scroll_type: 12, increment: 16 } as const;

/** Layout of `XITouchClassInfo`. */
export const XITouchClassInfo = { sizeof: 16, mode: 8 } as const;

/** Constants of XInput 2, under their C names. */
export const XI = {
  GenericEvent: 35,
  XIAllDevices: 0,
  XIAllMasterDevices: 1,
  XIMasterPointer: 1,
  XISlavePointer: 3,
  XIScrollClass: 3,
  XITouchClass: 8,
  XIScrollTypeVertical: 1,
  XIDirectTouch: 1,
  XINotifyNormal: 0,
  XIPointerEmulated: 0x10000,
  XITouchEmulatingPointer: 0x20000,
  XI_DeviceChanged: 1,
  XI_ButtonPress: 4,
  XI_ButtonRelease: 5,
  XI_Motion: 6,
  XI_Enter: 7,
  XI_Leave: 8,
  XI_HierarchyChanged: 11,
  XI_TouchBegin: 18,
  XI_TouchUpdate: 19,
  XI_TouchEnd: 20,
} as const;
