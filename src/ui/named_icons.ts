import { App } from "../app/app.ts";
import { RUNTIME } from "../app/runtime.ts";
import { refusal } from "../base/checks.ts";
import { loadFromTheme } from "../pictures/theme_icon.ts";
import type { Icon, IconName } from "./icons/icons.ts";

/** What GTK's programs use on a desktop that names no theme. */
const DEFAULT_THEME = "Adwaita";

/** The freedesktop names that each built-in icon can stand for. A name also stands for those that add parts to it. */
const NAMES: Record<IconName, string> = {
  check: "object-select emblem-ok dialog-ok",
  close: "window-close dialog-close application-exit",
  plus: "list-add",
  minus: "list-remove",
  up: "go-up pan-up",
  down: "go-down pan-down",
  left: "pan-start",
  right: "pan-end",
  new: "document-new tab-new window-new",
  open: "document-open folder-open",
  save: "document-save",
  print: "document-print printer",
  cut: "edit-cut",
  copy: "edit-copy",
  paste: "edit-paste",
  undo: "edit-undo document-revert",
  redo: "edit-redo",
  delete: "edit-delete user-trash",
  edit: "document-edit edit-rename accessories-text-editor",
  search: "edit-find system-search",
  refresh: "view-refresh",
  settings: "preferences emblem-system document-properties configure",
  home: "go-home user-home",
  folder: "folder inode-directory",
  file: "text application document x-office audio video",
  image: "image insert-image",
  play: "media-playback-start",
  pause: "media-playback-pause",
  stop: "media-playback-stop process-stop",
  zoomIn: "zoom-in",
  zoomOut: "zoom-out",
  zoomFit: "zoom-fit view-fullscreen",
  back: "go-previous",
  forward: "go-next",
  menu: "open-menu application-menu",
  more: "view-more",
  info: "dialog-information help-about",
  warning: "dialog-warning",
  error: "dialog-error",
  help: "help dialog-question",
  star: "starred emblem-favorite bookmark-new",
};

/** A name, and then ever more general ones: `a-b-c`, `a-b` and `a`. */
function generalized(name: string): string[] {
  const parts = name.split("-");
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("-"));
}

function builtInFor(name: string): IconName | undefined {
  return (Object.keys(NAMES) as IconName[]).find((icon) => NAMES[icon].split(" ").includes(name));
}

/** Does the work of `loadIcon`. */
export async function loadNamedIcon(app: App, name: string, fallback: Icon | undefined): Promise<Icon> {
  if (!(app instanceof App)) throw refusal(app, "load an icon for", "an App");
  if (typeof name !== "string" || !/^[^/\0]+$/.test(name)) {
    throw refusal(name, "load the icon", 'a name such as "document-open"');
  }
  const wantsSymbolic = name.endsWith("-symbolic");
  const names = generalized(name.replace(/-symbolic$/, ""));
  // Some themes have an icon in only one of the two styles.
  const styled = names.flatMap((name) => wantsSymbolic ? [`${name}-symbolic`, name] : [name, `${name}-symbolic`]);
  const image = await loadFromTheme(app[RUNTIME].desktop.iconTheme ?? DEFAULT_THEME, styled);
  return image ?? fallback ?? names.map(builtInFor).find(Boolean) ?? "image";
}
