import { descriptors, openDescriptor } from "../../ffi/descriptors.ts";
import { App } from "../app/app.ts";
import { Window } from "../app/window.ts";
import { refusal, show } from "../base/checks.ts";
import { askPortal, portal } from "../dbus/portal.ts";
import { sessionBus } from "../dbus/session.ts";
import type { EventLoop } from "../x11/event_loop.ts";
import { checkApp } from "./check_app.ts";
import { DesktopError, toDesktopError } from "./desktop_error.ts";

const OPEN_URI = portal("OpenURI");

/** Who is asking. */
interface Asker {
  readonly loop: EventLoop;
  readonly parent: number | undefined;
}

function checkOwner(owner: Window | App, action: string): Asker {
  if (owner instanceof App) return { loop: checkApp(owner, action).loop, parent: undefined };
  if (!(owner instanceof Window)) throw refusal(owner, `${action} for`, "a Window, or the App");
  return { loop: checkApp(owner.app, action).loop, parent: owner.disposed ? undefined : owner.id };
}

function pathOf(url: URL): string | undefined {
  if (url.protocol !== "file:" || url.host !== "") return undefined;
  // A percent sign that starts no escape stands for itself.
  return url.pathname.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    return new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split("%"), (digits) => parseInt(digits, 16)));
  });
}

/** `subject` is a URL, or a file's descriptor. */
async function ask({ loop, parent }: Asker, subject: string | number, action: string): Promise<boolean> {
  try {
    const member = typeof subject === "string" ? "OpenURI" : "OpenFile";
    const { outcome } = await askPortal(loop, await sessionBus(loop), { remote: OPEN_URI, member, parent, subject });
    if (outcome === "failed") throw new DesktopError(`Cannot ${action}: the desktop started no program for it`);
    return outcome === "done";
  } catch (error) {
    if (loop.stopped) return false;
    throw toDesktopError(error, action, "portal");
  }
}

/**
 * Opens a URL with the program that the user has chosen for its kind. The desktop may first ask which, over `owner`.
 * Resolves to true once the program is started, and to false if the user cancels or the app is disposed first. Rejects
 * with a {@linkcode DesktopError} if the desktop cannot do it.
 */
export async function openLink(owner: Window | App, url: string | URL): Promise<boolean> {
  const asker = checkOwner(owner, "open a link");
  const parsed = typeof url === "string" || url instanceof URL ? URL.parse(url) : null;
  if (!parsed) throw refusal(url, "open the link", 'a whole URL, such as "https://example.org/"');
  if (parsed.protocol === "file:") return await openFile(owner, parsed);
  return await ask(asker, parsed.href, `open ${show(parsed.href)}`);
}

/** Like {@linkcode openLink}, for a file or a folder, given by its path or a `file:` URL. */
export async function openFile(owner: Window | App, path: string | URL): Promise<boolean> {
  const asker = checkOwner(owner, "open a file");
  const text = path instanceof URL ? pathOf(path) : path;
  if (typeof text !== "string" || !/^[^\0]+$/.test(text)) {
    throw refusal(path instanceof URL ? path.href : path, "open the file", "a path, or a file: URL for this computer");
  }
  const action = `open ${JSON.stringify(text)}`;
  const descriptor = await openDescriptor(text);
  if (descriptor < 0) throw new DesktopError(`Cannot ${action}: it does not exist, or may not be read`);
  try {
    return await ask(asker, descriptor, action);
  } finally {
    await descriptors().close(descriptor);
  }
}
