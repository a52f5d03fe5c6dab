// The real portal, notification daemon and panel, on a private desktop.
import { App } from "../../../mod.ts";
import { RUNTIME } from "../../../src/app/runtime.ts";
import { chooseSessionBus } from "../../../src/dbus/session.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { pixelAt } from "../../app/support.js";
import { run } from "../../support/programs.js";

const PANEL_SETTINGS = `<channel name="xfce4-panel" version="1.0">
  <property name="configver" type="int" value="2"/>
  <property name="panels" type="array">
    <value type="int" value="1"/>
    <property name="panel-1" type="empty">
      <property name="position" type="string" value="p=6;x=0;y=0"/>
      <property name="position-locked" type="bool" value="true"/>
      <property name="size" type="uint" value="32"/>
      <property name="plugin-ids" type="array"><value type="int" value="1"/></property>
    </property>
  </property>
  <property name="plugins" type="empty"><property name="plugin-1" type="string" value="systray"/></property>
</channel>`;

/** The part of the screen that holds the panel's first icons. */
export const TRAY = { x: 0, y: 0, width: 100, height: 32 };

/** Writes a file, and the folders that it lies in. */
export function writeFile(path, text, options) {
  Deno.mkdirSync(path.slice(0, path.lastIndexOf("/")), { recursive: true });
  Deno.writeTextFileSync(path, text, options);
}

/** Opens an app on a desktop, in this process. */
export async function openApp(desktop, options) {
  const app = await App.open({ display: desktop.display.name, ...options });
  chooseSessionBus(app[RUNTIME].loop, desktop.env.DBUS_SESSION_BUS_ADDRESS);
  return app;
}

/** Starts xfce4-panel with nothing but a tray, and resolves to its Child. */
export async function startPanel(desktop) {
  writeFile(`${desktop.env.XDG_CONFIG_HOME}/xfce4/xfconf/xfce-perchannel-xml/xfce4-panel.xml`, PANEL_SETTINGS);
  await desktop.startXfconf();
  const panel = desktop.spawn("xfce4-panel", ["--disable-wm-check", "--sm-client-disable"], { NO_AT_BRIDGE: "1" });
  await desktop.waitForName("org.kde.StatusNotifierWatcher");
  return panel;
}

/** Starts dunst, and resolves to its Child. */
export async function startDunst(desktop) {
  const dunst = desktop.spawn("dunst");
  await desktop.waitForName("org.freedesktop.Notifications");
  return dunst;
}

/** Starts xdg-desktop-portal over its GTK back end, and resolves to the Child of the former. */
export async function startPortal(desktop) {
  desktop.spawn("/usr/libexec/xdg-desktop-portal-gtk", [], { NO_AT_BRIDGE: "1" });
  await desktop.waitForName("org.freedesktop.impl.portal.desktop.gtk");
  const portal = desktop.spawn("/usr/libexec/xdg-desktop-portal");
  await desktop.waitForName("org.freedesktop.portal.Desktop");
  return portal;
}

/** The X IDs of the windows on the screen that xdotool finds by some terms. */
export async function findWindows(desktop, ...terms) {
  const { stdout } = await run("xdotool", ["search", "--onlyvisible", ...terms], { env: desktop.env });
  return stdout.split("\n").filter(Boolean).map(Number);
}

/** The middle of the pixels of a colour in an area of the screen, if there are a fair number of them. */
export function findColor(desktop, color, area) {
  const shot = desktop.display.robot.screenshot(area);
  const found = [...shot.data.keys()].filter((index) => (shot.data[index] & 0xffffff) === color);
  if (found.length < 60) return undefined;
  const mean = (of) => Math.round(found.reduce((sum, index) => sum + of(index), 0) / found.length);
  return { x: (area?.x ?? 0) + mean((i) => i % shot.width), y: (area?.y ?? 0) + mean((i) => i / shot.width | 0) };
}

/** Clicks a point of the screen. */
export function clickAt({ display: { robot } }, { x, y }, button = "left") {
  robot.move(x, y);
  robot.buttonDown(button);
  robot.buttonUp(button);
}

/** Resolves to the place of the tray icon of a colour, once it shows. */
export function trayIcon(desktop, color) {
  return waitFor(() => findColor(desktop, color, TRAY), { what: `an icon of the colour ${color.toString(16)}` });
}

/** Clicks a tray icon, and resolves once its menu is on the screen. */
export async function openTrayMenu(desktop, icon, button = "right") {
  const showsMenuAt = (x) => pixelAt(desktop.display, x, 36) === 0xffffff;
  // Until the panel has fetched the icon's menu, a click opens nothing, or the panel's own menu at the pointer.
  await waitFor(async () => {
    await waitFor(() => !showsMenuAt(icon.x + 20));
    clickAt(desktop, icon, button);
    const hasOpened = await waitFor(() => showsMenuAt(icon.x + 20), { timeout: 3000 }).catch(() => false);
    if (hasOpened && showsMenuAt(icon.x - 6)) return true;
    desktop.display.robot.press("Escape");
  });
}

/** Makes a recorder the user's program for some MIME types. Returns a function that waits for what it is given next. */
export async function chooseRecorder(desktop, ...types) {
  const log = `${desktop.home}/opened`;
  const applications = `${desktop.env.XDG_DATA_HOME}/applications`;
  writeFile(log, "");
  writeFile(`${desktop.home}/recorder`, `#!/bin/sh\nprintf '%s\\n' "$1" >>${log}\n`, { mode: 0o755 });
  const entry = [
    "Type=Application",
    "Name=Recorder",
    `Exec=${desktop.home}/recorder %u`,
    `MimeType=${types.join(";")};`,
  ];
  writeFile(`${applications}/recorder.desktop`, `[Desktop Entry]\n${entry.join("\n")}\n`);
  for (const type of types) await desktop.run("gio", "mime", type, "recorder.desktop");
  let count = 0;
  return async () => {
    const line = await waitFor(() => Deno.readTextFileSync(log).split("\n").slice(0, -1)[count]);
    count++;
    return line;
  };
}
