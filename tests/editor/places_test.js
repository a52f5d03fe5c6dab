import assert from "node:assert/strict";
import { Desk } from "./session.js";

Deno.test("the editor edits at the place that was asked for", async (t) => {
  await using desk = await Desk.start();

  await t.step("Replace takes a match that is empty", async () => {
    const editor = await desk.open([desk.write("ends.txt", "a\nb\nc")]);
    editor.keys(["Ctrl+H", "Alt+G"], "$", ["Tab"], ";", ["Enter", "Enter", "Ctrl+S"]);
    await editor.finish(["Ctrl+Q"]);
    assert.equal(desk.read("ends.txt"), "a;\nb;\nc");
  });

  await t.step("Go to Line counts columns as the status bar does", async () => {
    const editor = await desk.open([desk.write("wide.txt", "a\n😀😀bc\n😀")]);
    await editor.finish(["Ctrl+G"], "2:4\nX", ["Ctrl+G"], "9:9\nY", ["Ctrl+S", "Ctrl+Q"]);
    assert.equal(desk.read("wide.txt"), "a\n😀😀bXc\n😀Y");
  });
});
