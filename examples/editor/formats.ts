import type { TextEncoding, TextFormat } from "../../mod.ts";

/** The formats that the menus offer directly. */
export const USUAL_FORMATS: readonly TextFormat[] = [
  { encoding: "utf-8", bom: false },
  { encoding: "utf-8", bom: true },
  { encoding: "utf-16le", bom: true },
  { encoding: "utf-16le", bom: false },
  { encoding: "utf-16be", bom: true },
  { encoding: "utf-16be", bom: false },
  { encoding: "windows-1252", bom: false },
];

const ODD_NAMES: Partial<Record<TextEncoding, string>> = {
  "big5": "Big5",
  "macintosh": "Mac Roman",
  "shift_jis": "Shift-JIS",
  "x-mac-cyrillic": "Mac Cyrillic",
};

/** What the user knows an encoding as. */
export function encodingName(encoding: TextEncoding): string {
  return ODD_NAMES[encoding] ?? encoding.toUpperCase().replace("WINDOWS", "Windows");
}

/** What the user knows a format as. */
export function formatName({ encoding, bom }: TextFormat): string {
  return encodingName(encoding) + (bom ? " with BOM" : "");
}
