import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { checkArray, refusal, show } from "../base/checks.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import { parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";
import { showsFocus } from "../ui/widget_access.ts";
import { ButtonBase } from "./button_base.ts";
import { checkOrientation, type Orientation } from "./orientation.ts";
import { measureToggle, paintToggle } from "./toggle_look.ts";

/** One option of a {@linkcode RadioGroup}. */
export interface RadioOption<Value> {
  /** Its text, in which `_` marks the mnemonic. */
  label: string;
  /** What the group's `value` is while it is chosen. */
  value: Value;
  /** True by default. */
  enabled?: boolean;
  /** Shown when the pointer rests on it. */
  tooltip?: string;
}

/** How to make a {@linkcode RadioGroup}. */
export interface RadioGroupOptions<Value> extends WidgetOptions {
  /** The value of the option that starts chosen. By default none does. */
  value?: Value;
  /** `"vertical"` by default. */
  orientation?: "horizontal" | "vertical";
}

/** The events of a {@linkcode RadioGroup}. */
export interface RadioGroupEvents<Value> {
  /** The user chose the option with this value. */
  change: Value;
}

/** What a radio button asks of its group. */
interface Group<Value> {
  choose(radio: Radio<Value>): void;
  /** Whether the keys start from it. */
  isCurrent(radio: Radio<Value>): boolean;
  showsFocus(): boolean;
}

class Radio<Value> extends ButtonBase {
  readonly value: Value;
  checked = false;
  readonly #group: Group<Value>;

  constructor(value: Value, group: Group<Value>) {
    super("", {});
    this.role = "radio";
    this.focusable = false;
    this.value = value;
    this.#group = group;
  }

  override activate(): void {
    if (this.enabled) this.#group.choose(this);
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { ...super.accessibleInfo(), checked: this.checked, selected: this.#group.isCurrent(this) || undefined };
  }

  protected override measure(): SizeHint {
    return measureToggle(this.style, this.labelWidth());
  }

  protected override paint(painter: Painter): void {
    const focus = this.#group.showsFocus() && this.#group.isCurrent(this);
    paintToggle(painter, this, { state: this.checked, round: true, focus });
  }
}

/** A caller's options in their long form, if each has a label and a value of its own. */
function toOptions<Value>(items: readonly (RadioOption<Value> | string)[]): readonly RadioOption<Value>[] {
  const values = new Set<Value>();
  const options = Array.from(checkArray(items, "make radio buttons of"), (item) => {
    const option = typeof item === "string" ? { label: item, value: parseLabel(item).text as Value } : item;
    if (typeof option?.label !== "string") {
      throw refusal(item, "make a radio button of", "a string or { label, value }");
    }
    if (option.value === undefined || values.has(option.value)) {
      throw refusal(item, "make a radio button of", "an option with a value of its own");
    }
    values.add(option.value);
    return Object.freeze({ ...option });
  });
  return Object.freeze(options);
}

const STEPS: Record<string, number | undefined> = { Up: -1, Left: -1, Down: 1, Right: 1, Space: 0 };

/** Options of which one can be chosen. It is one stop for Tab, and the arrow keys choose within it. */
export class RadioGroup<Value = string> extends Widget<RadioGroupEvents<Value>> {
  readonly #orientation: Orientation;
  readonly #wantsFocus: boolean;
  readonly #holder: Row | Column;
  readonly #group: Group<Value> = {
    choose: (radio) => this.#choose(radio),
    isCurrent: (radio) => radio === this.#current,
    showsFocus: () => showsFocus(this),
  };
  #items: readonly RadioOption<Value>[] = [];
  #radios: readonly Radio<Value>[] = [];

  /** Makes a group. An option that is a string is its own label, and without its mnemonic's `_`, its own value. */
  constructor(
    items: readonly (RadioOption<Value> | (string extends Value ? string : never))[],
    options: RadioGroupOptions<NoInfer<Value>> = {},
  ) {
    super(options);
    this.role = "radiogroup";
    this.#orientation = checkOrientation(options.orientation ?? "vertical");
    this.#wantsFocus = options.focusable ?? true;
    this.#holder = this.#orientation === "horizontal" ? new Row([], { gap: 12 }) : new Column([], { gap: 4 });
    this.#holder.role = "none";
    this.adopt(this.#holder);
    this.items = items;
    this.value = options.value;
  }

  /** Its options. Setting them keeps the choice, if an option still has its value. */
  get items(): readonly RadioOption<Value>[] {
    return this.#items;
  }
  set items(items: readonly (RadioOption<Value> | (string extends Value ? string : never))[]) {
    this.checkNotDisposed("set the items of");
    this.#items = toOptions(items);
    const unused = new Map(this.#radios.map((radio) => [radio.value, radio]));
    this.#radios = this.#items.map(({ label, value, enabled = true, tooltip }) => {
      // A button that stays is kept, as the pointer may be pressing it.
      const radio = unused.get(value) ?? new Radio(value, this.#group);
      unused.delete(value);
      this.#holder.add(radio);
      return Object.assign(radio, { label, enabled, tooltip });
    });
    for (const radio of unused.values()) {
      this.#holder.remove(radio);
      radio.dispose();
    }
    this.focusable = this.#wantsFocus && this.#items.some(({ enabled }) => enabled !== false);
    this.invalidate();
  }

  /** The value of the chosen option, if one is. */
  get value(): Value | undefined {
    return this.#radios.find(({ checked }) => checked)?.value;
  }
  set value(value: Value | undefined) {
    const chosen = this.#radios.find((radio) => radio.value === value);
    if (!chosen && value !== undefined) {
      throw new RangeError(`Cannot choose ${show(value)}: no option of the RadioGroup has that value`);
    }
    this.invalidate();
    for (const radio of this.#radios) {
      radio.checked = radio === chosen;
      radio.invalidate();
    }
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: this.#orientation };
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const current = this.#current;
    const step = STEPS[hotkey];
    if (step === undefined || !current) return false;
    const usable = this.#radios.filter(({ enabled }) => enabled);
    const next = usable.at((usable.indexOf(current) + step) % usable.length)!;
    next.scrollIntoView();
    this.#choose(next);
    return true;
  }

  /** The option that keys start from. */
  get #current(): Radio<Value> | undefined {
    return this.#radios.find(({ checked, enabled }) => checked && enabled) ??
      this.#radios.find(({ enabled }) => enabled);
  }

  #choose(radio: Radio<Value>): void {
    const changed = !radio.checked;
    this.value = radio.value;
    this.focus();
    if (changed) this.notify("change", radio.value);
  }
}
