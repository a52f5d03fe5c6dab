import { App } from "@x11wb/toolkit";
import { notify, TrayIcon } from "@x11wb/toolkit/desktop";

await using app = await App.open();
async function greet() {
  await notify(app, { title: "Hello", icon: "info" });
  tray.dispose();
}
const tray = new TrayIcon(app, { icon: "star", menu: [{ label: "_Greet", command: greet }] });
await app.run();
