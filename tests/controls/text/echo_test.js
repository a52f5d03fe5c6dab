import assert from "node:assert/strict";
import { Column, TextEditor, WidgetWindow } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { Dice } from "../../support/dice.js";

/** The places of the pixels that differ. */
function differences(one, other) {
  const places = [];
  for (const [i, pixel] of one.data.entries()) {
    if (pixel !== other.data[i]) places.push({ x: i % one.width, y: Math.floor(i / one.width) });
  }
  return places;
}

for (const dpi of [96, 192]) {
  Deno.test(`a key's echo at ${dpi} dpi`, async (t) => {
    await using ui = await TestApp.start({ dpi });

    /** Presses a key at an offset, and returns the editor's pixels before, while the edit is being made, and after. */
    async function strike(key, text, offset, { onChange, ...options } = {}) {
      const editor = new TextEditor({ text, fontFamily: "DejaVu Sans Mono", ...options });
      using host = new WidgetWindow(ui.app, { content: editor, width: 400, height: 120 });
      await ui.waitFor(() => host.focused);
      editor.select(...[offset].flat());
      await ui.idle();
      // The caret blinks, so its places are blanked. Finding the bounds is a round trip, which the echo is ahead of.
      const carets = [editor.caretBounds()], shots = [];
      const shoot = () => shots.push(ui.robot.screenshot(ui.screenBounds(editor)));
      shoot();
      const watching = editor.buffer.on("change", () => (watching.dispose(), shoot()));
      if (onChange) editor.on("change", () => onChange(editor));
      await (key.length === 1 ? ui.type(key) : ui.press(key));
      shoot();
      carets.push(editor.caretBounds());
      for (const shot of shots) {
        for (const { x, y, width, height } of carets) {
          for (let row = y; row < y + height; row++) {
            shot.data.fill(0, row * shot.width + x, row * shot.width + x + width);
          }
        }
      }
      return shots;
    }

    await t.step("shows before the program hears of the edit, and looks like the paint that follows", async () => {
      const highlight = () => [{ start: 4, end: 20, color: 0xcc0000 }];
      const cases = [
        ["n", "one two three\nfour", 5],
        ["n", "one two three\nfour", 18, { lineNumbers: true, border: true }],
        ["n", "", 0],
        ["n", "one two three", 6, { highlight }],
        ["п", "один 世界 два", 2],
        ["Backspace", "one two three\nfour", 6],
        ["Backspace", "один два", 8, { wrap: true }],
      ];
      for (const each of cases) {
        const [before, during, after] = await strike(...each);
        assert.notDeepEqual(differences(before, during), [], `${each}`);
        assert.deepEqual(differences(during, after), [], `${each}`);
      }
    });

    await t.step("is left out where more than the row's end moves", async () => {
      const cases = [
        ["n", "one two", [1, 3]],
        ["n", "one\ttwo", 1],
        ["n", "שלום עולם", 2],
        ["n", "word ".repeat(30), 2, { wrap: true }],
        ["n", "one two", 2, { marks: () => [{ start: 4, end: 6, color: 0xffff00 }] }],
        ["Backspace", "one\ntwo", 4],
        ["Backspace", "a😀b", 3],
      ];
      for (const each of cases) {
        const [before, during, after] = await strike(...each);
        assert.deepEqual(differences(before, during), [], `${each}`);
        assert.notDeepEqual(differences(before, after), [], `${each}`);
      }
    });

    await t.step("is left out once the editor has been moved out of sight", async () => {
      const editor = new TextEditor({ text: "one two" });
      using host = new WidgetWindow(ui.app, { content: new Column([editor]), width: 400, height: 220 });
      await ui.waitFor(() => host.focused);
      await ui.click(editor);
      editor.place({ ...editor.bounds, y: 5000 });
      const before = await ui.screenshot(host);
      let during;
      editor.buffer.on("change", () => during = ui.robot.screenshot(ui.screenBounds(host)));
      await ui.type("n");
      assert.equal(differences(before, during).length, 0);
    });

    await t.step("leaves the screen as the back buffer has it, whatever is typed and wherever", async () => {
      const dice = new Dice(dpi), editor = new TextEditor({ text: "one two\n".repeat(20), lineNumbers: true });
      using host = new WidgetWindow(ui.app, { content: editor, width: 240, height: 100 });
      await ui.waitFor(() => host.focused);
      const keys = ["W", "I", "Space", "J", "M", "Backspace", "Backspace", "Left", "Down", "End", "Enter", "Ctrl+Z"];
      const changes = [
        () => editor.wrap = !editor.wrap,
        () => editor.fontFamily = dice.pick(["DejaVu Serif", undefined]),
        () => editor.fontSize = dice.int(6, 40),
        () => editor.scrollY = dice.int(0, 200),
        () => ui.app.theme = dice.pick(["light", "dark"]),
      ];
      for (let step = 0; step < 120; step++) {
        if (dice.oneIn(10)) dice.pick(changes)();
        await ui.press(dice.pick(keys));
        // With no await between them, so that the caret cannot blink.
        const [kept, shown] = [host.canvas.readImage(), ui.robot.screenshot(ui.screenBounds(host))];
        assert.deepEqual(differences(kept, shown), [], `step ${step}`);
      }
      ui.app.theme = "light";
    });

    await t.step("leaves no trace when the program takes the edit back", async () => {
      for (const key of ["W", "Backspace"]) {
        const onChange = (editor) => (editor.buffer.undo(), editor.select(2));
        const [before, during, after] = await strike(key, "one two", 2, { onChange });
        assert.notDeepEqual(differences(before, during), []);
        assert.deepEqual(differences(before, after), []);
      }
    });
  });
}
