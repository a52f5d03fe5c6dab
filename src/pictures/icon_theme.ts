// Finds icons' files by the freedesktop Icon Theme Specification.
import { mayRead } from "../base/permissions.ts";
import { getEnvironment } from "../../ffi/libc.ts";
import type { BackgroundFiles } from "../files/background_files.ts";

/** A folder of a theme, and the sizes in device pixels that its icons are meant for. */
interface Folder {
  readonly path: string;
  readonly size: number;
  readonly least: number;
  readonly most: number;
  readonly files: ReadonlySet<string>;
}

/** One file of an icon. */
export type IconFile = Omit<Folder, "files">;

interface Theme {
  readonly parents: readonly string[];
  readonly folders: readonly Folder[];
}

type Section = ReadonlyMap<string, string>;

const LAST_THEME = "hicolor";
const LOOSE_ICONS = "/usr/share/pixmaps";
const EXTENSIONS = [".png", ".svg"];
const DEFAULT_THRESHOLD = 2;

/** Each theme is listed once, since asking for every file that an icon might have takes thousands of calls. */
const themes = new Map<string, Promise<Theme>>();

function baseFolders(): string[] {
  const home = getEnvironment("HOME");
  const own = getEnvironment("XDG_DATA_HOME") || (home && `${home}/.local/share`);
  const shared = (getEnvironment("XDG_DATA_DIRS") || "/usr/local/share:/usr/share").split(":");
  const folders = [home && `${home}/.icons`, ...[own, ...shared].map((folder) => folder && `${folder}/icons`)];
  return [...new Set(folders)].filter((folder): folder is string => folder?.startsWith("/") ?? false);
}

/** The names in a folder: none if it cannot be read. */
async function namesIn(files: BackgroundFiles, path: string): Promise<Set<string>> {
  const names = mayRead(path) ? await Array.fromAsync(files.readDir(path), ({ name }) => name).catch(() => []) : [];
  return new Set(names);
}

function parseIndex(text: string): Map<string, Section> {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  for (const line of text.split("\n").map((line) => line.trim())) {
    const equals = line.indexOf("=");
    if (line.startsWith("[")) {
      section = new Map();
      sections.set(line.slice(1, -1), section);
    } else if (equals > 0) {
      section.set(line.slice(0, equals).trim(), line.slice(equals + 1).trim());
    }
  }
  return sections;
}

function listIn(section: Section | undefined, key: string): string[] {
  return (section?.get(key) ?? "").split(",").map((item) => item.trim()).filter(Boolean);
}

function sizesOf(section: Section | undefined): Omit<IconFile, "path"> {
  const number = (key: string, fallback: number): number => Number(section?.get(key)) || fallback;
  const size = number("Size", 0);
  const type = section?.get("Type") ?? "Threshold";
  const threshold = type === "Threshold" ? number("Threshold", DEFAULT_THRESHOLD) : 0;
  const least = type === "Scalable" ? number("MinSize", size) : size - threshold;
  const most = type === "Scalable" ? number("MaxSize", size) : size + threshold;
  const scale = number("Scale", 1);
  return { size: size * scale, least: least * scale, most: most * scale };
}

/** A theme may be spread over several base folders. The first index holds for them all. */
async function readTheme(files: BackgroundFiles, roots: string[]): Promise<Theme> {
  const contents = new Map<string, Set<string>>();
  for (const root of roots) contents.set(root, await namesIn(files, root));
  const indexed = roots.find((root) => contents.get(root)!.has("index.theme"));
  const bytes = indexed && await files.readFile(`${indexed}/index.theme`).catch(() => undefined);
  const index = parseIndex(bytes ? new TextDecoder().decode(bytes) : "");
  const head = index.get("Icon Theme");
  const folders: Folder[] = [];
  for (const name of [...listIn(head, "Directories"), ...listIn(head, "ScaledDirectories")]) {
    for (const root of roots.filter((root) => contents.get(root)!.has(name.split("/")[0]))) {
      const path = `${root}/${name}`;
      folders.push({ path, ...sizesOf(index.get(name)), files: await namesIn(files, path) });
    }
  }
  return { parents: listIn(head, "Inherits"), folders };
}

function themeAt(files: BackgroundFiles, roots: string[]): Promise<Theme> {
  const key = roots.join("\0");
  if (!themes.has(key)) themes.set(key, readTheme(files, roots));
  return themes.get(key)!;
}

function filesOf(folders: readonly Folder[], icon: string): IconFile[] {
  return folders.flatMap(({ files, path, ...sizes }) =>
    EXTENSIONS.filter((end) => files.has(icon + end)).map((end) => ({ path: `${path}/${icon}${end}`, ...sizes }))
  );
}

/** The files of an icon, for each theme that has it: the named one, those that it inherits from, hicolor, and none. */
export async function* findIcon(files: BackgroundFiles, themeName: string, icon: string): AsyncIterable<IconFile[]> {
  const bases = baseFolders();
  const seen = new Set<string>();
  const waiting = [themeName, LAST_THEME];
  while (waiting.length > 0) {
    const name = waiting.shift()!;
    if (seen.has(name) || name.includes("/")) continue;
    seen.add(name);
    const { parents, folders } = await themeAt(files, bases.map((base) => `${base}/${name}`).filter(mayRead));
    const found = filesOf(folders, icon);
    if (found.length > 0) yield found;
    waiting.unshift(...parents.filter((parent) => parent !== LAST_THEME));
  }
  for (const path of [...bases, LOOSE_ICONS]) {
    const found = filesOf([{ path, size: 0, least: 0, most: 0, files: await namesIn(files, path) }], icon);
    if (found.length > 0) yield found;
  }
}
