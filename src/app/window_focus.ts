import type { Struct } from "../../ffi/memory.ts";
import { X, XAnyEvent, XFocusChangeEvent } from "../../ffi/xlib_types.ts";
import type { WindowCore } from "./window_core.ts";

/** Which of an app's windows has the keyboard, and who gets it when that window goes. */
export class WindowFocus {
  /** The window that has the keyboard or is about to. The server's word on that comes later, and may be out of date. */
  #holder: WindowCore | undefined;
  /** The request that last claimed the keyboard, until an event is newer. */
  #takenAt: number | undefined;

  /** Takes the keyboard directly, for when no window manager gives it. */
  take(core: WindowCore): void {
    if (core.standsIn) return;
    core.native.takeFocus();
    this.#expect(core);
  }

  /** Raises a window and gives it the keyboard, through the window manager if there is one. */
  activate(core: WindowCore): void {
    core.native.activate();
    if (core.native.managed) this.#expect(core);
    else this.take(core);
  }

  /** Takes a window's FocusIn or FocusOut, and returns whether it says anything of the focus. */
  notice(core: WindowCore, focused: boolean, event: Struct): boolean {
    const mode = event.int(XFocusChangeEvent.mode);
    const detail = event.int(XFocusChangeEvent.detail);
    // A grab, such as a menu's or a global hotkey's, borrows the keyboard without moving the focus.
    if (mode === X.NotifyGrab || mode === X.NotifyUngrab) return false;
    if (detail >= X.NotifyPointer) return false;
    if (this.#takenAt !== undefined && (event.int(XAnyEvent.serial) - this.#takenAt | 0) < 0) return true;
    this.#takenAt = undefined;
    // With no window manager, a window that another client destroys leaves the keyboard for us to pass on.
    const dropped = detail === X.NotifyAncestor && !core.native.managed;
    if (focused) this.#holder = core;
    else if (this.#holder === core && !dropped) this.#holder = undefined;
    return true;
  }

  /** With no window manager, nothing else moves the keyboard on. Call it first, so that no key falls in between. */
  beforeLeaving(core: WindowCore): void {
    if (core.isPopup || core.native.managed || !this.#holder || this.#holder.visible) return;
    const heir = core.owner?.visible
      ? core.owner
      : [...core.runtime.windows.values()].findLast((other) => other.visible && !other.isPopup);
    if (heir) this.take(heir.front);
    else this.#holder = undefined;
  }

  /** Openbox hands the keyboard to a dialog that has just gone too, and it is lost with that. So the owner asks for it. */
  afterLeaving(core: WindowCore): void {
    if (!core.native.managed || !core.modal || !core.owner) return;
    let holder = core as WindowCore | undefined;
    while (holder && holder !== this.#holder) holder = holder.owner;
    if (!holder) return;
    this.#holder = core.owner;
    if (core.owner.visible) core.owner.focus();
  }

  #expect(core: WindowCore): void {
    this.#holder = core;
    this.#takenAt = core.runtime.connection.serial;
  }
}
