import { inSlices } from "./slices.ts";

/** librsvg recurses into each element and each reference, and at a few hundred its stack overflows and ends the process. */
export const MAX_SVG_DEPTH = 128;

interface Element {
  readonly children: Element[];
  /** The IDs that it refers to. */
  readonly references: string[];
  /** How many levels lie under it, once that is being worked out. */
  levels?: number;
}

/** Whether the elements of a well-formed SVG, followed through their references, nest deeper than the limit. */
export async function nestsTooDeeply(text: string): Promise<boolean> {
  const tags = text.replace(/<!--.*?(-->|$)|<!\[CDATA\[.*?(\]\]>|$)/gs, "").split("<").slice(1);
  const root: Element = { children: [], references: [] };
  const open = [root];
  const byId = new Map<string, Element>();
  await inSlices(tags.length, (index) => {
    const tag = tags[index];
    if (tag.startsWith("/") && open.length > 1) open.pop();
    if (/^[/!?]/.test(tag)) return;
    const references = Array.from(tag.matchAll(/(?:href\s*=\s*["']|url\(\s*["']?)#([^"')\s]+)/g), ([, id]) => id);
    const element = { children: [], references };
    const id = tag.match(/\sid\s*=\s*["']([^"']+)/)?.[1];
    if (id !== undefined && !byId.has(id)) byId.set(id, element);
    open.at(-1)!.children.push(element);
    if (!tag.includes("/>")) open.push(element);
  });

  function levelsUnder(element: Element, depth: number): number {
    if (depth > MAX_SVG_DEPTH) return Infinity;
    if (element.levels !== undefined) return element.levels;
    // A circle of references ends here, as it does in librsvg.
    element.levels = 0;
    let levels = 0;
    for (const next of [...element.children, ...element.references.map((id) => byId.get(id))]) {
      if (next) levels = Math.max(levels, 1 + levelsUnder(next, depth + 1));
    }
    element.levels = levels;
    return levels;
  }

  return levelsUnder(root, 0) > MAX_SVG_DEPTH;
}
