import type { KeyEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { Column, Row } from "../ui/layout.ts";
import { parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { checkChoice, Widget, type WidgetOptions } from "../ui/widget.ts";
import { ButtonBase, showsFocus } from "./button_base.ts";
import { measureToggle, paintToggle } from "./check_box.ts";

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
interface Group {
  choose(radio: Radio): void;
  hasRing(radio: Radio): boolean;
}

class Radio extends ButtonBase {
  checked = false;
  readonly #group: Group;

  constructor({ label, enabled, tooltip }: RadioOption<unknown>, group: Group) {
    super(label, { enabled, tooltip });
    this.role = "radio";
    this.focusable = false;
    this.#group = group;
  }

  override activate(): void {
    if (this.enabled) this.#group.choose(this);
  }

  protected override measure(): SizeHint {
    return measureToggle(this.style, this.labelWidth());
  }

  protected override paint(painter: Painter): void {
    const [mark, fill] = paintToggle(painter, this, {
      on: this.checked,
      round: true,
      focus: this.#group.hasRing(this),
    });
    const inset = this.style.px(5);
    const size = mark.width - 2 * inset;
    if (this.checked) {
      painter.box({ x: inset, y: mark.y + inset, width: size, height: size }, { fill, radius: size / 2 });
    }
  }
}

const STEPS: Record<string, number | undefined> = { Up: -1, Left: -1, Down: 1, Right: 1 };

/** Options of which one can be chosen. It is one stop for Tab, and the arrow keys choose within it. */
export class RadioGroup<Value = string> extends Widget<RadioGroupEvents<Value>> {
  readonly #values: readonly Value[];
  readonly #radios: readonly Radio[];

  /** Makes a group. An option that is a string is its own label, and without its mnemonic's `_`, its own value. */
  constructor(
    items: readonly (RadioOption<Value> | (string extends Value ? string : never))[],
    options: RadioGroupOptions<NoInfer<Value>> = {},
  ) {
    super(options);
    this.role = "radiogroup";
    if (!Array.isArray(items) || items.some((item) => typeof (item?.label ?? item) !== "string")) {
      throw new TypeError("Cannot make a RadioGroup: its first argument is an array of strings or of { label, value }");
    }
    const all: RadioOption<Value>[] = items.map((item) =>
      typeof item === "string" ? { label: item, value: parseLabel(item).text } : item
    );
    this.#values = all.map(({ value }) => value);
    if (new Set(this.#values).size < all.length || all.some(({ value }) => value === undefined)) {
      throw new TypeError("Cannot make a RadioGroup: each option needs a value of its own");
    }
    const group: Group = {
      choose: (radio) => this.#choose(radio),
      hasRing: (radio) => showsFocus(this) && radio === this.#current,
    };
    this.#radios = all.map((item) => new Radio(item, group));
    this.focusable = all.some(({ enabled }) => enabled !== false);
    const across = checkChoice(options.orientation ?? "vertical", ["horizontal", "vertical"], "orientation");
    this.adopt(across === "horizontal" ? new Row(this.#radios, { gap: 12 }) : new Column(this.#radios, { gap: 4 }));
    this.value = options.value;
  }

  /** The value of the chosen option, if one is. */
  get value(): Value | undefined {
    return this.#values[this.#radios.findIndex(({ checked }) => checked)];
  }
  set value(value: Value | undefined) {
    const index = this.#values.indexOf(value as Value);
    if (index < 0 && value !== undefined) {
      throw new RangeError(`Cannot choose ${Deno.inspect(value)}: no option of the RadioGroup has that value`);
    }
    this.invalidate();
    this.#radios.forEach((radio, i) => radio.checked = i === index);
  }

  /** @internal */
  protected override onKey({ hotkey }: KeyEvent): boolean {
    const current = this.#current;
    const step = hotkey === "Space" ? 0 : STEPS[hotkey];
    if (step === undefined || !current) return false;
    const usable = this.#radios.filter(({ enabled }) => enabled);
    const next = usable.at((usable.indexOf(current) + step) % usable.length)!;
    next.scrollIntoView();
    this.#choose(next);
    return true;
  }

  /** The option that keys start from. */
  get #current(): Radio | undefined {
    return this.#radios.find(({ checked, enabled }) => checked && enabled) ??
      this.#radios.find(({ enabled }) => enabled);
  }

  #choose(radio: Radio): void {
    const value = this.#values[this.#radios.indexOf(radio)];
    const changed = !radio.checked;
    this.value = value;
    this.focus();
    if (changed) this.notify("change", value);
  }
}
