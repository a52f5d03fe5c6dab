import { App, Button, WidgetWindow } from "@x11wb/toolkit";

await using app = await App.open();
const button = new Button("_Finish");
const window = new WidgetWindow(app, { title: "Spoken", content: button });
button.on("click", () => window.close());
await app.run();
