import { continueArc, ellipseMatrix, sweepBetween } from "./arcs.ts";
import { invert, mapX, mapY } from "./matrix.ts";
import { Path } from "./path.ts";

/** The arguments of each command: an x, a y, another number or a flag. */
const ARGUMENTS: Readonly<Record<string, string>> = {
  M: "xy",
  L: "xy",
  H: "x",
  V: "y",
  C: "xyxyxy",
  S: "xyxy",
  Q: "xyxy",
  T: "xy",
  A: "nnnffxy",
  Z: "",
};
const COMMAND = /\s*([MLHVCSQTAZ])/iy;
const NUMBER = /\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*,?/iy;
const FLAG = /\s*([01])\s*,?/y;

/** Reads the `d` attribute of an SVG path. As in SVG, what comes before a mistake is kept. */
export function parseSvgPath(text: string): Path {
  const path = new Path();
  let at = 0;
  const read = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match?.[1];
  };
  let implied: string | undefined;
  let previous: Step = { command: "", values: [] };
  for (;;) {
    const letter = read(COMMAND) ?? implied;
    if (letter === undefined) return path;
    const command = letter.toUpperCase();
    if (path.isEmpty && command !== "M") return path;
    const relative = letter !== command;
    const values = Array.from(ARGUMENTS[command], (kind) => {
      const value = Number(read(kind === "f" ? FLAG : NUMBER));
      if (relative && kind === "x") return value + path.x;
      return relative && kind === "y" ? value + path.y : value;
    });
    if (!values.every(Number.isFinite)) return path;
    previous = spelledOut(path, { command, values }, previous);
    addStep(path, previous);
    if (command === "M") implied = relative ? "l" : "L";
    else implied = command === "Z" ? undefined : letter;
  }
}

interface Step {
  readonly command: string;
  readonly values: readonly number[];
}

/** The long form of a command that leaves out what the current point, or the step before, implies. */
function spelledOut({ x, y }: Path, step: Step, previous: Step): Step {
  const { command, values } = step;
  if (command === "H") return { command: "L", values: [values[0], y] };
  if (command === "V") return { command: "L", values: [x, values[0]] };
  if (command !== "S" && command !== "T") return step;
  const full = command === "S" ? "C" : "Q";
  const [controlX, controlY] = previous.command === full ? previous.values.slice(-4) : [x, y];
  return { command: full, values: [2 * x - controlX, 2 * y - controlY, ...values] };
}

function addStep(path: Path, { command, values }: Step): void {
  if (command === "M") path.moveTo(values[0], values[1]);
  else if (command === "L") path.lineTo(values[0], values[1]);
  else if (command === "Q") path.quadraticTo(values[0], values[1], values[2], values[3]);
  else if (command === "C") path.curveTo(values[0], values[1], values[2], values[3], values[4], values[5]);
  else if (command === "A") addEndpointArc(path, values);
  else path.close();
}

/** Finds the centre where the ellipse is the unit circle, and the two ends lie on either side of the origin. */
function addEndpointArc(path: Path, [radiusX, radiusY, degrees, large, clockwise, x, y]: readonly number[]): void {
  const shape = ellipseMatrix(
    (path.x + x) / 2,
    (path.y + y) / 2,
    Math.abs(radiusX),
    Math.abs(radiusY),
    degrees % 360 * Math.PI / 180,
  );
  const inverse = invert(shape);
  if (!inverse || (x === path.x && y === path.y)) return path.lineTo(x, y);
  const endX = mapX(inverse, x, y);
  const endY = mapY(inverse, x, y);
  const halfChord = Math.hypot(endX, endY);
  // Radii that cannot span the ends grow until they do.
  const radius = Math.max(1, halfChord);
  const away = Math.sqrt(radius ** 2 - halfChord ** 2) / halfChord * (large === clockwise ? -1 : 1);
  if (!Number.isFinite(away)) return path.lineTo(x, y);
  const centreX = -endY * away;
  const centreY = endX * away;
  const circle = ellipseMatrix(
    mapX(shape, centreX, centreY),
    mapY(shape, centreX, centreY),
    Math.abs(radiusX) * radius,
    Math.abs(radiusY) * radius,
    degrees % 360 * Math.PI / 180,
  );
  const start = Math.atan2(-endY - centreY, -endX - centreX);
  continueArc(path, circle, start, sweepBetween(start, Math.atan2(endY - centreY, endX - centreX), !clockwise));
  path.lineTo(x, y);
}
