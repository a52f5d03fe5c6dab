/** Why a file could not be opened or saved. The first three are questions for the user; see `SaveOptions`. */
export type FileErrorReason =
  | "changed"
  | "exists"
  | "readOnly"
  | "incomplete"
  | "notAFile"
  | "tooLarge"
  | "permission"
  | "noSpace"
  | "other";

/** A failure whose message is fit to show to the user. */
export class FileError extends Error {
  /** The name of the class. */
  override readonly name: string = "FileError";
  /** The kind of failure. */
  readonly reason: FileErrorReason;

  /** Words the message as "Cannot `action`: `explanation`." */
  constructor(action: string, reason: FileErrorReason, explanation: string, options?: ErrorOptions) {
    super(`Cannot ${action}: ${explanation}.`, options);
    this.reason = reason;
  }

  /** Puts an error of the system into plain words. */
  static from(action: string, cause: unknown): FileError {
    if (cause instanceof FileError) return cause;
    const [reason, explanation] = explain(cause);
    return new FileError(action, reason, explanation, { cause });
  }
}

/** The kind of a system error, and its meaning in plain words. */
export function explain(error: unknown): [FileErrorReason, string] {
  if (error instanceof Deno.errors.PermissionDenied) return ["permission", "you do not have permission"];
  if (error instanceof Deno.errors.NotFound) return ["other", "its folder does not exist"];
  if (error instanceof Deno.errors.NotADirectory) return ["other", "a part of its path is not a folder"];
  const message = error instanceof Error ? error.message : String(error);
  // Deno has no class for the other errors, but passes on the system's own words.
  const words = /^(.*?) \(os error \d+\)/.exec(message)?.[1].toLowerCase() ?? message;
  if (words.startsWith("no space left")) return ["noSpace", "the disk is full"];
  if (words.includes("quota exceeded")) return ["noSpace", "your disk quota is used up"];
  if (words === "file too large") return ["noSpace", "it would be larger than the system allows"];
  if (words === "read-only file system") return ["permission", "the disk is read-only"];
  return ["other", words];
}

/** Throws unless `info` is of a regular file. */
export function checkRegularFile(action: string, info: Deno.FileInfo): void {
  if (info.isFile) return;
  const kind = info.isDirectory ? "folder" : info.isFifo ? "named pipe" : info.isSocket ? "socket" : "device";
  throw new FileError(action, "notAFile", `it is a ${kind}, not a text file`);
}
