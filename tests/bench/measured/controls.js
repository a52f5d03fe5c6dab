// Prints the milliseconds that x11wb takes to build and show 1,000 controls.
import { App, Button, CheckBox, Grid, Label, TextInput, WidgetWindow } from "../../../mod.ts";

await using app = await App.open();
const window = new WidgetWindow(app, { width: 1280, height: 800, content: new Label("First") });
await app.sync();
await app.sync();
const start = performance.now();
const kinds = [Label, Button, CheckBox, TextInput];
const controls = Array.from({ length: 1000 }, (_, i) => new kinds[i % 4](String(i), { width: 32, height: 32 }));
window.content = new Grid(controls, { columns: 40, gap: 0 });
await app.sync();
console.log(performance.now() - start);
