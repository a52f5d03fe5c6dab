import assert from "node:assert/strict";
import fc from "fast-check";
import { App, FrameWindow, TextBuffer, TextEditor, WidgetWindow } from "../../../mod.ts";
import { ROUTER } from "../../../src/app/message_target.ts";
import { TestApp, VirtualDisplay, waitFor } from "../../../src/testing/mod.ts";
import { roundTrips, traced } from "../../support/xtrace.js";

const numbered = (count) => Array.from({ length: count }, (_, i) => `line ${i}`).join("\n");
const caretOf = (editor) => editor.caretBounds();
const matching = (pattern, color) => ({ text }) =>
  [...text.matchAll(pattern)].map(({ index, 0: found }) => ({ start: index, end: index + found.length, color }));

/** Gives a function that runs a step with a focused editor. */
function stepper(t, ui) {
  return (name, options, run) =>
    t.step(name, async () => {
      const editor = new TextEditor(options);
      using host = new WidgetWindow(ui.app, { content: editor, width: 400, height: 200 });
      await ui.waitFor(() => host.focused);
      await run(editor, host);
    });
}

/** A point just inside the character at an offset. */
function pointAt(editor, offset) {
  const { anchor, caret } = editor.selection;
  editor.select(offset);
  const { x, y } = caretOf(editor);
  editor.select(anchor, caret, { reveal: false });
  return { x: x + 1, y: y + 5 };
}

Deno.test("TextEditor by keyboard", async (t) => {
  await using ui = await TestApp.start();
  const step = stepper(t, ui);

  await step("keeps CRLF whole, and uses it for Enter and Paste", { text: "a\r\nb" }, async (editor) => {
    await ui.app.clipboard.writeText("1\n2\r3");
    await ui.press("Right", "Right", "Enter", "Ctrl+V");
    assert.equal(editor.text, "a\r\n\r\n1\r\n2\r\n3b");
    await ui.press("Home", "Backspace");
    assert.equal(editor.text, "a\r\n\r\n1\r\n23b");
    assert.deepEqual(editor.caretPosition, { line: 3, column: 1 });
  });

  await step(
    "keeps the column through short lines and pages",
    { text: "long line\nx\n" + numbered(99) },
    async (editor) => {
      editor.goTo(0, 5);
      await ui.press("Down");
      assert.deepEqual(editor.caretPosition, { line: 1, column: 1 });
      await ui.press("Down");
      const before = caretOf(editor);
      await ui.press("PageDown", "PageDown");
      assert.ok(editor.caretPosition.line > 15);
      assert.deepEqual(caretOf(editor), before);
      await ui.press("PageUp", "PageUp");
      assert.deepEqual([editor.caretPosition, editor.scrollY], [{ line: 2, column: 5 }, 0]);
    },
  );

  await step("overwrites, but not a line end", { text: "a😀\nz" }, async (editor) => {
    await ui.press("Insert");
    await ui.type("123");
    assert.deepEqual([editor.text, editor.overwrite], ["123\nz", true]);
  });

  await step("overwrites nothing with a combining mark", { text: "abc" }, (editor, window) => {
    editor.overwrite = true;
    for (const text of "ש\u05b8") window.send({ type: "WB_CHAR", key: text, text });
    assert.equal(editor.text, "ש\u05b8bc");
  });

  await step("indents and outdents lines in one step", { text: "a\n\n  b\nc" }, async (editor) => {
    await ui.press("Shift+Down", "Shift+Down", "Shift+Down", "Tab");
    assert.deepEqual([editor.text, editor.selectedText], ["\ta\n\n\t  b\nc", "\ta\n\n\t  b\n"]);
    await ui.press("Shift+Tab", "Shift+Tab");
    assert.equal(editor.text, "a\n\nb\nc");
    await ui.press("Ctrl+Z");
    assert.equal(editor.text, "a\n\n  b\nc");
    editor.insertSpaces = true;
    await ui.press("Ctrl+End", "Tab");
    assert.equal(editor.text, "a\n\n  b\nc   ");
  });

  await step("moves by grapheme, the way that the arrow points", { text: "e\u0301👨‍👩‍👧日\nשלום" }, async (editor) => {
    const places = [];
    for (let i = 0; i < 6; i++) {
      await ui.press("Right");
      places.push([editor.selection.caret, caretOf(editor).x]);
    }
    assert.deepEqual(places.map(([offset]) => offset), [2, 10, 11, 16, 15, 14]);
    const xs = places.map(([, x]) => x);
    assert.ok(xs[0] < xs[1] && xs[1] < xs[2] && xs[3] < xs[4] && xs[4] < xs[5], String(xs));
  });

  await step("wraps between words, and moves by row", { text: "abcdefgh ".repeat(400), wrap: true }, async (editor) => {
    await ui.press("Down");
    const { line, column } = editor.caretPosition;
    assert.deepEqual([line, column % 9, column > 0], [0, 0, true]);
    await ui.wheel(editor, 1);
    await ui.click(editor, { at: { x: 1, y: 8 } });
    assert.equal(editor.selection.caret, 3 * column);
    editor.scrollY = Infinity;
    await ui.click(editor, { at: { x: 380, y: 195 } });
    assert.equal(editor.selection.caret, 3600);
  });

  await step("random keys do to it what they do to a string", {}, async (editor) => {
    const pool = [..."ab", "Enter", "Backspace", "Delete", "Left", "Right", "Home", "End", "Up", "Down"];
    const keys = fc.constantFrom(...pool, ...pool.slice(5).map((key) => `Shift+${key}`), "a", "b", "Ctrl+X", "Ctrl+V");
    const initial = editor.text = "first line\nsecond\n\nthe last line";
    let text = initial, anchor = 0, caret = 0, goal, copied = "seed";
    await ui.app.clipboard.writeText(copied);
    const lineStart = (at) => text.slice(0, at).lastIndexOf("\n") + 1;
    const lineEnd = (at) => (text + "\n").indexOf("\n", at);
    for (const batch of fc.sample(fc.array(keys, { minLength: 20, maxLength: 20 }), { seed: 8, numRuns: 40 })) {
      for (const hotkey of batch) {
        const key = hotkey.replace("Shift+", ""), shift = key !== hotkey;
        const start = Math.min(anchor, caret), end = Math.max(anchor, caret), column = goal ?? caret - lineStart(caret);
        const put = (from, to, inserted) => {
          if (from === to && inserted === "") return;
          text = text.slice(0, from) + inserted + text.slice(to);
          anchor = caret = from + inserted.length;
          goal = undefined;
        };
        const move = (to, keeps) => {
          caret = Math.max(0, Math.min(text.length, to));
          if (!shift) anchor = caret;
          goal = keeps;
        };
        const onLine = (at) => at < 0 || at > text.length ? at : Math.min(lineStart(at) + column, lineEnd(at));
        if (key === "Left") move(start < end && !shift ? start : caret - 1);
        else if (key === "Right") move(start < end && !shift ? end : caret + 1);
        else if (key === "Home") move(lineStart(caret));
        else if (key === "End") move(lineEnd(caret));
        else if (key === "Up") move(onLine(lineStart(caret) - 1), column);
        else if (key === "Down") move(onLine(lineEnd(caret) + 1), column);
        else if (key === "Backspace") put(start < end ? start : Math.max(0, caret - 1), end, "");
        else if (key === "Delete") put(start, start < end ? end : Math.min(text.length, caret + 1), "");
        else if (key === "Ctrl+V") put(start, end, copied);
        else if (key !== "Ctrl+X") put(start, end, key === "Enter" ? "\n" : key);
        else if (start < end) {
          copied = text.slice(start, end);
          put(start, end, "");
        }
      }
      ui.robot.press(...batch);
      await ui.idle();
      assert.deepEqual(
        [editor.text, editor.selection.anchor, editor.selection.caret],
        [text, anchor, caret],
        `${batch}`,
      );
    }
  });
});

Deno.test("TextEditor by pointer, and with other programs", async (t) => {
  await using ui = await TestApp.start();
  const step = stepper(t, ui);
  const xclip = (...args) => ["-display", ui.display.name, ...args];
  const pasted = async (selection) =>
    new TextDecoder().decode(
      (await new Deno.Command("xclip", { args: xclip("-o", "-selection", selection) }).output()).stdout,
    );
  const offer = async (text) => {
    const args = xclip("-quiet", "-selection", "clipboard");
    const child = new Deno.Command("xclip", { args, stdin: "piped", stdout: "null", stderr: "null" }).spawn();
    await new Response(text).body.pipeTo(child.stdin);
    await ui.waitFor(async () => await ui.app.clipboard.readText() === text);
    return child;
  };

  await step("selects words, lines and ranges, as PRIMARY too", { text: "one two three\nfour\n" }, async (editor) => {
    const lastLetter = pointAt(editor, 7);
    await ui.click(editor, { at: { ...lastLetter, x: lastLetter.x - 3 }, count: 2 });
    assert.equal(editor.selectedText, "two");
    await ui.click(editor, { at: pointAt(editor, 16), modifiers: ["Shift"] });
    assert.equal(editor.selectedText, "two three\nfo");
    await ui.click(editor, { at: pointAt(editor, 5), count: 3 });
    assert.equal(editor.selectedText, "one two three\n");
    await ui.drag(editor, editor, { from: pointAt(editor, 13), to: pointAt(editor, 8) });
    await ui.waitFor(async () => await pasted("primary") === "three");
    await ui.click(editor, { at: pointAt(editor, 14), button: "middle" });
    assert.equal(editor.text, "one two three\nthreefour\n");
  });

  await step("splits no character when the text changes in a drag", { text: "ab😀cd" }, async (editor) => {
    const to = pointAt(editor, 6);
    await ui.hover(editor, { at: pointAt(editor, 2) });
    ui.robot.buttonDown();
    await ui.press("Backspace");
    await ui.hover(editor, { at: to });
    ui.robot.buttonUp();
    await ui.type("x");
    assert.equal(editor.text, "ax");
  });

  await step("scrolls while a drag rests below it", { text: numbered(60) }, async (editor) => {
    await ui.hover(editor, { at: pointAt(editor, 0) });
    ui.robot.buttonDown();
    await ui.hover(editor, { at: { x: 50, y: 300 } });
    await ui.waitFor(() => editor.selectedText === editor.text);
    ui.robot.buttonUp();
    await ui.idle();
    assert.ok(editor.scrollY > 0);
  });

  const prose = { text: ("word ".repeat(40) + "\n\n").repeat(500), wrap: true };
  await step("follows the knob through wrapped text to both ends", prose, async (editor) => {
    const bar = ui.find("scrollbar", "vertical");
    const topAfterDrag = async (from, to) => {
      await ui.drag(bar, bar, { from: { x: 6, y: from }, to: { x: 6, y: to } });
      await ui.click(editor, { at: { x: 1, y: 5 } });
      return editor.selection.caret / editor.buffer.length;
    };
    assert.ok(Math.abs(await topAfterDrag(16, 98) - 0.5) < 0.05);
    assert.ok(await topAfterDrag(98, 260) > 0.99);
    assert.equal(await topAfterDrag(180, 0), 0);
  });

  await step("keeps a paste in order with the keys after it", {}, async (editor) => {
    await using _owner = await offer("pasted");
    ui.robot.press("a", "Ctrl+V", "b", "Ctrl+A", "Ctrl+X", "c");
    await ui.waitFor(() => editor.text === "c");
    assert.equal(await pasted("clipboard"), "apastedb");
  });

  await step("cuts nothing if the text changes before the clipboard has it", { text: "one two" }, async (editor) => {
    editor.select(0, 3);
    editor.findCommand("cut").run();
    editor.buffer.replace(0, 0, "new ");
    await ui.waitFor(async () => await pasted("clipboard") === "one");
    assert.equal(editor.text, "new one two");
  });

  await step("reports a paste that fails, and changes nothing", { text: "kept" }, async (editor) => {
    await using owner = await offer("never");
    const failure = Promise.withResolvers();
    using _listener = ui.app.on("error", failure.resolve);
    owner.kill("SIGSTOP");
    ui.robot.press("Ctrl+A", "Ctrl+V");
    const error = await failure.promise.finally(() => owner.kill("SIGKILL"));
    assert.deepEqual([error.code, await ui.takeErrors(), editor.text], ["timeout", [error], "kept"]);
  });

  await t.step("serves a standard Edit menu", async () => {
    const editor = new TextEditor({ text: "abc" });
    const items = ["undo", "delete", "selectAll"].map((command) => ({ label: command, command }));
    using _frame = new FrameWindow(ui.app, { content: editor, menu: [{ label: "Edit", items }] });
    await ui.pickMenu("Edit");
    assert.deepEqual(items.map(({ label }) => ui.find("menuitem", label).enabled), [false, false, true]);
    await ui.pickMenu("selectAll");
    await ui.pickMenu("Edit", "delete");
    assert.equal(editor.text, "");
    await ui.pickMenu("Edit", "undo");
    assert.equal(editor.selectedText, "abc");
  });
});

Deno.test("TextEditor's view", async (t) => {
  await using ui = await TestApp.start();
  const step = stepper(t, ui);

  for (const wrap of [false, true]) {
    const text = "if a\tb if\n日本語 😀 e\u0301 \udcff\nשלום if עולם\n" + "wide 日本 if ".repeat(900) + "\n" +
      "some words if ".repeat(8) + "\n" + numbered(8);
    const options = {
      text,
      wrap,
      lineNumbers: true,
      highlight: matching(/\bif\b/g, 0xff0000),
      marks: matching(/f+ /g, 0xffff00),
    };
    await step(`paints after each key what it would paint afresh, wrap ${wrap}`, options, async (editor, window) => {
      // With another window focused the caret is steady, and keys can still be sent as messages.
      using other = new WidgetWindow(ui.app, { x: 600, y: 0, width: 50, height: 50 });
      await ui.waitFor(() => other.focused);
      const moves = ["Left", "Right", "Right", "Up", "Down", "Down", "Home", "End", "PageUp", "PageDown"];
      const keys = fc.oneof(
        fc.constantFrom(..."iiff W", "Enter", "Tab", "Backspace", "Delete", "Insert").map((key) => ({ key })),
        fc.record({ key: fc.constantFrom(...moves), shift: fc.boolean() }),
        fc.constantFrom({ key: "Right", shift: true }, { key: "Left", shift: true }, { key: "Z", ctrl: true }),
      );
      for (const [i, stroke] of fc.sample(keys, { seed: 9, numRuns: 250 }).entries()) {
        window.send({ type: "WB_CHAR", ...stroke, text: stroke.key.length === 1 && !stroke.ctrl ? stroke.key : "" });
        await ui.app.sync();
        const shown = window.canvas.readImage().data;
        assert.ok(caretOf(editor) || stroke.key === "Insert", `the caret is out of view after key ${i}`);
        editor.tabWidth = 4;
        await ui.app.sync();
        const fresh = window.canvas.readImage().data;
        assert.ok(shown.every((pixel, at) => pixel === fresh[at]), `key ${i}: ${JSON.stringify(stroke)}`);
      }
      assert.notEqual(editor.text, text);
    });

    let asked = 0;
    const huge = { text: "word 日本語 ".repeat(500_000), wrap, highlight: ({ text }) => void (asked += text.length) };
    await step(`looks only at what shows of a huge line, wrap ${wrap}`, huge, async (editor) => {
      await ui.press("End", "End", "x");
      assert.deepEqual(editor.caretPosition, { line: 0, column: 4_500_001 });
      editor.goTo(0, 2_000_000);
      const { x, y } = caretOf(editor);
      await ui.press("Right");
      await ui.click(editor, { at: { x, y: y + 5 } });
      assert.equal(editor.selection.caret, 2_000_000);
      assert.ok(asked > 0 && asked < 100_000, `${asked} units were coloured`);
    });
  }

  await step(
    "keeps the caret in view in a long right-to-left line",
    { text: "שלום עולם ".repeat(900) },
    async (editor) => {
      for (const key of ["End", "Left", "Ctrl+Left", "Home", "Right"]) {
        await ui.press(key);
        assert.ok(caretOf(editor), key);
      }
    },
  );

  await step("shows a selected line break, at the end that its line runs to", { text: "a\nא\nb" }, async (editor) => {
    const ends = [1, 3].map((offset) => pointAt(editor, offset));
    editor.selectAll();
    const image = await ui.screenshot(editor);
    const colors = [image.getPixel(ends[0].x + 3, ends[0].y), image.getPixel(ends[1].x - 5, ends[1].y)];
    assert.deepEqual(colors, [editor.style.colors.selection, editor.style.colors.selection]);
  });

  await step("repaints only the end of the line for a key", { text: numbered(50) }, async (editor, window) => {
    editor.goTo(3, 6);
    await ui.idle();
    const damage = [], caret = caretOf(editor);
    window.on("paint", (event) => damage.push(event.damage));
    await ui.idle();
    damage.length = 0;
    await ui.type("x");
    assert.ok(damage.length > 0 && damage.every(({ width, height }) => width < 40 && height === caret.height));
  });

  const shared = new TextBuffer(numbered(200)), seen = [];
  let watched;
  shared.on("change", () => seen.push(watched.caretPosition.line));
  await step("follows edits made from outside", { buffer: shared }, async (editor) => {
    (watched = editor).goTo(100, 2);
    const before = caretOf(editor);
    shared.replace(0, 0, "new\nlines\n");
    assert.deepEqual(caretOf(editor), before);
    shared.replace(0, shared.length, "");
    await ui.type("x");
    assert.deepEqual([seen, editor.text, editor.scrollY], [[102, 0, 0], "x", 0]);
  });

  await step("sets all of a text that is loading", {}, async (editor) => {
    const buffer = editor.buffer = TextBuffer.fromBytes(new Uint8Array(300_000).fill(97));
    assert.ok(buffer.loading);
    editor.text = "new";
    await buffer.loaded;
    assert.equal(buffer.length, 3);
  });

  await step("can be typed in while it loads", {}, async (editor) => {
    const buffer = editor.buffer = TextBuffer.fromBytes(new TextEncoder().encode("a line\n".repeat(2_000_000)));
    assert.ok(buffer.loading);
    await ui.type("x");
    await buffer.loaded;
    await ui.idle();
    assert.deepEqual([editor.selection.caret, editor.scrollY], [1, 0]);
    assert.equal(editor.contentSize.height, 2_000_001 * caretOf(editor).height);
  });

  await step(
    "asks its hooks again when told to, and reports a broken one once",
    { text: "a\nb\nc" },
    async (editor) => {
      const lines = [];
      editor.marks = ({ index, offset }) => (lines.push([index, offset]), [{ start: 0, end: 1, color: 0x00ff00 }]);
      const { x, y } = caretOf(editor);
      assert.equal((await ui.screenshot(editor)).getPixel(x + 4, y), 0x00ff00);
      editor.refreshHighlight(2);
      await ui.idle();
      assert.deepEqual(lines, [[0, 0], [1, 2], [2, 4], [2, 4]]);
      editor.highlight = () => [{ start: 0, end: 1, color: "no colour" }];
      ui.robot.type("xy");
      assert.equal((await ui.takeErrors()).length, 1);
      assert.equal(editor.text, "xya\nb\nc");
    },
  );

  await step("blinks until it has been idle for ten seconds", {}, async (editor, window) => {
    let tick;
    window.handle("WB_TIMER", (message) => void (tick = message));
    const { x, y } = caretOf(editor), lit = async () => (await ui.screenshot(editor)).getPixel(x, y + 4) !== 0xffffff;
    await ui.waitFor(async () => !await lit());
    assert.ok(window[ROUTER].knows(tick));
    const now = performance.now.bind(performance);
    performance.now = () => now() + 10_000;
    await ui.waitFor(() => !window[ROUTER].knows(tick), { timeout: 15_000 }).finally(() => delete performance.now);
    assert.ok(await lit());
  });

  await step("survives being disposed by its own handler, and refuses bad values", {}, async (editor) => {
    assert.throws(() => editor.tabWidth = 0, RangeError);
    assert.throws(() => editor.fontSize = -1, RangeError);
    assert.throws(() => editor.buffer = "text", TypeError);
    assert.throws(() => editor.goTo(-1), RangeError);
    editor.on("change", () => editor.dispose());
    await ui.type("ab");
    assert.equal(editor.text, "a");
    assert.throws(() => editor.insert("x"), TypeError);
  });
});

Deno.test("typing, selecting and paging make no round trip", async () => {
  await using cleanup = new AsyncDisposableStack();
  const folder = cleanup.adopt(await Deno.makeTempDir(), (path) => Deno.remove(path, { recursive: true }));
  const display = cleanup.use(await VirtualDisplay.start());
  const trace = cleanup.use(await traced(display.name, folder));
  const app = cleanup.use(await App.open({ display: trace.display }));
  const editor = new TextEditor({ text: numbered(500) }), host = new WidgetWindow(app, { content: editor });
  await waitFor(() => host.focused);
  const tripsFor = async (...keys) => {
    const before = roundTrips(trace.read());
    for (const key of keys) {
      const was = JSON.stringify(editor.selection);
      display.robot.press(key);
      await waitFor(() => JSON.stringify(editor.selection) !== was);
    }
    await app.sync();
    return roundTrips(trace.read()) - before;
  };
  // The first key reads the keymap, and the first selection claims PRIMARY.
  await tripsFor("a", "Shift+Right");
  await app.primarySelection.readText();
  const barrier = await tripsFor();
  assert.equal(
    await tripsFor("b", "Enter", "Shift+Right", "Shift+Down", "PageDown", "Shift+Right", "Backspace"),
    barrier,
  );
});

Deno.test("TextEditor waits for the real end of a text that is loading", async (t) => {
  await using ui = await TestApp.start();
  for (const key of ["Ctrl+End", "End", "Ctrl+A"]) {
    let pressed = false, blocks = 0;
    const buffer = TextBuffer.fromBytes(function* () {
      // The load goes on until the key has been seen.
      for (; !pressed || blocks < 200; blocks++) {
        yield new Uint8Array(8192).fill(97);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }());
    await stepper(t, ui)(key, { buffer }, async (editor) => {
      const onKey = editor.onKey;
      editor.onKey = (event) => {
        pressed ||= event.hotkey === key;
        return onKey.call(editor, event);
      };
      await ui.press(key, "x");
      await ui.waitFor(() => buffer.modified && !buffer.loading);
      assert.equal(buffer.slice().indexOf("x"), key === "Ctrl+A" ? 0 : blocks * 8192);
      assert.equal(buffer.length, key === "Ctrl+A" ? 1 : blocks * 8192 + 1);
    });
  }
});
