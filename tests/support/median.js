/** The middle value, or the higher of the middle two. */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
