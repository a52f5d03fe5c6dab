// Between what programs drag and the types and bytes that travel.
import { utf8 } from "../../../ffi/memory.ts";
import { decodeImage, IMAGE_TYPES } from "../../pictures/decode_image.ts";
import { encodePngOnThread } from "../../pictures/png.ts";
import type { Contents } from "../../x11/clipboard.ts";
import { decodeUriList, encodeUriList } from "../../x11/drag/uri_list.ts";
import { hostName } from "../../x11/native_window.ts";
import type { Answer } from "../../x11/selection/incoming_transfer.ts";
import type { DragData, Drop } from "./drop_sites.ts";

export const URI_LIST = "text/uri-list";

const TEXT_TYPES = ["UTF8_STRING", "text/plain;charset=utf-8", "STRING", "text/plain"];
/** The types that can give each kind of data, best first. */
const TYPES_OF = new Map<string, readonly string[]>([
  ["files", [URI_LIST]],
  ["text", TEXT_TYPES],
  ["text/plain", TEXT_TYPES],
  ["image", IMAGE_TYPES],
]);

/** The offered type to ask for, to get one of a target's `types`. */
export function typeToRead(wanted: string, offered: readonly string[]): string | undefined {
  const plain = (type: string): string => type.toLowerCase().replaceAll(" ", "");
  for (const type of TYPES_OF.get(wanted) ?? [wanted]) {
    const found = offered.find((other) => plain(other) === plain(type));
    if (found) return found;
  }
}

/** Whether one of a target's `types` is plain text. */
export function isText(wanted: string): boolean {
  return TYPES_OF.get(wanted) === TEXT_TYPES;
}

/** The files of this machine in a list of URIs. */
export function filesIn({ bytes }: Answer): string[] {
  return decodeUriList(bytes, new TextDecoder().decode(hostName()));
}

function decodeText({ type, bytes }: Answer): string {
  const content = bytes.at(-1) === 0 ? bytes.subarray(0, -1) : bytes;
  if (/utf-?8/i.test(type)) return new TextDecoder().decode(content);
  try {
    // Bare text/plain should be Latin-1, but is often UTF-8. Real Latin-1 beyond ASCII is almost never valid as that.
    if (type !== "STRING") return new TextDecoder("utf-8", { fatal: true }).decode(content);
  } catch {
    // So it is Latin-1.
  }
  return new TextDecoder("latin1").decode(content);
}

/** What a target gets for one of its `types`. */
export async function decodeDrop(
  wanted: string,
  answer: Answer,
): Promise<Pick<Drop, "files" | "text" | "image" | "bytes">> {
  const plain = { files: [], text: "", image: undefined, bytes: answer.bytes };
  if (isText(wanted)) {
    const text = decodeText(answer);
    return { ...plain, text, bytes: utf8(text) };
  }
  if (wanted === "image") return { ...plain, image: await decodeImage(answer.bytes) };
  if (wanted !== "files") return plain;
  const files = filesIn(answer);
  if (files.length === 0) throw new Error("it names no file on this machine");
  return { ...plain, files };
}

/** What a source serves. */
export async function encodeDrag({ files, text, image, bytes = {} }: DragData): Promise<Contents> {
  const items = new Map(Object.entries(bytes));
  const plainText = text ?? items.get("text/plain");
  items.delete("text/plain");
  if (files?.length) items.set(URI_LIST, encodeUriList(files));
  if (image) items.set("image/png", await encodePngOnThread(image));
  return { items, text: plainText };
}
