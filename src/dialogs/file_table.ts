import { Table } from "../controls/rows/table.ts";
import { Image } from "../raster/image.ts";
import type { Style } from "../ui/style.ts";
import { compareEntries, type Details, displayName, type Entry, readDetails } from "./folders.ts";

const UNITS = ["bytes", "kB", "MB", "GB", "TB", "PB"];
const STATS_AT_ONCE = 64;

function formatSize(size: number): string {
  const power = Math.min(UNITS.length - 1, Math.max(0, Math.floor(Math.log10(size / 0.99995) / 3)));
  return power > 0 ? `${(size / 1000 ** power).toFixed(1)} ${UNITS[power]}` : size === 1 ? "1 byte" : `${size} bytes`;
}

function formatTime(time: Date): string {
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return local.toJSON()?.slice(0, -8).replace("T", " ") ?? "";
}

/** A rounded box on a 16 by 16 grid, and how opaque it leaves what it covers. */
type Shape = readonly [left: number, top: number, right: number, bottom: number, radius: number, opacity: number];

const FOLDER: Shape[] = [[0, 2, 7, 8, 1.5, 1], [0, 4, 16, 15, 1.5, 1], [0, 6, 16, 15, 1.5, 0.72]];
const FILE: Shape[] = [
  [2, 1, 14, 15, 2, 0.9],
  [3, 2, 13, 14, 1, 0],
  [5, 5, 11, 6, 0, 0.7],
  [5, 8, 11, 9, 0, 0.7],
  [5, 11, 9, 12, 0, 0.7],
];

function drawIcon(style: Style, shapes: Shape[], color: number): Image {
  const side = style.px(16);
  const image = new Image(side, side, { format: "rgba" });
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [i % side, Math.floor(i / side)];
    let alpha = 0;
    for (const shape of shapes) {
      const [left, top, right, bottom] = shape.map((length) => style.px(length));
      const radius = Math.max(0.5, shape[4] * style.scale);
      const dx = Math.max(0, left + radius - x - 0.5, x + 0.5 - right + radius);
      const dy = Math.max(0, top + radius - y - 0.5, y + 0.5 - bottom + radius);
      alpha += (shape[5] - alpha) * Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(dx, dy)));
    }
    image.setPixel(x, y, color, Math.round(255 * alpha));
  }
  return image;
}

const icons = new WeakMap<Style, { folder: Image; file: Image; broken: Image }>();

/** The picture for a folder, a file, or something that cannot be opened. */
export function fileIcon(style: Style, kind: "folder" | "file" | "broken"): Image {
  const { accent, mutedText, danger } = style.colors;
  const set = icons.get(style) ?? {
    folder: drawIcon(style, FOLDER, accent),
    file: drawIcon(style, FILE, mutedText),
    broken: drawIcon(style, FILE, danger),
  };
  icons.set(style, set);
  return set[kind];
}

/** The entries of a folder, folders first. Sizes and times are read only for rows in view, unless it is sorted by them. */
export class FileTable extends Table<Entry> {
  #folder = "/";
  #entries: readonly Entry[] = [];

  constructor(multiple: boolean) {
    super({
      name: "Files",
      multiple,
      grow: 1,
      width: 540,
      height: 320,
      minWidth: 320,
      sort: { column: 0 },
      icon: (entry) => fileIcon(this.style, entry.isFolder ? "folder" : entry.details?.problem ? "broken" : "file"),
      columns: [
        { title: "Name", sortable: true, text: ({ name }) => displayName(name) },
        {
          title: "Size",
          sortable: true,
          width: 96,
          align: "end",
          text: (entry) => {
            const { size, problem = "" } = this.#details(entry);
            return size === undefined ? problem : formatSize(size);
          },
        },
        {
          title: "Modified",
          sortable: true,
          width: 140,
          text: (entry) => {
            const { modified } = this.#details(entry);
            return modified ? formatTime(modified) : "";
          },
        },
      ],
    });
    this.on("sort", () => this.show(this.#folder, this.#entries, this.selectedItems));
  }

  /** Shows entries that are in order of name. It resolves once they are in the order that the user chose. */
  async show(folder: string, entries: readonly Entry[], selected: readonly Entry[] = []): Promise<void> {
    [this.#folder, this.#entries] = [folder, entries];
    const { sort } = this;
    this.#fill(selected);
    const unread = sort!.column > 0 ? entries.filter(({ details }) => !details) : [];
    for (let i = 0; i < unread.length; i += STATS_AT_ONCE) {
      await Promise.all(unread.slice(i, i + STATS_AT_ONCE).map((entry) => readDetails(folder, entry)));
      if (this.disposed || this.#entries !== entries || this.sort !== sort) return;
    }
    if (unread.length > 0) this.#fill(this.selectedItems);
  }

  #fill(selected: readonly Entry[]): void {
    const { column, descending } = this.sort!;
    const value = ({ details }: Entry): number => Number((column === 1 ? details?.size : details?.modified) ?? 0);
    const compare = (a: Entry, b: Entry): number =>
      Number(b.isFolder) - Number(a.isFolder) ||
      (descending ? -1 : 1) * ((column > 0 && value(a) - value(b)) || compareEntries(a, b));
    const rows = column === 0 && !descending ? this.#entries : this.#entries.toSorted(compare);
    this.items = { count: rows.length, get: (row) => rows[row] };
    const kept = new Set(selected);
    if (kept.size > 0) this.selectedIndices = rows.flatMap((entry, row) => kept.has(entry) ? [row] : []);
  }

  #details(entry: Entry): Details {
    if (entry.details === undefined) readDetails(this.#folder, entry).then(() => this.disposed || this.invalidate());
    return entry.details ?? {};
  }
}
