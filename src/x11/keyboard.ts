import { readCString, Struct } from "../../ffi/memory.ts";
import { exclusively } from "../../ffi/process_lock.ts";
import { X, XAnyEvent, XEvent, XKeyEvent, XKeymapEvent, XMappingEvent } from "../../ffi/xlib_types.ts";
import type { Point } from "../base/rect.ts";
import { chooseLocale } from "./compose.ts";
import type { Connection } from "./connection.ts";
import { InputMethod, type KeyTargets } from "./input_method.ts";
import { formatHotkey, isModifierKey, keyName, type Modifiers } from "./keys.ts";

/** How many windows that have gone are remembered, for keys that were typed before they went. */
const MAX_HEIRS = 16;

/** A translated key press or release. */
export interface KeyStroke extends Modifiers {
  /** The character on the key, or its name; for composed text, that text. */
  readonly key: string;
  readonly text: string;
  readonly repeat: boolean;
  /** The hotkeys that this stroke counts as, best first. */
  readonly hotkeys: readonly string[];
}

/** A key press or release in the server's terms. */
export interface RawKey {
  readonly pressed: boolean;
  readonly keysym: number;
  /** The keysym's name in X, such as `"Return"`. */
  readonly keysymName: string;
  readonly keycode: number;
  /** X's modifier bits. */
  readonly modifiers: number;
  readonly time: number;
  /** The character on the key, on release too; empty if it has none. */
  readonly text: string;
}

type KeyMeaning = Pick<KeyStroke, "key" | "hotkeys"> & { readonly character: string };

/** What the US layout has at the keycodes from 10 on, for keyboards with no Latin layout loaded at all. */
const US_KEYS = "1234567890-=  qwertyuiop[]  asdfghjkl;'` \\zxcvbnm,./";
const FIRST_KEYCODE = 8;
const FIRST_US_KEYCODE = 10;
const KEYCODE_OF_US_D = 40;
const GROUP_SHIFT = 13;
const GROUP_MASK = 3 << GROUP_SHIFT;
const MODIFIER_MASK = 0xff;
const LAST_LATIN = 0x24f;
const ALT_L = 0xffe9n;
const SUPER_L = 0xffebn;
const MOD1 = 0x08;
const MOD4 = 0x40;
/** The keys that can move the focus or open a menu with no modifier. */
const COMMAND_KEYS = /^(Tab|Enter|Escape|Menu|F\d+)$/;

function isLatin(character: string): boolean {
  return character.length === 1 && character.charCodeAt(0) <= LAST_LATIN;
}

/** The stroke for text that came from an input method. */
export function composedStroke(text: string): KeyStroke {
  return { key: text, text, repeat: false, hotkeys: [], ctrl: false, alt: false, shift: false, super: false };
}

/** Turns key events into names, text and hotkeys, under whatever layout is current. */
export class Keyboard {
  readonly #connection: Connection;
  readonly #targets: KeyTargets;
  readonly #held = new Set<number>();
  /** When each key last went up. A daemon may hand a press back after its release, which it never asked to see. */
  readonly #releases = new Map<number, number>();
  readonly #carets = new Map<number, Point>();
  /** For the windows that went last, where their keys go; 0 for nowhere. */
  readonly #heirs = new Map<number, number>();
  /** What keys have meant, by keycode and modifiers, since the keymap last changed. A daemon is always asked anew. */
  readonly #strokes = new Map<number, KeyStroke>();
  readonly #keysym = new Uint32Array(2);
  readonly #unused = new Uint32Array(1);
  #method: InputMethod | undefined;
  #masks: { alt: number; super: number } | undefined;
  #focused = 0;

  constructor(connection: Connection, targets: KeyTargets) {
    this.#connection = connection;
    this.#targets = targets;
    // Before Xlib first reads the keymap, which fixes the character set that it translates into.
    exclusively(() => chooseLocale(connection));
    connection.filter = (type, event) => this.#filter(type, event);
  }

  /** Does the slow part of setting up, which need not delay the first paint. The first key does it otherwise. */
  prepare(): InputMethod {
    if (this.#method) return this.#method;
    // Without this a held key arrives as releases and presses.
    this.#connection.x.XkbSetDetectableAutoRepeat(this.#connection.display, 1, null);
    this.#method = new InputMethod(this.#connection, this.#targets, this.#carets, (event) => this.#mayMoveFocus(event));
    this.#method.follow(this.#focused);
    this.#loadKeymap();
    return this.#method;
  }

  /** Notes that a window got or lost the keyboard. */
  focusChanged(window: number, focused: boolean): void {
    if (!focused && window !== this.#focused) return;
    this.#focused = focused ? window : 0;
    if (focused) this.#method?.focusChanged();
  }

  /** Turns composition on or off for what now has the focus. Call it at the end of each turn. */
  followFocus(): void {
    this.#method?.follow(this.#focused);
  }

  /** Lets keys go on that have waited, ahead of the input method, for a target that was busy. */
  resume(): void {
    this.#method?.resume();
  }

  /** Whether an input method has a candidate window to place. */
  get wantsCaret(): boolean {
    return this.#method?.hasDaemon ?? false;
  }

  /** Tells the input method where the caret is. */
  moveCaret(window: number, x: number, y: number): void {
    const caret = this.#carets.get(window);
    if (caret?.x === x && caret.y === y) return;
    this.#carets.set(window, { x, y });
    this.#method?.moveSpot(window);
  }

  /** Has the input method's candidates follow a window that may have moved. */
  windowMoved(window: number): void {
    this.#method?.moveSpot(window);
  }

  /** Forgets a window that is about to go. Keys that are already on their way to it go to `heir`, if there is one. */
  release(window: number, heir = 0): void {
    for (const [gone, next] of this.#heirs) if (next === window) this.#heirs.set(gone, heir);
    if (this.#heirs.set(window, heir).size > MAX_HEIRS) this.#heirs.delete(this.#heirs.keys().next().value!);
    this.#method?.release(window);
    this.#carets.delete(window);
    if (this.#focused === window) this.#focused = 0;
  }

  /** The modifiers in an event's `state`. */
  modifiers(state: number): Modifiers {
    this.#masks ??= {
      alt: this.#connection.x.XkbKeysymToModifiers(this.#connection.display, ALT_L) || MOD1,
      super: this.#connection.x.XkbKeysymToModifiers(this.#connection.display, SUPER_L) || MOD4,
    };
    const masks = this.#masks;
    return {
      ctrl: (state & X.ControlMask) !== 0,
      alt: (state & masks.alt) !== 0,
      shift: (state & X.ShiftMask) !== 0,
      super: (state & masks.super) !== 0,
    };
  }

  /** Translates a KeyPress or KeyRelease. */
  translate(event: Struct, pressed: boolean): KeyStroke {
    const keycode = event.uint(XKeyEvent.keycode);
    const state = event.uint(XKeyEvent.state) & (MODIFIER_MASK | GROUP_MASK);
    if (keycode === 0) {
      return composedStroke(pressed && this.prepare().lookUp(event) || "");
    }
    const id = state << 9 | keycode << 1 | Number(pressed);
    let stroke = this.#method?.hasDaemon ? undefined : this.#strokes.get(id);
    if (!stroke) {
      stroke = this.#read(event, keycode, state, pressed);
      if (this.#method?.hasDaemon === false) this.#strokes.set(id, stroke);
    }
    if (!pressed) this.#held.delete(keycode);
    else if (this.#held.has(keycode)) return { ...stroke, repeat: true };
    else this.#held.add(keycode);
    return stroke;
  }

  /** Describes a KeyPress or KeyRelease; `undefined` for composed text, which is no key. */
  describe(event: Struct, pressed: boolean): RawKey | undefined {
    const keycode = event.uint(XKeyEvent.keycode);
    if (keycode === 0) return undefined;
    const state = event.uint(XKeyEvent.state);
    const keysym = this.#keysymAt(keycode, state & (MODIFIER_MASK | GROUP_MASK));
    return {
      pressed,
      keysym,
      keysymName: this.#nameOf(keysym),
      keycode,
      modifiers: state & MODIFIER_MASK,
      time: event.uint(XKeyEvent.time),
      text: this.#characterOf(keysym),
    };
  }

  /** Whether a press that was just translated comes after its own release, which then has to be repeated. */
  isAlreadyReleased(event: Struct): boolean {
    const time = this.#releases.get(event.uint(XKeyEvent.keycode));
    return time !== undefined && this.wantsCaret && (time - event.uint(XKeyEvent.time) | 0) >= 0;
  }

  /** Xlib reads the keymap and only then asks to hear of changes, so it is read again for any that fell in between. */
  #loadKeymap(): void {
    this.modifiers(0);
    const { x, display } = this.#connection;
    const everyKey = new Struct(XEvent.sizeof).setInt(XEvent.type, X.MappingNotify)
      .setPointer(XMappingEvent.display, display).setInt(XMappingEvent.request, X.MappingKeyboard)
      .setInt(XMappingEvent.first_keycode, FIRST_KEYCODE).setInt(XMappingEvent.count, 256 - FIRST_KEYCODE);
    x.XRefreshKeyboardMapping(everyKey.bytes);
  }

  #filter(type: number, event: Struct): boolean {
    if (type === X.MappingNotify) {
      this.#connection.x.XRefreshKeyboardMapping(event.bytes);
      this.#masks = undefined;
      this.#strokes.clear();
      return true;
    }
    if (type === X.KeymapNotify) {
      // It follows every FocusIn, and tells of the releases that went elsewhere.
      const isDown = (keycode: number): number =>
        event.bytes[XKeymapEvent.key_vector + (keycode >> 3)] >> keycode % 8 & 1;
      for (const keycode of this.#held) if (!isDown(keycode)) this.#held.delete(keycode);
      return true;
    }
    if (type <= X.KeyRelease) return this.#filterKey(type, event);
    if (!this.#method) return false;
    return type <= X.LeaveNotify ? this.#method.holdsBack(type, event) : this.#method.filterOther(event);
  }

  #filterKey(type: number, event: Struct): boolean {
    const heir = this.#heirs.get(event.uint(XAnyEvent.window));
    if (heir === 0) return true;
    if (heir) event.setLong(XAnyEvent.window, heir);
    const method = this.prepare();
    // With no window manager, keys can reach the window under the pointer, which never got the focus.
    // A drag's grab takes them to a window that is no target.
    const window = event.uint(XAnyEvent.window);
    const isElsewhere = type === X.KeyPress && window !== this.#focused && method.isFresh(event);
    if (isElsewhere && this.#targets.targetOf(window)) this.#focused = window;
    if (method.holdsBack(type, event)) return true;
    const released = type === X.KeyRelease ? event.uint(XKeyEvent.keycode) : 0;
    if (method.filterKey(event)) {
      this.#held.delete(released);
      return true;
    }
    if (released === 0 || !method.hasDaemon) return false;
    this.#releases.set(released, event.uint(XKeyEvent.time));
    return !this.#held.has(released);
  }

  #mayMoveFocus(event: Struct): boolean {
    const state = event.uint(XKeyEvent.state) & (MODIFIER_MASK | GROUP_MASK);
    const name = keyName(this.#keysymAt(event.uint(XKeyEvent.keycode), state)) ?? "";
    const { ctrl, alt, super: superKey } = this.modifiers(state);
    return ctrl || alt || superKey ? !isModifierKey(name) : COMMAND_KEYS.test(name);
  }

  #read(event: Struct, keycode: number, state: number, pressed: boolean): KeyStroke {
    let text = pressed ? this.prepare().lookUp(event) : "";
    const modifiers = this.modifiers(state);
    const { ctrl, alt, shift } = modifiers;
    const { key, character, hotkeys } = this.#meaning(keycode, state, modifiers);
    text ??= character;
    if (ctrl || alt || modifiers.super || text < " " || text === "\x7f") text = "";
    return { key, text, repeat: false, hotkeys: Object.freeze(hotkeys), ctrl, alt, shift, super: modifiers.super };
  }

  #meaning(keycode: number, state: number, { ctrl, alt, shift, super: superKey }: Modifiers): KeyMeaning {
    const keysym = this.#keysymAt(keycode, state);
    const character = this.#characterOf(keysym);
    const name = (keysym <= 0x20 || keysym > 0xff ? keyName(keysym) : undefined) ??
      (character ? "" : this.#nameOf(keysym));
    if (name) return { key: name, character, hotkeys: [formatHotkey(name, ctrl, alt, shift, superKey)] };
    const unshifted = state & ~(X.ShiftMask | X.LockMask);
    const base = (unshifted === state ? "" : this.#characterOf(this.#keysymAt(keycode, unshifted))) || character;
    const hotkeys = [formatHotkey(base, ctrl, alt, shift, superKey)];
    const chord = ctrl || alt || superKey;
    const latin = chord || !isLatin(base) ? this.#latinStandIn(keycode, unshifted, base) : undefined;
    // A bare letter is first of all itself, but still picks a Latin mnemonic in an open menu.
    if (latin) hotkeys.splice(chord ? 0 : 1, 0, formatHotkey(latin, ctrl, alt, shift, superKey));
    // Where a symbol takes Shift to type, as + often does, Shift is no part of its hotkey.
    if (shift && character.toLowerCase() !== base.toLowerCase()) {
      hotkeys.push(formatHotkey(character, ctrl, alt, false, superKey));
    }
    return { key: character, character, hotkeys };
  }

  /** On a layout such as Russian or Greek, the key's character in a Latin layout that is loaded, or else in the US one. */
  #latinStandIn(keycode: number, state: number, base: string): string | undefined {
    const groupIsLatin = (group: number): boolean => isLatin(this.#characterOf(this.#keysymAt(KEYCODE_OF_US_D, group)));
    if (groupIsLatin(state & GROUP_MASK)) return undefined;
    const group = [0, 1, 2, 3].map((index) => index << GROUP_SHIFT).find(groupIsLatin);
    const standIn = group === undefined
      ? US_KEYS[keycode - FIRST_US_KEYCODE]?.trim()
      : this.#characterOf(this.#keysymAt(keycode, group));
    return !isLatin(base) || /[a-z]/.test(standIn ?? "") ? standIn : undefined;
  }

  #keysymAt(keycode: number, state: number): number {
    this.#keysym[0] = 0;
    this.#connection.x.XkbLookupKeySym(this.#connection.display, keycode, state, this.#unused, this.#keysym);
    return this.#keysym[0];
  }

  #characterOf(keysym: number): string {
    if (keysym >= 0x20 && keysym <= 0xff) return String.fromCharCode(keysym);
    if (keysym > 0x1000020 && keysym <= 0x110ffff) return String.fromCodePoint(keysym - 0x1000000);
    const isKeypadCharacter = keysym >= 0xffaa && keysym <= 0xffbd;
    if (keysym === 0 || (keysym >= 0xfd00 && !isKeypadCharacter)) return "";
    const bytes = new Uint8Array(8);
    this.#keysym[0] = keysym;
    const { x, display } = this.#connection;
    const length = x.XkbTranslateKeySym(display, this.#keysym, 0, bytes, bytes.length, this.#unused);
    return new TextDecoder().decode(bytes.subarray(0, length));
  }

  #nameOf(keysym: number): string {
    const name = keysym === 0 ? null : this.#connection.x.XKeysymToString(BigInt(keysym));
    return name ? readCString(name) : "Unknown";
  }
}
