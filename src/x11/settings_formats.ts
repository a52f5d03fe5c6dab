// The three formats in which a desktop states its settings. Other programs write them, so whatever is well formed
// counts and the rest is dropped.

/** XSETTINGS values by name. */
export type Settings = ReadonlyMap<string, number | string>;

const HEADER_BYTES = 12;
const INTEGER = 0;
const STRING = 1;
const COLOR = 2;

/** Reads the property of an XSETTINGS daemon. Colours are left out. */
export function parseSettings(bytes: Uint8Array): Settings {
  const settings = new Map<string, number | string>();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const little = bytes[0] === 0;
  let at = HEADER_BYTES;
  const takeText = (length: number): string => {
    const value = new TextDecoder().decode(bytes.subarray(at, at + length));
    at += Math.ceil(length / 4) * 4;
    return value;
  };
  while (at + 4 <= bytes.length) {
    const type = bytes[at];
    const nameLength = view.getUint16(at + 2, little);
    at += 4;
    const name = takeText(nameLength);
    // A serial number, and the first word of the value.
    at += 8;
    if (at > bytes.length) break;
    if (type === INTEGER) settings.set(name, view.getInt32(at - 4, little));
    else if (type === STRING) settings.set(name, takeText(view.getUint32(at - 4, little)));
    else if (type === COLOR) at += 4;
    else break;
  }
  return settings;
}

/** The ways in which a resource's name can begin and still match one of Xft's, the most specific first. */
const XFT_PREFIXES = ["Xft\\.", "Xft[.*]+", "\\*Xft[.*]+", "\\?[.*]+", "\\*[.*]*"];

/** The value that the text of RESOURCE_MANAGER gives to one of Xft's resources, such as `dpi`. */
export function xftResource(resources: string, name: string): string | undefined {
  if (!resources.includes(name)) return undefined;
  for (const prefix of XFT_PREFIXES) {
    const lines = [...resources.matchAll(new RegExp(`^[ \\t]*${prefix}${name}[ \\t]*:[ \\t]*(\\S+)`, "gm"))];
    if (lines.length > 0) return lines.at(-1)![1];
  }
  return undefined;
}

const LEAST_POINTS = 4;
const MOST_POINTS = 72;
const POINTS_PER_PIXEL = 0.75;
const WIDTH_WORD = /^(ultra|extra|semi)?(condensed|expanded)$/;
const WEIGHT_WORD = /^((ultra|extra|semi|demi)?(light|bold|heavy|black)|thin|book|regular|medium|normal)$/;
const SHAPE_WORD = /^(italic|oblique|(all)?(small|petite)caps|unicase|titlecaps|\w+=\d+)$/;

/**
 * Turns a name as Pango writes it, such as "DejaVu Serif Semi-Condensed 10", into fontconfig's. The width is kept. The
 * weight and slant are not, as widgets use those for emphasis.
 */
export function fontconfigName(pangoName: string): string | undefined {
  const [, description, number, unit] = /^(.+?)[ ,]*?(?: |(?<=,))(\d+(?:\.\d+)?)(px)?( @\S*)?$/.exec(pangoName) ?? [];
  const size = Number(number) * (unit ? POINTS_PER_PIXEL : 1);
  if (!(size >= LEAST_POINTS && size <= MOST_POINTS)) return undefined;
  // A comma ends a family whose own last word might be taken for a style.
  const words = pangoName[description.length] === "," ? [description] : description.split(" ");
  let width = "";
  while (words.length > 1) {
    const word = words.at(-1)!.toLowerCase().replaceAll("-", "");
    if (WIDTH_WORD.test(word)) width = `:${word}`;
    else if (!WEIGHT_WORD.test(word) && !SHAPE_WORD.test(word)) break;
    words.pop();
  }
  const family = words.join(" ").replace(/,$/, "");
  const escaped = family.replace(/[^\w .,\u0080-\uffff]/g, (mark) => mark < " " ? "" : `\\${mark}`);
  return `${escaped}-${size}${width}`;
}
