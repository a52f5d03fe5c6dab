// What a program that opens and saves the user's files needs native code for. Each part loads at its first use.

import type { TextEncoding } from "../text/encoding.ts";

/** Options of {@linkcode guessEncoding}. */
export interface GuessEncodingOptions {
  /** The user's locale, such as `"ru_RU"` or `"zh-TW"`. By default that of the environment. */
  locale?: string;
}

/**
 * The likeliest legacy encoding of a text that is not Unicode: by libuchardet if it is installed and the text gives
 * it enough to go by, or else by the locale. It can be wrong, so show the user the result before you convert.
 */
export async function guessEncoding(bytes: Uint8Array, options: GuessEncodingOptions = {}): Promise<TextEncoding> {
  return (await import("./guess_encoding.ts")).guess(bytes, options);
}

/**
 * Gives the file `to` the access control list and the extended attributes of `from`, and takes away any others. Call
 * it on a new file before you rename that over the old one. It rejects if one cannot be copied, and off Linux.
 */
export async function copyFileAttributes(from: string, to: string): Promise<void> {
  await (await import("./attributes.ts")).copyAttributes(from, to);
}
