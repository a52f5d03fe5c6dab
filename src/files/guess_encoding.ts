import { getEnvironment } from "../../ffi/libc.ts";
import { readCString } from "../../ffi/memory.ts";
import { uchardet } from "../../ffi/uchardet.ts";
import { checkOptions, checkString, refusal } from "../base/checks.ts";
import { encodingOfLabel, isUnicode, type TextEncoding } from "../text/encoding.ts";
import type { GuessEncodingOptions } from "./mod.ts";

const SAMPLE_SIZE = 64 * 1024;
/** With fewer bytes outside ASCII than this, the locale is a better guide than the text. */
const LEAST_EVIDENCE = 6;
/** A guess may leave this share of the characters outside ASCII invalid: real files have strays. */
const MOST_INVALID = 0.05;

/** What each language's text was saved in before Unicode. For all others it is Windows-1252. */
const USUAL_ENCODINGS: readonly [locale: RegExp, encoding: TextEncoding][] = [
  [/^ja\b/, "shift_jis"],
  [/^ko\b/, "euc-kr"],
  [/^zh-(tw|hk|mo|hant)\b/, "big5"],
  [/^zh\b/, "gbk"],
  [/^(bs|cs|hr|hu|pl|ro|sk|sl|sq)\b|^sr\b.*lati?n/, "windows-1250"],
  [/^(ba|be|bg|kk|ky|mk|mn|ru|sr|tg|tt|uk)\b/, "windows-1251"],
  [/^el\b/, "windows-1253"],
  [/^(az|ku|tr)\b/, "windows-1254"],
  [/^(he|yi)\b/, "windows-1255"],
  [/^(ar|fa|ur)\b/, "windows-1256"],
  [/^(et|lt|lv)\b/, "windows-1257"],
  [/^vi\b/, "windows-1258"],
  [/^th\b/, "windows-874"],
];

/** libuchardet mistakes these for each other, as they differ in a few letters only. */
const LOOK_ALIKES: readonly TextEncoding[][] = [["iso-8859-2", "windows-1250"], ["iso-8859-7", "windows-1253"]];

/** The names, of libuchardet and of locales, that the Encoding Standard does not know. */
const OTHER_LABELS: Record<string, TextEncoding | undefined> = {
  "uhc": "euc-kr",
  "euckr": "euc-kr",
  "eucjp": "euc-jp",
  "koi8r": "koi8-r",
  "koi8u": "koi8-u",
  "mac-cyrillic": "x-mac-cyrillic",
};

function legacyEncodingOf(label: string): TextEncoding | undefined {
  const encoding = encodingOfLabel(label) ?? OTHER_LABELS[label.toLowerCase()];
  return typeof encoding === "string" && !isUnicode(encoding) ? encoding : undefined;
}

function encodingOfLocale(locale: string): TextEncoding {
  const named = legacyEncodingOf(/\.([^@]+)/.exec(locale)?.[1] ?? "");
  const tag = locale.toLowerCase().replaceAll("_", "-");
  return named ?? USUAL_ENCODINGS.find(([pattern]) => pattern.test(tag))?.[1] ?? "windows-1252";
}

/** From the start of the first line that is not plain ASCII. */
function sampleOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const first = Math.max(0, bytes.findIndex((byte) => byte >= 0x80 || byte === 0x1b));
  const start = Math.max(bytes.lastIndexOf(10, first) + 1, first - 200);
  return Uint8Array.from(bytes.subarray(start, start + SAMPLE_SIZE));
}

async function askUchardet(sample: Uint8Array<ArrayBuffer>): Promise<TextEncoding | undefined> {
  const library = uchardet();
  const detector = library?.uchardet_new();
  if (!library || !detector) return undefined;
  try {
    await library.uchardet_handle_data(detector, sample, BigInt(sample.length));
    library.uchardet_data_end(detector);
    const name = library.uchardet_get_charset(detector);
    return name ? legacyEncodingOf(readCString(name)) : undefined;
  } finally {
    library.uchardet_delete(detector);
  }
}

function read(sample: Uint8Array, encoding: TextEncoding): string {
  // The sample may end inside a character.
  return new TextDecoder(encoding).decode(sample, { stream: sample.length === SAMPLE_SIZE });
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Whether it is nearly all valid, and free of the control characters above ASCII. */
function isReadable(text: string): boolean {
  return count(text, /[\ufffd\u0080-\u009f]/g) <= MOST_INVALID * count(text, /\P{ASCII}/gu);
}

/** Of an encoding and its look-alike, the one in which the sample has more letters. */
function withMostLetters(sample: Uint8Array, encoding: TextEncoding): TextEncoding {
  const letters = (candidate: TextEncoding): number => count(read(sample, candidate), /\p{L}/gu);
  const pair = LOOK_ALIKES.find((pair) => pair.includes(encoding));
  return pair?.find((other) => letters(other) > letters(encoding)) ?? encoding;
}

/** See `guessEncoding`. */
export async function guess(bytes: Uint8Array, options: GuessEncodingOptions): Promise<TextEncoding> {
  if (!(bytes instanceof Uint8Array)) throw refusal(bytes, "guess the encoding of", "a Uint8Array");
  const locale = checkOptions(options, "guess an encoding").locale ??
    (getEnvironment("LC_ALL") || getEnvironment("LC_CTYPE") || getEnvironment("LANG") || "");
  const usual = encodingOfLocale(checkString(locale, "guess an encoding for the locale"));
  const sample = sampleOf(bytes);
  const evidence = sample.filter((byte) => byte >= 0x80).length;
  const switchesToKanji = sample.some((byte, index) => byte === 0x1b && sample[index + 1] === 0x24);
  if (evidence === 0 && switchesToKanji) return "iso-2022-jp";
  const detected = evidence > 0 ? await askUchardet(sample) : undefined;
  const candidates = detected ? [withMostLetters(sample, detected)] : [];
  if (evidence < LEAST_EVIDENCE) candidates.unshift(usual);
  const best = [...candidates, usual].find((encoding) => isReadable(read(sample, encoding))) ?? "windows-1252";
  // Where they read alike, the usual one is likelier to hold what the user types next.
  return [usual, "windows-1252" as const].find((encoding) => read(sample, encoding) === read(sample, best)) ?? best;
}
