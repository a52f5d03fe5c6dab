/** A rectangle by its edges, which may lie between pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The box with a corner and a size. */
export function boxAt(left: number, top: number, width: number, height: number): Box {
  return { left, top, right: left + width, bottom: top + height };
}

/** A box with each edge moved outwards. */
export function grow({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

/** A box moved by (x, y). */
export function shift({ left, top, right, bottom }: Box, x: number, y: number): Box {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

/** Whether all of `inner` lies in `outer`. */
export function contains(outer: Box, inner: Box): boolean {
  return inner.left >= outer.left && inner.top >= outer.top && inner.right <= outer.right &&
    inner.bottom <= outer.bottom;
}

/** The least box that holds two. */
export function join(one: Box, other: Box): Box {
  return {
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  };
}

/** The whole pixels that both boxes touch, if there are any. */
export function sharedPixels(one: Box, other: Box): Box | undefined {
  const left = Math.floor(Math.max(one.left, other.left));
  const top = Math.floor(Math.max(one.top, other.top));
  const right = Math.ceil(Math.min(one.right, other.right));
  const bottom = Math.ceil(Math.min(one.bottom, other.bottom));
  return left < right && top < bottom ? { left, top, right, bottom } : undefined;
}
