import assert from "node:assert/strict";
import { Button, NumberInput } from "../../../mod.ts";
import { parseNumber } from "../../../src/controls/text/number_text.ts";
import { TestApp } from "../../../src/testing/mod.ts";
import { collect, show } from "./text_support.js";

Deno.test("numbers are read as people type them", () => {
  const numbers = [
    [" 2,5 ", 2.5],
    ["-.5", -0.5],
    ["\u22123", -3],
    ["+7.", 7],
    ["1,234", 1.234],
    ["1 234,5", 1234.5],
    ["1\u00a0234", 1234],
    ["1,234.5", 1234.5],
    ["1.234.567,8", 1234567.8],
    ["1e3", 1000],
    ["１２", 12],
    ["١٢٫٥", 12.5],
  ];
  for (const [text, value] of numbers) assert.equal(parseNumber(text), value, text);
  for (const text of ["", " ", "-", ".", "abc", "12abc", "1 2", "1.2.3", "0x10", "Infinity", "1e999", "--1"]) {
    assert.equal(parseNumber(text), undefined, text);
  }
});

Deno.test("NumberInput", async (t) => {
  await using ui = await TestApp.start({ windowManager: true });

  /** Runs a step with a focused field, its changes, and the values that the default button found. */
  const step = (name, options, run) =>
    t.step(name, async () => {
      const input = new NumberInput(options);
      const accepted = [];
      const accept = () => accepted.push(input.value);
      const commands = { save: { run: accept, hotkey: "Ctrl+S" } };
      using _window = await show(ui, [input, new Button("OK", { default: true, command: accept })], { commands });
      await run(input, collect(input, "change"), accepted);
    });
  const arrow = ({ bounds: { width, height } }, up) => ({ x: width - 12, y: up ? 7 : height - 7 });

  await step(
    "steps by keys without dust, within its range",
    { value: 0.1, step: 0.1, min: -1, max: 1 },
    async (input, changes) => {
      await ui.press("Up", "Up");
      assert.deepEqual([input.value, input.text], [0.3, "0.3"]);
      await ui.press("Down", "Down", "Down", "PageUp", "Up", "PageDown", "PageDown", "PageDown");
      assert.deepEqual(changes, [0.2, 0.3, 0.2, 0.1, 0, 1, 0, -1]);
      assert.equal(ui.find("spinbutton"), input);
    },
  );

  await step(
    "takes typed text on Enter, a hotkey or leaving",
    { value: 5, max: 50 },
    async (input, changes, accepted) => {
      await ui.type(" 12,5 ");
      assert.deepEqual([input.value, changes], [5, []]);
      await ui.press("Enter", "Ctrl+A", "7", "Ctrl+S");
      assert.deepEqual(accepted, [12.5, 7]);
      await ui.press("9", "Tab");
      assert.deepEqual([input.text, changes], ["50", [12.5, 7, 50]]);
    },
  );

  await step(
    "puts the last value back for text that is no number, and for Escape",
    { value: 5 },
    async (input, changes) => {
      await ui.press("x", "Enter");
      assert.equal(input.text, "5");
      await ui.press("Ctrl+A", "Backspace", "Enter", "9", "Escape");
      assert.deepEqual([input.text, changes], ["5", []]);
      await ui.press("Ctrl+A", "2", "0", "Up");
      assert.deepEqual(changes, [21]);
    },
  );

  await step("leaves what is being typed when the program sets it", {}, async (input, changes) => {
    await ui.type("4");
    input.value = 0.1 + 0.2;
    input.max = 100;
    await ui.type("2");
    assert.deepEqual([input.value, input.text], [0.3, "42"]);
    await ui.press("Enter");
    input.max = 10;
    assert.deepEqual([input.value, input.text, changes], [10, "10", [42]]);
  });

  await step("steps by its arrows, and repeats while one is held", {}, async (input) => {
    await ui.click(input, { at: arrow(input, false) });
    assert.ok(input.value < 0);
    await ui.hover(input, { at: arrow(input, true) });
    ui.robot.buttonDown();
    await ui.waitFor(() => input.value >= 4);
    ui.robot.buttonUp();
    await ui.idle();
    const { value } = input;
    // Timers run in the order of their times, so a repeat would come before this one.
    await new Promise((resolve) => input.window.after(120, resolve));
    assert.equal(input.value, value);
  });

  await step("follows the wheel only while it has the focus", {}, async (input) => {
    await ui.wheel(input, -2);
    await ui.press("Tab");
    await ui.wheel(input, -2);
    assert.equal(input.value, 2);
  });

  await step("can be read and worked by a screen reader", { min: 1, max: 9, step: 2 }, async (input, changes) => {
    await ui.press("Tab");
    const { value, actions, text } = ui.accessibleInfo(input);
    assert.deepEqual([value.current, value.min, value.max, value.step, text.read(0, 9)], [1, 1, 9, 2, "1"]);
    actions.increment();
    value.set(100);
    text.replace(0, 1, "4");
    assert.deepEqual(changes, [3, 9, 4]);
  });

  await step("does not change while it is read-only", { value: 1, readOnly: true }, async (input) => {
    await ui.press("Up", "5", "Enter");
    await ui.click(input, { at: arrow(input, true) });
    assert.equal(input.text, "1");
  });

  await step(
    "survives being disposed by its own handler, and refuses bad values",
    { min: 0, max: 5 },
    async (input) => {
      assert.throws(() => input.value = "3", /value to "3": it must be a finite number/);
      assert.throws(() => input.value = NaN, RangeError);
      assert.throws(() => input.min = 6, RangeError);
      assert.throws(() => input.step = 0, RangeError);
      assert.throws(() => new NumberInput({ min: 2, max: 1 }), RangeError);
      const at = arrow(input, true);
      input.on("change", () => input.dispose());
      await ui.click(input, { at });
      assert.throws(() => input.value = 1, /disposed/);
    },
  );
});
