import type { Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { CommandId } from "../app/messages.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkString, refusal } from "../base/checks.ts";
import type { Point } from "../base/rect.ts";
import { TextBuffer } from "../text/text_buffer.ts";
import type { AccessibleInfo, AccessiblePart } from "../ui/accessible.ts";
import type { Command } from "../ui/commands.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { type EventsOf, Widget } from "../ui/widget.ts";
import { focusOnlyOnRequest, linkLabel, showsFocus } from "../ui/widget_access.ts";
import { checkPlacement, type WidgetEvents, type WidgetOptions } from "../ui/widget_options.ts";
import { describeText } from "./text/accessible_text.ts";
import { Editing } from "./text/editing.ts";
import { Interaction } from "./text/interaction.ts";
import { LabelView, type Link } from "./text/label_view.ts";
import { checkLabelColor, checkSpans, type LabelColor, type LabelSpan } from "./text/spans.ts";

/** How to make a {@linkcode Label}. */
export interface LabelOptions extends WidgetOptions {
  /** Whether long lines break to fit. Otherwise they are cut with an ellipsis. */
  wrap?: boolean;
  /** The control that it names. With this, `_` in a string marks a mnemonic; that key, or a click, focuses the control. */
  for?: Widget;
  /** `"text"` by default. */
  color?: LabelColor;
  /** False by default. */
  bold?: boolean;
  /** A multiple of the interface font's size. 1 by default. */
  fontScale?: number;
  /**
   * By default `"start"`, which is the right for a right-to-left paragraph. A label that is the whole content of a
   * window or tab is centred in it.
   */
  textAlign?: "start" | "center" | "end";
  /** Whether the user can select and copy its text. False by default. */
  selectable?: boolean;
}

/** The events of a {@linkcode Label}. */
export interface LabelEvents {
  /** The user followed the link whose span has this `link`. */
  link: string;
}

/** How wide a wrapping label likes to be, and can be squeezed to, in average characters. */
const WRAP_WIDTH = 56;
const LEAST_WRAP_WIDTH = 16;
const MOST_FONT_SCALE = 50;

/** Text that is only read. It can have spans of bold, italic and colour, and links. */
export class Label extends Widget {
  readonly #options: LabelOptions;
  readonly #view: LabelView;
  #text = "";
  #spans: readonly LabelSpan[] | undefined;
  #shownText = "";
  #mnemonic = "";
  /** Made when the text is first selected in or described. */
  #editingIfMade: Editing | undefined;
  readonly #interaction: Interaction | undefined;
  /** The link that the keyboard is on, by its index, or -1. */
  #activeLink = -1;
  #hadFocus = false;
  #pressedLink: Link | undefined;
  /** Whether the last Tab went backwards, and so should come to the last link. */
  #tabsBackwards = false;

  /** Makes a label. Line feeds in the text start new lines. */
  constructor(text?: string, options?: LabelOptions);
  /** Makes a label of spans, between which plain strings can stand. */
  constructor(spans: readonly (string | LabelSpan)[], options?: LabelOptions);
  constructor(content: string | readonly (string | LabelSpan)[] = "", options: LabelOptions = {}) {
    super(options);
    const { fontScale = 1, textAlign = "start", for: control } = options;
    checkPlacement(textAlign, "textAlign");
    if (!(fontScale > 0 && fontScale <= MOST_FONT_SCALE)) {
      const expected = `above 0 and at most ${MOST_FONT_SCALE}`;
      throw refusal(fontScale, "set fontScale to", expected, RangeError);
    }
    if (control && !(control instanceof Widget)) throw refusal(control, "make a label for", "a Widget");
    this.role = "label";
    this.#options = { ...options };
    this.#view = new LabelView(this, options);
    this.color = options.color ?? "text";
    if (Array.isArray(content)) this.spans = content;
    else this.text = content as string;
    if (control) linkLabel(this, control);
    if (!options.selectable) return;
    const every = (milliseconds: number, handler: () => unknown) => this.every(milliseconds, handler);
    const host = { widget: this, every, holdsPointer: () => this.holdsPointer };
    this.#interaction = new Interaction(host, this.#editing, this.#view);
    this.#offerInput();
  }

  /** What it says. Setting it replaces any spans. */
  get text(): string {
    return this.#text;
  }
  set text(text: string) {
    if (checkString(text, "set a label's text to") === this.#text && !this.#spans) return;
    this.requestLayout();
    const label = this.#options.for ? parseLabel(text) : { text, mnemonic: "", index: 0 };
    this.#text = text;
    this.#spans = undefined;
    this.#mnemonic = label.mnemonic;
    this.#show(label.text, [{ text: label.text }], label.mnemonic ? label.index : -1);
  }

  /** What it says, piece by piece. To change a piece, set them all again. */
  get spans(): readonly LabelSpan[] {
    return this.#spans ?? [{ text: this.#shownText }];
  }
  set spans(spans: readonly (string | LabelSpan)[]) {
    const checked = checkSpans(spans);
    this.requestLayout();
    this.#text = checked.map((span) => span.text).join("");
    this.#spans = checked;
    this.#mnemonic = "";
    this.#show(this.#text, checked, -1);
  }

  /** What it is drawn in, where a span has no colour of its own. */
  get color(): LabelColor {
    return this.#view.color;
  }
  set color(color: LabelColor) {
    this.#view.color = checkLabelColor(color, "set a label's colour to");
    this.invalidate();
  }

  /** Calls `handler` for each event of a type. What it throws or rejects with goes to the app's `error` event. */
  override on<Type extends keyof (WidgetEvents & LabelEvents)>(
    type: Type,
    handler: (event: (WidgetEvents & LabelEvents)[Type]) => unknown,
  ): Subscription;
  /** The same, for a value that may be one of several kinds of control. */
  override on<Self, Type extends keyof EventsOf<Self>>(
    this: Self,
    type: Type,
    handler: (event: EventsOf<Self>[Type]) => unknown,
  ): Subscription;
  override on(type: never, handler: (event: never) => unknown): Subscription {
    return super.on(type, handler);
  }

  /** Focuses the control that it names. */
  override activate(): void {
    if (this.#options.for?.window) this.#options.for.focus();
  }

  /** The height of its lines at a width. */
  override heightForWidth(width: number): number {
    const { wrap, height, minHeight = 0 } = this.#options;
    if (!wrap || height !== undefined || !(width > 0)) return this.sizeHint.height;
    return Math.max(this.style.px(minHeight), this.#view.layout.rows(width).length * this.#view.font.height);
  }

  /** Its text. */
  protected override defaultName(): string {
    return this.#shownText;
  }

  /** Its text, and its links. */
  protected override accessibleInfo(): AccessibleInfo {
    const { links } = this.#view;
    const text = describeText(this.#editing, this.#view, this.#interaction !== undefined);
    if (links.length === 0) return { readOnly: true, text };
    const get = (index: number): AccessiblePart => ({
      role: "link",
      name: this.#shownText.slice(links[index].start, links[index].end),
      description: links[index].target,
      bounds: this.#view.rectsOf(links[index])[0] ?? { x: 0, y: 0, width: 0, height: 0 },
      actions: { click: () => this.#follow(links[index]) },
    });
    const active = this.#activeLink >= 0 ? this.#activeLink : undefined;
    return { readOnly: true, text, parts: { count: links.length, get, active } };
  }

  /** The size of its text. */
  protected override measure(): SizeHint {
    const { font, layout } = this.#view;
    const { wrap, width: asked, minWidth = 0 } = this.#options;
    const liked = asked === undefined ? WRAP_WIDTH * font.averageWidth : this.style.px(asked);
    const { width, count } = layout.extent(Math.max(liked, this.style.px(minWidth)));
    // A long line may be cut rather than force its window to be that wide.
    return { width, height: count * font.height, minWidth: (wrap ? LEAST_WRAP_WIDTH : WRAP_WIDTH) * font.averageWidth };
  }

  /** Draws its lines in its vertical middle. */
  protected override paint(painter: Painter): void {
    const view = this.#view;
    const { style, style: { colors } } = this;
    const active = showsFocus(this);
    const link = active ? view.links[this.#activeLink] : undefined;
    if (this.#interaction && this.focused) {
      const color = active ? colors.selection : colors.inactiveSelection;
      for (const rect of view.rectsOf(this.#editing.selection)) painter.fill(rect, color);
    }
    for (const rect of link ? view.rectsOf(link) : []) {
      const x = Math.max(0, rect.x - style.px(2));
      const width = Math.min(this.bounds.width, rect.x + rect.width + style.px(2)) - x;
      painter.box({ ...rect, x, width }, { fill: colors.selection, border: colors.accent, radius: style.px(3) });
    }
    view.paint(painter);
    if (!this.#interaction || link) return;
    const { caret } = this.#editing.selection;
    const place = view.boundsOf(caret, caret)!;
    const x = Math.min(place.x, this.bounds.width - style.line);
    this.#interaction.paintCarets(painter, { ...place, x, width: style.line });
  }

  /** Its tooltip, or without one, its whole text if that is cut. */
  protected override tooltipAt(_point: Point): string | undefined {
    return this.tooltip ?? (this.#view.isCut ? this.#shownText : undefined);
  }

  /** Copy and selectAll, if it is selectable. */
  protected override findCommand(id: CommandId): Command | undefined {
    return this.#interaction && this.#editing.command(id);
  }

  /** Goes from link to link by Tab and follows one by Enter or Space. Moves the caret and copies, if it is selectable. */
  protected override onKey(event: KeyEvent): boolean {
    const { hotkey, key, shift } = event;
    const { links } = this.#view;
    if (hotkey === "Tab" || hotkey === "Shift+Tab") return this.#tab(shift);
    if ((hotkey === "Enter" || hotkey === "Space") && this.#activeLink >= 0) {
      if (!event.repeat) this.#follow(links[this.#activeLink]);
      return true;
    }
    if (!this.#interaction) return false;
    if (!/^(Shift\+)?(Up|Down)$/.test(hotkey)) return this.#interaction.key(event);
    const { caret } = this.#editing.selection;
    const { x, y, height } = this.#view.boundsOf(caret, caret)!;
    const target = this.#view.offsetAt(x, key === "Up" ? y - height : y + height, false);
    this.#editing.moveTo(target, shift);
    return true;
  }

  /** Acts on its mnemonic. */
  protected override onWindowKey(event: KeyEvent): boolean {
    this.#tabsBackwards = event.key === "Tab" && event.shift;
    if (!this.#options.for?.enabled || !isMnemonicKey(event, this.#mnemonic)) return false;
    this.activate();
    return true;
  }

  /** Follows a link, selects, or focuses the control that it names. */
  protected override onPointer(event: PointerEvent): boolean {
    const { type, button } = event;
    const link = this.#view.linkAt(event);
    if (this.#view.links.length > 0) this.#showCursor(link !== undefined);
    if (type === "pointerdown") {
      this.#pressedLink = button === "left" ? link : undefined;
      if (this.#interaction && this.focusable) this.focus();
      else if (!link) this.activate();
      if (this.disposed) return true;
    }
    const used = this.#interaction?.pointer(event) ?? false;
    if (type !== "pointerup" || !this.#pressedLink) return used || (type === "pointerdown" && !!this.#pressedLink);
    const isClick = link === this.#pressedLink && !this.#hasSelection;
    this.#pressedLink = undefined;
    if (isClick) this.#follow(link);
    return true;
  }

  /** Puts the keyboard on a link when the focus comes, and takes it off when the focus goes. */
  protected override onStateChange(): void {
    if (!this.focusable && !this.#hadFocus) return;
    const { links } = this.#view;
    if (!this.focused) this.#activeLink = -1;
    else if (!this.#hadFocus) this.#activeLink = this.#tabsBackwards ? links.length - 1 : Math.min(0, links.length - 1);
    this.#hadFocus = this.focused;
    this.#interaction?.focusChanged();
    this.invalidate();
  }

  /** Forgets what depended on the font. */
  protected override onStyleChange(): void {
    this.#view.forgetFonts();
  }

  get #editing(): Editing {
    if (this.#editingIfMade) return this.#editingIfMade;
    this.#editingIfMade = new Editing(this, new TextBuffer(this.#shownText), true, {
      textChanged: () => {},
      settled: (act) => act && this.#caretMoved(),
    });
    this.#editingIfMade.readOnly = true;
    return this.#editingIfMade;
  }

  get #hasSelection(): boolean {
    const selection = this.#editingIfMade?.selection;
    return selection !== undefined && selection.start < selection.end;
  }

  #show(text: string, spans: readonly LabelSpan[], mnemonicAt: number): void {
    const view = this.#view;
    const hadLinks = view.links.length > 0;
    const target = view.links[this.#activeLink]?.target;
    this.#shownText = text;
    view.show(spans, mnemonicAt);
    this.#editingIfMade?.rewrite(text);
    this.#editingIfMade?.buffer.clearHistory();
    if (target !== undefined && view.links[this.#activeLink]?.target !== target) {
      const same = view.links.findIndex((link) => link.target === target);
      this.#activeLink = same >= 0 ? same : Math.min(this.#activeLink, view.links.length - 1);
    }
    const hasLinks = view.links.length > 0;
    if (hadLinks !== hasLinks) this.#offerInput();
  }

  /** Takes the focus by Tab if there is something to do with it, but never a window's first focus from its fields. */
  #offerInput(): void {
    const { focusable, selectable } = this.#options;
    if (focusable === undefined) focusOnlyOnRequest(this);
    this.focusable = focusable ?? (this.#view.links.length > 0 || Boolean(selectable));
    this.#showCursor(false);
  }

  #showCursor(isOnLink: boolean): void {
    const { cursor, selectable } = this.#options;
    this.cursor = isOnLink ? "pointer" : cursor ?? (selectable ? "text" : undefined);
  }

  #caretMoved(): void {
    const { caret } = this.#editing.selection;
    const onLink = this.#view.links.findIndex(({ start, end }) => caret >= start && caret < end);
    this.#activeLink = this.focused && !this.#hasSelection ? onLink : -1;
    this.#interaction?.wake();
    this.invalidate();
    this.scrollIntoView(this.#view.boundsOf(caret, caret));
  }

  /** Goes to the next or previous link, and returns false if there is none. */
  #tab(backwards: boolean): boolean {
    const { links } = this.#view;
    const from = links[this.#activeLink]?.start ?? this.#editingIfMade?.selection.caret ?? 0;
    const index = backwards
      ? links.findLastIndex(({ start }) => start < from)
      : links.findIndex(({ start }) => start > from);
    if (index < 0) return false;
    this.#activeLink = index;
    this.invalidate();
    this.scrollIntoView(this.#view.rectsOf(links[index])[0]);
    return true;
  }

  #follow({ target }: Link): void {
    // The class cannot name its events, as it was released as a plain Widget.
    this.notify("link" as never, target as never);
  }
}
