import assert from "node:assert/strict";
import fc from "fast-check";
import { TextBuffer } from "../../src/text/text_buffer.ts";
import { TextSearch } from "../../src/text/text_search.ts";

async function replaced(text, pattern, replacement, options) {
  const buffer = new TextBuffer(text);
  await new TextSearch(buffer, pattern, options).replaceAll(replacement);
  return buffer.slice();
}

Deno.test("find, count and replace-all agree with a RegExp on the whole string", async () => {
  const short = fc.string({ unit: fc.constantFrom(..."aab1 \n😀"), maxLength: 8 });
  const gap = fc.oneof(fc.constant(0), fc.integer({ min: 65_520, max: 65_540 }), fc.nat(90_000));
  const text = fc.array(fc.tuple(short, gap), { maxLength: 5 })
    .map((parts) => parts.map(([text, length]) => text + "-".repeat(length)).join(""));
  const pattern = fc.constantFrom("ab", "😀", "^", "$", "-+", "a.*b", "a[^]*?1", "(?<=a)b", "\\w+", "-\\n", "^.");
  const property = fc.asyncProperty(text, pattern, fc.nat(), async (text, pattern, at) => {
    const expression = new RegExp(pattern, "gmu"), buffer = new TextBuffer(text);
    const search = new TextSearch(buffer, pattern, { regex: /[^ab😀]/u.test(pattern), matchCase: true });
    const starts = [...text.matchAll(expression)].map((match) => match.index);
    assert.equal(await search.count(), starts.length);
    const index = at % starts.length;
    if (starts.length === 0) assert.equal(await search.find(0), undefined);
    else {
      const previous = await search.find(starts[index], { backward: true });
      if (pattern !== "a[^]*?1") assert.deepEqual([previous.start, previous.wrapped], [starts.at(index - 1), !index]);
      const next = await search.find(starts[index]);
      assert.equal(next.start, starts[/^[$^]$/.test(pattern) ? (index + 1) % starts.length : index]);
    }
    assert.equal(await search.replaceAll("<\n>"), starts.length);
    assert.ok(buffer.slice() === text.replace(expression, "<\n>"));
    buffer.undo();
    assert.ok(buffer.slice() === text && !buffer.canUndo);
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});

Deno.test("a match may be longer than any window", async () => {
  const text = `a${"x\n".repeat(1_300_000)}b`;
  assert.equal(await replaced(text, "[x\\s]+", "-", { regex: true }), "a-b");
});

Deno.test("case and whole words follow Unicode", async () => {
  assert.equal(await replaced("Été été", "ÉTÉ", "x"), "x x");
  assert.equal(await replaced("Été été", "été", "x", { matchCase: true }), "Été x");
  assert.equal(await replaced("t ét té 𝐀t t_ t\u0301 (t)", "t", "x", { wholeWord: true }), "x ét té 𝐀t t_ t\u0301 (x)");
  assert.equal(await replaced("ab", "a|ab", "x", { wholeWord: true, regex: true }), "x");
});

Deno.test("replacements take groups and escapes only with a regular expression", async () => {
  const regex = { regex: true };
  assert.equal(await replaced("a-b", "(a)\\-(?<z>b)", "$2$1 $<z> $& $$ $3 $10\\t", regex), "ba b a-b $ $3 a0\t");
  assert.equal(await replaced("a.b", ".", "$&\\n"), "a$&\\nb");
  const match = await new TextSearch(new TextBuffer("x=12"), "=(\\d+)", regex).find(0);
  assert.equal(match.expand("[$1]"), "[12]");
});

Deno.test("line ends are matched whole", async () => {
  const regex = { regex: true }, text = "a \r\n b\r\n";
  assert.equal(await replaced(text, "^", ">", regex), ">a \r\n> b\r\n>");
  assert.equal(await replaced(text, "\\s+$", "", regex), "a\r\n b");
  assert.equal(await replaced(text, "^\\s+", "", regex), "a \r\nb\r\n");
  assert.equal(await replaced(text, "\\n", "\\n\\n", regex), "a \r\n\r\n b\r\n\r\n");
  assert.equal(await replaced(text, " \n ", "-"), "a-b\r\n");
  assert.equal(await replaced(text, "\\r", "", regex), "a \n b\n");
});

Deno.test("no wrap, no pattern and a bad pattern", async () => {
  const buffer = new TextBuffer("ab");
  assert.equal(await new TextSearch(buffer, "a").find(1, { wrap: false }), undefined);
  assert.equal(await new TextSearch(buffer, "").count(), 0);
  assert.throws(() => new TextSearch(buffer, "a)(b", { regex: true }), { name: "SyntaxError", message: /a\)\(b/ });
});

Deno.test("a long search waits for the load, can be cancelled, and follows edits", async () => {
  const buffer = TextBuffer.fromBytes(new TextEncoder().encode("ab\n".repeat(500_000)));
  const search = new TextSearch(buffer, "a"), controller = new AbortController();
  assert.equal(await search.count(), 500_000);
  const cancelled = search.replaceAll("x", { signal: controller.signal, onProgress: () => controller.abort() });
  await assert.rejects(cancelled, { name: "AbortError" });
  assert.equal(buffer.modified, false);
  const onProgress = () => buffer.modified || buffer.replace(0, 0, "a!");
  assert.equal(await search.replaceAll("x", { onProgress }), 500_001);
  assert.equal(buffer.slice(0, 5), "x!xb\n");
});

Deno.test("an expression that backtracks without end is given up, and changes nothing", async () => {
  const text = `ab\n${"a".repeat(80)}`, buffer = new TextBuffer(text);
  const search = new TextSearch(buffer, "(a+)+b", { regex: true });
  assert.deepEqual(search.matchesIn(3, text.length), []);
  const failure = { name: "TimeoutError", message: "Cannot search for /(a+)+b/: it backtracks too much in this text" };
  await assert.rejects(search.replaceAll("x"), failure);
  await assert.rejects(search.count(), failure);
  assert.equal(buffer.slice(), text);
  assert.equal(await new TextSearch(buffer, "a+", { regex: true }).count(), 2);
});
