import { utf8 } from "../../../ffi/memory.ts";
import { type Contents, textOf, UTF8_TARGETS } from "../clipboard.ts";
import type { RawProperty } from "../properties.ts";

const TEXT_TARGETS = [...UTF8_TARGETS, "STRING", "TEXT"];
const QUESTION_MARK = 0x3f;

function toLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    if (code > 0xffff) i++;
    bytes[length] = code > 0xff ? QUESTION_MARK : code;
    length++;
  }
  return bytes.subarray(0, length);
}

/** Contents in each of the forms that a requestor may ask for. */
export class Offer {
  readonly contents: Contents;
  /** Text has several names and a manager asks for them all, so each string is encoded once. */
  readonly #encoded = new Map<string, Uint8Array>();

  constructor(contents: Contents) {
    this.contents = contents;
  }

  /** The targets that {@linkcode convert} accepts. */
  get targets(): string[] {
    const { items, text } = this.contents;
    return [...new Set([...items?.keys() ?? [], ...text === undefined ? [] : TEXT_TARGETS])];
  }

  /** The contents as `target`, if they have that form. The bytes are shared, and must not be changed. */
  convert(target: string): RawProperty | undefined {
    const { items, text } = this.contents;
    // TEXT leaves the encoding to the owner, and is never the type of an answer.
    const type = target === "TEXT" ? "UTF8_STRING" : target;
    const item = items?.get(target);
    if (item !== undefined) return { type, data: this.#encode(item) };
    if (text === undefined || !TEXT_TARGETS.includes(target)) return undefined;
    if (target === "STRING") return { type, data: toLatin1(textOf(this.contents)!) };
    return { type, data: typeof text === "function" ? utf8(textOf(this.contents)!) : this.#encode(text) };
  }

  #encode(data: string | Uint8Array): Uint8Array {
    if (typeof data !== "string") return data;
    if (!this.#encoded.has(data)) this.#encoded.set(data, utf8(data));
    return this.#encoded.get(data)!;
  }
}
