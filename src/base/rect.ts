/** A position, with y growing downwards. */
export interface Point {
  /** Distance from the left. */
  x: number;
  /** Distance from the top. */
  y: number;
}

/** The extent of something rectangular. */
export interface Size {
  /** Horizontal extent. */
  width: number;
  /** Vertical extent. */
  height: number;
}

/** A rectangle given by its top left corner. Its right and bottom edges lie outside it. */
export interface Rect extends Point, Size {}

/** The area that two rectangles share, or `undefined` if there is none. */
export function intersect(a: Rect, b: Rect): Rect | undefined {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The smallest rectangle that covers both. A rectangle with no area adds nothing. */
export function enclose(a: Rect, b: Rect): Rect {
  if (b.width <= 0 || b.height <= 0) b = a;
  else if (a.width <= 0 || a.height <= 0) a = b;
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** Whether a point lies in a rectangle. */
export function contains(rect: Rect, x: number, y: number): boolean {
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}
