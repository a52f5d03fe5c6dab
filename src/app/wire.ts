// The toolkit's messages as ClientMessages of five 32-bit words.
import { utf8 } from "../../ffi/memory.ts";
import { checkChoice, refusal, show } from "../base/checks.ts";
import type { Atoms } from "../x11/atoms.ts";
import { keyName, type Modifiers, namedKeysym } from "../x11/keys.ts";
import type { PointerButton } from "./events.ts";
import type { CommandId, PointerAction, ScrollAction, ToolkitMessage, ToolkitMessages } from "./messages.ts";

/** What a codec needs to know about the display and the receiver. */
export interface WireContext {
  atom(name: string): number;
  atomName(id: number): string | undefined;
  /** Whether the receiver has a command with this number. If not, an unmarked number is taken for an atom. */
  hasCommand(id: number): boolean;
}

/** The context for a display, and a receiver that has the commands that `hasCommand` admits to. */
export function wireContext(atoms: Atoms, hasCommand: WireContext["hasCommand"] = () => false): WireContext {
  return { atom: (name) => atoms.id(name), atomName: (id) => atoms.name(id), hasCommand };
}

/** A decoder gives `undefined`, or a field that is `undefined`, for words that it refuses. */
type Decoded<Type extends keyof ToolkitMessages> = {
  [Field in keyof ToolkitMessages[Type]]: ToolkitMessages[Type][Field] | undefined;
};

interface Codec<Type extends keyof ToolkitMessages> {
  encode(message: ToolkitMessage<Type>, context: WireContext): number[];
  decode(words: Uint32Array, context: WireContext): Decoded<Type> | undefined;
}

// deno-fmt-ignore
const SCROLL_ACTIONS: Record<ScrollAction, number> = {
  knob: 0, forward: 1, backward: -1, pageForward: 2, pageBackward: -2, last: 3, first: -3, doubleClick: 4, absolute: 99,
  relative: -99, none: -0x80000000,
};
// deno-fmt-ignore
const POINTER_ACTIONS: Record<PointerAction, number> = {
  unspecified: 0, click: 1, doubleClick: 2, drag: 3, drop: 4, move: 5, cancel: 6, scrollUp: 7, scrollDown: 8,
  tripleClick: 9, scrollLeft: 10, scrollRight: 11,
};
const BUTTON_BITS: Record<PointerButton, number> = { left: 1, right: 2, middle: 4, back: 32, forward: 64 };
const WHEEL_BITS: Partial<Record<PointerAction, number>> = { scrollUp: 8, scrollDown: 16 };
const SCROLL_BARS = { default: 0, horizontal: 1, vertical: 2 };
const DIRECTIONS = { previous: -1, control: 0, next: 1 };
const TAB_ACTIONS = { new: 1, next: 2, previous: 3, select: 4, close: 5, reorder: 6 };
const SHIFT = 1;
const CTRL = 2;
const ALT = 4;
const IS_KEYSYM = 8;
const SUPER = 16;
const COMMAND_IS_NAME = 1;
const COMMAND_IS_NUMBER = 2;
const TEXT_BYTES = 8;

function codeOf<Name extends string>(codes: Record<Name, number>, name: Name): number {
  return codes[checkChoice(name, "encode", Object.keys(codes) as Name[])];
}

function nameOf<Name extends string>(codes: Record<Name, number>, word: number): Name | undefined {
  return (Object.keys(codes) as Name[]).find((name) => codes[name] === (word | 0));
}

function modifierBits({ shift, ctrl, alt, super: superKey }: Partial<Modifiers>): number {
  return (shift ? SHIFT : 0) | (ctrl ? CTRL : 0) | (alt ? ALT : 0) | (superKey ? SUPER : 0);
}

function modifiersOf(bits: number): Modifiers {
  return { ctrl: !!(bits & CTRL), alt: !!(bits & ALT), shift: !!(bits & SHIFT), super: !!(bits & SUPER) };
}

// Word 3 says whether word 0 is an atom or a number. A sender that leaves it 0 lets the receiver decide.
function commandWords(command: CommandId, second: number, third: number, context: WireContext): number[] {
  const isName = typeof command === "string";
  return [isName ? context.atom(command) : command, second, third, isName ? COMMAND_IS_NAME : COMMAND_IS_NUMBER];
}

function commandOf([id, , , kind]: Uint32Array, context: WireContext): CommandId | undefined {
  if (kind === COMMAND_IS_NUMBER || (kind !== COMMAND_IS_NAME && context.hasCommand(id))) return id;
  return context.atomName(id);
}

function encodeCharacter(message: ToolkitMessage<"WB_CHAR">): number[] {
  const text = utf8(message.text);
  if (text.length > TEXT_BYTES) {
    throw new RangeError(
      `Cannot encode ${show(message.text)} in one WB_CHAR: the limit is ${TEXT_BYTES} bytes`,
    );
  }
  const keysym = namedKeysym(message.key);
  if (keysym === undefined && [...message.key].length !== 1) {
    throw refusal(message.key, "encode the key", "one character or the name of a key");
  }
  const words = new Uint32Array(2);
  new Uint8Array(words.buffer).set(text);
  const flags = modifierBits(message) | (keysym === undefined ? 0 : IS_KEYSYM);
  return [keysym ?? message.key.codePointAt(0)!, flags, text.length, ...words];
}

function decodeCharacter(words: Uint32Array): Decoded<"WB_CHAR"> | undefined {
  const [code, flags, length] = words;
  if (length > TEXT_BYTES) return undefined;
  const bytes = new Uint8Array(words.slice(3).buffer, 0, length);
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (utf8(text).join() !== bytes.join()) return undefined;
  if (flags & IS_KEYSYM) return { key: keyName(code), text, ...modifiersOf(flags) };
  // A C sender puts the text's first byte in word 0, perhaps as a signed char.
  const isFirstByte = code === bytes[0] || (code | 0) === bytes[0] - 0x100;
  const point = isFirstByte ? text.codePointAt(0)! : code;
  const isCharacter = point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  return { key: isCharacter ? String.fromCodePoint(point) : undefined, text, ...modifiersOf(flags) };
}

const CODECS: { [Type in keyof ToolkitMessages]: Codec<Type> } = {
  MENU_COMMAND: {
    encode: ({ command, sourceId = 0, windowId = 0 }, context) => commandWords(command, sourceId, windowId, context),
    decode: (words, context) => ({ command: commandOf(words, context), sourceId: words[1], windowId: words[2] }),
  },
  MENU_UI_COMMAND: {
    encode: ({ command, sourceId = 0, dynamic }, context) => commandWords(command, sourceId, dynamic ? 1 : 0, context),
    decode: (words, context) => ({ command: commandOf(words, context), sourceId: words[1], dynamic: words[2] === 1 }),
  },
  RESIZE_NOTIFY: {
    encode: ({ left, top, right, bottom }) => [left, top, right, bottom],
    decode([left, top, right, bottom]) {
      return left <= right && top <= bottom && (right | bottom) >>> 15 === 0 ? { left, top, right, bottom } : undefined;
    },
  },
  DESTROY_NOTIFY: {
    encode: ({ childId }) => [childId],
    decode: ([childId]) => ({ childId }),
  },
  CONTROL_NOTIFY: {
    encode: ({ controlId, code, windowId = 0 }, context) => [controlId, context.atom(code), windowId],
    decode: ([id, code, windowId], context) => ({ controlId: id | 0, code: context.atomName(code), windowId }),
  },
  SCROLL_NOTIFY: {
    encode({ bar, action, position = 0, controlId = 0 }) {
      return [codeOf(SCROLL_BARS, bar), codeOf(SCROLL_ACTIONS, action), position, controlId];
    },
    decode([bar, action, position, controlId]) {
      return {
        bar: nameOf(SCROLL_BARS, bar),
        action: nameOf(SCROLL_ACTIONS, action),
        position: position | 0,
        controlId,
      };
    },
  },
  QUERY_CLOSE: {
    encode: ({ destroy }) => [destroy ? 1 : 0],
    decode: ([destroy]) => ({ destroy: destroy !== 0 }),
  },
  RECALC_LAYOUT: {
    encode: () => [],
    decode: () => ({}),
  },
  DLG_FOCUS: {
    encode: ({ direction, controlId = 0 }) => [codeOf(DIRECTIONS, direction), controlId],
    decode: ([direction, controlId]) => ({ direction: nameOf(DIRECTIONS, Math.sign(direction | 0)), controlId }),
  },
  SET_FOCUS: {
    encode: ({ targetId = 0 }) => [targetId],
    decode: ([targetId]) => ({ targetId }),
  },
  WB_CHAR: { encode: encodeCharacter, decode: decodeCharacter },
  WB_TIMER: {
    encode: ({ timerId }) => [timerId],
    decode: ([timerId]) => ({ timerId }),
  },
  WB_POINTER: {
    encode(message) {
      const buttons = (message.button ? codeOf(BUTTON_BITS, message.button) : 0) | (WHEEL_BITS[message.action] ?? 0);
      return [codeOf(POINTER_ACTIONS, message.action), buttons, modifierBits(message), message.x, message.y];
    },
    decode([action, buttons, modifiers, x, y]) {
      const button = (Object.keys(BUTTON_BITS) as PointerButton[]).find((name) => buttons & BUTTON_BITS[name]);
      return {
        action: nameOf(POINTER_ACTIONS, action),
        ...button && { button },
        ...modifiersOf(modifiers),
        x: x | 0,
        y: y | 0,
      };
    },
  },
  FW_TAB_MESSAGE: {
    encode: ({ action, index = 0, newIndex = 0 }) => [codeOf(TAB_ACTIONS, action), index, newIndex],
    decode: ([action, index, newIndex]) => ({
      action: nameOf(TAB_ACTIONS, action),
      index: index | 0,
      newIndex: newIndex | 0,
    }),
  },
};

/** Whether a name is that of one of the toolkit's own messages. */
export function isToolkitType(type: string): type is keyof ToolkitMessages {
  return Object.hasOwn(CODECS, type);
}

/** Checks that values fit five 32-bit words, signed or not, and returns those words. */
export function toWords(values: ArrayLike<number>, type: string): Uint32Array {
  if (!(values?.length <= 5)) throw new RangeError(`Cannot encode ${type}: it must be at most five words`);
  const words = new Uint32Array(5);
  Array.from(values).forEach((value, i) => {
    if (!Number.isInteger(value) || value < -0x80000000 || value > 0xffffffff) {
      throw refusal(value, `encode word ${i} of ${type} as`, "a 32-bit integer", RangeError);
    }
    words[i] = value;
  });
  return words;
}

/** Packs one of the toolkit's messages. */
export function encodeMessage<Type extends keyof ToolkitMessages>(
  message: ToolkitMessage<Type> & { type: Type },
  context: WireContext,
): Uint32Array {
  return toWords(CODECS[message.type as Type].encode(message, context), message.type);
}

/** Unpacks one of the toolkit's messages; `undefined` for another type, or for words that make no sense. */
export function decodeMessage(name: string, words: Uint32Array, context: WireContext): ToolkitMessage | undefined {
  const type = name.replace(/^WM_(CHAR|TIMER|POINTER)$/, "WB_$1");
  const fields = isToolkitType(type) ? CODECS[type].decode(words, context) : undefined;
  return fields && !Object.values(fields).includes(undefined) ? { type, ...fields } as ToolkitMessage : undefined;
}

/**
 * A command from a sender that follows the specification, and so leaves word 3 at 0, without its source. Such a sender
 * may put a hash of one of its own pointers there. For other messages it gives `undefined`.
 */
export function withoutSource(message: ToolkitMessage, words: Uint32Array): ToolkitMessage | undefined {
  const isCommand = message.type === "MENU_COMMAND" || message.type === "MENU_UI_COMMAND";
  return isCommand && words[3] === 0 && message.sourceId ? { ...message, sourceId: 0 } : undefined;
}
