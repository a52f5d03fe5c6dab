import assert from "node:assert/strict";
import * as toolkit from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

const { App, Button, ChildFrame, ComboBox, Dialog, FrameWindow, Label, List, Row, TextEditor, Window } = toolkit;

// `deno run` checks no types, so these reach the toolkit.
Deno.test("a misplaced argument is an error that says what belongs there, and leaves no window", async () => {
  await using ui = await TestApp.start();
  const { app } = ui;
  const window = new Window(app);
  for (
    const [mistake, message] of [
      [() => new App(), /use await App\.open\(\)/],
      [() => new Window(app, "Title"), /Window with (the options )?"Title"/],
      [() => new FrameWindow(app, "Title"), /FrameWindow with (the options )?"Title"/],
      [() => new FrameWindow(app, { padding: "8px" }), /padding to "8px"/],
      [() => new Dialog(window, "Title"), /Dialog with (the options )?"Title"/],
      [() => new ChildFrame(app, { title: "Page" }), /addChild/],
      [() => new List(["a"]), /List with the options \[ "a" \]/],
      [() => new ComboBox(["a"]), /ComboBox with/],
      [() => new TextEditor("text"), /TextEditor with the options "text"/],
      [() => new Button("OK", () => {}), /Button with the options a function/],
      [() => new Label({ text: "a" }), /to \{ text: "a" \}: it must be a string/],
      [() => new Label("a", { textAlign: "left" }), /textAlign to "left"/],
      [() => new Row([], { justify: "right" }), /justify to "right": it must be "start"/],
      [() => toolkit.showContextMenu(window, []), /must be a Widget/],
      [() => toolkit.messageBox({ message: "a" }), /Window that owns it, or the App/],
    ]
  ) await assert.rejects(async () => await mistake(), { name: "TypeError", message });
  assert.deepEqual(app.windows, [window]);
});
