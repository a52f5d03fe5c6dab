// A timer that lives in the tray and notifies. Run it with: deno run --allow-ffi examples/tray.ts [MINUTES...]
import { App, messageBox } from "../mod.ts";
import { type DesktopNotification, notify, TrayIcon } from "../src/desktop/mod.ts";

const MINUTE = 60_000;
const given = Deno.args.map(Number).filter((minutes) => minutes > 0);
const lengths = given.length > 0 ? given : [5, 15, 25];

let minutes = lengths[0];
let timer: ReturnType<typeof setTimeout> | undefined;
let notification: DesktopNotification | undefined;

function stop(): void {
  clearTimeout(timer);
  timer = undefined;
  tray.icon = "play";
  tray.tooltip = "Click to start the timer";
}

function start(): void {
  stop();
  notification?.close();
  timer = setTimeout(ring, minutes * MINUTE);
  tray.icon = "stop";
  tray.tooltip = `Rings at ${new Date(Date.now() + minutes * MINUTE).toLocaleTimeString([], { timeStyle: "short" })}`;
}

async function ring(): Promise<void> {
  stop();
  const title = "Time is up";
  const body = `Your timer of ${minutes} min has ended.`;
  const actions = [{ label: "Start Again", run: start }];
  try {
    notification = await notify(app, { title, body, icon: "check", actions, timeout: Infinity });
  } catch {
    await messageBox(app, { message: title, detail: body });
  }
}

function lengthItem(length: number) {
  const choose = (): void => {
    minutes = length;
  };
  return { label: `${length} min`, radio: true, command: { run: choose, checked: () => minutes === length } };
}

await using app = await App.open({ name: "Timer" });
const tray = new TrayIcon(app, {
  icon: "play",
  menu: [
    { label: "_Start", icon: "play", command: { run: start, enabled: () => timer === undefined } },
    { label: "S_top", icon: "stop", command: { run: stop, enabled: () => timer !== undefined } },
    { label: "_Length", items: lengths.map(lengthItem) },
    "separator",
    { label: "_Quit", command: () => app.quit() },
  ],
});
tray.on("activate", () => timer === undefined ? start() : stop());
tray.on("unavailable", async ({ message }) => {
  // A panel that restarts is back in a moment.
  await new Promise((resolve) => setTimeout(resolve, 3000));
  if (tray.available || tray.disposed) return;
  const buttons = [{ id: "wait", label: "_Wait for a Tray" }, { id: "quit", label: "_Quit" }];
  if (await messageBox(app, { message: "The timer needs a tray", detail: message, buttons }) === "quit") app.quit();
});
stop();
await app.run();
clearTimeout(timer);
