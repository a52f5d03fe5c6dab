import assert from "node:assert/strict";
import fc from "fast-check";
import { TextEditor, TextInput, WidgetWindow } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";

const boundaries = (text) => [...[...new Intl.Segmenter().segment(text)].map(({ index }) => index), text.length];

/** Runs a step with a focused widget, and a function that presses keys and gives the caret's offset after each. */
function stepper(t, ui) {
  return (name, widget, run) =>
    t.step(name, async () => {
      using host = new WidgetWindow(ui.app, { content: widget, width: 400, height: 200 });
      await ui.waitFor(() => host.focused);
      widget.select(0);
      const press = (...hotkeys) =>
        hotkeys.map((hotkey) => {
          const [ctrl, shift] = [hotkey.includes("Ctrl+"), hotkey.includes("Shift+")];
          host.send({ type: "WB_CHAR", key: hotkey.split("+").at(-1), ctrl, shift, text: "" });
          return widget.selection.caret;
        });
      await run(widget, press);
    });
}

/** The offsets that a key leads through, from the caret's own until it stays put. */
function walk(widget, press, key, check = () => {}) {
  for (const seen = [widget.selection.caret];;) {
    const before = widget.caretBounds(), [caret] = press(key);
    if (caret === seen.at(-1)) return seen;
    assert.ok(!seen.includes(caret), `${key} comes back to ${caret}`);
    check(before, widget.caretBounds());
    seen.push(caret);
  }
}

Deno.test("Home and End in wrapped text", async (t) => {
  await using ui = await TestApp.start();
  const step = stepper(t, ui);

  for (const [name, unit, blank] of [["words", "abcd ", 1], ["Hebrew", "שלום ", 1], ["one word", "abcde", 0]]) {
    const text = `top\n${unit.repeat(40)}\nend`;
    await step(
      `go to the row's ends, then the line's: ${name}`,
      new TextEditor({ text, wrap: true }),
      (editor, press) => {
        editor.select(100);
        const { y } = editor.caretBounds(), [start] = press("Home");
        assert.ok(start > 4 && start < 100 && editor.caretBounds().y === y);
        const [end] = press("Shift+End");
        assert.deepEqual([editor.selection.anchor, editor.caretBounds().y], [start, y]);
        assert.deepEqual(press("End", "Home", "End", "End", "End"), [end, start, end, 204, 204]);
        editor.select(end + blank);
        assert.ok(editor.caretBounds().y > y);
        editor.select(100);
        press("End", "Up", "Down");
        assert.equal(editor.caretBounds().y, y);
        assert.deepEqual(press("Shift+Home", "Shift+Home", "Shift+Home"), [start, 4, 4]);
      },
    );
  }

  const long = new TextEditor({ text: "x".repeat(3000), wrap: true });
  await step("End scrolls back to a row that is just out of view", long, (editor, press) => {
    const { height } = editor.caretBounds();
    editor.scrollY = height;
    press("End");
    assert.equal(editor.scrollY, 0);
  });
});

Deno.test("Left and Right in right-to-left text", async (t) => {
  await using ui = await TestApp.start();
  const step = stepper(t, ui);
  const parts = ["ab", "שָׁלוֹם", "אב", "سلام", "12", " ", " ", "(", ".", "\t", "👨‍👩‍👧", "\u200f", "\udcff"];

  for (const Widget of [TextEditor, TextInput]) {
    await step(`${Widget.name} follows the arrow`, new Widget(), async (widget, press) => {
      widget.text = "אב גד הו";
      widget.select(0);
      await ui.press("Left");
      assert.deepEqual(press("Left", "Right", "Ctrl+Left", "Ctrl+Left", "Ctrl+Right"), [2, 1, 2, 5, 3]);
      assert.deepEqual(press("Ctrl+Shift+Left", "Shift+Left", "Right"), [5, 6, 3]);
      assert.deepEqual(press("Shift+Right", "Shift+Right", "Left"), [2, 1, 3]);
      widget.text = "ab אב גד cd";
      widget.select(0);
      assert.deepEqual(walk(widget, press, "Right"), [0, 1, 2, 3, 7, 6, 5, 4, 8, 9, 10, 11]);
      assert.deepEqual(walk(widget, press, "Ctrl+Left"), [11, 9, 5, 3, 0]);
      assert.deepEqual(walk(widget, press, "Ctrl+Right"), [0, 2, 6, 8, 11]);
    });
  }

  const cases = [
    ["an input", new TextInput(), parts, 8],
    ["lines", new TextEditor(), [...parts, "\n", "\r\n"], 8],
    ["wrapped rows", new TextEditor({ wrap: true, fontSize: 24 }), [...parts, "\n"], 30],
  ];
  for (const [name, widget, pool, maxLength] of cases) {
    await step(`every boundary is passed once in ${name}`, widget, (widget, press) => {
      const texts = fc.array(fc.constantFrom(...pool), { maxLength, size: "max" });
      for (const text of fc.sample(texts, { seed: 8, numRuns: 40 }).map((list) => list.join(""))) {
        widget.text = text;
        walk(widget, press, "Left");
        const rightwards = walk(widget, press, "Right", (a, b) => assert.ok(a.y !== b.y || a.x <= b.x, text));
        assert.deepEqual(rightwards.toSorted((a, b) => a - b), boundaries(text), text);
        assert.deepEqual(walk(widget, press, "Shift+Left"), rightwards.toReversed(), text);
        assert.equal(walk(widget, press, "Ctrl+Right").at(-1), rightwards.at(-1), text);
        assert.equal(walk(widget, press, "Ctrl+Left").at(-1), rightwards[0], text);
      }
    });
  }

  await step("the line that a run of presses starts in says which way is on", new TextEditor(), (editor, press) => {
    editor.text = "ab\nאב\n\nגד";
    assert.deepEqual(walk(editor, press, "Right"), [0, 1, 2, 5, 4, 3, 6, 9, 8, 7]);
    editor.select(3);
    assert.deepEqual(walk(editor, press, "Left"), [3, 4, 5, 6, 7, 8, 9]);
    editor.select(6);
    assert.deepEqual(press("Left"), [7]);
  });

  await step("a line too long to lay out whole", new TextEditor({ text: "אב cd ".repeat(1500) }), (editor, press) => {
    editor.select(4092);
    assert.deepEqual(press(...Array(12).fill("Left")).map((at) => at - 4092), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    editor.scrollX = 0;
    assert.deepEqual(press("Right", "Ctrl+Left"), [4103, 4106]);
  });

  await step("a password's dots run from the left", new TextInput("אבג", { password: true }), (_, press) => {
    assert.deepEqual(press("Right", "Right", "Left", "Ctrl+Right"), [1, 2, 1, 3]);
  });
});
