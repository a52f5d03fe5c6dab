import assert from "node:assert/strict";
import { cairo } from "../../ffi/cairo.ts";
import { Path2D } from "../../src/canvas2d/mod.ts";
import { Surface } from "../../src/canvas2d/render/surface.ts";
import { run } from "../support/programs.js";
import { ACTIONS, withFailuresCounted } from "./odd_calls.js";
import { newContext, pixel } from "./support.js";

const LIMIT_SECONDS = 120;

Deno.test("patterns and gradients that are squashed nearly flat leave cairo in no error state", () => {
  withFailuresCounted((seen) => {
    const context = newContext(48, 40);
    ACTIONS.pattern(context, [-1 / 256, -0.5, 0, -0.001, 0, 0], 0);
    context.stroke(new Path2D("M0 0V15.5"));
    ACTIONS.radial(context, [0, 0, 0, 0, 0, 0.5]);
    context.rect(0, 0, 9, 9);
    context.scale(1e-9, 0.5);
    context.fill();
    assert.deepEqual(seen, { checks: 2, failures: 0 });
  });
});

Deno.test("should cairo fail all the same, the next call draws, within the clip", () => {
  const { trace } = Surface.prototype;
  const context = newContext();
  context.clip(new Path2D("M0 0h50v50H0z"));
  Surface.prototype.trace = function () {
    cairo().cairo_restore(this.context);
  };
  try {
    context.fillRect(0, 0, 1, 1);
  } finally {
    Surface.prototype.trace = trace;
  }
  context.fillRect(0, 0, 100, 100);
  assert.deepEqual([pixel(context, 20, 20)[3], pixel(context, 70, 20)[3]], [255, 0]);
});

Deno.test("odd arguments never crash, hang or leave cairo in an error state", async () => {
  // A call that hangs in cairo can be ended only with its process.
  const program = [Deno.execPath(), "run", "--quiet", "-A", `${import.meta.dirname}/odd_calls.js`];
  const { code, stderr } = await run("timeout", [`${LIMIT_SECONDS}`, ...program]);
  assert.equal(code, 0, stderr || `It hung for ${LIMIT_SECONDS} s`);
});
