import assert from "node:assert/strict";
import fc from "fast-check";
import { Button, TextEditor, TextInput } from "../../../mod.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { show } from "./text_support.js";

const marked = ({ text, selection: { caret } }) => `${text.slice(0, caret)}|${text.slice(caret)}`;
const numbered = (count, from = 0) => Array.from({ length: count }, (_, i) => `line ${from + i}\n`).join("");
const inFours = (text) => text.replace(/\D/g, "").replace(/(\d{4})(?=\d)/g, "$1 ");

Deno.test("a change handler that rewrites the text keeps the caret", async (t) => {
  await using ui = await TestApp.start();
  const cases = [
    ["capitals", (text) => text.toUpperCase(), "AB|CD", "xy", "ABXY|CD"],
    ["only digits", (text) => text.replace(/\D/g, ""), "12|34", "a5b", "125|34"],
    ["groups, in the middle", inFours, "1234| 5678", "90", "1234 90|56 78"],
    ["groups, at the end", inFours, "123|", "456", "1234 56|"],
    ["a mask", (text) => "*".repeat(text.length), "*|**", "ab", "***|**"],
    ["a longer letter", (text) => text.replaceAll("s", "SS"), "a|b", "sx", "aSSx|b"],
  ];
  for (const Widget of [TextInput, TextEditor]) {
    for (const [name, rewrite, before, typed, after] of cases) {
      await t.step(`${Widget.name}: ${name}`, async () => {
        const widget = new Widget();
        widget.text = before.replace("|", "");
        widget.buffer?.clearHistory();
        widget.on("change", () => widget.text = rewrite(widget.text));
        using _window = await show(ui, widget);
        widget.select(before.indexOf("|"));
        await ui.type(typed);
        assert.equal(marked(widget), after);
        await ui.press(...[...typed].map(() => "Ctrl+Z"));
        assert.equal(marked(widget), before);
      });
    }
  }
});

Deno.test("the program's updates leave the user's place", async (t) => {
  await using ui = await TestApp.start();

  await t.step("in a focused input, but not in another text or without the focus", async () => {
    const input = new TextInput("12:30:45 and counting");
    using _window = await show(ui, [input, new Button("Next")]);
    input.text = "12:30:46 and counting";
    assert.deepEqual([input.selection.start, input.selection.end], [0, 21]);
    input.select(12, 9);
    input.text = "1:00:00 and counting";
    assert.deepEqual([input.selection.anchor, input.selection.caret], [11, 8]);
    input.text = "something else";
    assert.equal(marked(input), "something else|");
    await ui.press("Home", "Ctrl+Z", "Tab");
    assert.equal(input.text, "something else");
    input.text = "something else again";
    assert.equal(marked(input), "something else again|");
  });

  for (const wrap of [false, true]) {
    await t.step(`in an editor, wrap ${wrap}`, async () => {
      const editor = new TextEditor({ text: numbered(300), wrap });
      using _window = await show(ui, editor);
      const start = editor.text.indexOf("line 150");
      editor.select(start, start + 8);
      const place = editor.caretBounds();
      const updates = [
        (text) => `${text}one more\n`,
        (text) => `a heading\n${text}`,
        (text) => text.toUpperCase(),
        (text) => `${text.split("\n").slice(20).join("\n")}AND THE LAST\n`,
      ];
      for (const update of updates) {
        editor.text = update(editor.text);
        await ui.idle();
        assert.equal(editor.selectedText.toLowerCase(), "line 150", `${update}`);
        assert.deepEqual(editor.caretBounds(), place, `${update}`);
      }
      editor.text = "Quite another document.\n".repeat(300);
      await ui.idle();
      assert.deepEqual([editor.selection.caret, editor.scrollY], [0, 0]);
    });
  }

  await t.step("any text can follow any other, and be undone", () => {
    const pieces = fc.constantFrom("a", "B", " ", "\r", "\n", "😀", "😁", "\ud83d");
    const texts = fc.array(pieces, { maxLength: 8 }).map((list) => list.join(""));
    fc.assert(
      fc.property(texts, texts, fc.nat(), (before, after, place) => {
        using editor = new TextEditor({ text: before });
        editor.select(place % (before.length + 1));
        editor.text = after;
        assert.equal(editor.text, after);
        assert.ok(editor.selection.end <= after.length);
        editor.buffer.undo();
        assert.equal(editor.text, before);
      }),
      { seed: 14, numRuns: 500 },
    );
  });
});

Deno.test("an editor as a log", async (t) => {
  await using ui = await TestApp.start();
  const log = new TextEditor({ readOnly: true });
  const window = await show(ui, log, { width: 300, height: 200 });
  const showsEnd = () => log.scrollY > 0 && log.scrollY + log.viewport.height === log.contentSize.height;

  await t.step("follows its end until the user scrolls away", async () => {
    for (let i = 0; i < 100; i++) log.append(`line ${i}\n`);
    await ui.idle();
    assert.ok(showsEnd());
    window.resize(300, 120);
    await ui.waitFor(() => log.bounds.height <= 120);
    assert.ok(showsEnd());
    await ui.wheel(log, -3);
    const { scrollY } = log;
    log.select(5, 9, { reveal: false });
    log.append("more\n");
    await ui.idle();
    assert.deepEqual([log.scrollY, log.selection.anchor, log.selection.caret], [scrollY, 5, 9]);
    assert.equal(log.buffer.canUndo, false);
  });

  await t.step("keeps colours on their lines as old ones are dropped", async () => {
    log.fontSize = 16;
    log.append("\n█ red\n", { color: 0xff0000, maxLines: 3 });
    log.append("█ fine\n", { color: "success", maxLines: 3 });
    log.append("█ plain\n", { maxLines: 3 });
    assert.equal(log.text, "█ red\n█ fine\n█ plain\n");
    log.scrollY = 0;
    for (const theme of ["light", "dark"]) {
      ui.app.theme = theme;
      const image = await ui.screenshot(log);
      const colors = [0, 6, 13].map((index) => {
        const { x, y, height } = ui.accessibleInfo(log).text.boundsAt(index);
        return image.getPixel(x + 4, y + Math.floor(height / 2));
      });
      assert.deepEqual(colors, [0xff0000, log.style.colors.success, log.style.colors.text]);
    }
  });

  await t.step("refuses bad values", () => {
    assert.throws(() => log.append(5), /Cannot append 5: it must be a string/);
    assert.throws(() => log.append("x", { color: "red" }), TypeError);
    assert.throws(() => log.append("x", { maxLines: 0 }), RangeError);
    assert.throws(() => log.tabWidth = "4", /Cannot set the tab width to "4": it must be an integer from 1 to 32/);
    assert.equal(log.buffer.lineCount, 4);
  });
});
