import type { Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import { commandState, runCommand } from "../ui/commands.ts";
import { Row } from "../ui/layout.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { Widget } from "../ui/widget.ts";
import { NODE } from "../ui/widget_node.ts";
import { Menu, type MenuItem } from "./menu.ts";
import { MenuController } from "./menu_controller.ts";

/** One title in a menu bar. */
class Title extends Widget {
  readonly item: MenuItem;
  readonly label: string;
  open = false;

  constructor(item: MenuItem) {
    super({ enabled: item.kind !== "separator" });
    this.item = item;
    this.label = item.kind === "separator" ? "" : item.label;
    this.name = parseLabel(this.label).text;
    this.role = item.kind === "separator" ? "separator" : "menuitem";
  }

  protected override measure(): SizeHint {
    const { style } = this;
    return { width: style.font.measure(this.name) + 2 * style.px(9), height: style.rowHeight };
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const rect = { ...this.bounds, x: 0, y: 0 };
    if (this.open || (this.hovered && this.enabled)) {
      painter.box(rect, { fill: this.open ? colors.pressed : colors.hover });
    }
    painter.text(this.label, rect, {
      align: "center",
      mnemonic: true,
      color: this.enabled ? colors.text : colors.disabledText,
    });
  }

  protected override onStateChange(): void {
    this.invalidate();
  }

  protected override onStyleChange(): void {
    const { item, window } = this;
    if (item.kind !== "command") return;
    this[NODE].tree!.watchers.set(
      this[NODE],
      () => this.enabled = commandState(window!, item.command, this.parent!.id).enabled,
    );
  }
}

/** The menus across the top of a frame. It also acts on their hotkeys. */
export class MenuBar extends Row {
  #menu: Menu | undefined;
  #changes: Subscription | undefined;
  #items: readonly MenuItem[] = [];
  #controller: MenuController | undefined;
  #open: Title | undefined;

  constructor() {
    super([], { gap: 0, padding: [3, 4], visible: false });
    this.role = "menubar";
    this.on("dispose", () => this.#changes?.dispose());
  }

  set menu(menu: Menu | undefined) {
    if (menu === this.#menu) return;
    this.#changes?.dispose();
    this.#menu = menu;
    this.#changes = menu?.on("change", () => this.#rebuild());
    this.#rebuild();
  }

  protected override onPointer(event: PointerEvent): boolean {
    const title = this.#titles.find(({ bounds }) => event.x >= bounds.x && event.x < bounds.x + bounds.width);
    const { type } = event;
    if (type === "pointerdown" && event.button === "left") {
      if (title && title !== this.#open) this.#show(title, false);
      else this.#controller?.end();
    } else if (type === "pointermove" && this.#open && title && title !== this.#open) {
      this.#show(title, false);
    } else if (type === "pointerup" && title === this.#open && title?.item.kind === "command") {
      this.#controller!.choose(title.item);
    }
    return true;
  }

  protected override onWindowKey(event: KeyEvent): boolean {
    const window = this.window!;
    const item = this.#menu?.findHotkey(event).find(({ command }) => commandState(window, command, this.id).enabled);
    if (item) runCommand(window, item.command, this.id);
    else if (event.hotkey === "F10" && !event.repeat && this.#titles.length > 0) this.#show(this.#titles[0], true);
    else return this.#pickByMnemonic(event);
    return true;
  }

  /** The titles that can be chosen. */
  get #titles(): Title[] {
    return (this.children as Title[]).filter((title) => title.enabled);
  }

  #rebuild(): void {
    const items = this.#menu?.items ?? [];
    if (items === this.#items) return;
    this.#items = items;
    this.#controller?.end();
    for (const title of this.children) {
      // Released first, so that the program gets no DESTROY_NOTIFY for what it never saw.
      this.release(title);
      title.dispose();
    }
    for (const item of items) this.add(new Title(item));
    this.visible = items.length > 0;
  }

  #pickByMnemonic(event: KeyEvent): boolean {
    const title = this.#titles.find(({ label }) => isMnemonicKey(event, parseLabel(label).mnemonic));
    if (!title) return false;
    this.#show(title, true);
    if (title.item.kind === "command") this.#controller?.choose(title.item);
    return true;
  }

  #show(title: Title, byKeyboard: boolean): void {
    const { item } = title;
    const menu = item.kind === "dynamic"
      ? new Menu([{ dynamic: item.dynamic }])
      : "submenu" in item
      ? item.submenu
      : undefined;
    this.#controller ??= new MenuController(this, {
      passThrough: this,
      onKey: (event) => this.#onMenuKey(event),
      onEnd: () => {
        this.#controller = undefined;
        this.#mark(undefined);
      },
    });
    this.#mark(title);
    const bounds = title.windowBounds;
    const anchor = { ...bounds, height: bounds.height + this.style.px(2) };
    this.#controller.show(menu, { anchor }, byKeyboard, "tooltip" in item ? item.tooltip : undefined);
  }

  #mark(title: Title | undefined): void {
    for (const changed of [this.#open, title]) {
      if (!changed || changed.disposed) continue;
      changed.open = changed === title;
      changed.invalidate();
    }
    this.#open = title;
  }

  #onMenuKey(event: KeyEvent): void {
    const [titles, open] = [this.#titles, this.#open!];
    const step = { Left: -1, Right: 1 }[event.hotkey];
    if (step) this.#show(titles.at((titles.indexOf(open) + step) % titles.length) ?? open, true);
    else if (open.item.kind === "command" && ["Enter", "Space"].includes(event.hotkey)) {
      this.#controller!.choose(open.item);
    } else this.#pickByMnemonic(event);
  }
}
