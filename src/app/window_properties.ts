import { X, XPropertyEvent } from "../../ffi/xlib_types.ts";
import { checkFunction, checkString, refusal } from "../base/checks.ts";
import type { Connection } from "../x11/connection.ts";
import {
  deleteProperty,
  type FormatData,
  type RawProperty,
  readProperty,
  writeAtoms,
  writeProperty,
  writeText,
} from "../x11/properties.ts";
import { guarded, type Subscription, subscription } from "./emitter.ts";
import type { Runtime } from "./runtime.ts";

/** Returns `id` if it could be the ID of a window. */
export function checkWindowId(id: number, action: string): number {
  // To SendEvent, 0 and 1 mean the windows that have the pointer and the keyboard.
  if (Number.isInteger(id) && id > 1 && id <= 0x1fffffff) return id;
  throw refusal(id, action, "the ID of a window", RangeError);
}

/** Returns `data` if it is one of the arrays that X properties and ClientMessages are made of. */
export function checkFormatData(data: FormatData, action: string): FormatData {
  if (data instanceof Uint8Array || data instanceof Uint16Array || data instanceof Uint32Array) return data;
  throw refusal(data, `${action} with the data`, "a Uint8Array, a Uint16Array or a Uint32Array");
}

function checkList<T>(values: readonly T[], name: string): readonly T[] {
  if (Array.isArray(values) || ArrayBuffer.isView(values)) return values;
  throw refusal(values, `set ${name} to`, "an array");
}

/**
 * The X properties of any window on the display. Each read is a round trip, and gives `undefined` when the property or
 * the window does not exist. A typed read of a property of another type throws a TypeError.
 */
export class WindowProperties {
  readonly #runtime: Runtime;
  readonly #connection: Connection;
  readonly #window: number;

  /** @internal */
  constructor(runtime: Runtime, window: number) {
    this.#runtime = runtime;
    this.#connection = runtime.connection;
    this.#window = checkWindowId(window, "reach the properties of");
  }

  /** Reads a property of any type. */
  get(name: string): RawProperty | undefined {
    return readProperty(this.#connection, this.#window, name);
  }

  /** Writes a property of any type. */
  set(name: string, { type, data }: RawProperty): void {
    writeProperty(this.#connection, this.#window, name, type, checkFormatData(data, `set ${name}`));
  }

  /** Reads a UTF8_STRING, or a Latin-1 STRING. */
  getText(name: string): string | undefined {
    const property = this.#typed(
      name,
      "text",
      ({ type, data }) => type.endsWith("STRING") && data instanceof Uint8Array,
    );
    if (property?.type === "STRING") return Array.from(property.data, (code) => String.fromCharCode(code)).join("");
    return property && new TextDecoder().decode(property.data);
  }

  /** Writes a UTF8_STRING. */
  setText(name: string, text: string): void {
    checkString(text, `set ${name} to`);
    writeText(this.#connection, this.#window, name, text);
  }

  /** Reads numbers: a CARDINAL, a signed INTEGER, or IDs such as WINDOW. */
  getNumbers(name: string): number[] | undefined {
    const property = this.#typed(name, "numbers", ({ type }) => !type.endsWith("STRING"));
    if (property?.type !== "INTEGER") return property && Array.from(property.data);
    const unused = 32 - property.data.BYTES_PER_ELEMENT * 8;
    return Array.from(property.data, (value) => value << unused >> unused);
  }

  /** Writes 32-bit numbers, by default as a CARDINAL. Only an INTEGER may be negative. */
  setNumbers(name: string, values: readonly number[], type = "CARDINAL"): void {
    for (const value of checkList(values, name)) {
      if ((type === "INTEGER" ? value | 0 : value >>> 0) === value) continue;
      throw refusal(value, `set ${name} to`, `a 32-bit ${type}`, RangeError);
    }
    writeProperty(this.#connection, this.#window, name, type, Uint32Array.from(values));
  }

  /** Reads a list of atoms, as their names. */
  getAtoms(name: string): string[] | undefined {
    const property = this.#typed(name, "atoms", ({ type }) => type === "ATOM");
    return property && Array.from(property.data, (atom) => this.#connection.atoms.name(atom) ?? "");
  }

  /** Writes a list of atoms, given their names. */
  setAtoms(name: string, values: readonly string[]): void {
    writeAtoms(this.#connection, this.#window, name, checkList(values, name));
  }

  /** Deletes a property, if it exists. */
  delete(name: string): void {
    deleteProperty(this.#connection, this.#window, name);
  }

  /** Calls `handler` whenever any client changes or deletes a property. */
  watch(name: string, handler: (change: { deleted: boolean }) => unknown): Subscription {
    checkFunction(handler, `watch ${name} with`);
    const atom = this.#connection.atoms.id(name);
    return subscription(this.#connection.listen(this.#window, (type, event) => {
      if (type !== X.PropertyNotify || event.uint(XPropertyEvent.atom) !== atom) return;
      guarded(this.#runtime, handler, { deleted: event.int(XPropertyEvent.state) === X.PropertyDelete });
    }, X.PropertyChangeMask));
  }

  #typed(name: string, wanted: string, fits: (property: RawProperty) => boolean): RawProperty | undefined {
    const property = this.get(name);
    if (property && !fits(property)) {
      throw new TypeError(`Cannot read ${name} as ${wanted}: its type is ${property.type}`);
    }
    return property;
  }
}
