import { word } from "../base/words.ts";
import type { CellStyle } from "../controls/rows/row_options.ts";
import { Table } from "../controls/rows/table.ts";
import type { BackgroundFiles } from "../files/background_files.ts";
import type { Palette } from "../ui/style.ts";
import { compareEntries, type Details, displayName, type Entry, readDetails } from "./folders.ts";

const STATS_AT_ONCE = 64;

function formatSize(bytes: number): string {
  if (bytes === 1) return word("1 byte");
  if (bytes < 1000) return word("{size} bytes", { size: bytes });
  // What would round to 1000.0 goes up to the next unit.
  const power = Math.min(4, Math.floor(Math.log10(bytes / 0.99995) / 3));
  const size = (bytes / 1000 ** power).toFixed(1);
  if (power === 1) return word("{size} kB", { size });
  if (power === 2) return word("{size} MB", { size });
  return power === 3 ? word("{size} GB", { size }) : word("{size} TB", { size });
}

function formatTime(time: Date): string {
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return local.toJSON()?.slice(0, -8).replace("T", " ") ?? "";
}

/** The look of a folder's row. */
export function folderStyle(colors: Palette): CellStyle {
  return { icon: "folder", iconColor: colors.accent };
}

function entryStyle({ isFolder, details }: Entry, colors: Palette): CellStyle {
  if (isFolder) return folderStyle(colors);
  return { icon: "file", iconColor: details?.problem ? colors.danger : colors.mutedText };
}

/** The entries of a folder, folders first. Sizes and times are read only for rows in view, unless it is sorted by them. */
export class FileTable extends Table<Entry> {
  readonly #disk: BackgroundFiles;
  #folder = "/";
  #entries: readonly Entry[] = [];

  constructor(disk: BackgroundFiles, multiple: boolean) {
    super({
      name: word("Files"),
      multiple,
      grow: 1,
      width: 540,
      height: 320,
      minWidth: 240,
      minHeight: 80,
      sort: { column: 0 },
      cellStyle: entryStyle,
      columns: [
        { title: word("Name"), sortable: true, text: ({ name }) => displayName(name) },
        {
          title: word("Size"),
          sortable: true,
          width: 96,
          align: "end",
          text: (entry) => {
            const { size, problem = "" } = this.#details(entry);
            return size === undefined ? problem : formatSize(size);
          },
        },
        {
          title: word("Modified"),
          sortable: true,
          width: 140,
          text: (entry) => {
            const { modified } = this.#details(entry);
            return modified ? formatTime(modified) : "";
          },
        },
      ],
    });
    this.#disk = disk;
    this.on("sort", () => this.show(this.#folder, this.#entries, this.selectedItems));
  }

  /** Shows entries that are in order of name. It resolves once they are in the order that the user chose. */
  async show(folder: string, entries: readonly Entry[], selected: readonly Entry[] = []): Promise<void> {
    this.#folder = folder;
    this.#entries = entries;
    const { sort } = this;
    this.#fill(selected);
    const unread = sort!.column > 0 ? entries.filter(({ details }) => !details) : [];
    for (let i = 0; i < unread.length; i += STATS_AT_ONCE) {
      await Promise.all(unread.slice(i, i + STATS_AT_ONCE).map((entry) => readDetails(this.#disk, folder, entry)));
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
    if (entry.details === undefined) {
      readDetails(this.#disk, this.#folder, entry).then(() => this.disposed || this.invalidate());
    }
    return entry.details ?? {};
  }
}
