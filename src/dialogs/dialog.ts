import { App } from "../app/app.ts";
import type { KeyEvent } from "../app/events.ts";
import { KIND, Window } from "../app/window.ts";
import { CORE } from "../app/window_core.ts";
import { checkArray, checkOptions, checkString, refusal } from "../base/checks.ts";
import type { Rect } from "../base/rect.ts";
import { Button } from "../controls/button.ts";
import { checkCommand, commandForKey, type CommandRef } from "../ui/commands.ts";
import { Column, Row } from "../ui/layout/row_and_column.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { checkAmount } from "../ui/widget_options.ts";
import { checkContent, TREE, WidgetWindow, type WidgetWindowOptions } from "../ui/widget_window.ts";
import { DialogPage } from "./dialog_page.ts";

/** A button at the foot of a {@linkcode Dialog}. */
export interface DialogButton<Result> {
  /** Its text, in which `_` marks the mnemonic. */
  label: string;
  /** What it ends the dialog with. */
  result?: Result;
  /** What it runs instead of ending the dialog. The command can call `finish`, and can grey the button. */
  command?: CommandRef;
  /** Whether Enter clicks it. */
  default?: boolean;
  /** Whether it stands for cancelling: Escape clicks it, and its `result` is that of a dialog that is closed. */
  cancel?: boolean;
}

/** How to make a {@linkcode Dialog}. */
export interface DialogOptions<Result> extends Omit<WidgetWindowOptions, "owner"> {
  /** From left to right. None by default. */
  buttons?: readonly DialogButton<Result>[];
  /** Whether the owner takes no input while the dialog shows. True by default. */
  modal?: boolean;
  /** Round the content and the buttons, in logical pixels. 16 by default. */
  padding?: number;
}

function checkButtons<Result>(buttons: readonly DialogButton<Result>[]): readonly DialogButton<Result>[] {
  for (const button of checkArray(buttons, "set a dialog's buttons to")) {
    checkString(button?.label, "label a dialog's button with");
    if (button.command !== undefined) checkCommand(button.command, "make a dialog's button");
  }
  return buttons;
}

/** Throws unless a dialog's first argument is a window or the app. */
export function checkOwner(owner: Window | App): void {
  if (owner instanceof Window || owner instanceof App) return;
  throw refusal(owner, "show a dialog over", "the Window that owns it, or the App");
}

/** Checks what the base class does not see, so that bad options leave no window behind. */
function windowOptions<Result>(owner: Window | App, options: DialogOptions<Result>): WidgetWindowOptions {
  checkOwner(owner);
  checkContent(checkOptions(options, "make a Dialog").content);
  checkButtons(options.buttons ?? []);
  checkAmount(options.padding ?? 0, "padding");
  const owned = owner instanceof Window ? { owner, modal: options.modal ?? true } : { modal: false };
  return { ...options, ...owned, content: undefined, padding: 0, [KIND]: "dialog" };
}

/** Holds the page and the buttons, and outlines them where no window manager draws a frame. */
class Sheet extends Column {
  /** The buttons have their room first, however little that leaves. */
  protected override arrangeIn([page, buttons]: Widget[], area: Rect, gap: number): void {
    const height = buttons?.heightForWidth(area.width) ?? 0;
    buttons?.place({ ...area, y: area.y + Math.max(0, area.height - height), height });
    page.place({ ...area, height: area.height - (buttons ? height + gap : 0) });
  }

  protected override paint(painter: Painter): void {
    if (this.window![CORE].native.managed) return;
    painter.box({ ...this.bounds, x: 0, y: 0 }, { border: this.style.colors.strongBorder, radius: 0 });
  }
}

class ButtonRow extends Row {
  protected override onKey({ hotkey }: KeyEvent): boolean {
    if (hotkey !== "Left" && hotkey !== "Right") return false;
    const buttons = this.children.filter(({ enabled }) => enabled);
    buttons[buttons.findIndex(({ focused }) => focused) + (hotkey === "Left" ? -1 : 1)]?.focus();
    return true;
  }
}

/** Comes last in the window, so that it gets only an Escape that nothing else wanted. */
class EscapeCatcher extends Widget {
  protected override onWindowKey(event: KeyEvent): boolean {
    if (event.hotkey !== "Escape") return false;
    const dialog = this.window as WidgetWindow;
    // The hotkeys of the dialog's commands are tried only after this.
    if (commandForKey(dialog, [dialog.commands], event) !== undefined) return false;
    if (!event.repeat) dialog.close();
    return true;
  }

  override place(): void {}
}

/** A window that asks for something: content over a row of buttons, and a promise of the answer. */
export class Dialog<Result = unknown, Events = unknown> extends WidgetWindow<Events> {
  /**
   * What the dialog was finished with. If it went any other way, even with its owner or the X server, this is the
   * cancel button's `result`, or else undefined. It never rejects.
   */
  readonly result: Promise<Result | undefined>;
  readonly #row = new ButtonRow([], { justify: "end" });
  readonly #page = new DialogPage();
  #buttons: readonly DialogButton<Result>[] = [];
  #outcome: { result: Result } | undefined;

  /** Makes a dialog over a window, or with the app as its owner, one that stands alone. */
  constructor(owner: Window | App, options: DialogOptions<Result> = {}) {
    super(owner instanceof Window ? owner.app : owner, windowOptions(owner, options));
    const { padding = 16 } = options;
    const { root } = this[TREE];
    root.adopt(new Sheet([this.#page, this.#row], { padding, gap: 16 })[NODE]);
    root.adopt(new EscapeCatcher()[NODE]);
    this.result = new Promise((resolve) => {
      (this as Dialog<Result>).on(
        "dispose",
        () => resolve((this.#outcome ?? this.#buttons.find(({ cancel }) => cancel))?.result),
      );
    });
    this.content = options.content;
    this.buttons = options.buttons ?? [];
  }

  /** The widget above the buttons. */
  override get content(): Widget | undefined {
    return super.content;
  }
  override set content(content: Widget | undefined) {
    super.content = content;
    if (!this.#page[NODE].contains(this[TREE].focus.current)) content?.focus();
  }

  /** The buttons, from left to right. */
  get buttons(): readonly DialogButton<Result>[] {
    return this.#buttons;
  }
  set buttons(buttons: readonly DialogButton<Result>[]) {
    this.checkOpen("set the buttons");
    this.#buttons = [...checkButtons(buttons)];
    this.#row.clear();
    this.#row.visible = buttons.length > 0;
    for (const { label, result, command, default: isDefault, cancel } of buttons) {
      const end = (): unknown => cancel ? this.close() : this.finish(result as Result);
      const button = new Button(label, { default: isDefault, cancel, command: command ?? end });
      this.#row.add(button);
      if (isDefault && !this[TREE].focus.current) button.focus();
    }
  }

  /** Ends the dialog with a result, without asking `canClose`. Once it has ended, this does nothing. */
  finish(result: Result): void {
    this.#outcome ??= { result };
    this.dispose();
  }

  /** @internal */
  protected override contentHolder(): Widget {
    return this.#page.holder;
  }
}
