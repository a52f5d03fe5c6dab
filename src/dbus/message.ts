// Turns plain values into libdbus's messages and back.

import { DBUS, DBusMessageIter, libdbus } from "../../ffi/dbus.ts";
import {
  cString,
  type NonNullPointer,
  type Pointer,
  pointerTo,
  readBytes,
  readCString,
  Struct,
} from "../../ffi/memory.ts";
import { checkArray, checkChoice, checkInteger, checkString, refusal } from "../base/checks.ts";
import { checkName, parseSignature, type Type, Variant } from "./values.ts";

/** A message to send. */
export interface Outgoing {
  /** One of `DBUS_MESSAGE_TYPE_*`. */
  type: number;
  destination?: string;
  path?: string;
  interface?: string;
  member?: string;
  errorName?: string;
  replySerial?: number;
  noReply?: boolean;
  autoStart?: boolean;
  signature?: string;
  args?: readonly unknown[];
}

/** A message that has arrived. A field that it lacks is empty. */
export interface Incoming extends Required<Omit<Outgoing, "destination" | "autoStart">> {
  sender: string;
  serial: number;
}

// A daemon drops the connection for a message beyond its limits. These lie within its defaults.
const MAX_BYTES = 30 << 20;
const MAX_DESCRIPTORS = 16;
const MAX_DEPTH = 2 * DBUS.DBUS_MAXIMUM_TYPE_RECURSION_DEPTH - 1;

/** The most that a value takes besides its text or bytes, with padding. */
const VALUE_BYTES = 16;

const INTEGER_RANGES: Record<string, [min: number, max: number]> = {
  y: [0, 0xff],
  n: [-0x8000, 0x7fff],
  q: [0, 0xffff],
  i: [-0x80000000, 0x7fffffff],
  u: [0, 0xffffffff],
  h: [0, 0x7fffffff],
};

type Cursor = Uint8Array<ArrayBuffer>;

/** Room for one basic value, and a cursor for each depth. No JavaScript of another's runs while they are in use. */
let scratch: { cell: Struct; view: DataView; cursors: Cursor[] } | undefined;

function workspace(): NonNullable<typeof scratch> {
  if (scratch) return scratch;
  const memory = new ArrayBuffer(8);
  scratch = { cell: new Struct(memory), view: new DataView(memory), cursors: [] };
  return scratch;
}

function cursorAt(depth: number): Cursor {
  const { cursors } = workspace();
  // Made from a buffer, as the collector moves the bytes of a small typed array.
  cursors[depth] ??= new Uint8Array(new ArrayBuffer(DBusMessageIter.sizeof));
  return cursors[depth];
}

function entriesOf(dictionary: unknown): Iterable<unknown> {
  if (dictionary instanceof Map) return dictionary;
  if (typeof dictionary === "object" && dictionary !== null) return Object.entries(dictionary);
  throw refusal(dictionary, "send the dictionary", "a Map or an object");
}

/** Appends values to a message, checking each against its type. */
class BodyWriter {
  readonly #dbus = libdbus();
  #bytes = 0;
  #descriptors = 0;
  /** Keeps the memory that C is reading from the collector. */
  #lent: Uint8Array | undefined;

  writeAll(types: readonly Type[], values: unknown, depth: number): void {
    const list = checkArray(values as unknown[], "send the values");
    if (list.length !== types.length) throw refusal(list, "send the values", `${types.length} in number`);
    types.forEach((type, index) => this.#write(type, list[index], depth));
  }

  #write(type: Type, value: unknown, depth: number): void {
    this.#count(VALUE_BYTES);
    const { code, inside } = type;
    if (code === "r" || code === "e") {
      this.#inContainer(code, undefined, depth, () => this.writeAll(inside, value, depth + 1));
    } else if (code === "a") {
      this.#inContainer(code, inside[0].signature, depth, () => this.#writeElements(inside[0], value, depth + 1));
    } else if (code === "v") {
      if (!(value instanceof Variant)) throw refusal(value, "send the variant", "a Variant");
      const types = parseSignature(value.signature);
      if (types.length !== 1) throw refusal(value.signature, "send a variant of", "a single type");
      this.#count(value.signature.length);
      this.#inContainer(code, value.signature, depth, () => this.#write(types[0], value.value, depth + 1));
    } else {
      this.#fillCell(code, value);
      if (this.#dbus.dbus_message_iter_append_basic(cursorAt(depth), code.charCodeAt(0), workspace().cell.bytes)) {
        return;
      }
      throw refusal(value, "send", code === "h" ? "an open file descriptor" : "small enough for memory", RangeError);
    }
  }

  #writeElements(type: Type, value: unknown, depth: number): void {
    if (type.code !== "y") {
      const elements = type.code === "e" ? entriesOf(value) : checkArray(value as unknown[], "send the array");
      for (const element of elements) this.#write(type, element, depth);
      return;
    }
    if (!(value instanceof Uint8Array)) throw refusal(value, "send the bytes", "a Uint8Array");
    if (value.length === 0) return;
    this.#lend(value);
    this.#dbus.dbus_message_iter_append_fixed_array(
      cursorAt(depth),
      "y".charCodeAt(0),
      workspace().cell.bytes,
      value.length,
    );
  }

  #inContainer(code: string, signature: string | undefined, depth: number, fill: () => void): void {
    if (depth >= MAX_DEPTH) throw new RangeError(`Cannot send values nested more than ${MAX_DEPTH} deep`);
    const outer = cursorAt(depth);
    const inner = cursorAt(depth + 1);
    this.#dbus.dbus_message_iter_open_container(
      outer,
      code.charCodeAt(0),
      signature ? cString(signature) : null,
      inner,
    );
    try {
      fill();
    } catch (error) {
      this.#dbus.dbus_message_iter_abandon_container(outer, inner);
      throw error;
    }
    this.#dbus.dbus_message_iter_close_container(outer, inner);
  }

  #fillCell(code: string, value: unknown): void {
    const { cell, view } = workspace();
    if (code in INTEGER_RANGES) {
      cell.setInt(0, checkInteger(value as number, "send the number", ...INTEGER_RANGES[code]));
      if (code === "h") this.#descriptors++;
      if (this.#descriptors > MAX_DESCRIPTORS) throw new RangeError(`Cannot send over ${MAX_DESCRIPTORS} descriptors`);
    } else if (code === "b") {
      cell.setInt(0, Number(checkChoice(value, "send the boolean", [true, false])));
    } else if (code === "d") {
      if (typeof value !== "number") throw refusal(value, "send the number", "a number");
      view.setFloat64(0, value, true);
    } else if (code === "x" || code === "t") {
      const wrap = code === "x" ? BigInt.asIntN : BigInt.asUintN;
      if (typeof value !== "bigint" || wrap(64, value) !== value) throw refusal(value, "send", "a bigint of 64 bits");
      view.setBigUint64(0, value, true);
    } else {
      const text = checkString(value as string, "send the text");
      if (code === "o") checkName(text, "object path");
      if (code === "g") parseSignature(text);
      if (text.length > MAX_BYTES) this.#count(text.length);
      // One for one, so that offsets hold. Encoding does the same for a lone surrogate.
      this.#lend(cString(text.replaceAll("\0", "\ufffd")));
    }
  }

  #lend(bytes: Uint8Array): void {
    this.#count(bytes.length);
    this.#lent = bytes;
    workspace().cell.setPointer(0, pointerTo(this.#lent));
  }

  #count(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes > MAX_BYTES) throw new RangeError(`Cannot send a message of more than ${MAX_BYTES >> 20} MB`);
  }
}

function writeHeader(message: NonNullPointer, header: Outgoing): void {
  const dbus = libdbus();
  const checked = (name: string | undefined, kind: Parameters<typeof checkName>[1]) => cString(checkName(name!, kind));
  if (header.destination !== undefined) {
    dbus.dbus_message_set_destination(message, checked(header.destination, "bus name"));
  }
  if (header.replySerial) {
    dbus.dbus_message_set_reply_serial(message, header.replySerial);
  } else {
    dbus.dbus_message_set_path(message, checked(header.path, "object path"));
    dbus.dbus_message_set_interface(message, checked(header.interface, "interface name"));
    dbus.dbus_message_set_member(message, checked(header.member, "member name"));
  }
  if (header.type === DBUS.DBUS_MESSAGE_TYPE_ERROR) {
    dbus.dbus_message_set_error_name(message, checked(header.errorName, "interface name"));
  }
  if (header.noReply) dbus.dbus_message_set_no_reply(message, 1);
  if (header.autoStart === false) dbus.dbus_message_set_auto_start(message, 0);
}

/** Makes a message, which the caller frees. Throws a `TypeError` or `RangeError` for what the bus would not take. */
export function buildMessage(outgoing: Outgoing): NonNullPointer {
  const dbus = libdbus();
  const message = dbus.dbus_message_new(outgoing.type)!;
  try {
    writeHeader(message, outgoing);
    dbus.dbus_message_iter_init_append(message, cursorAt(0));
    new BodyWriter().writeAll(parseSignature(outgoing.signature ?? ""), outgoing.args ?? [], 0);
    return message;
  } catch (error) {
    dbus.dbus_message_unref(message);
    throw error;
  }
}

function textAt(pointer: Pointer): string {
  return pointer ? readCString(pointer) : "";
}

function readBasic(code: string, cursor: Cursor): unknown {
  // Reading a descriptor would duplicate it, with nobody to close the copy.
  if (code === "h") return -1;
  const { cell, view } = workspace();
  cell.setLong(0, 0);
  libdbus().dbus_message_iter_get_basic(cursor, cell.bytes);
  if ("sog".includes(code)) return textAt(cell.pointer(0));
  if (code === "b") return cell.uint(0) !== 0;
  if (code === "n") return cell.short(0);
  if (code === "i") return cell.int(0);
  if (code === "d") return view.getFloat64(0, true);
  if (code === "x") return view.getBigInt64(0, true);
  if (code === "t") return view.getBigUint64(0, true);
  return cell.uint(0);
}

function readValue(code: string, depth: number): unknown {
  const dbus = libdbus();
  const cursor = cursorAt(depth);
  if (!"arev".includes(code)) return readBasic(code, cursor);
  const inner = cursorAt(depth + 1);
  dbus.dbus_message_iter_recurse(cursor, inner);
  if (code === "v") {
    const pointer = dbus.dbus_message_iter_get_signature(inner);
    const signature = textAt(pointer);
    dbus.dbus_free(pointer);
    return new Variant(signature, readValues(depth + 1)[0]);
  }
  const element = code === "a" ? String.fromCharCode(dbus.dbus_message_iter_get_element_type(cursor)) : "";
  if (element === "e") return new Map(readValues(depth + 1) as [unknown, unknown][]);
  if (element !== "y") return readValues(depth + 1);
  const { cell } = workspace();
  const length = new Int32Array(1);
  dbus.dbus_message_iter_get_fixed_array(inner, cell.bytes, length);
  return readBytes(cell.pointer(0)!, length[0]);
}

function readValues(depth: number): unknown[] {
  const dbus = libdbus();
  const cursor = cursorAt(depth);
  const values = [];
  while (true) {
    const code = dbus.dbus_message_iter_get_arg_type(cursor);
    if (code === 0) return values;
    values.push(readValue(String.fromCharCode(code), depth));
    dbus.dbus_message_iter_next(cursor);
  }
}

/** Copies a message, which libdbus has validated, into plain values. */
export function readMessage(message: NonNullPointer): Incoming {
  const dbus = libdbus();
  dbus.dbus_message_iter_init(message, cursorAt(0));
  return {
    type: dbus.dbus_message_get_type(message),
    sender: textAt(dbus.dbus_message_get_sender(message)),
    path: textAt(dbus.dbus_message_get_path(message)),
    interface: textAt(dbus.dbus_message_get_interface(message)),
    member: textAt(dbus.dbus_message_get_member(message)),
    errorName: textAt(dbus.dbus_message_get_error_name(message)),
    serial: dbus.dbus_message_get_serial(message),
    replySerial: dbus.dbus_message_get_reply_serial(message),
    noReply: dbus.dbus_message_get_no_reply(message) !== 0,
    signature: textAt(dbus.dbus_message_get_signature(message)),
    args: readValues(0),
  };
}
