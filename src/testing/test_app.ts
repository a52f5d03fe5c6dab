import { App, type AppOptions } from "../app/app.ts";
import type { PointerButton } from "../app/events.ts";
import type { PointerGestures } from "../app/pointer_gestures.ts";
import { RUNTIME } from "../app/runtime.ts";
import { Window } from "../app/window.ts";
import { CORE } from "../app/window_core.ts";
import type { Image } from "../raster/image.ts";
import { refusal } from "../base/checks.ts";
import { contains, type Point, type Rect } from "../base/rect.ts";
import { chooseSessionBus } from "../dbus/session.ts";
import type { AccessibleInfo } from "../ui/accessible.ts";
import { infoOf } from "../ui/observer.ts";
import { Widget } from "../ui/widget.ts";
import { accessibilityProblems } from "./audit.ts";
import { shownIn } from "../ui/widget_access.ts";
import { findByRole, inventory, isNamed, nameOf, shownTrees } from "./find.ts";
import { obstacleInWindow, obstacleOnScreen, pointInWindow } from "./reach.ts";
import type { Robot } from "./robot.ts";
import { VirtualDisplay, type VirtualDisplayOptions } from "./virtual_display.ts";
import { waitFor, type WaitOptions } from "./wait_for.ts";

/** How to start a {@linkcode TestApp}. */
export interface TestAppOptions extends VirtualDisplayOptions, Omit<AppOptions, "display"> {
  /** The address of a D-Bus session bus for the app to join. By default it joins none. */
  sessionBus?: string;
}

/** Where in a widget or window the pointer goes. */
export interface PointOptions {
  /** In device pixels from its corner. By default its middle. */
  at?: Point;
}

/** How to click. */
export interface ClickOptions extends PointOptions {
  /** `"left"` by default. */
  button?: PointerButton;
  /** 2 for a double click, 3 for a triple. */
  count?: number;
  /** Keys to hold meanwhile. */
  modifiers?: readonly ("Ctrl" | "Alt" | "Shift" | "Super")[];
}

/** An app that animates never falls idle, so waiting for that stops after this many rounds. */
const MAX_IDLE_ROUNDS = 12;
const DRAG_STEPS = 4;
const MOST_LISTED = 60;

/** A point beside a widget is how a test says "outside it". */
function isInside({ bounds }: Widget, at: Point | undefined): boolean {
  return !at || contains({ ...bounds, x: 0, y: 0 }, at.x, at.y);
}

/**
 * An app on a virtual display of its own, worked through real input. Every action resolves once the app is idle again,
 * and rejects if one of the app's handlers has thrown meanwhile.
 */
export class TestApp implements AsyncDisposable {
  /** The app to make windows in. */
  readonly app: App;
  /** Its display. */
  readonly display: VirtualDisplay;
  readonly #errors: Error[] = [];

  private constructor(app: App, display: VirtualDisplay) {
    this.app = app;
    this.display = display;
    app.on("error", (error) => this.#errors.push(error));
  }

  /** Starts a display and opens an app on it. Use it with `await using`, which cleans up after a failure too. */
  static async start(options: TestAppOptions = {}): Promise<TestApp> {
    const display = await VirtualDisplay.start(options);
    try {
      // Xvfb starts with the pointer in the middle, where it would hover over something.
      display.robot.move(0x7fff, 0x7fff);
      const app = await App.open({ ...options, display: display.name });
      chooseSessionBus(app[RUNTIME].loop, options.sessionBus ?? false);
      return new TestApp(app, display);
    } catch (error) {
      await display.dispose();
      throw error;
    }
  }

  /** The display's keyboard and pointer, for input that the methods here do not cover. Follow it with `idle`. */
  get robot(): Robot {
    return this.display.robot;
  }

  /** Resolves once the app has handled all input so far and painted the result. It does not wait for timers or I/O. */
  async idle(): Promise<void> {
    await this.#settle();
    if (this.#errors.length > 0) throw this.#errors.splice(0)[0];
  }

  /** Waits until the app is idle, and takes the errors that it has reported, for a test that expects some. */
  async takeErrors(): Promise<Error[]> {
    await this.#settle();
    return this.#errors.splice(0);
  }

  /** Resolves to the first truthy value that `condition` gives while the app is idle: for timers, I/O and threads. */
  waitFor<T>(condition: () => T | Promise<T>, options: WaitOptions = {}): Promise<NonNullable<T>> {
    return waitFor(() => this.idle().then(condition), { what: String(condition), ...options });
  }

  /**
   * The visible widgets with a role, and if it is given, a name: those of the newest window first. Rows, cells and links
   * come as widgets that stand in for them, which can be clicked, described and photographed.
   */
  findAll<W extends Widget = Widget>(role: string, name?: string | RegExp): W[] {
    return [...findByRole(this.app, role, name)] as W[];
  }

  /** The first widget that `findAll` gives. If there is none, the error lists what there is. */
  find<W extends Widget = Widget>(role: string, name?: string | RegExp): W {
    const [found] = findByRole(this.app, role, name);
    if (found) return found as W;
    const wanted = name === undefined ? role : `${role} named ${typeof name === "string" ? `"${name}"` : name}`;
    const others = inventory(this.app).slice(0, MOST_LISTED).join(", ");
    throw new Error(`Cannot find a ${wanted}. On screen: ${others || "nothing"}`);
  }

  /** What a widget tells a screen reader of itself: its state, value, text and so on. */
  accessibleInfo(widget: Widget): AccessibleInfo {
    if (!(widget instanceof Widget)) throw refusal(widget, "describe", "a Widget");
    return infoOf(widget);
  }

  /** A sentence for each thing on the screen that a screen reader's user could not work, such as a control with no name. */
  accessibilityProblems(): string[] {
    return accessibilityProblems(this.app);
  }

  /** Where a widget or window is on the screen, in device pixels. */
  screenBounds(target: Widget | Window): Rect {
    const window = target instanceof Window ? target : target?.window;
    if (!window || window.disposed) throw new TypeError("Cannot find that on the screen: it is not in an open window");
    const { native, geometry } = window[CORE];
    const rect = target instanceof Window ? { x: 0, y: 0, ...geometry.size } : target.windowBounds;
    const origin = native.origin();
    return { ...rect, x: origin.x + rect.x, y: origin.y + rect.y };
  }

  /** Moves the pointer over a widget or window. A widget is first scrolled into view. */
  async hover(target: Widget | Window, options: PointOptions = {}): Promise<void> {
    await this.idle();
    if (target instanceof Widget && isInside(target, options.at)) await this.#reveal(target, options.at);
    const { x, y } = this.#pointOf(target, options);
    this.robot.move(x, y);
    await this.idle();
  }

  /**
   * Clicks a widget or window, and rejects if something covers the widget. Two calls are two single clicks, however soon
   * they follow.
   */
  async click(target: Widget | Window, options: ClickOptions = {}): Promise<void> {
    const { button, count = 1, modifiers = [] } = options;
    await this.#aim(target, options.at);
    const gestures = this.#forgetClicks();
    for (const each of gestures) each.patient = true;
    for (const key of modifiers) this.robot.keyDown(key);
    for (let i = 0; i < count; i++) {
      this.robot.buttonDown(button);
      this.robot.buttonUp(button);
      // A window manager holds a click back while it moves the focus, and can lose one that comes meanwhile.
      await this.display.sync();
    }
    for (const key of modifiers) this.robot.keyUp(key);
    await this.idle().finally(() => gestures.forEach((each) => each.patient = false));
  }

  /** Drags with the left button from one widget or window to another, or within one, between the given points. */
  async drag(
    source: Widget | Window,
    target: Widget | Window,
    options: { from?: Point; to?: Point } = {},
  ): Promise<void> {
    await this.#aim(source, options.from);
    const from = this.#pointOf(source, { at: options.from });
    const to = this.#pointOf(target, { at: options.to });
    this.#forgetClicks();
    this.robot.buttonDown();
    for (let step = 1; step <= DRAG_STEPS; step++) {
      await this.#settle();
      this.robot.move(from.x + (to.x - from.x) * step / DRAG_STEPS, from.y + (to.y - from.y) * step / DRAG_STEPS);
    }
    await this.#settle();
    this.robot.buttonUp();
    await this.idle();
  }

  /** Turns the wheel over a widget or window by notches: down and to the right, or if negative, up and to the left. */
  async wheel(target: Widget | Window, deltaY: number, deltaX = 0): Promise<void> {
    await this.#aim(target);
    this.robot.wheel(deltaY, deltaX);
    await this.idle();
  }

  /** Presses hotkeys in turn, such as `"Ctrl+S"` or `"Down"`. */
  async press(...hotkeys: string[]): Promise<void> {
    await this.idle();
    for (const hotkey of hotkeys) {
      this.robot.press(hotkey);
      await this.idle();
    }
  }

  /** Types text into whatever has the focus. */
  async type(text: string): Promise<void> {
    await this.idle();
    this.robot.type(text);
    await this.idle();
  }

  /** Clicks through a menu by its labels, such as `pickMenu("File", "Save")`, starting in any menu that is open. */
  async pickMenu(...path: (string | RegExp)[]): Promise<void> {
    await this.idle();
    for (const name of path) {
      const [menu] = [...this.findAll("menu"), ...this.findAll("menubar")];
      const items = menu ? [...shownIn(menu)].filter(({ role }) => role.startsWith("menuitem")) : [];
      const item = items.find((item) => isNamed(item, name));
      if (!item) {
        throw new Error(
          `Cannot pick "${name}" from the menu: it has ${
            items.map(({ name }) => `"${name}"`).join(", ") || "no items"
          }`,
        );
      }
      if (!item.enabled) {
        const missing = shownTrees(this.app).flatMap(({ missingCommands }) => missingCommands.describe());
        throw new Error([`Cannot pick "${name}" from the menu: it is greyed`, ...missing].join(". "));
      }
      item.scrollIntoView();
      await this.click(item);
    }
  }

  /** Reads what the screen shows of a widget or window, or by default, all of it. */
  async screenshot(target?: Widget | Window): Promise<Image> {
    await this.idle();
    return this.robot.screenshot(target && this.screenBounds(target));
  }

  /** Disposes the app and stops its display. Rejects if the app reported an error that no call has thrown yet. */
  async dispose(): Promise<void> {
    await this.app.dispose().finally(() => this.display.dispose());
    if (this.#errors.length > 0) throw this.#errors.splice(0)[0];
  }

  /** Calls {@linkcode TestApp.dispose}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** Scrolls a widget into view if a point of it is not, or where it is too large for that, the point. */
  async #reveal(target: Widget, at: Point | undefined): Promise<void> {
    const { width, height } = this.screenBounds(target);
    for (const part of [undefined, { x: at?.x ?? width >> 1, y: at?.y ?? height >> 1, width: 1, height: 1 }]) {
      if (!obstacleInWindow(target, pointInWindow(target, at))) return;
      target.scrollIntoView(part);
      await this.idle();
    }
  }

  /** Hovers, and rejects if something other than the widget would get a press there. */
  async #aim(target: Widget | Window, at?: Point): Promise<void> {
    await this.hover(target, { at });
    if (!(target instanceof Widget) || !target.window || !isInside(target, at)) return;
    const point = pointInWindow(target, at);
    const obstacle = obstacleInWindow(target, point) ?? obstacleOnScreen(target, point);
    if (obstacle) throw new Error(`Cannot point at ${nameOf(target)}: ${obstacle}`);
  }

  #pointOf(target: Widget | Window, { at }: PointOptions): Point {
    const { x, y, width, height } = this.screenBounds(target);
    return { x: x + (at?.x ?? width >> 1), y: y + (at?.y ?? height >> 1) };
  }

  #forgetClicks(): PointerGestures[] {
    const gestures = Array.from(this.app[RUNTIME].windows.values(), ({ input }) => input.gestures);
    for (const each of gestures) each.forgetClicks();
    return gestures;
  }

  /** Goes round the app, the server and the window manager until a whole round brings the app no event. */
  async #settle(): Promise<void> {
    const { connection, windows } = this.app[RUNTIME];
    let before = -1;
    for (let round = 0; round < MAX_IDLE_ROUNDS && before !== connection.eventCount; round++) {
      before = connection.eventCount;
      await waitFor(() => ![...windows.values()].some(({ input }) => input.keys.held));
      if (!this.app.disposed) await this.app.sync();
      await this.display.sync();
      if (!this.app.disposed) await this.app.sync();
    }
  }
}
