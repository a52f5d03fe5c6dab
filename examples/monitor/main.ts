// A system monitor. Deno lets a program read /proc only with every permission: deno run -A examples/monitor/main.ts
import { App } from "../../mod.ts";
import { linux } from "./system.ts";
import { openMonitor } from "./window.ts";

await using app = await App.open();
openMonitor(app, linux());
await app.run();
