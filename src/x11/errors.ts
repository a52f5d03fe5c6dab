import { cString, type Struct } from "../../ffi/memory.ts";
import { XErrorEvent } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";

/** The X display cannot be reached. */
export class DisplayError extends Error {
  /** Always `"DisplayError"`. */
  override name = "DisplayError";
}

/** The X server refused a request. It is reported through the app's `error` event and is never fatal. */
export class XError extends Error {
  /** Always `"XError"`. */
  override name = "XError";
  /** The protocol's name for the error, such as `"BadWindow"`. */
  readonly code: string;
  /** The protocol's name for the request, such as `"SendEvent"`. */
  readonly request: string;
  /** The ID or value that the server refused. */
  readonly resourceId: number;

  /** Describes a refused request. */
  constructor(code: string, request: string, resourceId: number) {
    super(`The X server refused ${request} with ${code} (resource 0x${resourceId.toString(16)})`);
    this.code = code;
    this.request = request;
    this.resourceId = resourceId;
  }
}

// The protocol's core requests in opcode order, from 1. Xlib's own list is a data file that may not be installed.
const CORE_REQUESTS = `CreateWindow ChangeWindowAttributes GetWindowAttributes DestroyWindow DestroySubwindows
ChangeSaveSet ReparentWindow MapWindow MapSubwindows UnmapWindow UnmapSubwindows ConfigureWindow CirculateWindow
GetGeometry QueryTree InternAtom GetAtomName ChangeProperty DeleteProperty GetProperty ListProperties SetSelectionOwner
GetSelectionOwner ConvertSelection SendEvent GrabPointer UngrabPointer GrabButton UngrabButton ChangeActivePointerGrab
GrabKeyboard UngrabKeyboard GrabKey UngrabKey AllowEvents GrabServer UngrabServer QueryPointer GetMotionEvents
TranslateCoordinates WarpPointer SetInputFocus GetInputFocus QueryKeymap OpenFont CloseFont QueryFont QueryTextExtents
ListFonts ListFontsWithInfo SetFontPath GetFontPath CreatePixmap FreePixmap CreateGC ChangeGC CopyGC SetDashes
SetClipRectangles FreeGC ClearArea CopyArea CopyPlane PolyPoint PolyLine PolySegment PolyRectangle PolyArc FillPoly
PolyFillRectangle PolyFillArc PutImage GetImage`;

const FIRST_EXTENSION_OPCODE = 128;
const EXTENSIONS_IN_USE = ["RENDER", "MIT-SHM", "RANDR", "XKEYBOARD", "XTEST"];

function textOf(fill: (buffer: Uint8Array<ArrayBuffer>) => void): string {
  const buffer = new Uint8Array(256);
  fill(buffer);
  return new TextDecoder().decode(buffer.subarray(0, buffer.indexOf(0)));
}

function requestName(connection: Connection, major: number, minor: number): string {
  const { x, display } = connection;
  let key = String(major);
  if (major >= FIRST_EXTENSION_OPCODE) {
    const extension = EXTENSIONS_IN_USE.find((name) => connection.findExtension(name) === major);
    key = `${extension ?? major}.${minor}`;
  } else {
    const name = CORE_REQUESTS.split(/\s/)[major - 1];
    if (name) return name;
  }
  return textOf((buffer) =>
    x.XGetErrorDatabaseText(
      display,
      cString("XRequest"),
      cString(key),
      cString(`request ${key}`),
      buffer,
      buffer.length,
    )
  ).replace(/^X_/, "");
}

/** Names the error and the request of an `XErrorEvent`. */
export function describeError(connection: Connection, event: Struct): XError {
  const { bytes } = event;
  const description = textOf((buffer) =>
    connection.x.XGetErrorText(connection.display, bytes[XErrorEvent.error_code], buffer, buffer.length)
  );
  const request = requestName(connection, bytes[XErrorEvent.request_code], bytes[XErrorEvent.minor_code]);
  return new XError(description.split(" (")[0], request, event.uint(XErrorEvent.resourceid));
}
