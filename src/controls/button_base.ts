import type { KeyEvent, PointerEvent } from "../app/events.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import { checkString, Widget, type WidgetOptions } from "../ui/widget.ts";

/** Whether a control should show its focus ring: it has the focus, and its window has the keyboard. */
export function showsFocus(widget: Widget): boolean {
  return widget.focused && widget.enabled && widget.window!.focused;
}

/** The base of the controls that have a label and are worked by a click, Space or their mnemonic. */
export abstract class ButtonBase<Events = unknown> extends Widget<Events> {
  #label: string;
  #armed = false;

  /** @internal */
  constructor(label: string, options: WidgetOptions) {
    super(options);
    this.#label = checkString(label, "the label");
    this.focusable = true;
  }

  /** Its text, in which `_` marks the mnemonic and `__` is an underscore. */
  get label(): string {
    return this.#label;
  }
  set label(label: string) {
    if (checkString(label, "the label") === this.#label) return;
    this.requestLayout();
    this.#label = label;
  }

  /** Whether the left button went down on it and is still down, with the pointer over it. */
  override get pressed(): boolean {
    return this.#armed && super.pressed;
  }

  /** @internal The width of its label as drawn. */
  protected labelWidth(): number {
    return this.style.font.measure(parseLabel(this.#label).text);
  }

  /** @internal */
  protected override defaultName(): string {
    return parseLabel(this.#label).text || super.defaultName() || (this.tooltip ?? "");
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    if (event.hotkey !== "Space") return false;
    if (!event.repeat) this.activate();
    return true;
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    if (!event.alt || !isMnemonicKey(event, parseLabel(this.#label).mnemonic)) return false;
    if (!event.repeat) this.activate();
    return true;
  }

  /** @internal */
  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerdown") return this.#armed = button === "left";
    if (type !== "dragcancel" && (type !== "pointerup" || button !== "left")) return false;
    const clicked = type === "pointerup" && this.pressed;
    this.#armed = false;
    this.invalidate();
    if (clicked) this.activate();
    return true;
  }

  /** @internal */
  protected override onStateChange(): void {
    this.invalidate();
  }
}
