import { LibraryError } from "../../ffi/library.ts";
import { BusError } from "../dbus/values.ts";

/** The desktop lacks a service, or the service has refused, frozen or ended. The message says which. */
export class DesktopError extends Error {
  /** `"DesktopError"`. */
  override name = "DesktopError";
}

function reasonFor(error: BusError, service: string): string {
  switch (error.code.replace("org.freedesktop.DBus.Error.", "")) {
    case "NoServer":
      return "there is no session bus";
    case "Disconnected":
      return "the connection to the session bus has closed";
    case "NoReply":
      return `the desktop's ${service} does not answer`;
    case "ServiceUnknown":
    case "NameHasNoOwner":
    case "UnknownMethod":
    case "UnknownInterface":
      return `the desktop has no ${service}`;
    default:
      return `the desktop's ${service} failed (${error.message})`;
  }
}

/** Puts a failure of the bus in the program's terms. `action` is whole, as in "show a notification". */
export function toDesktopError(cause: unknown, action: string, service: string): unknown {
  if (cause instanceof BusError) return new DesktopError(`Cannot ${action}: ${reasonFor(cause, service)}`, { cause });
  if (cause instanceof LibraryError) return new DesktopError(`Cannot ${action}: ${cause.message}`, { cause });
  return cause;
}
