import type { KeyEvent } from "../app/events.ts";
import { word } from "../base/words.ts";
import { focusWithin, restoreFocus } from "../controls/focus_within.ts";
import { Splitter } from "../controls/splitter.ts";
import { Column } from "../ui/layout/row_and_column.ts";
import { Widget } from "../ui/widget.ts";

/** A place beside a frame's tabs and children. */
export type Place = "toolbar" | "leftPane" | "rightPane" | "bottomPane";

/** Stands in a splitter for a pane that the frame does not have. */
function noPane(): Widget {
  return new Widget({ visible: false });
}

function split(first: Widget, second: Widget, name: string, orientation?: "vertical"): Splitter {
  const splitter = new Splitter(first, second, { name, orientation, grow: 1 });
  splitter.role = "none";
  return splitter;
}

/** All of a frame between its menu bar and its status bar: the toolbar, and the side panes round the centre. */
export class WorkArea extends Column {
  readonly #centre: Widget;
  readonly #splitters: Record<Exclude<Place, "toolbar">, Splitter>;
  readonly #placed: { [Key in Place]?: Widget } = {};
  readonly #lastFocus = new WeakMap<Widget, Widget>();
  readonly #onKey: (event: KeyEvent) => boolean;

  /** `onKey` is offered keys before any control in the area that does not have the focus. */
  constructor(centre: Widget, onKey: (event: KeyEvent) => boolean) {
    super([], { gap: 0, grow: 1 });
    this.role = "none";
    this.#centre = centre;
    this.#onKey = onKey;
    const bottomPane = split(centre, noPane(), word("Bottom pane"), "vertical");
    const rightPane = split(bottomPane, noPane(), word("Right pane"));
    const leftPane = split(noPane(), rightPane, word("Left pane"));
    this.#splitters = { leftPane, rightPane, bottomPane };
    this.add(leftPane);
  }

  /** Whether the focus is in the toolbar or a side pane. */
  get hasFocusAside(): boolean {
    return focusWithin(this) !== undefined && focusWithin(this.#centre) === undefined;
  }

  /** The widget in a place, unless it has since been disposed or put elsewhere. */
  at(place: Place): Widget | undefined {
    const widget = this.#placed[place];
    return widget?.parent === (place === "toolbar" ? this : this.#splitters[place]) ? widget : undefined;
  }

  /** Puts a widget in a place, and takes the previous one out without disposing it. */
  put(place: Place, widget: Widget | undefined): void {
    const previous = this.at(place);
    if (widget === previous) return;
    if (place === "toolbar") {
      if (widget) this.insert(0, widget);
      if (previous) this.remove(previous);
    } else {
      this.#splitters[place].replacePane(place === "leftPane" ? 0 : 1, widget ?? noPane());
    }
    this.#placed[place] = widget;
  }

  protected override onWindowKey(event: KeyEvent): boolean {
    if (event.hotkey === "F6" || event.hotkey === "Shift+F6") return this.#focusNextPart(event.shift ? -1 : 1);
    return this.#onKey(event);
  }

  /** Goes round the parts, which Tab cannot do from an editor that takes it. */
  #focusNextPart(direction: 1 | -1): boolean {
    const all = [this.at("toolbar"), this.at("leftPane"), this.#centre, this.at("bottomPane"), this.at("rightPane")];
    const parts = all.filter((part) => part?.visible) as Widget[];
    if (parts.length < 2) return false;
    const index = parts.findIndex((part) => focusWithin(part));
    if (index >= 0) this.#lastFocus.set(parts[index], focusWithin(parts[index])!);
    for (let step = 1; step <= parts.length; step++) {
      const part = parts.at((index + step * direction) % parts.length)!;
      restoreFocus(part, this.#lastFocus.get(part), () => part.focus());
      if (this.disposed || focusWithin(part)) break;
    }
    return true;
  }
}
