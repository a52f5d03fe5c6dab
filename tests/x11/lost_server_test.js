// A program must outlive its server, to rescue the user's text. Libraries that set themselves up just then may crash.
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { runProgram } from "../app/support.js";

const source = (path) => JSON.stringify(import.meta.resolve(`../../${path}`));

const FIRST_USES = {
  "XInput": `XInput.open(connection)?.listDevices()`,
  "XInput, which was there a moment ago,": `connection.findExtension = () => 131; XInput.open(connection)`,
  "RandR": `monitors(connection)`,
  "the sync extension": `ResizeSync.create(connection)`,
  "the keyboard": `app[RUNTIME].keyboard.prepare()`,
  "a cursor": `new Window(app).cursor = "text"`,
  "shared memory": `app.createCanvas(600, 600).drawImage(new Image(600, 600), 0, 0)`,
  "translucency": `app.createCanvas(9, 9).drawImage(new Image(9, 9, { format: "rgba" }), 0, 0)`,
  "text": `app.createCanvas(99, 99).drawString(new GC(), 9, 20, "Ag😀")`,
  "a smooth shape": `app.createCanvas(99, 99).fillRoundedRectangle(new GC(), 1, 1, 50, 50, 9)`,
};

for (const [name, use] of Object.entries(FIRST_USES)) {
  Deno.test(`the first use of ${name} is harmless when the server has just gone`, async () => {
    await using display = await VirtualDisplay.start();
    const program = `
      import { RUNTIME } from ${source("src/app/runtime.ts")};
      import { ResizeSync } from ${source("src/x11/resize_sync.ts")};
      import { monitors } from ${source("src/x11/screen.ts")};
      import { XInput } from ${source("src/x11/xinput/extension.ts")};
      const app = await App.open();
      const { connection } = app[RUNTIME];
      app.on("disconnect", () => {});
      console.log("ready");
      Deno.kill(Deno.pid, "SIGSTOP");
      ${use};
      console.log("survived");
      Deno.exit();`;
    await using child = runProgram(display, program, { flags: ["-A"] });
    await child.line("ready");
    await waitFor(() => /^State:\s+T/m.test(Deno.readTextFileSync(`/proc/${child.pid}/status`)));
    await display.dispose();
    child.signal("SIGCONT");
    await child.line("survived");
  });
}
