import type { BackgroundFiles } from "../../mod.ts";

/** A picture's file, or a folder. */
export interface Entry {
  name: string;
  path: string;
}

const byName = new Intl.Collator(undefined, { numeric: true });

/** The entry for a path. */
export function entryAt(path: string): Entry {
  return { name: path.split("/").findLast(Boolean) ?? path, path };
}

/** Whether a file is named like a picture. */
export function isPicture(name: string): boolean {
  return /\.(png|jpe?g|webp|gif|bmp|ico|svg)$/i.test(name);
}

/** What a folder holds of one kind, in the order in which people count. Hidden files are left out. */
export async function list(files: BackgroundFiles, { path }: Entry, kind: "folders" | "pictures"): Promise<Entry[]> {
  return (await Array.fromAsync(files.readDir(path)))
    .filter(({ name }) => !name.startsWith("."))
    .filter(({ name, isDirectory }) => kind === "folders" ? isDirectory : !isDirectory && isPicture(name))
    .map(({ name }) => ({ name, path: `${path.replace(/\/$/, "")}/${name}` }))
    .sort((a, b) => byName.compare(a.name, b.name));
}

/** Renames a picture in its folder, and never over another file. A name with no picture's ending gets the old one. */
export async function rename(files: BackgroundFiles, picture: Entry, wanted: string): Promise<void> {
  if (!/^[^./][^/]*$/.test(wanted)) throw new Error("A name cannot be empty, begin with a dot or hold a slash.");
  const name = isPicture(wanted) ? wanted : wanted + picture.name.slice(picture.name.lastIndexOf("."));
  if (name === picture.name) return;
  const path = picture.path.slice(0, -picture.name.length) + name;
  // Renaming replaces whatever has the name. So an empty file claims it first, which fails if it is taken.
  const claim = await files.open(path, { createNew: true, write: true }).catch((error) => {
    throw error instanceof Deno.errors.AlreadyExists ? new Error(`There is already a file called “${name}”.`) : error;
  });
  claim.close();
  try {
    await files.rename(picture.path, path);
  } catch (error) {
    await files.remove(path);
    throw error;
  }
  Object.assign(picture, { name, path });
}
