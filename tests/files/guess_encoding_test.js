import assert from "node:assert/strict";
import { guessEncoding } from "../../mod.ts";
import { mustRun } from "../support/programs.js";
import { iconv, TEXTS } from "../text/legacy_texts.js";

const CASES = [
  ["shift_jis", TEXTS.japanese, "ja_JP.UTF-8"],
  ["euc-jp", TEXTS.japanese, "ja_JP.eucJP"],
  ["iso-2022-jp", TEXTS.japanese, "C"],
  ["gbk", TEXTS.simplified, "zh_CN.UTF-8"],
  ["big5", TEXTS.traditional, "zh_TW.UTF-8"],
  ["euc-kr", TEXTS.korean, "ko_KR.UTF-8"],
  ["koi8-r", TEXTS.russian, "ru_RU.KOI8-R"],
  ["windows-1251", TEXTS.russian, "ru_RU.UTF-8"],
  ["iso-8859-2", TEXTS.polish, "pl_PL.ISO-8859-2"],
  ["windows-1252", TEXTS.western, "en_GB.UTF-8"],
];

Deno.test("the guess reads a text as it was written, whatever the locale and however late it starts", async () => {
  for (const [encoding, words] of CASES) {
    const text = "plain ASCII\n".repeat(10_000) + words;
    const bytes = await iconv(text, "UTF-8", encoding);
    const guess = await guessEncoding(bytes, { locale: "th_TH" });
    assert.ok(new TextDecoder(guess).decode(bytes) === text, `${encoding} was taken for ${guess}`);
  }
});

Deno.test("a few letters are read by the locale, if they can be", async () => {
  const bytes = Uint8Array.of(0x63, 0x61, 0x66, 0xe9, 10);
  const guesses = await Promise.all(["en_US", "ru-RU", "ja_JP"].map((locale) => guessEncoding(bytes, { locale })));
  assert.deepEqual(guesses, ["windows-1252", "windows-1251", "windows-1252"]);
  await assert.rejects(guessEncoding("café"), /"café": it must be a Uint8Array/);
});

Deno.test("without libuchardet, the environment's locale decides", async () => {
  const cases = [];
  for (const [encoding, text, locale] of CASES) cases.push([locale, [...await iconv(text, "UTF-8", encoding)]]);
  cases.push(["th_TH", cases[6][1]]);
  const script = `
    import { guessEncoding } from "${import.meta.resolve("../../mod.ts")}";
    const { dlopen } = Deno;
    Deno.dlopen = (file, symbols) => dlopen(file.replace("uchardet", "absent"), symbols);
    for (const [locale, bytes] of ${JSON.stringify(cases)}) {
      Deno.env.set("LC_ALL", locale);
      console.log(await guessEncoding(Uint8Array.from(bytes)));
    }`;
  const guesses = (await mustRun(Deno.execPath(), ["eval", script])).trim().split("\n");
  assert.deepEqual(guesses.slice(0, -1), CASES.map(([encoding]) => encoding));
  assert.notEqual(guesses.at(-1), "koi8-r");
});
