import assert from "node:assert/strict";
import fc from "fast-check";
import { contrastRatio, Label, TextBuffer, TextSearch, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { MARK_COLORS } from "../../examples/editor/find_bar.ts";
import { colorSyntax, scanLine, SYNTAX_COLORS } from "../../examples/editor/syntax.ts";

function tokens(text, language = "typescript") {
  const found = [];
  let open = "";
  for (const line of text.split("\n")) {
    open = scanLine(line, open, language, (kind, start, end) => found.push(`${kind} ${line.slice(start, end)}`));
  }
  return found;
}

/** What `colorSyntax` uses of an editor. It keeps each line's colours until it is told not to, as the widget does. */
function colored(buffer) {
  const kept = [];
  const editor = { buffer, style: { dark: false }, refreshHighlight: (line) => kept.splice(line) };
  buffer.on("change", ({ line, removedLines, insertedLines }) => {
    kept.splice(line, removedLines + 1, ...Array(insertedLines + 1));
  });
  colorSyntax(editor, "typescript");
  return (index) => {
    const text = buffer.slice(buffer.lineStart(index), buffer.lineEnd(index));
    return kept[index] ??= editor.highlight({ text, index, partial: false });
  };
}

Deno.test("TypeScript and JSON are told apart into their pieces", () => {
  assert.deepEqual(tokens('const a: Map = f(1.5e-3, "/*", x.new); // if'), [
    ...["keyword const", "type Map", "name f", "number 1.5e-3", 'string "/*"', "comment // if"],
  ]);
  assert.deepEqual(tokens("/*/ a\nif */ if"), ["comment /*/ a", "comment if */", "keyword if"]);
  assert.deepEqual(tokens("`a\n\\` ${{ b: `c` }} d\n` if"), [
    ...["string `a", "string \\` ${", "string `c`", "string } d", "string `", "keyword if"],
  ]);
  assert.deepEqual(tokens("a / 2 / b; x = /[/`]/g\nif"), ["number 2", "string /[/`]/g", "keyword if"]);
  assert.deepEqual(tokens('{"if": ["b", null]}', "json"), ['name "if"', 'string "b"', "number null"]);
});

Deno.test("after any edits, the colours are those of a fresh reading", () => {
  const text = fc.array(fc.constantFrom("/*", "*/", "`", "${", "}", "\n", "\n", "if", " ", '"', "\\", "/"))
    .map((parts) => parts.join(""));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), text));
  fc.assert(
    fc.property(text, edits, (start, edits) => {
      const buffer = new TextBuffer(start);
      const colorsOf = colored(buffer);
      for (const [place, length, inserted] of edits) {
        const at = place % (buffer.length + 1);
        buffer.replace(at, Math.min(buffer.length, at + length), inserted);
        const fresh = colored(new TextBuffer(buffer.slice()));
        for (let line = 0; line < buffer.lineCount; line++) assert.deepEqual(colorsOf(line), fresh(line));
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("colouring the end of a huge text reads only a little of it", () => {
  const buffer = new TextBuffer("const a = 1;\n".repeat(500_000));
  const slice = buffer.slice.bind(buffer);
  let reads = 0;
  buffer.slice = (start, end) => (reads++, slice(start, end));
  assert.equal(colored(buffer)(499_999).length, 2);
  assert.ok(reads < 1000, `${reads} lines were read`);
});

Deno.test("the matches that are marked in a line follow the search's rules", () => {
  const buffer = new TextBuffer("a cat\nconcat Cat\nend");
  const spans = (pattern, options) => new TextSearch(buffer, pattern, options).matchesIn(6, 16).map(Object.values);
  assert.deepEqual(spans("cat"), [[9, 12], [13, 16]]);
  assert.deepEqual(spans("cat", { wholeWord: true }), [[13, 16]]);
  assert.deepEqual(spans("x*|t\\ne", { regex: true }), []);
  assert.deepEqual(spans("t\\ne", { regex: true }), [[15, 16]]);
});

Deno.test("every colour stands 4.5:1 against all that can be behind it", async () => {
  await using ui = await TestApp.start();
  const window = new WidgetWindow(ui.app, { content: new Label("") });
  for (const theme of ["light", "dark"]) {
    ui.app.theme = theme;
    const { surface, selection, inactiveSelection } = window.style.colors;
    for (const behind of [surface, selection, inactiveSelection, MARK_COLORS[theme]]) {
      for (const [kind, color] of Object.entries(SYNTAX_COLORS[theme])) {
        assert.ok(contrastRatio(color, behind) >= 4.5, `${theme} ${kind} on ${behind.toString(16)}`);
      }
    }
  }
});
