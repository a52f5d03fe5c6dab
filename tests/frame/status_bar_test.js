import assert from "node:assert/strict";
import fc from "fast-check";
import { layOutStatus } from "../../src/frame/status_bar.ts";
import { testSteps } from "../menu/support.js";
import { open } from "./support.js";

const spans = (text, stops) => layOutStatus(text, stops, 1000, 10).map(({ text, x, width }) => [text, x, x + width]);

Deno.test("status columns follow their stops", () => {
  assert.deepEqual(spans("a\tb\tc", 16), [["a", 0, 160], ["b", 160, 320], ["c", 320, 1000]]);
  const stops = [{ at: 20, break: true }, { at: 30, align: "center" }, { at: 10, fromRight: true }];
  assert.deepEqual(spans("a\tb\tc\td", stops), [["a", 0, 200], ["b", 300, 900], ["c  d", 900, 1000]]);
  assert.deepEqual(spans("a", [{ at: 0 }, { at: 10 }]), [["a", 0, 1000]]);
  assert.equal(spans("\t".repeat(100_000), 16).length, 7);
});

Deno.test("status columns never overlap or leave the bar", () => {
  const stop = fc.record({
    at: fc.nat(60),
    fromRight: fc.boolean(),
    break: fc.boolean(),
    align: fc.constantFrom("start", "center", "end"),
  });
  const stops = fc.oneof(fc.array(stop, { maxLength: 8 }), fc.integer({ min: 1, max: 30 }));
  fc.assert(
    fc.property(stops, fc.nat(10), fc.nat(800), fc.constantFrom(6, 7.3, 15), (stops, tabs, room, unit) => {
      const columns = layOutStatus("x" + "\tx".repeat(tabs), stops, room, unit);
      let end = 0;
      for (const { x, width } of columns.filter(({ width }) => width !== 0).sort((a, b) => a.x - b.x)) {
        assert.ok(x >= end && width > 0);
        end = x + width;
      }
      assert.ok(end <= room);
    }),
    { seed: 4, numRuns: 2000 },
  );
});

testSteps("the status bar", {
  async "justifies its text, and cuts it with an ellipsis"(ui) {
    const frame = await open(ui, "", { status: "" });
    const picture = (status, statusStops) => {
      Object.assign(frame, { status }, statusStops && { statusStops });
      return ui.screenshot(ui.find("status"));
    };
    for (const [align, expected] of [["start", 20], ["center", 300], ["end", 580]]) {
      const image = await picture("HH", [{ at: 0, align }]);
      const inked = Array.from({ length: image.width }, (_, x) => x)
        .filter((x) => image.getPixel(x, image.height >> 1) !== frame.style.colors.background);
      assert.ok(inked.length > 0 && inked.every((x) => Math.abs(x - expected) < 20), align);
    }
    const long = "H".repeat(80);
    const cut = (await picture(`${long}\tend`, 16)).data.join();
    // Each of these fits, so what it shows does not depend on how text is cut.
    const matches = [];
    for (let count = 1; count < 16; count++) {
      const text = `${long.slice(0, count)}…`;
      if (frame.style.font.measure(text) > 15 * frame.style.font.averageWidth) break;
      if ((await picture(`${text}\tend`)).data.join() === cut) matches.push(count);
    }
    assert.equal(matches.length, 1);
    assert.ok(matches[0] > 3, `${matches} letters and an ellipsis fit`);
  },

  async "shows a column that is cut as a tooltip"(ui) {
    const long = "A long message ".repeat(4);
    await open(ui, "", { status: `${long}\tend` });
    const bar = ui.find("status");
    await ui.hover(bar, { at: { x: 40, y: 10 } });
    await ui.waitFor(() => ui.findAll("tooltip", long).length === 1);
    await ui.hover(bar, { at: { x: 400, y: 10 } });
    assert.deepEqual([bar.tooltip, ui.findAll("tooltip").length], [undefined, 0]);
  },

  async "repaints a changed column as a whole repaint would"(ui) {
    const frame = await open(ui, "", { status: "Ready\tLine 1000\tUTF-8" });
    for (frame.status of ["Ready\tLine 9\tUTF-8", "A text that runs over the stops", "\t\tx"]) {
      const partial = await ui.screenshot(frame);
      frame.invalidate();
      assert.deepEqual((await ui.screenshot(frame)).data, partial.data);
    }
  },
}, { managers: [false] });
