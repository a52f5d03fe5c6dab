/**
 * What the editor remembers between runs: `$XDG_STATE_HOME/x11wb-editor/settings.json`, by default under
 * `~/.local/state`. Later versions of the editor must keep reading this format.
 *
 * | Field         | Meaning                                             |
 * | ------------- | --------------------------------------------------- |
 * | `version`     | 1, the version of the format                        |
 * | `fontSize`    | in points; absent for the theme's                   |
 * | `wrap`        | whether long lines break to fit                     |
 * | `lineNumbers` | whether lines are numbered                          |
 * | `theme`       | `"light"` or `"dark"`; absent to follow the desktop |
 * | `recent`      | absolute paths, latest first                        |
 *
 * A field that is missing or makes no sense has its default, and unknown fields are kept. A file of a later version
 * is read as far as it is understood, and never written.
 * @module
 */
import { derivedName, folderOf, homeStateFolder, removeQuietly } from "./paths.ts";

const VERSION = 1;
const MOST_RECENT_FILES = 10;

/** The settings and the recent files. See the table above. */
export interface SettingValues {
  readonly fontSize: number | undefined;
  readonly wrap: boolean;
  readonly lineNumbers: boolean;
  readonly theme: "light" | "dark" | undefined;
  readonly recent: readonly string[];
}

type Stored = Record<string, unknown>;
type Change = (values: SettingValues) => Partial<SettingValues>;

function understand({ fontSize, wrap, lineNumbers, theme, recent }: Stored): SettingValues {
  const isPath = (path: unknown): boolean => typeof path === "string" && path.startsWith("/");
  return {
    fontSize: typeof fontSize === "number" && fontSize >= 4 && fontSize <= 100 ? fontSize : undefined,
    wrap: wrap === true,
    lineNumbers: lineNumbers !== false,
    theme: theme === "light" || theme === "dark" ? theme : undefined,
    recent: Array.isArray(recent) ? recent.filter(isPath).slice(0, MOST_RECENT_FILES) : [],
  };
}

function applyAll(values: SettingValues, changes: readonly Change[]): SettingValues {
  return changes.reduce((values, change) => ({ ...values, ...change(values) }), values);
}

/** A missing or damaged file gives nothing. One that cannot be read rejects, so that it is not replaced. */
async function readStored(path: string): Promise<Stored> {
  try {
    const stored = JSON.parse(await Deno.readTextFile(path));
    return typeof stored === "object" && stored !== null && !Array.isArray(stored) ? stored : {};
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof Deno.errors.NotFound) return {};
    throw error;
  }
}

async function writeStored(path: string, stored: Stored): Promise<void> {
  const temporary = `${folderOf(path)}/${derivedName(path, ".", ".tmp")}`;
  await Deno.mkdir(folderOf(path), { recursive: true, mode: 0o700 });
  try {
    await Deno.writeTextFile(temporary, `${JSON.stringify(stored, null, 2)}\n`, { createNew: true, mode: 0o600 });
    await Deno.rename(temporary, path);
  } catch (error) {
    await removeQuietly(temporary, Deno);
    throw error;
  }
}

/** The stored settings. A change applies at once, and is written in the background. */
export class Settings {
  /** Resolves once the file has been read. It never rejects. */
  readonly loaded: Promise<void>;
  /** Resolves once all changes so far have been written, as far as they can be. */
  written: Promise<void>;
  readonly #path: string | undefined;
  #values = understand({});
  #unwritten: Change[] = [];

  /** Starts to read them from a folder. With none, they last until the editor ends. */
  constructor(folder: string | undefined = homeStateFolder()) {
    this.#path = folder && `${folder}/settings.json`;
    this.loaded = this.#load();
    this.written = this.loaded;
  }

  /** The present values: the defaults until `loaded`. */
  get values(): SettingValues {
    return this.#values;
  }

  /** Changes some values. */
  set(values: Partial<SettingValues>): void {
    this.#change(() => values);
  }

  /** Puts a path at the top of the recent files. */
  remember(path: string): void {
    this.#change(({ recent }) => ({
      recent: [path, ...recent.filter((other) => other !== path)].slice(0, MOST_RECENT_FILES),
    }));
  }

  async #load(): Promise<void> {
    const stored = this.#path ? await readStored(this.#path).catch(() => ({})) : {};
    this.#values = applyAll(understand(stored), this.#unwritten);
  }

  #change(change: Change): void {
    this.#values = applyAll(this.#values, [change]);
    this.#unwritten.push(change);
    // Settings that cannot be kept are not worth stopping the user for.
    if (this.#unwritten.length === 1) this.written = this.written.then(() => this.#write()).catch(() => {});
  }

  /** Makes the changes to the file as it is now, since another editor may have written it meanwhile. */
  async #write(): Promise<void> {
    const changes = this.#unwritten.splice(0);
    if (!this.#path) return;
    const stored = await readStored(this.#path);
    if (typeof stored.version === "number" && stored.version > VERSION) return;
    const before = understand(stored);
    const after = applyAll(before, changes);
    if (JSON.stringify(after) === JSON.stringify(before)) return;
    await writeStored(this.#path, { version: VERSION, ...stored, ...after });
  }
}
