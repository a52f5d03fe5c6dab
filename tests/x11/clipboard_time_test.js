import assert from "node:assert/strict";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { Child, runProgram } from "../app/support.js";
import { runOn } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

for (const [member, selection] of [["clipboard", "clipboard"], ["primarySelection", "primary"]]) {
  Deno.test(`a stalled app's copy to the ${selection} selection yields to a newer one made elsewhere`, async () => {
    await using ui = await TestApp.start();
    const { display, robot } = ui;
    const copier = `
      await using app = await App.open();
      const window = new Window(app);
      window.on("focus", () => console.log("ready"));
      window.on("char", async ({ text }) => {
        await app.${member}.writeText(text).catch(({ code }) => console.log(code));
        await app.${member}.readText();
        console.log("after", text);
      });
      await app.run();`;
    await using child = runProgram(display, copier);
    const paste = () => runOn(display, "xclip", "-o", "-selection", selection).catch(() => "");
    await child.line("ready");
    robot.type("a");
    await child.line("after a");
    assert.equal(await paste(), "a");

    child.signal("SIGSTOP");
    robot.type("b");
    Deno.writeTextFileSync(`${scratch()}/newer`, "newer");
    const args = ["-quiet", "-selection", selection, `${scratch()}/newer`];
    await using xclip = new Child("xclip", args, { DISPLAY: display.name });
    await waitFor(() => /Waiting/.test(xclip.errors));
    assert.equal(await paste(), "newer");
    child.signal("SIGCONT");
    await child.line("after b");
    assert.equal(await paste(), "newer");
    if (selection === "clipboard") assert.ok(child.lines.includes("taken"));

    robot.type("c");
    await child.line("after c");
    assert.equal(await paste(), "c");
  });
}

Deno.test("a copy that no input caused wins over a newer copy than the app's last key", async () => {
  await using ui = await TestApp.start();
  new Window(ui.app);
  await ui.type("a");
  Deno.writeTextFileSync(`${scratch()}/other`, "other");
  const args = ["-quiet", "-selection", "clipboard", `${scratch()}/other`];
  await using _xclip = new Child("xclip", args, { DISPLAY: ui.display.name });
  await waitFor(async () => await ui.app.clipboard.readText() === "other");
  await ui.app.clipboard.writeText("ours");
  assert.equal(await runOn(ui.display, "xclip", "-o", "-selection", "clipboard"), "ours");
});
