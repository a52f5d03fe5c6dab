import type { KeyEvent, PointerEvent } from "../app/events.ts";
import { checkString } from "../base/checks.ts";
import type { Point } from "../base/rect.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";

/** The base of the controls that have a label and are worked by a click, Space or their mnemonic. */
export abstract class ButtonBase<Events = unknown> extends Widget<Events> {
  #label: string;
  #armed = false;

  /** @internal */
  constructor(label: string, options: WidgetOptions) {
    super(options);
    this.#label = checkString(label, "set the label to");
    this.focusable = options.focusable ?? true;
  }

  /** Its text, in which `_` marks the mnemonic and `__` is an underscore. */
  get label(): string {
    return this.#label;
  }
  set label(label: string) {
    if (checkString(label, "set the label to") === this.#label) return;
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

  /** @internal The tooltip to show if the program gave none: the label, if that is cut. */
  protected automaticTooltip(): string | undefined {
    return this.bounds.width < this.measure().width ? parseLabel(this.#label).text : undefined;
  }

  /** @internal */
  protected override defaultName(): string {
    return parseLabel(this.#label).text || super.defaultName() || (this.tooltip ?? "");
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    const { mnemonic } = parseLabel(this.#label);
    return {
      hotkey: mnemonic === "" ? undefined : `Alt+${mnemonic.toUpperCase()}`,
      actions: { click: () => this.activate() },
    };
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    if (event.hotkey !== "Space") return false;
    if (!event.repeat) this.activate();
    return true;
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    if (!isMnemonicKey(event, parseLabel(this.#label).mnemonic)) return false;
    if (!event.repeat) this.activate();
    return true;
  }

  /** @internal */
  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerdown") {
      this.#armed = button === "left";
      return this.#armed;
    }
    if (type !== "dragcancel" && (type !== "pointerup" || button !== "left")) return false;
    const clicked = type === "pointerup" && this.pressed;
    this.#armed = false;
    this.invalidate();
    if (clicked) this.activate();
    return true;
  }

  /** @internal */
  protected override tooltipAt(_point: Point): string | undefined {
    return this.tooltip ?? this.automaticTooltip();
  }

  /** @internal */
  protected override onStateChange(): void {
    this.invalidate();
  }
}
