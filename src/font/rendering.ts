/** How the desktop wants text drawn, in the words of XSETTINGS and the `Xft` resources. Other words are ignored. */
export interface TextRendering {
  /** Whether edges are smoothed. */
  readonly antialias?: boolean;
  /** Whether outlines are fitted to the pixels at all. */
  readonly hinting?: boolean;
  /** How strongly they are fitted: `"hintnone"`, `"hintslight"`, `"hintmedium"` or `"hintfull"`. */
  readonly hintStyle?: string;
  /** The order of the screen's subpixels: `"none"`, `"rgb"`, `"bgr"`, `"vrgb"` or `"vbgr"`. */
  readonly rgba?: string;
  /** The filter for subpixel text: `"lcdnone"`, `"lcddefault"`, `"lcdlight"` or `"lcdlegacy"`. */
  readonly lcdFilter?: string;
}

// Each in the order in which fontconfig numbers them.
const HINT_STYLES = ["hintnone", "hintslight", "hintmedium", "hintfull"];
const SUBPIXEL_ORDERS = ["unknown", "rgb", "bgr", "vrgb", "vbgr", "none"];
const LCD_FILTERS = ["lcdnone", "lcddefault", "lcdlight", "lcdlegacy"];

let properties = "";

function numbered(name: string, word: string | undefined, words: readonly string[]): string {
  // Resources may give the number in place of the word.
  const number = words.findIndex((known, index) => word?.toLowerCase() === known || word === String(index));
  return number < 0 ? "" : `:${name}=${number}`;
}

/**
 * Has every font follow the desktop's settings, as far as its own name does not say otherwise. Returns whether they
 * differ from the last ones, in which case text must be measured and drawn again.
 */
export function setTextRendering(rendering: TextRendering): boolean {
  const { antialias, hinting, hintStyle, rgba, lcdFilter } = rendering;
  const before = properties;
  properties = (antialias === undefined ? "" : `:antialias=${antialias}`) +
    numbered("hintstyle", hinting === false ? "hintnone" : hintStyle, HINT_STYLES) +
    numbered("rgba", rgba, SUBPIXEL_ORDERS) +
    numbered("lcdfilter", lcdFilter, LCD_FILTERS);
  return properties !== before;
}

/** The desktop's settings, to put at the end of a fontconfig name. */
export function renderingProperties(): string {
  return properties;
}
