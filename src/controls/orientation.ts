import { checkChoice } from "../base/checks.ts";

/** Which way a control runs. */
export type Orientation = "horizontal" | "vertical";

/** Returns a caller's orientation if it is one. */
export function checkOrientation(orientation: Orientation): Orientation {
  return checkChoice(orientation, "set the orientation to", ["horizontal", "vertical"]);
}
