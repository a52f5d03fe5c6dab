import { Emitter, REPORT, type Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { CommandId, ToolkitMessage } from "../app/messages.ts";
import { checkLocalTheme, type LocalTheme } from "../app/theme.ts";
import type { Timer } from "../app/timers.ts";
import type { Window } from "../app/window.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkInteger, checkOptions, checkString, refusal } from "../base/checks.ts";
import type { Point, Rect } from "../base/rect.ts";
import type { Cursor } from "../x11/screen.ts";
import type { AccessibleInfo } from "./accessible.ts";
import type { Command } from "./commands.ts";
import type { Painter } from "./painter.ts";
import type { Popup, PopupOptions } from "./popup.ts";
import type { Style } from "./style.ts";
import { NODE, WidgetNode } from "./widget_node.ts";
import {
  type Alignment,
  checkAlignment,
  checkAmount,
  type WidgetEvents,
  type WidgetOptions,
} from "./widget_options.ts";

/** The events of a kind of widget. */
export type EventsOf<Kind> = Kind extends Widget<infer Events> ? WidgetEvents & Events : never;

const MOST_SPAN = 1000;

let lastId = 0;

/**
 * A part of a window's interface. Subclass it for a control of your own: override `measure` and `paint`, and what you
 * need of the `on…` methods. Measuring, painting and pointer events count device pixels; `style.px` converts.
 */
export class Widget<Events = unknown> extends Emitter<WidgetEvents & Events> implements Disposable {
  /** @internal */
  readonly [NODE]: WidgetNode;
  /** A number that stands for the widget in messages. */
  readonly id: number = ++lastId;
  /** What kind of thing it is, by its ARIA name: `"button"`, `"textbox"`, `"tablist"` and so on. */
  role = "group";
  /** Shown when the pointer rests on it. */
  tooltip: string | undefined;
  /** Whether it can have the keyboard's focus. */
  focusable = false;
  #name: string | undefined;

  /** Makes a widget with no parent. */
  constructor(options: WidgetOptions = {}) {
    super();
    checkOptions(options, `make a ${new.target.name}`);
    const node = new WidgetNode(this as Widget);
    this[NODE] = node;
    if (options.name) checkString(options.name, "set the name to");
    if (options.tooltip) checkString(options.tooltip, "set the tooltip to");
    this.#name = options.name;
    this.tooltip = options.tooltip;
    node.visible = options.visible ?? true;
    node.enabled = options.enabled ?? true;
    node.grow = checkAmount(options.grow ?? 0, "grow");
    node.align = options.align && checkAlignment(options.align);
    for (const key of ["width", "height", "minWidth", "minHeight"] as const) {
      if (options[key] !== undefined) node.asked = { ...node.asked, [key]: checkAmount(options[key], key) };
    }
    node.columnSpan = checkInteger(options.columnSpan ?? 1, "set columnSpan to", 1, MOST_SPAN);
    node.rowSpan = checkInteger(options.rowSpan ?? 1, "set rowSpan to", 1, MOST_SPAN);
    node.theme = checkLocalTheme(options.theme);
    node.setCursor(options.cursor);
    this.focusable = Boolean(options.focusable);
  }

  /** Calls `handler` for each event of a type. What it throws or rejects with goes to the app's `error` event. */
  override on<Type extends keyof (WidgetEvents & Events)>(
    type: Type,
    handler: (event: (WidgetEvents & Events)[Type]) => unknown,
  ): Subscription;
  /** The same, for a value that may be one of several kinds of control. */
  override on<Self, Type extends keyof EventsOf<Self>>(
    this: Self,
    type: Type,
    handler: (event: EventsOf<Self>[Type]) => unknown,
  ): Subscription;
  override on(type: never, handler: (event: never) => unknown): Subscription {
    // A handler that comes after the first paint would otherwise wait for damage.
    if (type === "paint") this[NODE].invalidate();
    return super.on(type, handler);
  }

  /** What tests find it by: the name that it was given, or else its own text. */
  get name(): string {
    return this.#name ?? this.defaultName();
  }
  set name(name: string) {
    this.#name = checkString(name, "set the name to");
    this[NODE].tellObserver();
  }

  /** The widget that holds it. */
  get parent(): Widget | undefined {
    return this[NODE].parent?.widget;
  }

  /** The widgets that it holds, in the order of painting and of Tab. */
  get children(): readonly Widget[] {
    return this[NODE].children.map((child) => child.widget);
  }

  /** The window that shows it. */
  get window(): Window | undefined {
    return this[NODE].tree?.window;
  }

  /** The colours, fonts and scale that it is drawn with. */
  get style(): Style {
    return this[NODE].style;
  }

  /** Tokens that it and its children use instead of the app's. */
  get theme(): LocalTheme | undefined {
    return this[NODE].theme;
  }
  set theme(theme: LocalTheme | undefined) {
    this[NODE].alive("set the theme of").setTheme(checkLocalTheme(theme));
  }

  /** Whether it is shown and takes up room. */
  get visible(): boolean {
    return this[NODE].visible;
  }
  set visible(visible: boolean) {
    this[NODE].alive("show or hide").setVisible(Boolean(visible));
  }

  /** Whether it takes input: false if it, or a parent, is disabled. */
  get enabled(): boolean {
    return this[NODE].isEnabled;
  }
  set enabled(enabled: boolean) {
    this[NODE].alive("enable or disable").setEnabled(Boolean(enabled));
  }

  /** Its share of the spare room in a row or column. */
  get grow(): number {
    return this[NODE].grow;
  }
  set grow(grow: number) {
    this[NODE].grow = checkAmount(grow, "grow");
    this.requestLayout();
  }

  /** Where it sits across its row, column or cell, if not where the container puts the others. */
  get align(): Alignment | undefined {
    return this[NODE].align;
  }
  set align(align: Alignment | undefined) {
    this[NODE].align = align && checkAlignment(align);
    this.requestLayout();
  }

  /** The pointer's shape over it. By default its parent's. */
  get cursor(): Cursor | undefined {
    return this[NODE].cursor;
  }
  set cursor(cursor: Cursor | undefined) {
    this[NODE].setCursor(cursor);
  }

  /** Whether it is the widget that keys go to in its window. */
  get focused(): boolean {
    return this[NODE].tree?.focus.current === this[NODE];
  }

  /** Whether the pointer is over it or one of its children. */
  get hovered(): boolean {
    return this[NODE].contains(this[NODE].tree?.pointer.hovered);
  }

  /** Whether a button that went down on it is still down, with the pointer over it. */
  get pressed(): boolean {
    return this[NODE].tree?.pointer.captured === this[NODE] && this.hovered;
  }

  /** Whether it has been disposed. */
  get disposed(): boolean {
    return this[NODE].disposed;
  }

  /** Its rectangle in its parent, in device pixels. */
  get bounds(): Readonly<Rect> {
    return this[NODE].bounds;
  }

  /** Its rectangle in its window, in device pixels. */
  get windowBounds(): Rect {
    return this[NODE].windowBounds;
  }

  /** What `measure` gave, with the sizes in its options applied. It is kept until `requestLayout`. */
  get sizeHint(): Required<SizeHint> {
    return this[NODE].sizeHint;
  }

  /** The height that it needs at a width. Override it in a widget that wraps. */
  heightForWidth(width: number): number {
    const node = this[NODE];
    if (this.measure !== Widget.prototype.measure || node.asked?.height !== undefined) return this.sizeHint.height;
    const least = this.style.px(node.asked?.minHeight ?? 0);
    return Math.max(least, node.paddedHeight(width, (child, inner) => child.widget.heightForWidth(inner)));
  }

  /** @internal The least height that it accepts at a width. What wrapping adds to its height, it cannot do without. */
  minHeightForWidth(width: number): number {
    const node = this[NODE];
    const { height, minHeight } = this.sizeHint;
    if (this.measure === Widget.prototype.measure && node.asked === undefined) {
      return node.paddedHeight(width, (child, inner) => child.widget.minHeightForWidth(inner));
    }
    const needed = this.heightForWidth(width);
    return minHeight === height ? needed : Math.min(needed, minHeight + Math.max(0, needed - height));
  }

  /** Gives it its rectangle. A container calls this on its children from `arrange`. */
  place(bounds: Rect): void {
    this[NODE].alive("place").place(bounds);
  }

  /** Gives it the keyboard's focus, or if it cannot have that, its first child that can. */
  focus(): void {
    this[NODE].alive("focus").focus();
  }

  /** Does what its mnemonic does. By default that is to focus it. */
  activate(): void {
    this.focus();
  }

  /** Scrolls its parents so that a part of it, by default all, is in view. */
  scrollIntoView(rect?: Rect): void {
    this[NODE].alive("scroll to").reveal(rect);
  }

  /** Has a part of it, by default all, painted at the end of this turn. */
  invalidate(rect?: Rect): void {
    this[NODE].alive("change").invalidate(rect);
  }

  /** Has it measured, arranged and painted again at the end of this turn. */
  requestLayout(): void {
    this[NODE].alive("change").requestLayout();
    this[NODE].invalidate();
  }

  /** Takes it out of its parent for good, with its children. Disposing twice is harmless. */
  dispose(): void {
    this[NODE].dispose();
  }

  /** Calls {@linkcode Widget.dispose}. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Whether a button that went down on it is still down, wherever the pointer is. Its events come here meanwhile. */
  protected get holdsPointer(): boolean {
    return this[NODE].tree?.pointer.captured === this[NODE];
  }

  /** Throws if it has been disposed, as in "Cannot `action` a Button that has been disposed". */
  protected checkNotDisposed(action: string): void {
    this[NODE].alive(action);
  }

  /** Has the loop take a turn soon, and so call `onTurn`. */
  protected requestTurn(): void {
    this[NODE].tree?.core.runtime.loop.request();
  }

  /** Shows a widget below this one in a popup, which has the pointer and the keys until it closes and is disposed. */
  protected openPopup(content: Widget, options: PopupOptions = {}): Popup {
    const { tree } = this[NODE].alive("open a popup from");
    if (!tree) throw new TypeError(`Cannot open a popup from a ${this.constructor.name} that is in no window`);
    return tree.openPopup(this as Widget, content, options);
  }

  /** Adds a child, by default last, taking it from any parent that it has. */
  protected adopt(child: Widget, index?: number): void {
    if (!(child instanceof Widget)) throw refusal(child, `give a ${this.constructor.name} the child`, "a Widget");
    this[NODE].alive("add to").adopt(child[NODE].alive("add"), index);
  }

  /** Removes a child without disposing it. */
  protected release(child: Widget): void {
    if (child?.parent !== this) {
      throw new TypeError(`Cannot remove a widget from a ${this.constructor.name} that does not hold it`);
    }
    child[NODE].detach();
  }

  /** Emits an event by way of a CONTROL_NOTIFY message to the window, as controls do for what the user did. */
  protected notify<Type extends keyof Events & string>(type: Type, event: Events[Type]): void {
    const router = this[NODE].tree?.core.router;
    if (!router) return this.emit(type, event as never);
    router.deliver({
      type: "CONTROL_NOTIFY",
      controlId: this.id,
      code: type,
      windowId: this.window!.id,
      detail: event,
    });
  }

  /** Starts a one-shot timer that ends when the widget leaves its window. With no window, nothing is started. */
  protected after(milliseconds: number, handler: () => unknown): Timer | undefined {
    return this[NODE].startTimer(milliseconds, false, handler);
  }

  /** Starts a periodic timer that ends when the widget leaves its window. With no window, nothing is started. */
  protected every(milliseconds: number, handler: () => unknown): Timer | undefined {
    return this[NODE].startTimer(milliseconds, true, handler);
  }

  /** The name to use when none was given. */
  protected defaultName(): string {
    return this[NODE].labelledBy?.name ?? (this.parent ? undefined : this.window?.title) ?? "";
  }

  /** Describes it to screen readers and tests. It is asked again after `invalidate`, and only while somebody listens. */
  protected accessibleInfo(): AccessibleInfo {
    return {};
  }

  /** Its natural and least size. By default that of its largest child. */
  protected measure(): SizeHint {
    const hints = this.children.filter((child) => child.visible).map((child) => child.sizeHint);
    const edges = 2 * this.style.px(this[NODE].padding);
    const most = (key: keyof SizeHint): number => edges + hints.reduce((most, hint) => Math.max(most, hint[key]), 0);
    return { width: most("width"), height: most("height"), minWidth: most("minWidth"), minHeight: most("minHeight") };
  }

  /** Places its children. By default each one fills it. */
  protected arrange(): void {
    const edge = this.style.px(this[NODE].padding);
    const width = Math.max(0, this.bounds.width - 2 * edge);
    const height = Math.max(0, this.bounds.height - 2 * edge);
    for (const child of this.children) if (child.visible) child.place({ x: edge, y: edge, width, height });
  }

  /** Draws it, over its parent and under its children. */
  protected paint(_painter: Painter): void {}

  /** Draws over its children. */
  protected paintOver(_painter: Painter): void {}

  /** Where its caret is, if it has one: input methods and the keyboard's context menu appear there. */
  protected caretBounds(): Rect | undefined {
    return undefined;
  }

  /** The tooltip for a point of it. Override it where parts of it have their own. */
  protected tooltipAt(_point: Point): string | undefined {
    return this.tooltip;
  }

  /** A command that it offers while it has the focus, such as `"copy"`. The window's own commands come first. */
  protected findCommand(_id: CommandId): Command | undefined {
    return undefined;
  }

  /** Acts on a key while it, or a child, has the focus. Returns true if the key should go no further. */
  protected onKey(_event: KeyEvent): boolean {
    return false;
  }

  /** Acts on a key that the focused widget had no use for, wherever the focus is: a mnemonic, say. */
  protected onWindowKey(_event: KeyEvent): boolean {
    return false;
  }

  /** Acts on the pointer. Returns true if the event should go no further; after a `pointerdown`, the rest then come here. */
  protected onPointer(_event: PointerEvent): boolean {
    return false;
  }

  /** Acts on a SCROLL_NOTIFY message for it or a child. Returns true if it did. */
  protected onScroll(_message: ToolkitMessage<"SCROLL_NOTIFY">): boolean {
    return false;
  }

  /** Scrolls so that a rectangle, which a child wants seen, is in view. */
  protected onReveal(_rect: Rect): void {}

  /** Runs when `hovered`, `pressed`, `focused` or `enabled` changes, or its window's focus while it is `focused`. */
  protected onStateChange(): void {
    if (this.focusable) this.invalidate();
  }

  /** Runs once in every turn of the loop while it is in a window, before layout and paint: the place for work that can wait. */
  protected onTurn(): void {}

  /** Runs when it joins a window and when the theme changes, before it is measured. */
  protected onStyleChange(): void {}

  /** @internal */
  override [REPORT](error: unknown): void {
    const reporter = this[NODE].reporter;
    if (!reporter) throw error;
    reporter[REPORT](error);
  }
}
