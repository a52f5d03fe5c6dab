/**
 * Paths, and the folders in which the editor keeps copies of the user's text.
 * @module
 */

const STATE_FOLDER = "x11wb-editor";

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

/** The path with all symbolic links followed, even if what it or they lead to does not exist yet. */
export function realPath(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  path = absolutePath(path);
  const folder = realPath(folderOf(path));
  const resolved = absolutePath(`${folder}/${nameOf(path)}`);
  if (!statIfPresent(resolved, Deno.lstatSync)?.isSymlink) return resolved;
  const target = Deno.readLinkSync(resolved);
  return realPath(target.startsWith("/") ? target : `${folder}/${target}`);
}

/** What is at a path, or undefined if nothing is. */
export function statIfPresent(path: string, stat = Deno.statSync): Deno.FileInfo | undefined {
  try {
    return stat(path);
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

/** Where copies of the user's text may go, best first. They need not exist. */
export function stateFolders(): string[] {
  const home = pathVariable("HOME");
  const state = pathVariable("XDG_STATE_HOME") ?? (home && `${home}/.local/state`);
  const temporary = pathVariable("TMPDIR");
  // Unlike /tmp, /var/tmp outlasts the restart that so often follows a SIGTERM.
  const shared = temporary ? [temporary] : ["/var/tmp", "/tmp"];
  const fallbacks = shared.map((folder) => `${folder}/${STATE_FOLDER}-${userId() ?? nameOf(home ?? "user")}`);
  return (state ? [`${state}/${STATE_FOLDER}`, ...fallbacks] : fallbacks).filter(isGranted);
}

function isGranted(path: string): boolean {
  return (["read", "write"] as const).every((name) => Deno.permissions.querySync({ name, path }).state === "granted");
}

/** Whether a state folder exists and is the user's own. In a shared place, anyone could have made it. */
export function isOwnFolder(folder: string): boolean {
  if (nameOf(folder) === STATE_FOLDER) return statIfPresent(folder)?.isDirectory ?? false;
  const info = statIfPresent(folder, Deno.lstatSync);
  return info !== undefined && info.isDirectory && (info.mode! & 0o077) === 0 && info.uid === (userId() ?? info.uid);
}

/** Makes a state folder if need be, and throws unless it is the user's own. */
export function prepareFolder(folder: string): void {
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (!isOwnFolder(folder)) throw new Error(`the folder ${folder} is not private`);
}

/** Removes a file of our own. This is clearing up, whose failure must not hide what went before. */
export function removeQuietly(path: string): void {
  try {
    Deno.removeSync(path);
  } catch { /* It is gone already, or cannot be helped. */ }
}
