import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkArray, checkString, refusal } from "../base/checks.ts";
import { word } from "../base/words.ts";
import { showContextMenu } from "../menu/context_menu.ts";
import type { MenuItemOptions, MenuSource } from "../menu/menu.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { type CommandRef, leavesTyping } from "../ui/commands.ts";
import type { Icon } from "../ui/icons/icons.ts";
import type { Painter } from "../ui/painter.ts";
import { distribute, widthTrack } from "../ui/layout/tracks.ts";
import { Widget } from "../ui/widget.ts";
import { focusOnlyOnRequest, returnFocus, showWithoutLayout } from "../ui/widget_access.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";
import { Button } from "./button.ts";
import { Separator } from "./separator.ts";

/** A button of a {@linkcode Toolbar}, written as a menu item is. It needs `command` or `items`. */
export interface ToolbarButton {
  /** Its name. Beside an icon, it shows only as the tooltip unless `showLabel` is set. */
  readonly label: string;
  /** What it shows. */
  readonly icon?: Icon;
  /** What a click runs. A command with `checked` makes it a toggle. */
  readonly command?: CommandRef;
  /** The menu that a click opens. */
  readonly items?: MenuSource;
  /** What the tooltip says instead of the label. The command's hotkey is added. */
  readonly tooltip?: string;
  /** Whether the label shows beside the icon. By default the toolbar's `showLabels` decides. */
  readonly showLabel?: boolean;
}

/** What a {@linkcode Toolbar} holds. `false` and `undefined` are skipped. */
export type ToolbarItem = ToolbarButton | Widget | "separator" | false | undefined;

/** How to make a {@linkcode Toolbar}. */
export interface ToolbarOptions extends WidgetOptions {
  /** Whether buttons show their labels beside their icons. False by default. */
  showLabels?: boolean;
  /** The height of the icons of the buttons that it makes, in logical pixels. By default 16. */
  iconSize?: number;
}

// In logical pixels.
const PADDING = 4;
const GAP = 2;
/** On each side of an item that is not a button. */
const MARGIN = 4;

/** Holds one item, so that the toolbar can hide it and leave the item's own `visible` to the program. */
class Slot extends Widget {
  readonly item: Widget;

  constructor(item: Widget) {
    super();
    this.role = "none";
    this.item = item;
    this.adopt(item);
  }

  get button(): Button | undefined {
    return this.item instanceof Button ? this.item : undefined;
  }

  get isSeparator(): boolean {
    return this.item instanceof Separator;
  }

  /** Whether its item is still here, and the program has not hidden it. */
  get isWanted(): boolean {
    return this.item.parent === this && this.item.visible;
  }

  override get grow(): number {
    return this.item.grow;
  }

  protected override measure(): SizeHint {
    const { width, minWidth, height } = this.item.sizeHint;
    return { width: width + 2 * this.#margin, minWidth: minWidth + 2 * this.#margin, height };
  }

  protected override arrange(): void {
    const { width, height: room } = this.bounds;
    const height = this.isSeparator ? room - 2 * this.#margin : Math.min(room, this.item.sizeHint.height);
    this.item.place({ x: this.#margin, y: (room - height) >> 1, width: width - 2 * this.#margin, height });
  }

  /** A button that the program has put elsewhere is an ordinary one again. */
  protected override onTurn(): void {
    const { button } = this;
    if (!button?.seat || button.disposed || button.parent instanceof Slot) return;
    button.seat = undefined;
    button.focusable = true;
    button.requestLayout();
  }

  get #margin(): number {
    return this.button ? 0 : this.style.px(MARGIN);
  }
}

/** Leaves out the separators that would separate nothing. */
function withoutIdleSeparators(slots: readonly Slot[]): Slot[] {
  const last = slots.findLastIndex((slot) => !slot.isSeparator);
  return slots.filter((slot, i) => !slot.isSeparator || (i > 0 && i < last && !slots[i - 1].isSeparator));
}

/**
 * A row of flat buttons and other controls. A click on a button leaves the focus where it is. The buttons are one stop
 * for Tab, and those that do not fit go into a menu at the end.
 */
export class Toolbar extends Widget {
  readonly #slots: Slot[] = [];
  readonly #more: Slot;
  readonly #takesFocus: boolean;
  /** The slots that there is no room for, with the separators among them. */
  #overflow: Slot[] = [];
  /** The button that the keyboard was last on. */
  #chosen: Button | undefined;

  /** Makes a toolbar. A {@linkcode Button} among the items turns flat, and can be changed later. */
  constructor(items: readonly ToolbarItem[] = [], options: ToolbarOptions = {}) {
    super(options);
    this.role = "toolbar";
    this.#takesFocus = options.focusable ?? true;
    this.focusable = this.#takesFocus;
    focusOnlyOnRequest(this);
    for (const item of checkArray(items, "make a toolbar of")) {
      if (item !== false && item !== undefined) this.#slots.push(new Slot(this.#toWidget(item, options)));
    }
    const command = leavesTyping({ run: () => showContextMenu(more, this.#overflowItems()) });
    const more: Button = new Button(word("More"), { icon: "more", iconSize: options.iconSize, command });
    this.#more = new Slot(this.#seat(more, false));
    this.#more.visible = false;
    for (const slot of [...this.#slots, this.#more]) this.adopt(slot);
  }

  /** @internal */
  protected override defaultName(): string {
    return super.defaultName() || word("Toolbar");
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: "horizontal" };
  }

  /** @internal */
  protected override measure(): SizeHint {
    const wanted = this.#wanted;
    const edges = 2 * this.style.px(PADDING);
    const width = this.#widthOf(withoutIdleSeparators(wanted), "width");
    const least = this.#widthOf(this.#shownUpTo(wanted, 0), "minWidth");
    const tallest = [...wanted, this.#more].reduce((most, { sizeHint }) => Math.max(most, sizeHint.height), 0);
    return { width: width + edges, minWidth: least + edges, height: tallest + edges + this.style.line };
  }

  /** @internal */
  protected override arrange(): void {
    const wanted = this.#wanted;
    const padding = this.style.px(PADDING);
    const gap = this.style.px(GAP);
    const room = this.bounds.width - 2 * padding;
    let count = wanted.length;
    while (count > 0 && this.#widthOf(this.#shownUpTo(wanted, count), "minWidth") > room) count--;
    const shown = this.#shownUpTo(wanted, count);
    this.#overflow = wanted.slice(count).filter((slot) => slot.button || slot.isSeparator);
    for (const slot of [...this.#slots, this.#more]) showWithoutLayout(slot, shown.includes(slot));
    const widths = distribute(shown.map(widthTrack), room, gap);
    const height = this.bounds.height - 2 * padding - this.style.line;
    let x = padding;
    shown.forEach((slot, i) => {
      if (slot === this.#more) x = Math.max(x, padding + room - widths[i]);
      slot.place({ x, y: padding, width: widths[i], height });
      x += widths[i] + gap;
    });
    this.invalidate();
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    const { style, bounds } = this;
    painter.fill({ x: 0, y: bounds.height - style.line, width: bounds.width, height: style.line }, style.colors.border);
  }

  /** @internal */
  protected override onKey(event: KeyEvent): boolean {
    const { hotkey } = event;
    const current = this.#current;
    // Keys also come here from a control among the items.
    if (!this.focused || !current) return false;
    if (hotkey === "Escape") return returnFocus(this);
    if (hotkey === "Enter" || hotkey === "Space") {
      if (!event.repeat) current.activate();
      return true;
    }
    const buttons = this.#usableButtons;
    const index = buttons.indexOf(current);
    const indices: Record<string, number | undefined> = { Left: index - 1, Right: index + 1, Home: 0, End: -1 };
    const next = indices[hotkey];
    if (next === undefined) return current.opensMenuBy(event);
    this.#chosen = buttons.at(next % buttons.length);
    this.onStateChange();
    return true;
  }

  /** @internal */
  protected override onWindowKey(event: KeyEvent): boolean {
    return this.#overflow.some(({ button }) => button?.runsCommandBy(event));
  }

  /** @internal */
  protected override onStateChange(): void {
    for (const button of this.#usableButtons) button.invalidate();
  }

  /** @internal */
  protected override onTurn(): void {
    this.focusable = this.#takesFocus && this.#usableButtons.length > 0;
    if (this.focused && !this.focusable) returnFocus(this);
    if (!this.focused || this.#chosen === this.#current) return;
    this.#chosen = this.#current;
    this.onStateChange();
  }

  get #wanted(): Slot[] {
    return this.#slots.filter((slot) => slot.isWanted);
  }

  get #usableButtons(): Button[] {
    const shown = [...this.#wanted, this.#more].filter((slot) => slot.visible && slot.button?.enabled);
    return shown.map((slot) => slot.button!);
  }

  /** The button that the keyboard is on: the one chosen, or if that cannot be used, the nearest that can. */
  get #current(): Button | undefined {
    const usable = this.#usableButtons;
    const all = [...this.#slots, this.#more].map((slot) => slot.button);
    const start = this.#chosen ? all.indexOf(this.#chosen) : 0;
    return usable.find((button) => all.indexOf(button) >= start) ?? usable.at(-1);
  }

  /** What shows if the buttons after the first `count` slots go into the menu. Other controls cannot, so they stay. */
  #shownUpTo(wanted: readonly Slot[], count: number): Slot[] {
    const kept = withoutIdleSeparators(wanted.filter((slot, i) => i < count || !(slot.button || slot.isSeparator)));
    return wanted.slice(count).some((slot) => slot.button) ? [...kept, this.#more] : kept;
  }

  #widthOf(slots: readonly Slot[], key: "width" | "minWidth"): number {
    const gaps = Math.max(0, slots.length - 1) * this.style.px(GAP);
    return slots.reduce((sum, { sizeHint }) => sum + sizeHint[key], gaps);
  }

  #overflowItems(): MenuItemOptions[] {
    return this.#overflow.map(({ button }) => button?.toMenuItem() ?? "separator");
  }

  #toWidget(item: ToolbarButton | Widget | "separator", { showLabels = false, iconSize }: ToolbarOptions): Widget {
    if (item === "separator") return new Separator();
    if (item instanceof Button) return this.#seat(item, showLabels);
    if (item instanceof Widget) return item;
    if (typeof item !== "object" || item === null || (item.command === undefined) === (item.items === undefined)) {
      throw refusal(item, "make a toolbar item of", 'a Widget, "separator", or an object with either command or items');
    }
    const { label, icon, command, items: menu, tooltip, showLabel = showLabels } = item;
    checkString(label, "make a toolbar button with the label");
    if (tooltip !== undefined) checkString(tooltip, "make a toolbar button with the tooltip");
    return this.#seat(new Button(label, { icon, iconSize, command, menu }), showLabel, tooltip);
  }

  #seat(button: Button, showsLabel: boolean, tooltip?: string): Button {
    button.seat = { showsLabel, tooltip, hasKeyboard: () => this.focused && this.#current === button };
    button.focusable = false;
    button.requestLayout();
    return button;
  }
}
