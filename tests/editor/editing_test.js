import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { dirname } from "node:path";
import { DARK_THEME, LIGHT_THEME } from "../../mod.ts";
import { MARK_COLORS } from "../../examples/editor/find_bar.ts";
import { SYNTAX_COLORS } from "../../examples/editor/syntax.ts";
import { Desk, MAIN, waitFor } from "./session.js";

const SAVE_AND_QUIT = ["Ctrl+S", "Ctrl+Q"];

for (const windowManager of [false, true]) {
  Deno.test(`typing, saving and quitting ${windowManager ? "with" : "without"} openbox`, async (t) => {
    await using desk = await Desk.start({ windowManager });

    await t.step("1,000 characters with no delay are saved exactly", async () => {
      const typed = `  if (a) { "Quick" 'brown' [fox] <jumps>\n\tover_the ~lazy~ dog; 0123456789!?\n`.repeat(14)
        .slice(0, 1000);
      assert.equal(typed.length, 1000);
      const editor = await desk.open([desk.write("a.ts", "the end\n")]);
      await editor.finish(typed, SAVE_AND_QUIT);
      assert.equal(desk.read("a.ts"), `${typed}the end\n`);
    });

    await t.step("Alt+F then S saves, and a path that does not exist is a new file", async () => {
      const editor = await desk.open(["new.txt"]);
      editor.keys("one");
      await editor.shows("*new.txt");
      editor.keys(["Alt+F", "S"]);
      await editor.shows("new.txt");
      assert.equal(desk.read("new.txt"), "one");
      await editor.finish(["Ctrl+Q"]);
    });

    await t.step("keys typed ahead of dialogs and the find bar reach them in order", async () => {
      const editor = await desk.open([desk.write("ahead.txt", "one\ntwo\nthree\n")]);
      editor.keys(["Ctrl+G"], "2:2\nX", ["Ctrl+F"], "three", ["Escape"], "3", ["Ctrl+S"]);
      editor.keys(["Ctrl+N"], "fresh", ["Ctrl+S"], "fresh.txt\n");
      await editor.shows("fresh.txt");
      await editor.finish(["Ctrl+Q"]);
      assert.deepEqual([desk.read("ahead.txt"), desk.read("fresh.txt")], ["one\ntXwo\n3\n", "fresh"]);
    });
  });
}

Deno.test("keys typed ahead of code that is slow to load stay out of the text", async () => {
  await using desk = await Desk.start();
  cpSync(dirname(MAIN), desk.path("examples/editor"), { recursive: true });
  desk.write("mod.ts", `export * from "${import.meta.resolve("../../mod.ts")}";`);
  const slow = "examples/editor/questions.ts";
  desk.write(slow, `await new Promise((resolve) => setTimeout(resolve, 1500));\n${desk.read(slow)}`);
  const editor = await desk.open([desk.write("a.txt", "one\ntwo\n")], { main: desk.path("examples/editor/main.ts") });
  await editor.finish(["Ctrl+G"], "2\nX", SAVE_AND_QUIT);
  assert.equal(desk.read("a.txt"), "one\nXtwo\n");
});

Deno.test("files as people save them change only where they were edited", async () => {
  await using desk = await Desk.start();
  const latin = (text) => Buffer.from(text, "latin1");
  const utf16 = (text) => Buffer.from(text, "utf16le");
  // Each form, with what comes before its text, the text, and the line end that Enter should type.
  const forms = {
    "utf8": [Buffer.from, "", "naïve 世界 😀\nb\n", "\n"],
    "bom": [Buffer.from, "\ufeff", "naïve\nb\n", "\n"],
    "utf16le": [utf16, "\ufeff", "naïve 😀\r\nb\r\n", "\r\n"],
    "utf16be": [(text) => utf16(text).swap16(), "\ufeff", "naïve 😀\nb\n", "\n"],
    "utf16le-bare": [utf16, "", "plain words\nb\n", "\n"],
    "windows1252": [latin, "", "\x93na\xefve\x94 \x80\r\nb\r\n", "\r\n"],
    "crlf": [Buffer.from, "", "a\r\nb\r\n", "\r\n"],
    "cr": [Buffer.from, "", "a\rb\r", "\r"],
    "mixed": [Buffer.from, "", "a\r\nb\nc\rd\r\n", "\r\n"],
    "unended": [Buffer.from, "", "a\nb", "\n"],
    "empty": [Buffer.from, "", "", "\n"],
    "invalid": [(text) => Buffer.concat([Buffer.from(text), latin("\xff\x00\xc3")]), "", "äöüß€ ñ\n", "\n"],
  };
  const names = Object.entries(forms).map(([name, [encode, mark, text]]) => desk.write(name, encode(mark + text)));
  const editor = await desk.open(names);
  editor.keys("é");
  await editor.shows("*utf8");
  editor.keys(["Ctrl+Z"]);
  for (const _ of names) editor.keys("é\n", ["Ctrl+S", "Ctrl+Tab"]);
  await editor.finish(["Ctrl+Q"]);
  for (const [name, [encode, mark, text, lineEnd]] of Object.entries(forms)) {
    assert.deepEqual(Buffer.from(Deno.readFileSync(desk.path(name))), encode(`${mark}é${lineEnd}${text}`), name);
  }
});

Deno.test("the commands", async (t) => {
  await using desk = await Desk.start();

  await t.step("undo, redo, select all, cut, copy and paste", async () => {
    const editor = await desk.open([desk.write("edit.txt", "ab")]);
    editor.keys("x", ["Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+A", "Ctrl+C", "Ctrl+End", "Ctrl+V"]);
    await editor.finish(["Ctrl+A", "Ctrl+X"], "<", ["Ctrl+V"], ">", SAVE_AND_QUIT);
    assert.equal(desk.read("edit.txt"), "<xabxab>");
  });

  await t.step("a file is open once, by whatever name; it can be closed and found among the recent", async () => {
    desk.write("one.txt", "1");
    desk.write("two_2.txt", "2");
    Deno.symlinkSync("one.txt", desk.path("soft"));
    Deno.linkSync(desk.path("one.txt"), desk.path("hard"));
    const editor = await desk.open(["one.txt", "./one.txt", "soft", "hard"]);
    editor.keys(["Ctrl+O"], "two_2.txt\n");
    await editor.shows("two_2.txt");
    editor.keys(["Ctrl+W", "Ctrl+W"]);
    await editor.dialog("x11wb editor");
    editor.keys(["Alt+F", "R", "2"]);
    await editor.shows("one.txt");
    editor.keys("a", ["Alt+F", "R", "2"], "b", ["Ctrl+Shift+S", "Ctrl+A"], "one.txt\n");
    await waitFor(() => editor.count(LIGHT_THEME.danger) > 0, { what: "the question about replacing" });
    editor.keys(["Alt+R"]);
    await editor.answer("Error", "Enter");
    await editor.shows("*two_2.txt");
    editor.keys(["Alt+F", "L"]);
    await editor.shows("two_2.txt");
    await editor.finish(["Ctrl+Q"]);
    assert.deepEqual([desk.read("one.txt"), desk.read("two_2.txt")], ["a1", "b2"]);
  });

  await t.step("a file is reloaded in one encoding and saved in another", async () => {
    const editor = await desk.open([desk.write("twice.txt", "é")]);
    editor.keys(["Alt+F", "W", "End", "Enter"], ["Alt+F", "E", "Home", "Down", "Enter"]);
    await editor.shows("*twice.txt");
    await editor.finish(SAVE_AND_QUIT);
    assert.deepEqual(Buffer.from(Deno.readFileSync(desk.path("twice.txt"))), Buffer.from("\ufeffÃ©"));
  });

  await t.step("find and replace", async () => {
    const editor = await desk.open([desk.write("find.txt", "cat Cat concat cat\nx=1 y=22\n")]);
    const saved = async (text) => {
      editor.keys(["Ctrl+S"]);
      await waitFor(() => desk.read("find.txt") === text).catch(() => assert.equal(desk.read("find.txt"), text));
    };
    editor.keys(["Ctrl+F"], "cat");
    await waitFor(() => editor.count(MARK_COLORS.light) > 0);
    editor.keys(["Enter", "F3", "Shift+F3", "Escape"], "Cat!");
    await saved("cat Cat! concat cat\nx=1 y=22\n");
    await waitFor(() => editor.count(MARK_COLORS.light) === 0);

    editor.keys(["Ctrl+H", "Alt+C", "Alt+W", "Ctrl+H"], "cat\tdog\n");
    await saved("cat Cat! concat dog\nx=1 y=22\n");
    editor.keys(["Alt+A"]);
    await saved("dog Cat! concat dog\nx=1 y=22\n");

    editor.keys(["Alt+G", "Ctrl+H"], "(\\w)=(\\d+");
    await waitFor(() => editor.count(LIGHT_THEME.danger) > 0);
    editor.keys(")\t$2=$1", ["Alt+A"]);
    await saved("dog Cat! concat dog\n1=x 22=y\n");
    editor.keys(["Escape", "Ctrl+Z"]);
    await saved("dog Cat! concat dog\nx=1 y=22\n");
    await editor.finish(["Ctrl+Q"]);
  });

  await t.step("an expression that backtracks without end is given up, and the text can be saved", async () => {
    const editor = await desk.open([desk.write("endless.txt", "a".repeat(80))]);
    editor.keys("x", ["Ctrl+F"], "(a+)+", ["Alt+G"], "b");
    await waitFor(() => editor.count(LIGHT_THEME.danger) > 0);
    await editor.finish(SAVE_AND_QUIT);
    assert.equal(desk.read("endless.txt"), `x${"a".repeat(80)}`);
  });

  await t.step("a save waits for a long Replace All", async () => {
    const editor = await desk.open([desk.write("many.txt", "a\n".repeat(5_000_000))]);
    await editor.finish(["Ctrl+H"], "a\tb", ["Alt+A"], SAVE_AND_QUIT);
    assert.ok(desk.read("many.txt") === "b\n".repeat(5_000_000));
  });

  await t.step("colours follow a comment that is opened above, the theme and the font size", async () => {
    const editor = await desk.open([desk.write("color.ts", "\n" + "return return return\n".repeat(5))]);
    const { light, dark } = SYNTAX_COLORS;
    editor.keys(["Ctrl++", "Ctrl+=", "Ctrl+=", "Ctrl+=", "Ctrl+=", "Ctrl+="]);
    const usual = await waitFor(() => editor.count(light.keyword));
    editor.keys("/*");
    await waitFor(() => editor.count(light.keyword) === 0 && editor.count(light.comment) > 0);
    editor.keys(["Ctrl+Z", "Ctrl+Z", ...Array(5).fill("Ctrl+=")]);
    await waitFor(() => editor.count(light.keyword) > usual * 2);
    editor.keys(["Alt+V", "D"]);
    await waitFor(() => editor.count(dark.keyword) > 0 && editor.count(DARK_THEME.surface) > 300_000);
    await editor.finish(["Ctrl+Q"]);
  });

  await t.step("a large file is edited while it loads, searched, and saved whole", async () => {
    const body = "const line = `of some length, to fill the file`;\n".repeat(800_000);
    const editor = await desk.open([desk.write("large.ts", `${body}needle\n`)]);
    editor.keys("top", ["Ctrl+F"], "needle");
    await waitFor(() => editor.count(LIGHT_THEME.accent) > 500);
    editor.keys(["Ctrl+S"]);
    await editor.shows("large.ts");
    await editor.finish(["Ctrl+G"], "800001\nfound ", SAVE_AND_QUIT);
    assert.ok(desk.read("large.ts") === `top${body}found needle\n`);
  });
});
