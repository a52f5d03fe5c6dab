// The arithmetic that rows, columns and grids share.
import type { Widget } from "../widget.ts";
import type { Alignment } from "../widget_options.ts";

/** A stretch of one axis to be shared out. */
export interface Track {
  size: number;
  min: number;
  grow: number;
}

export function sum(values: readonly number[], gap = 0): number {
  return values.reduce((total, value) => total + value, gap * Math.max(0, values.length - 1));
}

export function most(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** Shares out `room`: what is spare by `grow`; what is lacking by how far each can shrink, taking from growers first. */
export function distribute(tracks: readonly Track[], room: number, gap: number): number[] {
  const sizes = tracks.map(({ size }) => size);
  const share = (weights: number[], limited: boolean): void => {
    const total = sum(weights);
    const spare = room - sum(sizes, gap);
    const amount = limited ? Math.max(spare, -total) : spare;
    // Rounding the running total keeps the parts whole and their sum exact.
    let weight = 0;
    let given = 0;
    for (let i = 0; i < sizes.length && total > 0; i++) {
      weight += weights[i];
      const due = Math.round(amount * weight / total);
      sizes[i] += due - given;
      given = due;
    }
  };
  if (room >= sum(sizes, gap)) {
    share(tracks.map(({ grow }) => grow), false);
  } else {
    share(tracks.map(({ size, min, grow }) => grow > 0 ? size - min : 0), true);
    share(tracks.map(({ min }, i) => sizes[i] - min), true);
  }
  return sizes;
}

export function aligned(align: Alignment, start: number, room: number, wanted: number): [start: number, size: number] {
  const size = align === "stretch" ? room : Math.min(room, wanted);
  return [start + (align === "center" ? (room - size) >> 1 : align === "end" ? room - size : 0), size];
}

export function widthTrack({ sizeHint, grow }: Widget): Track {
  return { size: sizeHint.width, min: sizeHint.minWidth, grow };
}

/** A widget that wraps cannot do with less than its height at the width that it has. */
export function heightTrack(widget: Widget, width: number): Track {
  return { size: widget.heightForWidth(width), min: widget.minHeightForWidth(width), grow: widget.grow };
}
