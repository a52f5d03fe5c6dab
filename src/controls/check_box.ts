import type { SizeHint } from "../app/window_geometry.ts";
import { checkChoice } from "../base/checks.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import type { Painter } from "../ui/painter.ts";
import { showsFocus } from "../ui/widget_access.ts";
import type { WidgetOptions } from "../ui/widget_options.ts";
import { ButtonBase } from "./button_base.ts";
import { measureToggle, paintToggle } from "./toggle_look.ts";

/** Off, on, or on for only some of what the box stands for. */
export type CheckState = boolean | "mixed";

/** How to make a {@linkcode CheckBox}. */
export interface CheckBoxOptions extends WidgetOptions {
  /** False by default. */
  checked?: CheckState;
  /** Whether clicks go round all three states. Otherwise only the program can set `"mixed"`. */
  threeState?: boolean;
}

/** The events of a {@linkcode CheckBox}. */
export interface CheckBoxEvents {
  /** The user changed its state to this. */
  change: CheckState;
}

const STATES: readonly CheckState[] = [false, true, "mixed"];

/** A box that is on or off, or in between. */
export class CheckBox extends ButtonBase<CheckBoxEvents> {
  readonly #threeState: boolean;
  #checked: CheckState;

  /** Makes a check box. In the label, `_` marks the mnemonic. */
  constructor(label = "", options: CheckBoxOptions = {}) {
    super(label, options);
    this.role = "checkbox";
    this.#checked = checkChoice(options.checked ?? false, "set checked to", STATES);
    this.#threeState = options.threeState === true;
  }

  /** Its state. */
  get checked(): CheckState {
    return this.#checked;
  }
  set checked(checked: CheckState) {
    this.invalidate();
    this.#checked = checkChoice(checked, "set checked to", STATES);
  }

  /** Focuses it and moves it on to its next state, as a click does. */
  override activate(): void {
    this.checkNotDisposed("click");
    if (!this.enabled) return;
    this.checked = this.#threeState ? STATES[(STATES.indexOf(this.#checked) + 1) % 3] : this.#checked !== true;
    this.focus();
    this.notify("change", this.#checked);
  }

  /** @internal */
  protected override accessibleInfo(): AccessibleInfo {
    return { ...super.accessibleInfo(), checked: this.#checked };
  }

  /** @internal */
  protected override measure(): SizeHint {
    return measureToggle(this.style, this.labelWidth());
  }

  /** @internal */
  protected override paint(painter: Painter): void {
    paintToggle(painter, this as ButtonBase, { state: this.#checked, round: false, focus: showsFocus(this) });
  }
}
