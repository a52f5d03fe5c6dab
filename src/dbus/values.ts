// What D-Bus values are in JavaScript, and the checks of signatures and names.

import { DBUS } from "../../ffi/dbus.ts";
import { refusal } from "../base/checks.ts";

/** A value with its signature, which is what the type `v` holds. */
export class Variant {
  readonly signature: string;
  readonly value: unknown;

  constructor(signature: string, value: unknown) {
    this.signature = signature;
    this.value = value;
  }

  /** The value, if it has this signature. A peer can put anything in a variant. */
  as<const Signature extends string>(signature: Signature): Values<Signature>[0] | undefined {
    return signature === this.signature ? this.value as Values<Signature>[0] : undefined;
  }
}

/** An error that a call was answered with, or that an exported method throws to answer with it. */
export class BusError extends Error {
  override name = "BusError";
  /** Its name on the bus, such as `"org.freedesktop.DBus.Error.ServiceUnknown"`. */
  readonly code: string;

  /** A `code` with no dot is one of the standard errors, such as `"InvalidArgs"`. */
  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code.includes(".") ? code : `org.freedesktop.DBus.Error.${code}`;
  }
}

/** `h` is a file descriptor. One that is sent stays the sender's to close; one that arrives is closed, and reads as -1. */
type Simple =
  & Record<"y" | "n" | "q" | "i" | "u" | "d" | "h", number>
  & Record<"s" | "o" | "g", string>
  & { b: boolean; x: bigint; t: bigint; v: Variant };

type Dictionary<Key, Value, Sent> = Sent extends true ? ReadonlyMap<Key, Value> | Readonly<Record<string, Value>>
  : Map<Key, Value>;

/** The first type of a signature, and the rest of the signature. */
type First<Signature, Sent> = Signature extends `ay${infer Rest}` ? [Uint8Array, Rest]
  : Signature extends `a{${infer Inside}`
    ? Several<Inside, Sent> extends [readonly [infer Key, infer Value], infer Rest]
      ? [Dictionary<Key, Value, Sent>, Rest]
    : never
  : Signature extends `a${infer Element}`
    ? First<Element, Sent> extends [infer Value, infer Rest] ? [readonly Value[], Rest] : never
  : Signature extends `(${infer Inside}` ? Several<Inside, Sent>
  : Signature extends `${infer Code extends keyof Simple}${infer Rest}` ? [Simple[Code], Rest]
  : never;

/** The types up to the closing bracket or the end, and the rest of the signature. */
type Several<Signature, Sent, Found extends unknown[] = []> = Signature extends "" ? [Readonly<Found>, ""]
  : Signature extends `${")" | "}"}${infer Rest}` ? [Readonly<Found>, Rest]
  : First<Signature, Sent> extends [infer Value, infer Rest] ? Several<Rest, Sent, [...Found, Value]>
  : never;

type All<Signature, Sent> = string extends Signature ? unknown[]
  : Several<Signature, Sent> extends [infer Found extends readonly unknown[], ""] ? [...Found]
  : never;

/** The values of a signature as they arrive: a struct is an array, `ay` a `Uint8Array` and a dictionary a `Map`. */
export type Values<Signature extends string> = All<Signature, false>;

/** The values of a signature as they are sent. A dictionary with strings for keys may also be a plain object. */
export type Arguments<Signature extends string> = Readonly<All<Signature, true>>;

/** One complete type of a signature. */
export interface Type {
  /** Its letter in libdbus: `r` for a struct and `e` for a dictionary's entry. */
  readonly code: string;
  readonly signature: string;
  /** An array's element, or the members of a struct or an entry. */
  readonly inside: readonly Type[];
}

const BASIC_CODES = /^[ybnqiuxtdsogh]$/;

/** Splits a signature into its types. Throws a `TypeError` if it is malformed. */
export function parseSignature(signature: string): Type[] {
  const malformed = () => refusal(signature, "use the signature", "a valid D-Bus signature");
  if (typeof signature !== "string" || signature.length > DBUS.DBUS_MAXIMUM_SIGNATURE_LENGTH) throw malformed();
  let at = 0;

  function parseUntil(end: string | undefined, depth: number): Type[] {
    const types = [];
    while (signature[at] !== end) types.push(parseOne(depth));
    at++;
    return types;
  }

  function parseOne(depth: number, isElement = false): Type {
    if (depth > DBUS.DBUS_MAXIMUM_TYPE_RECURSION_DEPTH) throw malformed();
    const start = at;
    let code = signature[at];
    let inside: Type[] = [];
    at++;
    if (code === "a") {
      inside = [parseOne(depth + 1, true)];
    } else if (code === "(") {
      code = "r";
      inside = parseUntil(")", depth + 1);
      if (inside.length === 0) throw malformed();
    } else if (code === "{" && isElement) {
      code = "e";
      inside = parseUntil("}", depth + 1);
      if (inside.length !== 2 || !BASIC_CODES.test(inside[0].code)) throw malformed();
    } else if (code !== "v" && !BASIC_CODES.test(code)) {
      throw malformed();
    }
    return { code, signature: signature.slice(start, at), inside };
  }

  return parseUntil(undefined, 0);
}

// The daemon drops a connection that uses the path or the interface named Local.
const NAME_PATTERNS = {
  "object path": /^(?!\/org\/freedesktop\/DBus\/Local)(\/|(\/\w+)+)$/,
  "interface name": /^(?!org\.freedesktop\.DBus\.Local)[a-z_]\w*(\.[a-z_]\w*)+$/i,
  "member name": /^[a-z_]\w*$/i,
  "bus name": /^(:[\w-]+(\.[\w-]+)+|[a-z_-][\w-]*(\.[a-z_-][\w-]*)+)$/i,
};

const LONGEST_PATH = 4096;

/** Returns a name or path that is well-formed. libdbus aborts the process on one that is not. */
export function checkName(name: string, kind: keyof typeof NAME_PATTERNS): string {
  const longest = kind === "object path" ? LONGEST_PATH : DBUS.DBUS_MAXIMUM_NAME_LENGTH;
  if (typeof name === "string" && name.length <= longest && NAME_PATTERNS[kind].test(name)) return name;
  throw refusal(name, `use the ${kind}`, `a valid D-Bus ${kind}`);
}
