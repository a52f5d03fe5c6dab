import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { mixColors } from "../base/color.ts";
import { Image } from "../raster/image.ts";
import type { Rect } from "../base/rect.ts";
import { checkCommand, type CommandRef, commandState, runCommand } from "../ui/commands.ts";
import { ICON_NAMES, type IconName, type Painter } from "../ui/painter.ts";
import { checkChoice, type WidgetOptions } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { ButtonBase, showsFocus } from "./button_base.ts";

/** How to make a {@linkcode Button}. */
export interface ButtonOptions extends WidgetOptions {
  /** What a click runs. The button is greyed while the command is disabled, and looks held while it is checked. */
  command?: CommandRef;
  /** Whether Enter clicks it from anywhere in the window, unless the focused control uses that key. */
  default?: boolean;
  /** Whether Escape does. */
  cancel?: boolean;
  /** A mark or picture before the label, 16 logical pixels high. */
  icon?: IconName | Image;
}

/** The events of a {@linkcode Button}. */
export interface ButtonEvents {
  /** It was clicked, by the pointer or a key. Its command runs afterwards. */
  click: void;
}

const [ICON_SIZE, ICON_GAP, PADDING, LEAST_WIDTH] = [16, 6, 14, 80];

/** A push button. */
export class Button extends ButtonBase<ButtonEvents> {
  readonly #command: CommandRef | undefined;
  readonly #default: boolean;
  readonly #cancel: boolean;
  readonly #icon: IconName | Image | undefined;
  #scaledIcon: Image | undefined;
  /** What the program set `enabled` to, which the command's state must not undo. */
  #allowed: boolean;
  #checked = false;

  /** Makes a button. In the label, `_` marks the mnemonic. */
  constructor(label = "", options: ButtonOptions = {}) {
    super(label, options);
    this.role = "button";
    const { command, icon } = options;
    this.#command = command === undefined ? undefined : checkCommand(command, "make a button");
    this.#icon = icon === undefined || icon instanceof Image ? icon : checkChoice(icon, ICON_NAMES, "a button's icon");
    this.#default = options.default === true;
    this.#cancel = options.cancel === true;
    this.#allowed = options.enabled ?? true;
  }

  /** Whether it takes input: false if it, a parent or its command is disabled. */
  override get enabled(): boolean {
    return super.enabled;
  }
  override set enabled(enabled: boolean) {
    super.enabled = this.#allowed = Boolean(enabled);
    this.#followCommand();
  }

  /** Whether its command is checked. */
  get checked(): boolean {
    return this.#checked;
  }

  /** Clicks it, unless it is disabled. */
  override activate(): void {
    this[NODE].open("click");
    this.#followCommand();
    if (!this.enabled) return;
    const { window } = this;
    this.notify("click", undefined);
    if (this.#command === undefined || !window || window.disposed) return;
    runCommand(window, this.#command, this.id);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this;
    const height = style.controlHeight;
    if (this.label === "") return { width: Math.max(height, this.#contentWidth() + style.px(12)), height };
    return { width: Math.max(style.px(LEAST_WIDTH), this.#contentWidth() + 2 * style.px(PADDING)), height };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, enabled, pressed, hovered, bounds: { width, height } } = this;
    const { colors } = style;
    const rect = { x: 0, y: 0, width, height };
    const filled = this.#default && enabled && !this.#checked;
    const shade = pressed ? 0.24 : hovered ? 0.12 : 0;
    if (!enabled) painter.box(rect, { border: mixColors(colors.border, colors.background, 0.3) });
    else if (filled) painter.box(rect, { fill: mixColors(colors.accent, colors.text, shade) });
    else if (this.#checked) {
      painter.box(rect, { fill: mixColors(colors.selection, colors.accent, shade / 2), border: colors.accent });
    } else {
      const fill = pressed ? colors.pressed : hovered ? colors.hover : colors.control;
      painter.box(rect, { fill, border: colors.border });
    }

    const color = !enabled ? colors.disabledText : filled ? colors.accentText : colors.text;
    let x = Math.max(style.px(4), (width - this.#contentWidth()) >> 1);
    if (this.#icon) {
      this.#paintIcon(painter, { x, y: 0, width: this.#iconWidth(), height }, color);
      x += this.#iconWidth() + style.px(ICON_GAP);
    }
    painter.text(this.label, { x, y: 0, width: width - x - style.px(4), height }, { color, mnemonic: true });

    if (!showsFocus(this)) return;
    if (!filled) return painter.focusRing(rect);
    // A ring of the accent colour would not show on it.
    const inset = style.px(2);
    painter.box({ x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset }, {
      border: colors.accentText,
      radius: Math.max(0, style.radius - inset),
    });
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    return event.hotkey === "Enter" ? this.#clickBy(event) : super.onKey(event);
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    const mine = (this.#default && event.hotkey === "Enter") || (this.#cancel && event.hotkey === "Escape");
    return mine ? this.#clickBy(event) : super.onWindowKey(event);
  }

  /** @internal */
  protected override onStyleChange(): void {
    this.#scaledIcon = undefined;
    if (this.#command !== undefined) this[NODE].tree!.watchers.set(this[NODE], () => this.#followCommand());
  }

  /** A key that is held must not go on to answer the question that its first press raised. */
  #clickBy({ repeat }: KeyEvent): true {
    if (!repeat) this.activate();
    return true;
  }

  #followCommand(): void {
    const { window } = this;
    if (this.#command === undefined || !window) return;
    const { enabled, checked = false } = commandState(window, this.#command, this.id);
    this[NODE].setEnabled(this.#allowed && enabled);
    if (checked !== this.#checked) this[NODE].invalidate();
    this.#checked = checked;
  }

  #iconWidth(): number {
    const icon = this.#icon;
    return Math.max(1, this.style.px(icon instanceof Image ? ICON_SIZE * icon.width / icon.height : ICON_SIZE));
  }

  #contentWidth(): number {
    if (!this.#icon) return this.labelWidth();
    return this.#iconWidth() + (this.label === "" ? 0 : this.style.px(ICON_GAP) + this.labelWidth());
  }

  #paintIcon(painter: Painter, rect: Rect, color: number): void {
    const icon = this.#icon!;
    if (typeof icon === "string") return painter.icon(icon, rect, color);
    const image = this.#scaledIcon ??= icon.scaled(rect.width, this.style.px(ICON_SIZE));
    painter.canvas.drawImage(image, rect.x, (rect.height - image.height) >> 1, { opacity: this.enabled ? 1 : 0.4 });
  }
}
