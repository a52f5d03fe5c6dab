// Small stand-ins for the desktop's services. The real ones are at the other end in tests/interop/desktop.
import { RUNTIME } from "../../src/app/runtime.ts";
import { DAEMON } from "../../src/dbus/bus.ts";
import { method, property } from "../../src/dbus/objects.ts";
import { sessionBus } from "../../src/dbus/session.ts";
import { Variant } from "../../src/dbus/values.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { PrivateBus } from "../dbus/support.js";

const SETTINGS = "org.freedesktop.portal.Settings";
const REQUEST = "org.freedesktop.portal.Request";

/** Resolves to a private bus and a TestApp on it, as `session` and `ui`. */
export async function startOnBus(options) {
  await using cleanups = new AsyncDisposableStack();
  const session = cleanups.use(await PrivateBus.start());
  const ui = cleanups.use(await TestApp.start({ ...options, sessionBus: session.address }));
  return Object.assign(cleanups.move(), { session, ui });
}

/** Serves an object under a name, on a connection that `using` closes. */
export async function serve({ session, ui }, name, path, makeInterfaces) {
  const bus = await session.connect(ui.app);
  bus.export(path, makeInterfaces(bus));
  await bus.call(DAEMON, "RequestName", { takes: "su", args: [name, 0] });
  return { bus, [Symbol.dispose]: () => bus.close() };
}

function plainValues(variants) {
  return Object.fromEntries(Array.from(variants, ([name, { value }]) => [name, value]));
}

/** A notification server. `shown` lists what it was sent, and `beforeAnswer` is called with each number. */
export async function serveNotifications(desktop, abilities = ["actions", "body-markup"]) {
  const name = "org.freedesktop.Notifications";
  const source = { path: "/org/freedesktop/Notifications", interface: name };
  const server = { shown: [], closed: [], beforeAnswer() {} };
  const methods = {
    GetCapabilities: method("", "as", () => [abilities]),
    Notify: method("susssasa{sv}i", "u", (app, replaces, _icon, title, body, actions, hints, timeout) => {
      const id = replaces || server.shown.length + 1;
      server.shown.push({ id, app, title, body, actions, hints: plainValues(hints), timeout });
      server.beforeAnswer(id);
      return [id];
    }),
    CloseNotification: method("u", "", (id) => server.closed.push(id)),
  };
  const served = await serve(desktop, name, source.path, () => ({ [name]: { methods } }));
  return Object.assign(server, served, {
    invoke: (id, key) => served.bus.emit(source, "ActionInvoked", "us", [id, key]),
    dismiss: (id) => served.bus.emit(source, "NotificationClosed", "uu", [id, 2]),
  });
}

/** A tray. `items` lists the connections that have registered, and the methods are about the last of them. */
export async function serveTray(desktop, { hasHost = true } = {}) {
  const name = "org.kde.StatusNotifierWatcher";
  const source = { path: "/StatusNotifierWatcher", interface: name };
  const items = [];
  const methods = { RegisterStatusNotifierItem: method("s", "", (item) => items.push(item)) };
  const properties = { IsStatusNotifierHostRegistered: property("b", () => hasHost) };
  const served = await serve(desktop, name, source.path, () => ({ [name]: { methods, properties } }));
  const item = () => ({ service: items.at(-1), path: "/StatusNotifierItem", interface: "org.kde.StatusNotifierItem" });
  const menu = () => ({ service: items.at(-1), path: "/MenuBar", interface: "com.canonical.dbusmenu" });
  const plain = ([id, values, below]) => ({
    id,
    ...plainValues(values),
    children: below.map(({ value }) => plain(value)),
  });
  const call = (remote, member, takes, ...args) => served.bus.call(remote, member, { takes, args });
  return {
    ...served,
    items,
    item,
    menu,
    addHost() {
      hasHost = true;
      served.bus.emit(source, "StatusNotifierHostRegistered", "", []);
    },
    read: (name, signature) => served.bus.getProperty(item(), name, signature),
    activate: () => call(item(), "Activate", "ii", 0, 0),
    click: (id) => call(menu(), "Event", "isvu", id, "clicked", new Variant("i", 0), 0),
    layout: async (id = 0) => plain((await call(menu(), "GetLayout", "iias", id, -1, []))[1]).children,
    async open(id = 0) {
      await call(menu(), "AboutToShow", "i", id);
      return await this.layout(id);
    },
  };
}

/** A portal. `requests` lists what it was asked; each has `respond`. `answerAtOnce` responds ahead of the call's answer. */
export async function servePortal(desktop, { settings = {}, version = 3, answerAtOnce } = {}) {
  const path = "/org/freedesktop/portal/desktop";
  const requests = [];
  const served = await serve(desktop, "org.freedesktop.portal.Desktop", path, (bus) => {
    const take = (member, takes) =>
      method(takes, "o", async (parent, subject, given) => {
        const options = plainValues(given);
        const sender = (await sessionBus(desktop.ui.app[RUNTIME].loop)).name.slice(1).replace(".", "_");
        const handle = { path: `${path}/request/${sender}/${options.handle_token}`, interface: REQUEST };
        const respond = (code, results = {}) => bus.emit(handle, "Response", "ua{sv}", [code, results]);
        const request = { member, parent, subject, options, respond, closed: false };
        bus.export(handle.path, { [REQUEST]: { methods: { Close: method("", "", () => request.closed = true) } } });
        requests.push(request);
        if (answerAtOnce !== undefined) respond(answerAtOnce);
        return [handle.path];
      });
    return {
      [SETTINGS]: { methods: { ReadAll: method("as", "a{sa{sv}}", () => [settings]) } },
      "org.freedesktop.portal.OpenURI": {
        methods: { OpenURI: take("OpenURI", "ssa{sv}"), OpenFile: take("OpenFile", "sha{sv}") },
      },
      "org.freedesktop.portal.FileChooser": {
        methods: { OpenFile: take("OpenFile", "ssa{sv}"), SaveFile: take("SaveFile", "ssa{sv}") },
        properties: { version: property("u", () => version) },
      },
    };
  });
  function set(namespace, key, value) {
    settings[namespace] = { ...settings[namespace], [key]: value };
    served.bus.emit({ path, interface: SETTINGS }, "SettingChanged", "ssv", [namespace, key, value]);
  }
  return { ...served, requests, set };
}
