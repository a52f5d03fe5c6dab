import assert from "node:assert/strict";
import { openGallery } from "../../examples/gallery/window.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { frontDialog, outcome } from "../dialogs/support.js";
import { runOn } from "../support/programs.js";

Deno.test("the gallery switches theme, and opens every page and dialog", async () => {
  await using ui = await TestApp.start({ theme: "light" });
  const frame = openGallery(ui.app);
  await ui.click(await ui.waitFor(() => frame.focused && ui.find("button", "Dark theme")));
  assert.ok(frame.style.dark);
  await ui.press("Alt+G", "Right");
  const rating = ui.find("slider", "Rating");
  assert.equal(ui.accessibleInfo(rating).value.text, "4 of 5 stars");
  ui.accessibleInfo(rating).value.set(2);
  assert.deepEqual([rating.value, frame.status], [2, "2 of 5 stars"]);
  for (const name of ["Controls", "Panels", "Lists", "Text", "Dialogs"]) {
    await ui.click(ui.find("tab", name));
    assert.deepEqual(ui.accessibilityProblems(), [], name);
  }
  const buttons = ui.findAll("button").filter(({ label, focusable }) => label && focusable);
  assert.ok(buttons.length >= 12);
  for (const button of buttons) {
    frame.status = "";
    await ui.click(button);
    await frontDialog(ui);
    await ui.press("Escape");
    assert.match(frame.status, /^Result: cancel/);
  }
});

Deno.test("the form is under 60 lines, and sends the user back to a wrong field", async () => {
  const path = new URL("../../examples/form.ts", import.meta.url).pathname;
  assert.ok((await Deno.readTextFile(path)).split("\n").length < 60);
  await using ui = await TestApp.start();
  const options = { args: ["run", "--no-prompt", "--allow-ffi", path], env: { DISPLAY: ui.display.name } };
  await using form = new Deno.Command(Deno.execPath(), options).spawn();
  const title = () => runOn(ui.display, "xdotool", "getwindowfocus", "getwindowname").catch(() => "");
  await ui.waitFor(async () => await title() === "Sign Up\n", { timeout: 60_000 });
  // The first Enter puts the focus back in the address, with its text selected.
  ui.robot.type("Ada\tada\tdifference\t \nada@example.org\n");
  await ui.waitFor(async () => await title() === "form\n");
  ui.robot.press("Enter");
  assert.ok((await outcome(ui, form.status)).success);
});
