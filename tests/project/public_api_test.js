import assert from "node:assert/strict";
import { currentApi, SNAPSHOT } from "./public_api.js";

Deno.test("the public API keeps all that the snapshot promises, and promises nothing by accident", async () => {
  const stored = new Set((await Deno.readTextFile(SNAPSHOT)).trimEnd().split("\n"));
  const current = new Set(await currentApi());
  const lines = (set) => [...set].join("\n");
  assert.equal(lines(stored.difference(current)), "", "Released API was removed or changed, which breaks programs.");
  assert.equal(
    lines(current.difference(stored)),
    "",
    "If this is meant to be public, run tests/project/public_api.js.",
  );
});
