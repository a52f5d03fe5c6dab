import type { KeyEvent, PointerEvent } from "../../../app/events.ts";
import type { SizeHint } from "../../../app/window_geometry.ts";
import { checkString, refusal } from "../../../base/checks.ts";
import type { Point } from "../../../base/rect.ts";
import type { AccessibleInfo } from "../../../ui/accessible.ts";
import type { Painter } from "../../../ui/painter.ts";
import type { Popup } from "../../../ui/popup.ts";
import { iconSizeIn } from "../../../ui/icons/text_zoom.ts";
import { Widget } from "../../../ui/widget.ts";
import { showsFocus } from "../../../ui/widget_access.ts";
import type { WidgetOptions } from "../../../ui/widget_options.ts";
import { arrowBounds, arrowWidth, ComboField } from "./combo_field.ts";
import { ComboList, SHOWN_ROWS } from "./combo_list.ts";
import {
  checkCallbacks,
  defaultText,
  type Items,
  lineOf,
  NO_ITEMS,
  SEARCH_LIMIT,
  type Snapshot,
  snapshot,
  TypeAhead,
} from "../items.ts";
import { PADDING } from "../row_geometry.ts";

/** How to make a {@linkcode ComboBox}. */
export interface ComboBoxOptions<Item> extends WidgetOptions {
  /** What there is to choose from. None by default. */
  items?: Items<Item>;
  /** An item's text. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
  /** What tells items apart, so that the value is found among new ones. By default the item itself. */
  key?: (item: Item) => unknown;
  /** The chosen item. By default none. */
  value?: NoInfer<Item>;
  /** Shown while nothing is chosen. */
  placeholder?: string;
  /** Whether the user can also type any text, which is then the value. The items must be strings. */
  editable?: boolean;
  /** Whether typing in an editable one lists the items that contain the text, or those that a function accepts. */
  filter?: boolean | ((item: Item, text: string) => boolean);
}

/** The events of a {@linkcode ComboBox}. */
export interface ComboBoxEvents<Item> {
  /** The user chose this item, or typed this text. */
  change: Item;
}

/** The list while it is down. */
interface OpenList<Item> {
  readonly popup: Popup;
  readonly list: ComboList<Item>;
  /** While it is filtered, the index among the items of each of its rows. */
  matches: number[] | undefined;
}

/** In logical pixels: the most that the items' text makes the closed box ask for. */
const MOST_TEXT_WIDTH = 360;
const MEASURED_ITEMS = 200;
const PICKING_KEYS = ["Enter", "Alt+Up", "Alt+Down", "F4"];

/** Text without case or accents. */
function folded(text: string): string {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}

function checkFilter<Item>({ filter = false, editable }: ComboBoxOptions<Item>): ComboBoxOptions<Item>["filter"] {
  if (filter === false || (editable && (filter === true || typeof filter === "function"))) return filter;
  const expected = editable ? "true, false or a function" : 'false without the option "editable"';
  throw refusal(filter, 'set the option "filter" to', expected);
}

/** A choice of one item from a list that drops down. */
export class ComboBox<Item = string> extends Widget<ComboBoxEvents<Item>> {
  readonly #text: (item: Item) => string;
  readonly #key: (item: Item) => unknown;
  readonly #filter: ComboBoxOptions<Item>["filter"];
  readonly #field: ComboField | undefined;
  readonly #typeAhead = new TypeAhead();
  #items: Items<Item> = [];
  #rows: Snapshot<Item> = NO_ITEMS;
  #index = -1;
  /** Noted at the choice, as a callback may give another item for the index by the time that `items` is set. */
  #chosenKey: unknown;
  #placeholder = "";
  #open: OpenList<Item> | undefined;

  /** Makes a combo box. */
  constructor(options: ComboBoxOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text", "key");
    this.role = "combobox";
    this.focusable = !options.editable && (options.focusable ?? true);
    this.#text = options.text ?? defaultText;
    this.#key = options.key ?? ((item) => item);
    this.#filter = checkFilter(options);
    if (options.editable) {
      this.#field = new ComboField(() => this.#show());
      this.#field.focusable = options.focusable ?? true;
      this.#field.on("change", (text) => this.#typed(text));
      this.adopt(this.#field);
    }
    this.placeholder = options.placeholder ?? "";
    this.items = options.items ?? [];
    this.value = options.value;
  }

  /** What there is to choose from. Setting it keeps an open list open, and the value if it is among them or was typed. */
  get items(): Items<Item> {
    return this.#items;
  }
  set items(items: Items<Item>) {
    const rows = snapshot(items);
    if (this.#field && rows.array?.some((item) => typeof item !== "string")) {
      throw refusal(items, "set the items of an editable combo box to", "made of strings");
    }
    this.requestLayout();
    this.#items = items;
    this.#rows = rows;
    this.#index = this.#index < 0 || this.#field ? -1 : this.#indexOfKey(this.#chosenKey);
    if (this.#open) this.#fill(this.#open, this.#open.matches && this.#matches());
  }

  /** The chosen item, or `undefined`. In an editable one, the text. */
  get value(): Item | undefined {
    if (this.#field) return this.#field.text as Item;
    return this.#index < 0 ? undefined : this.#rows.get(this.#index);
  }
  set value(value: Item | undefined) {
    if (this.#field) {
      this.#field.text = (value ?? "") as string;
      return;
    }
    const index = value === undefined ? -1 : this.#indexOfKey(this.#key(value));
    if (index < 0 && value !== undefined) throw refusal(value, "choose", "one of the combo box's items", RangeError);
    this.selectedIndex = index;
  }

  /** Where the value is among the items, or -1. */
  get selectedIndex(): number {
    const text = this.#field?.text;
    if (text === undefined || (this.#index >= 0 && this.#rows.get(this.#index) === text)) return this.#index;
    return text === "" ? -1 : this.#find((item) => item === text);
  }
  set selectedIndex(index: number) {
    const last = this.#rows.count - 1;
    if (!Number.isInteger(index) || index < -1 || index > last) {
      throw refusal(index, "choose item", `an integer from -1 to ${last}`, RangeError);
    }
    this.invalidate();
    // The same value again must not take the highlight from where the user has moved it.
    const open = index === this.#index ? undefined : this.#open;
    this.#index = index;
    this.#chosenKey = index < 0 ? undefined : this.#key(this.#rows.get(index));
    if (this.#field) this.#field.text = index < 0 ? "" : this.#rows.get(index) as string;
    if (open) open.list.selectedIndex = open.matches?.indexOf(index) ?? index;
  }

  /** Shown while nothing is chosen. */
  get placeholder(): string {
    return this.#placeholder;
  }
  set placeholder(placeholder: string) {
    this.#placeholder = checkString(placeholder, "set the placeholder to");
    if (this.#field) this.#field.placeholder = placeholder;
    this.requestLayout();
  }

  /** @internal */
  protected override defaultName(): string {
    return super.defaultName() || this.#placeholder;
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    return {
      text: this.#field ? this.#field.accessibleInfo().text : this.#chosenText,
      placeholder: this.#placeholder || undefined,
      expanded: this.#open !== undefined,
      actions: { click: () => this.#open ? this.#close(-1) : this.#show() },
    };
  }

  /** @internal */
  protected override tooltipAt(_point: Point): string | undefined {
    const isCut = !this.#field && this.style.font.measure(this.#chosenText) > this.bounds.width - this.#frameWidth;
    return this.tooltip ?? (isCut ? this.#chosenText : undefined);
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { font, controlHeight } = this.style;
    const itemsWidth = Math.min(this.#textWidth(), this.style.px(MOST_TEXT_WIDTH));
    const width = Math.max(itemsWidth, font.measure(this.#placeholder), (this.#field ? 12 : 4) * font.averageWidth);
    return {
      width: width + this.#frameWidth,
      minWidth: 4 * font.averageWidth + this.#frameWidth,
      height: controlHeight,
    };
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    if (this.#field) return;
    const { style, enabled } = this;
    const { colors } = style;
    const whole = { ...this.bounds, x: 0, y: 0 };
    const resting = this.hovered ? colors.hover : colors.control;
    const fill = this.#open ? colors.pressed : resting;
    painter.box(whole, { fill: enabled ? fill : undefined, border: colors.border });
    if (showsFocus(this)) painter.focusRing(whole);
    const muted = enabled ? colors.mutedText : colors.disabledText;
    const label = { ...whole, x: style.px(PADDING), width: whole.width - this.#frameWidth };
    if (this.#index < 0) painter.text(this.#placeholder, label, { color: muted });
    else painter.text(this.#chosenText, label, { color: enabled ? colors.text : muted });
    painter.icon("down", arrowBounds(this as Widget), muted, iconSizeIn(this.style));
  }

  /** @internal */
  protected override onKey({ hotkey, key, text }: KeyEvent): boolean {
    const { count } = this.#rows;
    // With the list open, only what the field had no use for comes here.
    if (this.#open || count === 0) return false;
    if (text !== "" && (key !== "Space" || this.#typeAhead.active)) {
      const found = this.#seek(text, this.#index);
      if (found >= 0) this.#choose(found);
    } else if (hotkey === "Space" || hotkey === "Alt+Down" || hotkey === "F4") {
      this.#show();
    } else {
      const steps = { Up: -1, Down: 1, PageUp: 1 - SHOWN_ROWS, PageDown: SHOWN_ROWS - 1, Home: -count, End: count };
      if (!Object.hasOwn(steps, hotkey)) return false;
      this.#typeAhead.reset();
      this.#choose(Math.max(0, Math.min(this.selectedIndex + steps[hotkey as keyof typeof steps], count - 1)));
    }
    return true;
  }

  /** @internal */
  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type !== "pointerdown" || button !== "left" || this.#field) return false;
    this.#show();
    return true;
  }

  get #frameWidth(): number {
    return this.style.px(PADDING) + arrowWidth(this.style);
  }

  get #chosenText(): string {
    return this.#index < 0 ? "" : this.#textAt(this.#index);
  }

  /** How many items a search goes through. */
  get #searched(): number {
    return Math.min(this.#rows.count, this.#rows.array ? Infinity : SEARCH_LIMIT);
  }

  #textAt(index: number): string {
    return lineOf(this.#text(this.#rows.get(index)));
  }

  /** The width of the widest of the first items. The list widens itself for any other that comes into view. */
  #textWidth(): number {
    const { font } = this.style;
    const { count } = this.#rows;
    // The last of a long list is often its widest, as when they are numbered.
    let width = count > 0 ? font.measure(this.#textAt(count - 1)) : 0;
    for (let i = 0; i < Math.min(count, MEASURED_ITEMS); i++) width = Math.max(width, font.measure(this.#textAt(i)));
    return width;
  }

  #find(test: (item: Item) => boolean, end = this.#searched): number {
    for (let index = 0; index < end; index++) if (test(this.#rows.get(index))) return index;
    return -1;
  }

  #indexOfKey(key: unknown): number {
    return this.#find((item) => this.#key(item) === key, this.#rows.count);
  }

  #seek(typed: string, from: number): number {
    return this.#typeAhead.find(typed, from, this.#rows.count, this.#searched, (index) => this.#textAt(index));
  }

  /** The indices of the items that pass the filter. */
  #matches(): number[] {
    const { text } = this.#field!;
    const filter = this.#filter;
    const wanted = folded(text);
    const passes = (index: number): boolean =>
      typeof filter === "function" ? filter(this.#rows.get(index), text) : folded(this.#textAt(index)).includes(wanted);
    return Array.from({ length: this.#searched }, (_, index) => index).filter(passes);
  }

  #choose(index: number): void {
    const changed = index !== this.selectedIndex;
    this.selectedIndex = index;
    this.#field?.selectAll();
    if (changed) this.notify("change", this.#rows.get(index));
  }

  #typed(text: string): void {
    // Nothing is highlighted, so that Enter keeps what was typed.
    if (this.#open) this.#open.list.selectedIndex = -1;
    this.notify("change", text as Item);
    if (this.disposed) return;
    if (this.#filter) return this.#showMatches();
    const list = this.#open?.list;
    if (!list) return;
    const prefix = text.toLowerCase();
    const index = this.#find((item) => String(item).toLowerCase().startsWith(prefix));
    if (index >= 0) list.scrollY = index * list.style.rowHeight;
  }

  #showMatches(): void {
    const matches = this.#field!.text === "" ? [] : this.#matches();
    if (matches.length === 0) return this.#close(-1);
    if (!this.#open) return this.#show(matches);
    this.#open.list.scrollY = 0;
    this.#fill(this.#open, matches);
  }

  #listed(matches: number[] | undefined): Items<Item> {
    return matches?.map((index) => this.#rows.get(index)) ?? this.#rows.array ?? this.#rows;
  }

  #fill(open: OpenList<Item>, matches: number[] | undefined): void {
    open.matches = matches;
    open.list.refresh(this.#listed(matches));
    open.list.fit(this.#textWidth());
  }

  #show(matches?: number[]): void {
    if (this.#open || this.#rows.count === 0 || !this.window) return;
    const options = { items: this.#listed(matches), text: this.#text, key: this.#key, name: this.name };
    const list = new ComboList(options, (row) => this.#close(row));
    list.fit(this.#textWidth());
    const popup = this.openPopup(list as Widget, {
      onKey: (event) => this.#keyWhileOpen(event),
      onClose: () => {
        this.#open = undefined;
        if (!this.disposed) this.invalidate();
      },
    });
    this.#open = { popup, list, matches };
    this.invalidate();
    if (matches) return;
    const index = this.selectedIndex;
    list.scrollY = (index - (SHOWN_ROWS >> 1)) * list.style.rowHeight;
    list.selectedIndex = index;
  }

  /** Closes the list, and chooses one of its rows unless that is -1. */
  #close(row: number): void {
    const index = this.#open?.matches?.[row] ?? row;
    this.#open?.popup.close();
    if (index >= 0) this.#choose(index);
  }

  #keyWhileOpen(event: KeyEvent): boolean {
    const { list, matches } = this.#open!;
    const { hotkey, key } = event;
    const spacePicks = hotkey === "Space" && !this.#field && !this.#typeAhead.active;
    const picks = PICKING_KEYS.includes(hotkey) || key === "Tab" || spacePicks;
    // The key that opened the list may still be held.
    if (picks && event.repeat) return true;
    if (picks || hotkey === "Escape") {
      // A list that came by itself must not cost the user an Enter.
      const goesOn = key === "Tab" || (hotkey === "Enter" && matches !== undefined && list.selectedIndex < 0);
      this.#close(picks ? list.selectedIndex : -1);
      return !goesOn || this.disposed;
    }
    if (this.#field) return ["Up", "Down", "PageUp", "PageDown"].includes(hotkey) && list.onKey(event);
    if (event.text === "") {
      if (key !== "Shift") this.#typeAhead.reset();
      list.onKey(event);
    } else {
      const found = this.#seek(event.text, list.selectedIndex);
      if (found >= 0) list.selectedIndex = found;
    }
    return true;
  }
}
