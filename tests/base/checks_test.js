import assert from "node:assert/strict";
import { checkChoice, checkFinite, checkInteger, checkNumber, checkOptions, show } from "../../src/base/checks.ts";
import { setWords, word } from "../../src/base/words.ts";

Deno.test("a value is shown as it was given, briefly, and without fail", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const values = ["4", 4, 4n, null, Symbol("s"), () => {}, [1, "2"], { a: 1 }, new Map(), new Error(), proxy];
  const shown = [
    '"4"',
    "4",
    "4n",
    "null",
    "Symbol(s)",
    "a function",
    '[ 1, "2" ]',
    "{ a: 1 }",
    "a Map",
    "an Error",
    "an object",
  ];
  assert.deepEqual(values.map(show), shown);
  assert.ok(show("x".repeat(1e6)).length < 70);
});

Deno.test("a wrong number is a RangeError, and what is no number a TypeError", () => {
  const action = "set the tab width to";
  const message = 'Cannot set the tab width to "4": it must be an integer from 1 to 32';
  assert.throws(() => checkInteger("4", action, 1, 32), { name: "TypeError", message });
  for (const value of [0, 33, 1.5, NaN]) assert.throws(() => checkInteger(value, action, 1, 32), RangeError);
  assert.deepEqual([checkInteger(1, action, 1, 32), checkInteger(32, action, 1, 32)], [1, 32]);
  assert.equal(checkNumber(Infinity, action), Infinity);
  assert.throws(() => checkNumber(NaN, action), /RangeError.*NaN: it must be a number$/);
  assert.throws(() => checkFinite(Infinity, action, 0), /RangeError.*a finite number of 0 or more/);
  assert.throws(
    () => checkChoice("d", "pick", ["a", "b", "c"]),
    /TypeError: Cannot pick "d": it must be "a", "b" or "c"/,
  );
  for (const value of [null, [], "a"]) assert.throws(() => checkOptions(value, "make it"), TypeError);
});

Deno.test("words can be replaced, and a user's text is never read as a gap to fill", () => {
  setWords({ "Replace {name}?": "{name} ersetzen?" });
  assert.equal(word("Replace {name}?", { name: "{name} $& a" }), "{name} $& a ersetzen?");
  assert.equal(word("constructor"), "constructor");
  assert.throws(() => setWords({ a: 1 }), /replace "a" with 1: it must be a string/);
  setWords({});
  assert.equal(word("Replace {name}?", { name: "a" }), "Replace a?");
});
