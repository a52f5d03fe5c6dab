// A window and a tray icon, with the session bus connected. It prints a line once the tray shows the icon.
import { App, Label, WidgetWindow } from "../../../mod.ts";
import { TrayIcon } from "../../../src/desktop/mod.ts";

await using app = await App.open();
new WidgetWindow(app, { content: new Label("Idle") });
const tray = new TrayIcon(app, { icon: "star", menu: [{ label: "_Quit", command: () => app.quit() }] });
tray.on("available", () => console.log("available"));
await app.run();
