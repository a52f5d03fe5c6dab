// The monitor on a made-up machine, where random input can end no real process.
import { openMonitor } from "../../examples/monitor/window.ts";
import { App } from "../../mod.ts";
import { madeUpSystem } from "../support/made_up_system.js";

await using app = await App.open();
openMonitor(app, madeUpSystem());
await app.run();
