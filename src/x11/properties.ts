import { aliasMemory, readBytes, Struct, utf8 } from "../../ffi/memory.ts";
import { X, XAnyEvent, XClientMessageEvent, XEvent } from "../../ffi/xlib_types.ts";
import type { Connection } from "./connection.ts";

/** The items of a property or a ClientMessage: the array's type is the format, 8, 16 or 32. */
export type FormatData = Uint8Array | Uint16Array | Uint32Array;

/** A window property as the server holds it. */
export interface RawProperty {
  /** The name of its type's atom. */
  readonly type: string;
  /** Its items. */
  readonly data: FormatData;
}

/** A ClientMessage event. */
export type ClientMessage =
  & {
    /** The name of the atom that says what the data means. */
    readonly messageType: string;
  }
  & (
    | { readonly format: 8; readonly data: Uint8Array }
    | { readonly format: 16; readonly data: Uint16Array }
    | { readonly format: 32; readonly data: Uint32Array }
  );

/** The mask under which a ClientMessage to the root reaches the window manager. */
export const TO_WINDOW_MANAGER: number = X.SubstructureRedirectMask | X.SubstructureNotifyMask;

/** In a request to the window manager, says that it comes from a program and not from a pager. */
export const FROM_APPLICATION = 1;

/** How much a ClientMessage holds. */
export const CLIENT_MESSAGE_BYTES = 20;

/** Below the smallest request size that a server may have, so larger values are written in pieces. */
const MAX_REQUEST_BYTES = 200_000;
const WHOLE_PROPERTY = 0x1fffffffn;

/** Xlib holds each 32-bit item in a `long`. */
function toXlibItems(data: FormatData): Uint8Array<ArrayBuffer> {
  if (!(data instanceof Uint32Array)) {
    return new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  }
  const longs = new Uint32Array(data.length * 2);
  for (let i = 0; i < data.length; i++) longs[i * 2] = data[i];
  return new Uint8Array(longs.buffer);
}

function fromXlibItems(memory: ArrayBuffer, offset: number, format: number, count: number): FormatData {
  if (format === 8) return new Uint8Array(memory, offset, count).slice();
  if (format === 16) return new Uint16Array(memory, offset, count).slice();
  const longs = new Uint32Array(memory, offset, count * 2);
  const items = new Uint32Array(count);
  for (let i = 0; i < count; i++) items[i] = longs[i * 2];
  return items;
}

/** Sets a property, or appends to it. */
export function writeProperty(
  connection: Connection,
  window: number,
  name: string,
  type: string,
  data: FormatData,
  mode: "replace" | "append" = "replace",
): void {
  const { x, atoms } = connection;
  const property = BigInt(atoms.id(name));
  const typeAtom = BigInt(atoms.id(type));
  const step = MAX_REQUEST_BYTES / data.BYTES_PER_ELEMENT;
  for (let start = 0; start === 0 || start < data.length; start += step) {
    const piece = data.subarray(start, start + step);
    const how = start === 0 && mode === "replace" ? X.PropModeReplace : X.PropModeAppend;
    const format = data.BYTES_PER_ELEMENT * 8;
    x.XChangeProperty(
      connection.display,
      BigInt(window),
      property,
      typeAtom,
      format,
      how,
      toXlibItems(piece),
      piece.length,
    );
  }
}

/** Sets a property of type UTF8_STRING. */
export function writeText(connection: Connection, window: number, name: string, text: string): void {
  writeProperty(connection, window, name, "UTF8_STRING", utf8(text));
}

/** Sets a property of type ATOM. */
export function writeAtoms(connection: Connection, window: number, name: string, values: readonly string[]): void {
  writeProperty(connection, window, name, "ATOM", Uint32Array.from(values, (value) => connection.atoms.id(value)));
}

/** Reads a whole property in one round trip; `undefined` if it, or its window, does not exist. */
export function readProperty(
  connection: Connection,
  window: number,
  name: string,
  options: { delete?: boolean } = {},
): RawProperty | undefined {
  const part = readPropertyPart(connection, window, name, options);
  return part && { type: part.type, data: part.data };
}

/**
 * Reads up to `length` bytes of a property from `offset`, both multiples of four, and counts the bytes after them.
 * `delete` takes effect only when none are left.
 */
export function readPropertyPart(
  connection: Connection,
  window: number,
  name: string,
  options: { offset?: number; length?: number; delete?: boolean },
): RawProperty & { readonly bytesAfter: number } | undefined {
  const { x, atoms } = connection;
  const property = BigInt(atoms.id(name));
  const type = new Struct(8);
  const format = new Struct(8);
  const count = new Struct(8);
  const remaining = new Struct(8);
  const result = new Struct(8);
  const status = connection.ignoringErrors((display) =>
    x.XGetWindowProperty(
      display,
      BigInt(window),
      property,
      BigInt((options.offset ?? 0) / 4),
      options.length === undefined ? WHOLE_PROPERTY : BigInt(options.length / 4),
      options.delete ? 1 : 0,
      0n,
      type.bytes,
      format.bytes,
      count.bytes,
      remaining.bytes,
      result.bytes,
    )
  );
  const items = result.pointer(0);
  if (status !== 0 || !items) return undefined;
  const bits = format.int(0);
  const length = count.uint(0);
  const data = bits === 8
    ? readBytes(items, length)
    : fromXlibItems(length ? aliasMemory(items, length * (bits === 32 ? 8 : 2)) : new ArrayBuffer(0), 0, bits, length);
  x.XFree(items);
  return { type: atoms.name(type.uint(0)) ?? "", data, bytesAfter: remaining.uint(0) };
}

/** Deletes a property, if it exists. */
export function deleteProperty(connection: Connection, window: number, name: string): void {
  const property = BigInt(connection.atoms.id(name));
  connection.x.XDeleteProperty(connection.display, BigInt(window), property);
}

/** Sends a ClientMessage about `window`: by default to the client that made it, else to `destination` under `mask`. */
export function sendClientMessage(
  connection: Connection,
  window: number,
  messageType: string,
  data: FormatData,
  { destination = window, mask = 0 }: { destination?: number; mask?: number } = {},
): void {
  const event = new Struct(XEvent.sizeof)
    .setInt(XEvent.type, X.ClientMessage)
    .setLong(XAnyEvent.window, window)
    .setLong(XClientMessageEvent.message_type, connection.atoms.id(messageType))
    .setInt(XClientMessageEvent.format, data.BYTES_PER_ELEMENT * 8);
  event.bytes.set(toXlibItems(data), XClientMessageEvent.data);
  connection.x.XSendEvent(connection.display, BigInt(destination), 0, BigInt(mask), event.bytes);
}

/** Sends the window manager a request about a window. */
export function askWindowManager(connection: Connection, window: number, messageType: string, words: number[]): void {
  const route = { destination: connection.screen.root, mask: TO_WINDOW_MANAGER };
  sendClientMessage(connection, window, messageType, Uint32Array.from(words), route);
}

/** Copies a ClientMessage out of an event; `undefined` if its type is no atom or its format is unknown. */
export function readClientMessage(connection: Connection, event: Struct): ClientMessage | undefined {
  const format = event.int(XClientMessageEvent.format);
  if (format !== 8 && format !== 16 && format !== 32) return undefined;
  const data = fromXlibItems(event.bytes.buffer, XClientMessageEvent.data, format, CLIENT_MESSAGE_BYTES * 8 / format);
  const messageType = connection.atoms.name(event.uint(XClientMessageEvent.message_type));
  return messageType === undefined ? undefined : { messageType, format, data } as ClientMessage;
}
