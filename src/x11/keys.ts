import { refusal } from "../base/checks.ts";

/** The modifier keys that were held. AltGr and the lock keys are not among them: they only choose the character. */
export interface Modifiers {
  /** A Control key. */
  readonly ctrl: boolean;
  /** An Alt key. */
  readonly alt: boolean;
  /** A Shift key. */
  readonly shift: boolean;
  /** A Super (Windows) key. */
  readonly super: boolean;
}

/** Key names by keysym. Where a name has several keysyms, the first is the one that stands for it in a message. */
// deno-fmt-ignore
const NAMED_KEYS: Readonly<Record<string, readonly number[]>> = {
  Space: [0x20, 0xff80], Backspace: [0xff08], Tab: [0xff09, 0xfe20, 0xff89], Enter: [0xff0d, 0xff8d], Escape: [0xff1b],
  Delete: [0xffff, 0xff9f], Insert: [0xff63, 0xff9e], Home: [0xff50, 0xff95], End: [0xff57, 0xff9c],
  Left: [0xff51, 0xff96], Up: [0xff52, 0xff97], Right: [0xff53, 0xff98], Down: [0xff54, 0xff99],
  PageUp: [0xff55, 0xff9a], PageDown: [0xff56, 0xff9b], Menu: [0xff67], Print: [0xff61], Pause: [0xff13],
  Shift: [0xffe1, 0xffe2, 0xfe02], Control: [0xffe3, 0xffe4], Alt: [0xffe9, 0xffea, 0xffe7, 0xffe8],
  Super: [0xffeb, 0xffec, 0xffed, 0xffee], AltGraph: [0xfe03, 0xff7e, 0xfe04, 0xfe05, 0xfe11, 0xfe12, 0xfe13],
  CapsLock: [0xffe5, 0xffe6], NumLock: [0xff7f], ScrollLock: [0xff14], Compose: [0xff20],
  Layout: [0xfe08, 0xfe06, 0xfe07, 0xfe0a, 0xfe0c, 0xfe0e],
};

// deno-fmt-ignore
const SPELLINGS: Readonly<Record<string, string>> = {
  pgup: "PageUp", prior: "PageUp", pgdown: "PageDown", pgdn: "PageDown", next: "PageDown", del: "Delete", ins: "Insert",
  return: "Enter", esc: "Escape", bksp: "Backspace", spacebar: "Space", plus: "+", minus: "-",
  arrowleft: "Left", arrowup: "Up", arrowright: "Right", arrowdown: "Down",
  leftarrow: "Left", uparrow: "Up", rightarrow: "Right", downarrow: "Down",
};

const MODIFIER_KEYS = ["Shift", "Control", "Alt", "Super", "AltGraph", "CapsLock", "NumLock", "Compose", "Layout"];
const F1 = 0xffbe;
const FUNCTION_KEYS = 35;

/** The name of a keysym that is not a character, if it has one here. */
export function keyName(keysym: number): string | undefined {
  if (keysym >= F1 && keysym < F1 + FUNCTION_KEYS) return `F${keysym - F1 + 1}`;
  for (const name in NAMED_KEYS) if (NAMED_KEYS[name].includes(keysym)) return name;
}

/** The keysym of a named key. */
export function namedKeysym(name: string): number | undefined {
  if (Object.hasOwn(NAMED_KEYS, name)) return NAMED_KEYS[name][0];
  const number = Number(/^F([1-9]\d?)$/.exec(name)?.[1]);
  return number <= FUNCTION_KEYS ? F1 + number - 1 : undefined;
}

/** Whether a key only changes what other keys do. */
export function isModifierKey(name: string): boolean {
  return MODIFIER_KEYS.includes(name);
}

function isOneCharacter(text: string): boolean {
  return text.length === (text.codePointAt(0)! > 0xffff ? 2 : 1);
}

/** The one spelling of a key combination: `Ctrl+Alt+Shift+Super+` as held, then a capital or the key's name. */
export function formatHotkey(key: string, ctrl: boolean, alt: boolean, shift: boolean, superKey: boolean): string {
  const capital = key.toUpperCase();
  return (ctrl ? "Ctrl+" : "") + (alt ? "Alt+" : "") + (shift ? "Shift+" : "") + (superKey ? "Super+" : "") +
    (isOneCharacter(key) && isOneCharacter(capital) ? capital : key);
}

function parseKey(text: string): string | undefined {
  if (isOneCharacter(text)) return text;
  const lower = text.toLowerCase().replace(/[ _]/g, "");
  if (Object.hasOwn(SPELLINGS, lower)) return SPELLINGS[lower];
  const name = Object.keys(NAMED_KEYS).find((name) => name.toLowerCase() === lower) ?? lower.toUpperCase();
  return namedKeysym(name) === undefined || isModifierKey(name) ? undefined : name;
}

/** Reads a hotkey in any of its spellings, and returns it as {@linkcode formatHotkey} writes it. */
export function parseHotkey(text: string): string {
  if (typeof text !== "string") {
    throw refusal(text, "read the hotkey", 'a string such as "Ctrl+S"');
  }
  const parts = text.trim().split(/\s*\+\s*(?=.)/);
  const last = parts.pop()!;
  const held = new Set<string>();
  for (const part of parts) {
    const lower = part.toLowerCase();
    const modifier = lower === "control" ? "ctrl" : lower === "meta" ? "alt" : lower;
    if (!["ctrl", "alt", "shift", "super"].includes(modifier)) {
      throw new SyntaxError(`Unknown hotkey "${text}": "${part}" is not Ctrl, Alt, Shift or Super`);
    }
    held.add(modifier);
  }
  const key = parseKey(last);
  if (key === undefined) {
    throw new SyntaxError(`Unknown hotkey "${text}": "${last}" is not a character, F1 to F35, or the name of a key`);
  }
  return formatHotkey(key, held.has("ctrl"), held.has("alt"), held.has("shift"), held.has("super"));
}
