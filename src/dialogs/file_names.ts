// What a file dialog makes of file types, extensions and pasted addresses.

import { refusal } from "../base/checks.ts";
import type { FileFilter } from "./standard_dialogs.ts";

/** Returns a caller's filters if they make sense. */
export function checkFilters(filters: readonly FileFilter[]): readonly FileFilter[] {
  const valid = (filter: FileFilter): boolean =>
    typeof filter?.name === "string" && Array.isArray(filter.extensions) &&
    filter.extensions.every((extension) => typeof extension === "string");
  if (Array.isArray(filters) && filters.every(valid)) return filters;
  throw refusal(filters, "use the filters", 'like [{ name: "Images", extensions: ["png", "jpg"] }]');
}

/** What the names of a filter's files end with, such as ".png". Every name ends with "", which stands for "*". */
export function endingsOf(filter: FileFilter | undefined): string[] {
  return (filter?.extensions ?? ["*"]).map((text) =>
    text === "*" ? "" : `.${text.replace(/^\*?\./, "").toLowerCase()}`
  );
}

/** A name's extension with its dot: the longest that a filter knows, or else what looks like one. */
export function extensionOf(path: string, filters: readonly FileFilter[]): string {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const known = filters.flatMap(endingsOf).filter((ending) =>
    ending.length < name.length && name.toLowerCase().endsWith(ending)
  );
  const length = Math.max(0, ...known.map((ending) => ending.length));
  if (length > 0) return name.slice(-length);
  return /(?<=.)(\.tar)?\.(?!\d+$)[\p{L}\d]{1,10}$/u.exec(name)?.[0] ?? "";
}

/** A name with the extension of the chosen type. One that fits the type already stays as it is. */
export function withExtensionOf(chosen: FileFilter, name: string, filters: readonly FileFilter[]): string {
  const endings = endingsOf(chosen);
  const fits = endings.some((ending) => name.toLowerCase().endsWith(ending));
  if (fits || endings.length === 0 || name === "" || name.endsWith("/")) return name;
  return name.slice(0, name.length - extensionOf(name, filters).length) + endings[0];
}

/** The path of a `file:` URL for this computer, as file managers copy them. */
export function pathOfUrl(text: string): string | undefined {
  const path = /^file:(?:\/\/(?:localhost)?(?=\/)|(?=\/(?!\/)))(.*)$/is.exec(text)?.[1];
  try {
    return path && decodeURIComponent(path);
  } catch {
    // Some programs do not encode a percent sign.
    return path;
  }
}
