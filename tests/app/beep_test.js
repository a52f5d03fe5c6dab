import { App } from "../../mod.ts";
import { VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { scratchFolder } from "../support/scratch.js";
import { traced } from "../support/xtrace.js";

Deno.test("beep reaches the server with nothing else to flush it", async () => {
  await using display = await VirtualDisplay.start();
  using folder = scratchFolder();
  await using trace = await traced(display.name, folder.path);
  await using app = await App.open({ display: trace.display });
  await app.sync();
  app.beep();
  await waitFor(() => /Request\(104\): Bell/.test(trace.read()));
});
