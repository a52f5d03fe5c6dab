import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkNumber } from "../base/checks.ts";
import { showContextMenu } from "../menu/context_menu.ts";
import { type Menu, type MenuItemOptions, type MenuSource, toMenu } from "../menu/menu.ts";
import { runMenuHotkey } from "../menu/menu_hotkeys.ts";
import type { Image } from "../raster/image.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import {
  checkCommand,
  commandHotkey,
  type CommandRef,
  commandState,
  commitTyping,
  isHotkeyOf,
  leavesTyping,
  runCommand,
} from "../ui/commands.ts";
import { checkIcon, type Icon, type IconName, iconWidth } from "../ui/icons/icons.ts";
import type { Painter } from "../ui/painter.ts";
import { iconSizeIn, textZoom } from "../ui/icons/text_zoom.ts";
import { showsFocus } from "../ui/widget_access.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";
import { ButtonBase } from "./button_base.ts";
import { paintButtonFace } from "./button_face.ts";

/** How to make a {@linkcode Button}. */
export interface ButtonOptions extends WidgetOptions {
  /** What a click runs. The button is greyed while the command is disabled, and looks held while it is checked. */
  command?: CommandRef;
  /** Whether Enter clicks it from anywhere in the window, unless the focused control uses that key. */
  default?: boolean;
  /** Whether Escape does. */
  cancel?: boolean;
  /** A built-in icon or a picture, shown before the label. */
  icon?: IconName | Image;
  /** The icon's height in logical pixels. By default 16, or more beside a large font. */
  iconSize?: number;
  /** Whether it is filled with the accent colour. By default only the default button is. */
  primary?: boolean;
  /** A menu that a click opens below it. */
  menu?: MenuSource;
}

/** The events of a {@linkcode Button}. */
export interface ButtonEvents {
  /** It was clicked, by the pointer or a key. Its command runs afterwards. */
  click: void;
}

/** How a toolbar shows one of its buttons. */
export interface ToolbarSeat {
  /** Whether the label shows even beside an icon. */
  readonly showsLabel: boolean;
  /** What the tooltip says instead of the label. */
  readonly tooltip?: string;
  /** Whether the toolbar has the focus, with the keyboard on this button. */
  hasKeyboard(): boolean;
}

// In logical pixels.
const ICON_GAP = 6;
const PADDING = 14;
const FLAT_PADDING = 8;
const ICON_PADDING = 6;
const LEAST_PADDING = 4;
const LEAST_WIDTH = 80;
const ARROW_WIDTH = 14;
const MOST_ICON_SIZE = 1024;

/** A push button. */
export class Button extends ButtonBase<ButtonEvents> {
  /** @internal Set while it is in a toolbar, where it is flat. */
  seat: ToolbarSeat | undefined;
  readonly #command: CommandRef | undefined;
  readonly #menu: Menu | undefined;
  readonly #default: boolean;
  readonly #cancel: boolean;
  readonly #primary: boolean;
  readonly #askedIconSize: number | undefined;
  #icon: Icon | undefined;
  /** What the program set `enabled` to, which the command's state must not undo. */
  #allowed: boolean;
  #checked: boolean | undefined;
  /** Whether it has joined a window and not yet asked for its command's state. */
  #stale = false;
  #menuIsOpen = false;

  /** Makes a button. In the label, `_` marks the mnemonic. */
  constructor(label = "", options: ButtonOptions = {}) {
    super(label, options);
    this.role = "button";
    const { command, menu, iconSize } = options;
    this.#command = command === undefined ? undefined : checkCommand(command, "make a button");
    this.#menu = menu === undefined ? undefined : toMenu(menu);
    this.#icon = checkIcon(options.icon, "set a button's icon to");
    if (iconSize !== undefined) this.#askedIconSize = checkNumber(iconSize, "set iconSize to", 1, MOST_ICON_SIZE);
    this.#default = options.default === true;
    this.#cancel = options.cancel === true;
    this.#primary = options.primary ?? this.#default;
    this.#allowed = options.enabled ?? true;
  }

  /** Whether it takes input: false if it, a parent or its command is disabled. */
  override get enabled(): boolean {
    if (this.#stale) this.#followCommand();
    return super.enabled;
  }
  override set enabled(enabled: boolean) {
    super.enabled = enabled;
    this.#allowed = Boolean(enabled);
    this.#followCommand();
  }

  /** Whether its command is checked. */
  get checked(): boolean {
    if (this.#stale) this.#followCommand();
    return this.#checked === true;
  }

  /** What it shows before its label. */
  get icon(): Icon | undefined {
    return this.#icon;
  }
  set icon(icon: Icon | undefined) {
    checkIcon(icon, "set a button's icon to");
    this.requestLayout();
    this.#icon = icon;
  }

  /** Clicks it, unless it is disabled. */
  override activate(): void {
    this.checkNotDisposed("click");
    this.#followCommand();
    if (!this.enabled) return;
    const { window } = this;
    // A menu's items see to this themselves.
    if (!this.#menu) commitTyping(window, this.#command);
    if (this.disposed) return;
    this.notify("click", undefined);
    if (!window || window.disposed) return;
    if (this.#command !== undefined) runCommand(window, this.#command, this.id);
    if (this.#menu && this.window) this.#openMenu(this.#menu);
  }

  /** @internal Opens its menu if it has one and the key asks for that. */
  opensMenuBy({ hotkey }: KeyEvent): boolean {
    if (!this.#menu || (hotkey !== "Down" && hotkey !== "Alt+Down")) return false;
    this.activate();
    return true;
  }

  /** @internal Acts on the hotkeys that no window's table has: those in its menu, and that of a command given whole. */
  runsCommandBy(event: KeyEvent): boolean {
    const { window } = this;
    const command = this.#command;
    if (!window || !this.enabled) return false;
    if (typeof command !== "object" || !isHotkeyOf(command, event)) return runMenuHotkey(this, this.#menu, event);
    runCommand(window, command, this.id);
    return true;
  }

  /** @internal What stands for it in the menu of a toolbar that has no room for it. */
  toMenuItem(): MenuItemOptions {
    const shared = { label: this.label || this.name.replaceAll("_", "__"), icon: this.#icon };
    if (this.#menu) return { ...shared, items: this.enabled ? this.#menu : [] };
    const run = (): void => {
      if (!this.disposed) this.activate();
    };
    const command = leavesTyping({ run, enabled: this.enabled, checked: this.#checked });
    return { ...shared, hotkey: this.#hotkey, command };
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    if (this.#stale) this.#followCommand();
    const { hotkey, actions } = super.accessibleInfo();
    return {
      actions,
      description: this.seat?.tooltip,
      hotkey: this.#hotkey ?? (this.#showsLabel ? hotkey : undefined),
      pressed: this.#checked,
      default: this.#default,
      expanded: this.#menu && this.#menuIsOpen,
      selected: this.seat?.hasKeyboard() || undefined,
    };
  }

  /** @internal */
  protected override automaticTooltip(): string | undefined {
    if (!this.seat) return super.automaticTooltip();
    const hotkey = this.#hotkey;
    const text = this.seat.tooltip ?? this.name;
    if (hotkey !== undefined) return `${text} (${hotkey})`;
    return this.#showsLabel ? this.seat.tooltip : text;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style } = this;
    const iconHeight = this.#icon ? this.#iconSize + 2 * style.px(ICON_PADDING) : 0;
    const height = Math.max(style.controlHeight, iconHeight);
    const padding = !this.#showsLabel ? ICON_PADDING : this.seat ? FLAT_PADDING : PADDING;
    const least = this.#showsLabel && !this.seat ? this.#zoomed(LEAST_WIDTH) : height;
    return { width: Math.max(least, this.#contentWidth + 2 * this.#zoomed(padding)), height };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { width, height } = this.bounds;
    const color = paintButtonFace(painter, this.bounds, {
      enabled: this.enabled,
      hovered: this.hovered,
      pressed: this.pressed || this.#menuIsOpen,
      checked: this.#checked === true,
      primary: this.#primary,
      flat: this.seat !== undefined,
      focused: this.seat ? this.seat.hasKeyboard() && this.window!.focused : showsFocus(this),
    });
    const margin = Math.max(this.style.px(LEAST_PADDING), (width - this.#contentWidth) >> 1);
    const end = Math.min(margin + this.#contentWidth, width - this.style.px(LEAST_PADDING)) - this.#arrowWidth;
    let x = margin;
    if (this.#icon) {
      const size = this.#iconSize;
      painter.icon(this.#icon, { x, y: (height - size + 1) >> 1, width: this.#iconWidth, height: size }, color, size);
      x += this.#iconWidth + this.#zoomed(ICON_GAP);
    }
    if (this.#showsLabel) painter.text(this.label, { x, y: 0, width: end - x, height }, { color, mnemonic: true });
    if (!this.#menu) return;
    const arrow = { x: end + this.#zoomed(2), y: 0, width: this.#arrowWidth, height };
    painter.icon("down", arrow, color, this.#zoomed(ARROW_WIDTH));
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    if (event.hotkey === "Enter") return this.#clickBy(event);
    return this.opensMenuBy(event) || super.onKey(event);
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    const mine = (this.#default && event.hotkey === "Enter") || (this.#cancel && event.hotkey === "Escape");
    if (mine) return this.#clickBy(event);
    return (this.#showsLabel && super.onWindowKey(event)) || this.runsCommandBy(event);
  }

  /** @internal */
  protected override onStyleChange(): void {
    // Not asked at once: the command may refer to the window, which is still being made.
    this.#stale = true;
  }

  /** @internal */
  protected override onTurn(): void {
    this.#followCommand();
  }

  get #hotkey(): string | undefined {
    const { window } = this;
    return window && this.#command !== undefined ? commandHotkey(window, this.#command) : undefined;
  }

  get #showsLabel(): boolean {
    return this.label !== "" && (!this.#icon || (this.seat?.showsLabel ?? true));
  }

  get #iconSize(): number {
    return this.#askedIconSize === undefined ? iconSizeIn(this.style) : this.style.px(this.#askedIconSize);
  }

  get #iconWidth(): number {
    return this.#icon ? iconWidth(this.#icon, this.#iconSize) : 0;
  }

  get #arrowWidth(): number {
    return this.#menu ? this.#zoomed(ARROW_WIDTH) : 0;
  }

  get #contentWidth(): number {
    const gap = this.#icon ? this.#zoomed(ICON_GAP) : 0;
    return this.#iconWidth + (this.#showsLabel ? gap + this.labelWidth() : 0) + this.#arrowWidth;
  }

  #zoomed(length: number): number {
    return this.style.px(length * textZoom(this.style));
  }

  /** A key that is held must not go on to answer the question that its first press raised. */
  #clickBy({ repeat }: KeyEvent): true {
    if (!repeat) this.activate();
    return true;
  }

  #followCommand(): void {
    const { window } = this;
    this.#stale = false;
    if (this.#command === undefined || !window) return;
    const { enabled, checked } = commandState(window, this.#command, this.id);
    if (this.disposed) return;
    super.enabled = this.#allowed && enabled;
    if (checked !== this.#checked) this.invalidate();
    this.#checked = checked;
  }

  #openMenu(menu: Menu): void {
    this.#menuIsOpen = true;
    this.invalidate();
    showContextMenu(this, menu).then(() => {
      this.#menuIsOpen = false;
      if (!this.disposed) this.invalidate();
    });
  }
}
