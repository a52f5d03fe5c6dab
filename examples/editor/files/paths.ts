/**
 * Paths, and the folders in which the editor keeps copies of the user's text.
 * @module
 */
import type { BackgroundFiles } from "../../../mod.ts";

const STATE_FOLDER = "x11wb-editor";

/** The functions through which the user's files are reached. `Deno` has them all. */
export type Disk = Omit<BackgroundFiles, "dispose" | typeof Symbol.dispose>;

/** Deno's own functions while there is no window to freeze, since starting a thread would delay the first paint. */
export let disk: Disk = Deno;

/** Has the user's files reached through other functions from now on. */
export function useDisk(functions: Disk): void {
  disk = functions;
}

/** The folder of an absolute path. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

/** The last part of a path. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A new name made from a file's, short enough for any file system. */
export function derivedName(path: string, prefix: string, suffix: string): string {
  return `${prefix}${[...nameOf(path)].slice(0, 40).join("")}.${Math.random().toString(36).slice(2, 10)}${suffix}`;
}

/** The path from the root. `..` stays, since its meaning depends on symbolic links. */
export function absolutePath(path: string): string {
  return (path.startsWith("/") ? path : `${Deno.cwd()}/${path}`).replace(/\/(?:\.?\/)+/g, "/");
}

/**
 * An absolute path with each `..` taken as the system takes it, after following links. Unless it has every permission,
 * Deno would only strike out the name before.
 */
export async function withoutClimbs(path: string): Promise<string> {
  const climb = /\/\.\.(?=\/|$)/.exec(path);
  if (!climb) return path;
  const above = folderOf(await realPathIfKnown(path.slice(0, climb.index) || "/"));
  return withoutClimbs(absolutePath(above + path.slice(climb.index + 3)));
}

/** The path with all symbolic links followed, even if what it or they lead to does not exist yet. */
export async function realPath(given: string): Promise<string> {
  try {
    return await disk.realPath(given);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const path = absolutePath(given);
  const folder = await realPath(folderOf(path));
  const resolved = absolutePath(`${folder}/${nameOf(path)}`);
  if (!(await statIfPresent(resolved, "lstat"))?.isSymlink) return resolved;
  const target = await disk.readLink(resolved);
  return realPath(await withoutClimbs(target.startsWith("/") ? target : `${folder}/${target}`));
}

/** The real path, or the path as it is if its folder is out of reach. */
export function realPathIfKnown(path: string): Promise<string> {
  return realPath(path).catch(() => path);
}

/** What is at a path, or undefined if nothing is. */
export async function statIfPresent(path: string, how: "stat" | "lstat" = "stat"): Promise<Deno.FileInfo | undefined> {
  try {
    return await disk[how](path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** An absolute path from the environment. A permission prompt would hang a rescue, so none is raised. */
function pathVariable(variable: string): string | undefined {
  if (Deno.permissions.querySync({ name: "env", variable }).state !== "granted") return undefined;
  const value = Deno.env.get(variable);
  return value?.startsWith("/") ? value : undefined;
}

function userId(): number | null {
  return Deno.permissions.querySync({ name: "sys", kind: "uid" }).state === "granted" ? Deno.uid() : null;
}

/** The editor's folder in the user's home, if the environment names that and the editor may use it. */
export function homeStateFolder(): string | undefined {
  const home = pathVariable("HOME");
  const state = pathVariable("XDG_STATE_HOME") ?? (home && `${home}/.local/state`);
  return state && isGranted(`${state}/${STATE_FOLDER}`) ? `${state}/${STATE_FOLDER}` : undefined;
}

/** Where copies of the user's text may go, best first. They need not exist. */
export function stateFolders(): string[] {
  const home = pathVariable("HOME");
  const temporary = pathVariable("TMPDIR");
  // Unlike /tmp, /var/tmp outlasts the restart that so often follows a SIGTERM.
  const shared = temporary ? [temporary] : ["/var/tmp", "/tmp"];
  const fallbacks = shared.map((folder) => `${folder}/${STATE_FOLDER}-${userId() ?? nameOf(home ?? "user")}`);
  return [homeStateFolder() ?? [], fallbacks.filter(isGranted)].flat();
}

function isGranted(path: string): boolean {
  return (["read", "write"] as const).every((name) => Deno.permissions.querySync({ name, path }).state === "granted");
}

/** Whether a state folder is the user's own, given its `lstat`. In a shared place, anyone could have made it. */
export function isOwnFolder(folder: string, info: Deno.FileInfo): boolean {
  if (nameOf(folder) === STATE_FOLDER) return true;
  return info.isDirectory && (info.mode! & 0o077) === 0 && info.uid === (userId() ?? info.uid);
}

/** Throws unless a state folder is the user's own. */
export function checkOwnFolder(folder: string, info: Deno.FileInfo): void {
  if (!isOwnFolder(folder, info)) throw new Error(`the folder ${folder} is not private`);
}

/** Removes a file of our own. This is clearing up, whose failure must not hide what went before. */
export function removeQuietly(path: string, from: Disk = disk): Promise<void> {
  return from.remove(path).catch(() => {});
}

/** Like {@linkcode removeQuietly}, for when the process is ending. */
export function removeAtOnce(path: string): void {
  try {
    Deno.removeSync(path);
  } catch { /* It is gone already, or cannot be helped. */ }
}
