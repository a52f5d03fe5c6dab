import { App, WidgetWindow } from "@x11wb/toolkit";
import { CanvasView, Path2D } from "@x11wb/toolkit/canvas2d";

await using app = await App.open();
const view = new CanvasView({ name: "Drawing", width: 200, height: 100 });
const context = view.getContext("2d");
context.fillStyle = "rebeccapurple";
context.fill(new Path2D("M0 0h100v100H0z"));
context.fillStyle = "#00ff00";
context.font = "bold 80px sans-serif";
context.fillText("H", 110, 80);
const window = new WidgetWindow(app, { x: 0, y: 0, content: view });
view.on("pointerdown", () => window.close());
await app.run();
