import assert from "node:assert/strict";
import { VirtualDisplay } from "../../src/testing/virtual_display.ts";
import { KINDS, makeCases } from "./cases.js";
import { drawOurs, openOracle } from "./oracle.js";

const CASES = 400;
const SEED = 2026;

/** For inexact kinds: the most inked pixels that may differ, and the fewest identical shapes, in %. */
const BOUNDS = {
  "wide lines": [0.3, 97],
  "wide dashed lines": [0.3, 95],
  "long wide lines": [0.3, 97],
  "pie slices": [1, 99],
  "chords": [1, 98],
  "thin ellipses": [1, 97],
  "thin arcs": [1, 93],
  "thin dashed arcs": [3, 87],
  "wide ellipses": [1, 99],
  "wide arcs": [1, 87],
  "wide dashed arcs": [3, 74],
};

Deno.test("an Image gets the pixels that the X server draws", async (t) => {
  await using display = await VirtualDisplay.start({ width: 64, height: 64 });
  const oracle = openOracle(display.name);
  const report = [];
  for (const kind of Object.keys(KINDS)) {
    await t.step(kind, async () => {
      const cases = makeCases(kind, CASES, SEED);
      const drawn = await oracle.draw(cases);
      let inked = 0;
      let differing = 0;
      let identical = 0;
      let example;
      cases.forEach((each, index) => {
        const before = each.image.data;
        const ours = drawOurs(each).data;
        const theirs = drawn[index].pixels;
        const earlier = differing;
        for (let i = 0; i < ours.length; i++) {
          if (theirs[i] !== before[i]) inked++;
          if (theirs[i] !== ours[i]) differing++;
        }
        if (differing === earlier) identical++;
        else example ??= Deno.inspect([each.calls, each.values]);
      });
      const same = 100 * identical / CASES;
      const wrong = 100 * differing / inked;
      const line = `${kind.padEnd(22)}${same.toFixed(1).padStart(6)}% identical, ${wrong.toFixed(3)}% of ink differs`;
      report.push(line);
      const [mostWrong, leastSame] = BOUNDS[kind] ?? [0, 100];
      assert.ok(inked > CASES, `the server drew only ${inked} pixels`);
      assert.ok(wrong <= mostWrong && same >= leastSame, `${line}; for example ${example}`);
    });
  }
  console.log(report.join("\n"));
});
