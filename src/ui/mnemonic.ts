import { KeyEvent } from "../app/events.ts";
import { formatHotkey } from "../x11/keys.ts";

/** A label with its underscores resolved. */
export interface ParsedLabel {
  readonly text: string;
  /** The marked character; empty if there is none. */
  readonly mnemonic: string;
  /** Where it is in `text`. */
  readonly index: number;
}

/** The first `_` marks the character after it as the mnemonic, and `__` is an underscore. */
export function parseLabel(label: string): ParsedLabel {
  let text = "";
  let mnemonic = "";
  let index = 0;
  if (!label.includes("_")) return { text: label, mnemonic, index };
  for (let i = 0; i < label.length; i++) {
    if (label[i] !== "_" || i + 1 === label.length) text += label[i];
    else if (label[i + 1] === "_") text += label[i++];
    else if (mnemonic) text += "_";
    else {
      mnemonic = String.fromCodePoint(label.codePointAt(i + 1)!);
      index = text.length;
    }
  }
  return { text, mnemonic, index };
}

/** Whether a key is Alt with a mnemonic's character, or with `bare` set, that character with or without Alt. */
export function isMnemonicKey(event: KeyEvent, mnemonic: string, bare = false): boolean {
  if (mnemonic === "" || event.ctrl || event.super || !(bare || event.alt)) return false;
  return KeyEvent.hotkeysOf(event).includes(formatHotkey(mnemonic, false, event.alt, bare && event.shift, false));
}
