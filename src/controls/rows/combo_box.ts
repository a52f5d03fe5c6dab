import type { KeyEvent, PointerEvent } from "../../app/events.ts";
import type { SizeHint } from "../../app/window_geometry.ts";
import type { Rect } from "../../base/rect.ts";
import type { Painter } from "../../ui/painter.ts";
import { PopupSession } from "../../ui/popup.ts";
import { checkString, Widget, type WidgetOptions } from "../../ui/widget.ts";
import { NODE } from "../../ui/widget_node.ts";
import { List } from "./list.ts";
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
} from "./row_model.ts";
import { MARGIN, PADDING } from "./row_view.ts";
import { BAR_THICKNESS } from "../scrolling/scroll_bar.ts";
import { TextInput } from "../text/text_input.ts";

/** How to make a {@linkcode ComboBox}. */
export interface ComboBoxOptions<Item> extends WidgetOptions {
  /** What there is to choose from. None by default. */
  items?: Items<Item>;
  /** An item's text. By default its `label` or `name`, or the item itself as a string. */
  text?: (item: Item) => string;
  /** The chosen item. By default none. */
  value?: NoInfer<Item>;
  /** Shown while nothing is chosen. */
  placeholder?: string;
  /** Whether the user can also type any text, which is then the value. The items must be strings. */
  editable?: boolean;
}

/** The events of a {@linkcode ComboBox}. */
export interface ComboBoxEvents<Item> {
  /** The user chose this item, or typed this text. */
  change: Item;
}

/** In logical pixels: the room for the arrow, and the most that the items' text makes it ask for. */
const [ARROW, MOST_TEXT] = [28, 360];
/** How many rows the popup shows, and how many items are measured for the width. */
const [SHOWN_ROWS, MEASURED_ITEMS] = [12, 200];

/** The list in the popup, whose selection follows the pointer. */
class Choices<Item> extends List<Item> {
  readonly #textWidth: number;
  readonly #pick: (index: number) => void;

  constructor(options: ComboBoxOptions<Item>, textWidth: number, pick: (index: number) => void) {
    super({ ...options, border: false });
    this.focusable = false;
    this.#textWidth = textWidth;
    this.#pick = pick;
  }

  override onKey(event: KeyEvent): boolean {
    return super.onKey(event);
  }

  protected override measure(): SizeHint {
    const { style, count } = this;
    return {
      width: this.#textWidth + style.px(2 * (MARGIN + PADDING) + (count > SHOWN_ROWS ? BAR_THICKNESS : 0)),
      height: Math.min(count, SHOWN_ROWS) * style.rowHeight + 2 * style.px(MARGIN),
    };
  }

  protected override paintOver(painter: Painter): void {
    painter.box(this.bounds, { border: this.style.colors.border, radius: 0 });
  }

  protected override onPointer(event: PointerEvent): boolean {
    if (event.type === "wheel") return super.onPointer(event);
    const index = this.rowAt(event);
    if (index < 0) return true;
    if (event.type === "pointermove" || event.type === "pointerdown") this.selectedIndex = index;
    else if (event.type === "pointerup" && event.button === "left") this.#pick(index);
    return true;
  }
}

/** The input of an editable combo box, which leaves room for the arrow. */
class Field extends TextInput {
  protected override trailingWidth(): number {
    return this.style.px(ARROW - PADDING);
  }

  protected override defaultName(): string {
    return this.parent?.name ?? "";
  }
}

/** A choice of one item from a list that drops down. */
export class ComboBox<Item = string> extends Widget<ComboBoxEvents<Item>> {
  readonly #text: (item: Item) => string;
  readonly #field: Field | undefined;
  readonly #arrow: Widget | undefined;
  readonly #typeAhead = new TypeAhead();
  #items: Items<Item> = [];
  #rows: Snapshot<Item> = NO_ITEMS;
  #index = -1;
  #placeholder = "";
  #open: { session: PopupSession; list: Choices<Item> } | undefined;

  /** Makes a combo box. */
  constructor(options: ComboBoxOptions<Item> = {}) {
    super(options);
    checkCallbacks(options, "text");
    this.role = "combobox";
    this.focusable = !options.editable;
    this.#text = options.text ?? defaultText;
    if (options.editable) {
      this.adopt(this.#field = new Field());
      this.#field[NODE].adopt((this.#arrow = new Arrow(() => this.#show()))[NODE]);
      this.#field.on("change", (text) => this.#typed(text));
    }
    this.placeholder = options.placeholder ?? "";
    this.items = options.items ?? [];
    this.value = options.value;
  }

  /** What there is to choose from. Setting it keeps the value, if that is still among them or was typed. */
  get items(): Items<Item> {
    return this.#items;
  }
  set items(items: Items<Item>) {
    const rows = snapshot(items), { value } = this;
    if (this.#field && rows.array?.some((item) => typeof item !== "string")) {
      throw new TypeError("Cannot set the items of an editable combo box: they must be strings");
    }
    this.requestLayout();
    this.#open?.session.end();
    this.#items = items;
    this.#rows = rows;
    this.#index = value === undefined || this.#field ? -1 : this.#find((item) => item === value, Infinity);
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
    const index = value === undefined ? -1 : this.#find((item) => item === value, Infinity);
    if (index < 0 && value !== undefined) {
      throw new RangeError(`Cannot choose "${defaultText(value)}": it is not one of the combo box's items`);
    }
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
      throw new RangeError(`Cannot choose item ${index}: it must be a whole number from -1 to ${last}`);
    }
    this.invalidate();
    this.#index = index;
    if (this.#field) this.#field.text = index < 0 ? "" : this.#rows.get(index) as string;
    if (this.#open) this.#open.list.selectedIndex = index;
  }

  /** Shown while nothing is chosen. */
  get placeholder(): string {
    return this.#placeholder;
  }
  set placeholder(placeholder: string) {
    this.#placeholder = checkString(placeholder, "the placeholder");
    if (this.#field) this.#field.placeholder = placeholder;
    this.requestLayout();
  }

  /** @internal */
  protected override defaultName(): string {
    return super.defaultName() || this.#placeholder;
  }

  /** @internal */
  protected override measure(): SizeHint {
    const { style, style: { font } } = this, frame = style.px(PADDING + ARROW);
    const least = (this.#field ? 12 : 4) * font.averageWidth;
    const width = Math.max(this.#textWidth(), font.measure(this.#placeholder), least) + frame;
    return { width, minWidth: 4 * font.averageWidth + frame, height: style.controlHeight };
  }

  /** @internal */
  protected override arrange(): void {
    super.arrange();
    this.#arrow?.place(this.#arrowBounds);
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    if (this.#field) return;
    const { style, style: { colors }, enabled } = this, whole = { ...this.bounds, x: 0, y: 0 };
    const fill = this.#open ? colors.pressed : this.hovered ? colors.hover : colors.control;
    painter.box(whole, { fill: enabled ? fill : undefined, border: colors.border });
    if (this.focused) painter.focusRing(whole);
    const color = !enabled ? colors.disabledText : this.#index < 0 ? colors.mutedText : colors.text;
    const text = this.#index < 0 ? this.#placeholder : this.#textAt(this.#index);
    painter.text(text, { ...whole, x: style.px(PADDING), width: whole.width - style.px(PADDING + ARROW) }, { color });
    painter.icon("down", this.#arrowBounds, enabled ? colors.mutedText : colors.disabledText);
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

  get #arrowBounds(): Rect {
    const width = this.style.px(ARROW);
    return { x: this.bounds.width - width, y: 0, width, height: this.bounds.height };
  }

  #textAt(index: number): string {
    return lineOf(this.#text(this.#rows.get(index)));
  }

  #textWidth(): number {
    const { style } = this;
    let width = 0;
    for (let i = 0; i < Math.min(this.#rows.count, MEASURED_ITEMS); i++) {
      width = Math.max(width, style.font.measure(this.#textAt(i)));
    }
    // The last of a long list is often its widest, as when they are numbered.
    if (this.#rows.count > 0) width = Math.max(width, style.font.measure(this.#textAt(this.#rows.count - 1)));
    return Math.min(width, style.px(MOST_TEXT));
  }

  #find(test: (item: Item) => boolean, limit = this.#rows.array ? Infinity : SEARCH_LIMIT): number {
    for (let i = 0; i < Math.min(this.#rows.count, limit); i++) if (test(this.#rows.get(i))) return i;
    return -1;
  }

  #seek(typed: string, from: number): number {
    const { count, array } = this.#rows;
    return this.#typeAhead.find(typed, from, count, array ? Infinity : SEARCH_LIMIT, (index) => this.#textAt(index));
  }

  #choose(index: number): void {
    const changed = index !== this.selectedIndex;
    this.selectedIndex = index;
    this.#field?.selectAll();
    if (changed) this.notify("change", this.#rows.get(index));
  }

  #typed(text: string): void {
    const list = this.#open?.list;
    if (list) {
      // Only scrolled to, so that Enter keeps what was typed.
      const prefix = text.toLowerCase(), index = this.#find((item) => String(item).toLowerCase().startsWith(prefix));
      list.selectedIndex = -1;
      if (index >= 0) list.scrollY = index * list.style.rowHeight;
    }
    this.notify("change", text as Item);
  }

  #show(): void {
    if (this.#open || this.#rows.count === 0) return;
    const options = { items: this.#rows.array ?? this.#rows, text: this.#text, name: this.name };
    const list = new Choices(options, this.#textWidth(), (index) => this.#close(index));
    const session = new PopupSession(this as Widget, {
      holdsPointer: true,
      onKey: (event) => this.#keyWhileOpen(list, event),
      onEnd: () => {
        this.#open = undefined;
        this[NODE].invalidate();
      },
    });
    this.#open = { session, list };
    const { x, y, width, height } = this.windowBounds, gap = this.style.px(2);
    session.open(list, { anchor: { x, y: y - gap, width, height: height + 2 * gap }, minWidth: width });
    const index = this.selectedIndex;
    list.scrollY = (index - (SHOWN_ROWS >> 1)) * list.style.rowHeight;
    list.selectedIndex = index;
    this.invalidate();
  }

  #close(chosen: number): void {
    this.#open?.session.end();
    if (chosen >= 0) this.#choose(chosen);
  }

  #keyWhileOpen(list: Choices<Item>, event: KeyEvent): boolean {
    const { hotkey, key } = event;
    const picks = ["Enter", "Alt+Up", "Alt+Down", "F4"].includes(hotkey) || key === "Tab" ||
      (hotkey === "Space" && !this.#field && !this.#typeAhead.active);
    // The key that opened the list may still be held.
    if (picks && event.repeat) return true;
    if (hotkey === "Escape" || picks) {
      this.#close(picks ? list.selectedIndex : -1);
      return key !== "Tab" || this.disposed;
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

/** The button at the end of an editable combo box. */
class Arrow extends Widget {
  readonly #press: () => void;

  constructor(press: () => void) {
    super();
    this.cursor = "default";
    this.#press = press;
  }

  protected override paint(painter: Painter): void {
    const { style, style: { colors }, bounds: { width, height }, enabled } = this, inset = style.px(4);
    const face = { x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset };
    if (enabled && this.hovered) painter.box(face, { fill: colors.hover, radius: Math.min(style.radius, inset) });
    painter.icon("down", face, enabled ? colors.mutedText : colors.disabledText);
  }

  protected override onPointer({ type, button }: PointerEvent): boolean {
    if (type === "pointerdown" && button === "left") this.#press();
    return type !== "wheel";
  }

  protected override onStateChange(): void {
    this.invalidate();
  }
}
