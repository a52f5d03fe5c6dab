import type { Subscription } from "../app/emitter.ts";
import type { KeyEvent, PointerEvent } from "../app/events.ts";
import type { SizeHint } from "../app/window_geometry.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { commandState } from "../ui/commands.ts";
import type { Icon } from "../ui/icons/icons.ts";
import { Row } from "../ui/layout/row_and_column.ts";
import { isMnemonicKey, parseLabel } from "../ui/mnemonic.ts";
import type { Painter } from "../ui/painter.ts";
import { iconSizeIn } from "../ui/icons/text_zoom.ts";
import { Widget } from "../ui/widget.ts";
import { Menu, type MenuItem } from "./menu.ts";
import { MenuController } from "./menu_controller.ts";
import { findSuccessor } from "./menu_entries.ts";
import { runMenuHotkey } from "./menu_hotkeys.ts";

// In logical pixels.
const PADDING = 9;
const ICON_GAP = 6;

/** What a title opens. */
function menuOf(item: MenuItem): Menu | undefined {
  if (item.kind === "dynamic") return new Menu([{ dynamic: item.dynamic }]);
  return item.kind === "submenu" ? item.submenu : undefined;
}

/** One title in a menu bar. */
class Title extends Widget {
  /** It can give way to an item of the same kind and label. */
  item: MenuItem;
  readonly label: string;
  open = false;
  readonly #onActivate: (title: Title) => void;

  constructor(item: MenuItem, onActivate: (title: Title) => void) {
    super({ enabled: item.kind !== "separator" });
    this.item = item;
    this.label = item.kind === "separator" ? "" : item.label;
    this.name = parseLabel(this.label).text;
    this.role = item.kind === "separator" ? "separator" : "menuitem";
    this.#onActivate = onActivate;
  }

  override activate(): void {
    if (this.enabled) this.#onActivate(this);
  }

  protected override accessibleInfo(): AccessibleInfo {
    const { item, open } = this;
    if (item.kind === "separator") return { orientation: "vertical" };
    const { mnemonic } = parseLabel(this.label);
    return {
      description: item.tooltip,
      selected: open,
      expanded: item.kind === "command" ? undefined : open,
      hotkey: mnemonic === "" ? undefined : `Alt+${mnemonic.toUpperCase()}`,
      actions: { click: () => this.activate() },
    };
  }

  protected override measure(): SizeHint {
    const { style } = this;
    return { width: this.#iconRoom + style.font.measure(this.name) + 2 * style.px(PADDING), height: style.rowHeight };
  }

  protected override paint(painter: Painter): void {
    const { style } = this;
    const { colors } = style;
    const rect = { ...this.bounds, x: 0, y: 0 };
    if (this.open || (this.hovered && this.enabled)) {
      painter.box(rect, { fill: this.open ? colors.pressed : colors.hover });
    }
    const color = this.enabled ? colors.text : colors.disabledText;
    const size = iconSizeIn(style);
    if (this.#icon) painter.icon(this.#icon, { ...rect, x: style.px(PADDING), width: size }, color, size);
    const text = { ...rect, x: this.#iconRoom, width: rect.width - this.#iconRoom };
    painter.text(this.label, text, { align: "center", mnemonic: true, color });
  }

  protected override onStateChange(): void {
    this.invalidate();
  }

  protected override onTurn(): void {
    if (this.item.kind !== "command") return;
    const { enabled } = commandState(this.window!, this.item.command, this.parent!.id);
    if (!this.disposed) this.enabled = enabled;
  }

  get #icon(): Icon | undefined {
    return this.item.kind === "separator" ? undefined : this.item.icon;
  }

  get #iconRoom(): number {
    return this.#icon ? iconSizeIn(this.style) + this.style.px(ICON_GAP) : 0;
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
    this.#changes = menu?.on("change", () => this.#followMenu());
    this.#followMenu();
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { orientation: "horizontal", hotkey: "F10" };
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
    if (runMenuHotkey(this, this.#menu, event)) return true;
    if (event.hotkey !== "F10" || event.repeat || this.#titles.length === 0) return this.#pickByMnemonic(event);
    this.#show(this.#titles[0], true);
    return true;
  }

  /** The titles that can be chosen. */
  get #titles(): Title[] {
    return (this.children as Title[]).filter((title) => title.enabled);
  }

  /** Titles that stay are kept, so that an open menu stays open. */
  #followMenu(): void {
    const items = this.#menu?.items ?? [];
    if (items === this.#items) return;
    this.#items = items;
    const openItem = this.#open?.item;
    const unused = new Set(this.children as Title[]);
    for (const item of items) {
      const title = findSuccessor([...unused], item, (title) => title.item) ??
        new Title(item, (title) => this.#pick(title));
      unused.delete(title);
      title.item = item;
      title.requestLayout();
      this.add(title);
    }
    const open = this.#open;
    if (open && unused.has(open)) this.#controller?.end();
    else if (open && open.item !== openItem) this.#controller?.replaceMenu(menuOf(open.item));
    for (const title of unused) {
      // Released first, so that the program gets no DESTROY_NOTIFY for what it never saw.
      this.release(title);
      title.dispose();
    }
    this.visible = items.length > 0;
  }

  #pickByMnemonic(event: KeyEvent): boolean {
    const title = this.#titles.find(({ label }) => isMnemonicKey(event, parseLabel(label).mnemonic));
    if (title) this.#pick(title);
    return title !== undefined;
  }

  #pick(title: Title): void {
    this.#show(title, true);
    if (title.item.kind === "command") this.#controller?.choose(title.item);
  }

  #show(title: Title, byKeyboard: boolean): void {
    const { item, name, windowBounds } = title;
    this.#controller ??= new MenuController(this, {
      passThrough: this,
      onKey: (event) => this.#onMenuKey(event),
      onEnd: () => {
        this.#controller = undefined;
        this.#mark(undefined);
      },
    });
    this.#mark(title);
    const anchor = { ...windowBounds, height: windowBounds.height + this.style.px(2) };
    const hint = item.kind === "separator" ? undefined : item.tooltip;
    this.#controller.show(menuOf(item), { anchor }, { name, byKeyboard, hint });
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
    const titles = this.#titles;
    const open = this.#open!;
    const step = { Left: -1, Right: 1 }[event.hotkey];
    if (step) {
      this.#show(titles.at((titles.indexOf(open) + step) % titles.length) ?? open, true);
    } else if (open.item.kind === "command" && ["Enter", "Space"].includes(event.hotkey)) {
      this.#controller!.choose(open.item);
    } else {
      this.#pickByMnemonic(event);
    }
  }
}
