/** The built-in icons. */
export type IconName =
  | "check"
  | "close"
  | "plus"
  | "minus"
  | "up"
  | "down"
  | "left"
  | "right"
  | "new"
  | "open"
  | "save"
  | "print"
  | "cut"
  | "copy"
  | "paste"
  | "undo"
  | "redo"
  | "delete"
  | "edit"
  | "search"
  | "refresh"
  | "settings"
  | "home"
  | "folder"
  | "file"
  | "image"
  | "play"
  | "pause"
  | "stop"
  | "zoomIn"
  | "zoomOut"
  | "zoomFit"
  | "back"
  | "forward"
  | "menu"
  | "more"
  | "info"
  | "warning"
  | "error"
  | "help"
  | "star";

/** Part of a circle. Angles are degrees, clockwise from three o'clock. */
export interface IconArc {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly from: number;
  readonly to: number;
}

/** A line through points, `[x0, y0, x1, y1, ...]`, or an arc. */
export type IconStroke = readonly number[] | IconArc;

/** The side of the square that icons are drawn in. */
export const ICON_GRID = 16;

function arc(x: number, y: number, radius: number, from = 0, to = 360): IconArc {
  return { x, y, radius, from, to };
}

function dot(x: number, y: number): IconArc {
  return arc(x, y, 0.35);
}

/** A closed line whose points lie round the middle, at each of the radii in turn. */
function rosette(points: number, radii: readonly number[], start: number): number[] {
  return Array.from({ length: points + 1 }, (_, i) => {
    const angle = (start + i * 360 / points) * Math.PI / 180;
    const radius = radii[i % radii.length];
    return [7.5 + radius * Math.cos(angle), 7.5 + radius * Math.sin(angle)];
  }).flat();
}

/** The small marks inside controls. They lie round the middle of the grid, and have a heavier line. */
// deno-fmt-ignore
export const MARKS: Readonly<Partial<Record<IconName, readonly (readonly number[])[]>>> = {
  check: [[4, 8.4, 6.8, 11.2, 12, 5]],
  close: [[4.5, 4.5, 11.5, 11.5], [11.5, 4.5, 4.5, 11.5]],
  plus: [[8, 3.5, 8, 12.5], [3.5, 8, 12.5, 8]],
  minus: [[4, 8, 12, 8]],
  up: [[4, 10, 8, 6, 12, 10]],
  down: [[4, 6, 8, 10, 12, 6]],
  left: [[10, 4, 6, 8, 10, 12]],
  right: [[6, 4, 10, 8, 6, 12]],
};

const PAGE = [[2.5, 1.5, 9.5, 1.5, 13.5, 5.5, 13.5, 14.5, 2.5, 14.5, 2.5, 1.5], [9.5, 1.5, 9.5, 5.5, 13.5, 5.5]];
const LENS = [arc(6.5, 6.5, 5), [10.2, 10.2, 14.5, 14.5]];
const RING = arc(7.5, 7.5, 7);

/** The other icons. Upright and level lines lie on halves, which are the middles of pixels at scale 1. */
// deno-fmt-ignore
export const DRAWINGS: Readonly<Partial<Record<IconName, readonly IconStroke[]>>> = {
  new: [...PAGE, [7.5, 7.5, 7.5, 11.5], [5.5, 9.5, 9.5, 9.5]],
  open: [[12.5, 7.5, 12.5, 4.5, 7.5, 4.5, 5.5, 2.5, 1.5, 2.5, 1.5, 13.5, 12.5, 13.5, 15.5, 7.5, 4.5, 7.5, 1.5, 13.5]],
  save: [[1.5, 1.5, 11.5, 1.5, 14.5, 4.5, 14.5, 14.5, 1.5, 14.5, 1.5, 1.5], [4.5, 1.5, 4.5, 5.5, 10.5, 5.5, 10.5, 1.5],
    [4.5, 14.5, 4.5, 9.5, 11.5, 9.5, 11.5, 14.5]],
  print: [[4.5, 5.5, 4.5, 1.5, 11.5, 1.5, 11.5, 5.5], [4.5, 11.5, 1.5, 11.5, 1.5, 5.5, 14.5, 5.5, 14.5, 11.5, 11.5, 11.5],
    [4.5, 9.5, 11.5, 9.5, 11.5, 14.5, 4.5, 14.5, 4.5, 9.5]],
  cut: [arc(3.5, 12.5, 2.2), arc(11.5, 12.5, 2.2), [4.9, 10.7, 11.5, 1.5], [10.1, 10.7, 3.5, 1.5]],
  copy: [[5.5, 4.5, 13.5, 4.5, 13.5, 14.5, 5.5, 14.5, 5.5, 4.5], [10.5, 4.5, 10.5, 1.5, 2.5, 1.5, 2.5, 11.5, 5.5, 11.5]],
  paste: [[5.5, 2.5, 2.5, 2.5, 2.5, 14.5, 13.5, 14.5, 13.5, 2.5, 10.5, 2.5], [5.5, 1.5, 10.5, 1.5, 10.5, 4.5, 5.5, 4.5, 5.5, 1.5],
    [5.5, 8.5, 10.5, 8.5], [5.5, 11.5, 8.5, 11.5]],
  undo: [[5.5, 2.5, 2.5, 5.5, 5.5, 8.5], [2.5, 5.5, 9.5, 5.5], arc(9.5, 9.5, 4, -90, 90), [9.5, 13.5, 6.5, 13.5]],
  redo: [[10.5, 2.5, 13.5, 5.5, 10.5, 8.5], [13.5, 5.5, 6.5, 5.5], arc(6.5, 9.5, 4, 90, 270), [6.5, 13.5, 9.5, 13.5]],
  delete: [[1.5, 3.5, 14.5, 3.5], [5.5, 3.5, 5.5, 1.5, 10.5, 1.5, 10.5, 3.5], [3.5, 3.5, 3.5, 14.5, 12.5, 14.5, 12.5, 3.5],
    [6.5, 6.5, 6.5, 11.5], [9.5, 6.5, 9.5, 11.5]],
  edit: [[1.5, 14.5, 2.5, 10.5, 11.5, 1.5, 14.5, 4.5, 5.5, 13.5, 1.5, 14.5], [9.5, 3.5, 12.5, 6.5]],
  search: LENS,
  refresh: [arc(7.5, 8.5, 5.8, 15, 328), [13.5, 1.5, 13.5, 5.5, 9.5, 5.5]],
  settings: [rosette(32, [7, 7, 5.2, 5.2], -5.6), arc(7.5, 7.5, 2.2)],
  home: [[0.5, 8.5, 7.5, 1.5, 14.5, 8.5], [2.5, 6.5, 2.5, 14.5, 5.5, 14.5, 5.5, 9.5, 9.5, 9.5, 9.5, 14.5, 12.5, 14.5, 12.5, 6.5]],
  folder: [[1.5, 2.5, 5.5, 2.5, 7.5, 4.5, 14.5, 4.5, 14.5, 13.5, 1.5, 13.5, 1.5, 2.5]],
  file: PAGE,
  image: [[1.5, 2.5, 14.5, 2.5, 14.5, 13.5, 1.5, 13.5, 1.5, 2.5], [1.5, 11.5, 5.5, 7.5, 9.5, 11.5, 11.5, 9.5, 14.5, 12.5],
    arc(10.5, 5.5, 1)],
  play: [[4.5, 2.5, 13.5, 8, 4.5, 13.5, 4.5, 2.5]],
  pause: [[3.5, 2.5, 6.5, 2.5, 6.5, 13.5, 3.5, 13.5, 3.5, 2.5], [9.5, 2.5, 12.5, 2.5, 12.5, 13.5, 9.5, 13.5, 9.5, 2.5]],
  stop: [[3.5, 3.5, 12.5, 3.5, 12.5, 12.5, 3.5, 12.5, 3.5, 3.5]],
  zoomIn: [...LENS, [4.5, 6.5, 8.5, 6.5], [6.5, 4.5, 6.5, 8.5]],
  zoomOut: [...LENS, [4.5, 6.5, 8.5, 6.5]],
  zoomFit: [[1.5, 5.5, 1.5, 1.5, 5.5, 1.5], [10.5, 1.5, 14.5, 1.5, 14.5, 5.5], [14.5, 10.5, 14.5, 14.5, 10.5, 14.5],
    [5.5, 14.5, 1.5, 14.5, 1.5, 10.5], [5.5, 5.5, 10.5, 5.5, 10.5, 10.5, 5.5, 10.5, 5.5, 5.5]],
  back: [[13.5, 7.5, 2.5, 7.5], [7.5, 2.5, 2.5, 7.5, 7.5, 12.5]],
  forward: [[2.5, 7.5, 13.5, 7.5], [8.5, 2.5, 13.5, 7.5, 8.5, 12.5]],
  menu: [[2.5, 3.5, 13.5, 3.5], [2.5, 7.5, 13.5, 7.5], [2.5, 11.5, 13.5, 11.5]],
  more: [arc(2.5, 7.5, 0.6), arc(7.5, 7.5, 0.6), arc(12.5, 7.5, 0.6)],
  info: [RING, dot(7.5, 4.5), [7.5, 7.5, 7.5, 11.5]],
  warning: [[7.5, 1.5, 14.5, 14.5, 0.5, 14.5, 7.5, 1.5], [7.5, 6.5, 7.5, 9.5], dot(7.5, 12.5)],
  error: [RING, [5, 5, 10, 10], [10, 5, 5, 10]],
  help: [RING, arc(7.5, 5.8, 2.2, 190, 450), [7.5, 8.5, 7.5, 9.5], dot(7.5, 11.5)],
  star: [rosette(10, [7.2, 3.2], -90).map((value, i) => value + (i % 2) * 0.8)],
};
