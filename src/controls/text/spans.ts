import { checkArray, checkChoice, checkString, refusal } from "../../base/checks.ts";
import { checkColor } from "../../base/color.ts";
import type { Style } from "../../ui/style.ts";

/** One of the theme's colours for text, or `0xRRGGBB`, which does not follow the theme. */
export type LabelColor = "text" | "mutedText" | "accent" | "danger" | "success" | "warning" | number;

/** A piece of a label's text that has a look of its own. The text is shown as it is: nothing in it is markup. */
export interface LabelSpan {
  /** What it says. Line feeds start new lines. */
  readonly text: string;
  /** By default as the label is. */
  readonly bold?: boolean;
  /** False by default. */
  readonly italic?: boolean;
  /** By default the label's colour, or for a link the accent. */
  readonly color?: LabelColor;
  /** Makes it a link, and is what the label's `link` event then gives: a URL, or any name of the program's own. */
  readonly link?: string;
}

const THEME_COLORS = ["text", "mutedText", "accent", "danger", "success", "warning"] as const;

/** Returns a caller's colour for text. */
export function checkLabelColor(color: LabelColor, action: string): LabelColor {
  return typeof color === "number" ? checkColor(color, action) : checkChoice(color, action, THEME_COLORS);
}

/** The value of a colour in a style. */
export function resolveColor(color: LabelColor, style: Style): number {
  return typeof color === "number" ? color : style.colors[color];
}

function checkSpan(span: string | LabelSpan): LabelSpan {
  if (typeof span === "string") return Object.freeze({ text: span });
  if (typeof span !== "object" || span === null) throw refusal(span, "show the span", "a string or an object");
  checkString(span.text, "show a span with the text");
  if (span.color !== undefined) checkLabelColor(span.color, "show a span in the colour");
  if (span.link !== undefined) checkString(span.link, "link a span to");
  return Object.freeze({ ...span });
}

/** Returns a copy of a caller's spans that cannot change. */
export function checkSpans(spans: readonly (string | LabelSpan)[]): readonly LabelSpan[] {
  return Object.freeze(Array.from(checkArray(spans, "set a label's spans to"), checkSpan));
}
