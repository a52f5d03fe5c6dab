import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { iconv, TEXTS } from "../text/legacy_texts.js";
import { Desk, waitFor } from "./session.js";

Deno.test("legacy encodings in the editor", async (t) => {
  await using desk = await Desk.start();
  const bytesOf = (name) => Buffer.from(Deno.readFileSync(desk.path(name)));
  const write = async (name, text, encoding) => desk.write(name, await iconv(text, "UTF-8", encoding));

  await t.step("a file is read in its own encoding, takes more of its script, and is saved in it", async () => {
    const files = [
      ["shift_jis", TEXTS.japanese],
      ["iso-2022-jp", TEXTS.japanese],
      ["gbk", TEXTS.simplified],
      ["big5", TEXTS.traditional],
      ["euc-kr", TEXTS.korean],
      ["koi8-r", TEXTS.russian],
      ["windows-1251", TEXTS.russian],
      ["iso-8859-2", TEXTS.polish],
    ];
    for (const [encoding, text] of files) await write(encoding, `${text}\n`, encoding);
    const editor = await desk.open(files.map(([encoding]) => encoding));
    for (const [encoding, text] of files) {
      await desk.observer.clipboard.writeText(text);
      editor.keys(["Ctrl+V"]);
      await editor.shows(`*${encoding}`);
      editor.keys(["Ctrl+S"]);
      await editor.shows(encoding);
      assert.equal((await iconv(bytesOf(encoding), encoding, "UTF-8")).toString(), `${text}${text}\n`);
      editor.keys(["Ctrl+Tab"]);
    }
    await editor.finish(["Ctrl+Q"]);
  });

  await t.step("a guess is converted only after the user has seen it and agreed", async () => {
    const editor = await desk.open([await write("letter", TEXTS.russian, "koi8-r")]);
    const before = bytesOf("letter");
    editor.keys(["Alt+F", "E", "Home", "Enter"]);
    await editor.answer("Encoding", "Enter");
    await editor.shows("letter");
    editor.keys("λ", ["Ctrl+S"]);
    await editor.answer("Encoding", "Enter");
    await editor.shows("*letter");
    assert.deepEqual(bytesOf("letter"), before);
    editor.keys(["Ctrl+S"]);
    await editor.answer("Encoding", "Alt+S");
    await editor.finish(["Ctrl+Q"]);
    assert.equal(desk.read("letter"), `λ${TEXTS.russian}`);
  });

  await t.step("a wrong guess is put right from the bar, and a chosen encoding outlasts a reload", async () => {
    const editor = await desk.open([await write("short", "Да\n", "koi8-r")]);
    // The bar comes a moment after the text.
    await waitFor(async () => {
      editor.keys(["Alt+O"]);
      return await editor.title() === "Reload With Encoding";
    });
    editor.keys("Cyrillic (KOI8-R", ["Enter"]);
    await editor.shows("short");
    editor.keys(["Alt+F", "D"], ["Alt+F", "E", "Home", "Enter"]);
    await editor.shows("*short");
    await editor.finish(["Ctrl+S", "Ctrl+Q"]);
    assert.equal(desk.read("short"), "Да\n");
  });
});
