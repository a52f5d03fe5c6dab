import type { App } from "../app/app.ts";
import { RUNTIME, type Runtime } from "../app/runtime.ts";
import { Bus, type Remote } from "../dbus/bus.ts";
import { type Interface, type Interfaces, method, property } from "../dbus/objects.ts";
import { Variant } from "../dbus/values.ts";
import { infoOf, observeTrees, type TreeObserver } from "../ui/observer.ts";
import type { Widget } from "../ui/widget.ts";
import { shownIn } from "../ui/widget_access.ts";
import type { RawKey } from "../x11/keyboard.ts";
import { AppNode, isShown, treeOf, WidgetNode, type WindowNode } from "./app_tree.ts";
import { interfacesOf } from "./interfaces.ts";
import { KeyForwarder } from "./keys.ts";
import { KnownNodes, NOBODY, OBJECTS } from "./known_nodes.ts";
import { type Node, PartNode, StandIn } from "./node.ts";
import type { Directory, Reference } from "./request.ts";

const SOCKET: Remote = {
  service: "org.a11y.atspi.Registry",
  path: `${OBJECTS}/root`,
  interface: "org.a11y.atspi.Socket",
};
const REGISTRY: Remote = { ...SOCKET, path: "/org/a11y/atspi/registry", interface: "org.a11y.atspi.Registry" };
const QUIETLY = { background: true, timeout: Infinity };

const POLITE = 1;
const ASSERTIVE = 2;

/** Answers a reader's calls about an app, and at the end of each turn tells it what has changed. */
class Bridge implements Directory, TreeObserver {
  desktop: Reference = NOBODY;
  focused: Node | undefined;
  readonly #app: App;
  readonly #runtime: Runtime;
  readonly #bus: Bus;
  readonly #root: AppNode;
  readonly #known: KnownNodes;
  readonly #keys: KeyForwarder;
  readonly #changed = new Set<Widget>();
  /** What each alert last said. */
  readonly #alerts = new WeakMap<Widget, string>();
  #hasEverythingChanged = true;
  /** Differs from turn to turn if a window has come, gone, been renamed or got the keyboard. */
  #windowsMark = "";
  #windows: WindowNode[] = [];
  #activeWindow: WindowNode | undefined;
  /** What the registry numbers the app by. */
  #id = 0;

  constructor(app: App, bus: Bus) {
    this.#app = app;
    this.#runtime = app[RUNTIME];
    this.#bus = bus;
    this.#root = new AppNode(this.#runtime);
    this.#known = new KnownNodes(bus, this.#root, (node) => node instanceof WidgetNode && this.changed(node.widget));
    this.#keys = new KeyForwarder(bus, (isListening) => {
      if (!bus.closed) this.#runtime.keyFilter = isListening ? this.#filterKey : undefined;
    });
    bus.export(OBJECTS, (name) => this.#objectNamed(name));
    bus.export("/org/a11y/atspi/cache", {
      // Empty, as nothing is described before it is asked for.
      "org.a11y.atspi.Cache": { methods: { GetItems: method("", "a((so)(so)(so)iiassusau)", () => [[]]) } },
    });
    bus.onClose(() => this.#stop());
    bus.watchName(SOCKET.service, (owner) => owner === undefined ? this.#keys.askWhoListens() : this.#join());
    // The call starts the registry if no reader has yet.
    bus.call({ ...SOCKET, interface: "org.freedesktop.DBus.Peer" }, "Ping", QUIETLY).catch(() => {});
    observeTrees(app, this);
    this.#runtime.afterTurn = () => this.#tellChanges();
  }

  get application(): Reference {
    return this.refer(this.#root);
  }

  refer(node: Node | undefined): Reference {
    return this.#known.refer(node);
  }

  changed(widget: Widget): void {
    this.#changed.add(widget);
    this.#runtime.loop.wakeIfAsleep();
  }

  childrenChanged(widget: Widget): void {
    this.#hasEverythingChanged = true;
    this.changed(widget);
  }

  announce(message: string, urgent: boolean): void {
    this.#say(message, urgent).catch((error) => this.#runtime.loop.report(error));
  }

  /** Also when the registry has started anew. */
  async #join(): Promise<void> {
    const options = { ...QUIETLY, takes: "(so)", args: [this.application], returns: "(so)" } as const;
    [this.desktop] = await this.#bus.call(SOCKET, "Embed", options).catch(() => [NOBODY]);
    await this.#keys.askWhoListens();
  }

  #stop(): void {
    observeTrees(this.#app, undefined);
    this.#runtime.afterTurn = undefined;
    this.#runtime.keyFilter = undefined;
    this.#known.dispose();
  }

  #objectNamed(name: string): Interfaces | undefined {
    if (this.focused) this.#known.keep(this.focused);
    const node = this.#known.find(name);
    const description = node?.describe();
    if (!node || !description) return undefined;
    const interfaces = interfacesOf({ node, description, directory: this });
    if (node === this.#root) interfaces["org.a11y.atspi.Application"] = this.#applicationInterface();
    return interfaces;
  }

  #applicationInterface(): Interface {
    return {
      properties: {
        ToolkitName: property("s", () => "x11wb"),
        Version: property("s", () => "1"),
        AtspiVersion: property("s", () => "2.1"),
        Id: property("i", () => this.#id, (id) => {
          this.#id = id;
        }),
      },
      methods: {
        GetLocale: method("u", "s", () => [navigator.language.replace("-", "_")]),
        // No connection of its own: the reader is to stay on the bus.
        GetApplicationBusAddress: method("", "s", () => [""]),
      },
    };
  }

  readonly #filterKey = (key: RawKey): boolean | Promise<boolean> => {
    // The reader must hear what the last key did before it hears this one.
    this.#tellChanges();
    const windows = this.#root.children.map(({ core }) => core);
    const focused = windows.filter((core) => core.focused);
    const isInPassword = (focused.length > 0 ? focused : windows).some((core) => {
      const { focus } = treeOf(core.front) ?? {};
      focus?.settle();
      return focus?.current !== undefined && infoOf(focus.current.widget).secret === true;
    });
    return this.#keys.forward(key, isInPassword);
  };

  #tellChanges(): void {
    const cores = [...this.#runtime.windows.values()].filter((core) => core.visible);
    const mark = cores.map((core) => `${core.id} ${core.focused} ${core.window.title}`).join("\n");
    let isEverything = this.#hasEverythingChanged || mark !== this.#windowsMark;
    if (!isEverything && this.#changed.size === 0) return;
    const changed = [...this.#changed];
    this.#changed.clear();
    this.#hasEverythingChanged = false;
    this.#windowsMark = mark;
    for (const widget of changed) {
      if (!widget.window) continue;
      // A row of tabs is not told when one of them is selected.
      if (this.#update(this.#root.nodeFor(widget)) || widget.role === "tab") isEverything = true;
      this.#tellAlerts(widget);
    }
    const lasting = isEverything ? this.#known.lasting : [];
    for (const node of lasting) this.#update(node);
    this.#tellWindows();
    this.#tellFocus();
    for (const node of lasting) {
      if (!node.describe()) this.#known.forget(node);
    }
  }

  /** One widget that describes itself wrongly must not silence the others. */
  #update(node: Node): boolean {
    try {
      return this.#known.update(node);
    } catch (error) {
      this.#runtime.loop.report(error);
      return false;
    }
  }

  /** An alert is read out when it appears or its text changes, wherever the focus is. */
  #tellAlerts(changed: Widget): void {
    const near = [...changed.children];
    for (let widget: Widget | undefined = changed; widget; widget = widget.parent) near.push(widget);
    for (const alert of near.filter(({ role }) => role === "alert")) {
      const names = isShown(alert) ? Array.from(shownIn(alert), ({ name }) => name) : [];
      const message = [...new Set(names)].filter((name) => name !== "").join(" ");
      if (message !== "" && message !== this.#alerts.get(alert)) this.announce(message, true);
      this.#alerts.set(alert, message);
    }
  }

  #tellWindows(): void {
    const tell = (window: WindowNode | undefined, event: string) => {
      if (window) {
        this.#known.emit(window, `Window.${event}`, "", 0, 0, new Variant("s", window.describe()?.name ?? ""));
      }
    };
    const { children: windows, activeWindow } = this.#root;
    if (activeWindow !== this.#activeWindow) tell(this.#activeWindow, "Deactivate");
    for (const window of this.#windows) if (!windows.includes(window)) tell(window, "Destroy");
    for (const window of windows) {
      this.refer(window);
      if (!this.#windows.includes(window)) tell(window, "Create");
    }
    if (activeWindow && activeWindow !== this.#activeWindow) {
      tell(activeWindow, "Activate");
      // Those that were there before the reader was, as at an app's start.
      for (const widget of shownIn(treeOf(activeWindow.core)?.root.widget)) {
        if (widget.role === "alert") this.#tellAlerts(widget);
      }
    }
    this.#windows = windows;
    this.#activeWindow = activeWindow;
  }

  #tellFocus(): void {
    const before = this.focused;
    const now = this.#root.focused;
    if (now) this.#known.keep(now);
    if (now === before) return;
    this.focused = now;
    this.#keys.focusMoved();
    if (before) this.#known.emitState(before, "focused", false);
    if (!now) return;
    const reference = new Variant("(so)", this.refer(now));
    let holder = now;
    while (holder instanceof PartNode) holder = holder.parent;
    if (holder !== now) this.#known.emit(holder, "Object.ActiveDescendantChanged", "", now.indexInParent, 0, reference);
    this.#known.emitState(now, "focused", true);
  }

  /** Orca before version 45 has no ear for announcements, but reads out a notification that appears. */
  async #say(message: string, urgent: boolean): Promise<void> {
    const asking = this.#bus.call(REGISTRY, "GetRegisteredEvents", { ...QUIETLY, returns: "a(ss)" });
    const [events] = await asking.catch(() => [[]]);
    await this.#runtime.loop.settled();
    const source = this.#activeWindow ?? this.#root;
    const text = new Variant("s", message);
    this.#known.emit(source, "Object.Announcement", "", urgent ? ASSERTIVE : POLITE, 0, text);
    if (events.some(([, event]) => /announcement/i.test(event))) return;
    const notification = new StandIn(source, "notification", message);
    this.refer(notification);
    this.#known.emitState(notification, "showing", true);
  }
}

/** Puts an app on the accessibility bus, and returns how to take it off. If that bus is not there, it does nothing. */
export function startBridge(app: App, address: string): () => void {
  let bus: Bus;
  try {
    bus = new Bus(app[RUNTIME].loop, address);
  } catch {
    return () => {};
  }
  bus.ready.then(() => bus.closed || new Bridge(app, bus), () => {}).catch((error) => app[RUNTIME].loop.report(error));
  return () => bus.close();
}
