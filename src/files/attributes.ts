// Extended attributes, among which Linux keeps a file's access control list.

import { cString } from "../../ffi/memory.ts";
import { xattr } from "../../ffi/xattr.ts";
import { checkString, show } from "../base/checks.ts";

/** Linux allows no more for a value, or for the list of names. */
const LARGEST = 64 * 1024;
/** These vouch for a file's content, so they do not carry over to other content. */
const OF_THE_CONTENT = ["security.capability", "security.evm", "security.ima"];

/** By name. A name need not be UTF-8, so each of its bytes is one character. */
type Attributes = Map<string, Uint8Array<ArrayBuffer>>;

function nameBytes(name: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(`${name}\0`, (character) => character.charCodeAt(0));
}

/** Undefined if they cannot be listed, as where the file system has none. */
async function readAttributes(path: string): Promise<Attributes | undefined> {
  const room = new Uint8Array(LARGEST);
  const listLength = Number(await xattr().listxattr(cString(path), room, BigInt(LARGEST)));
  if (listLength < 0) {
    // A call on another thread does not tell why it failed.
    if (await xattr().access(cString(path), 0) === 0) return undefined;
    throw new Deno.errors.NotFound(`Cannot read the attributes of "${path}": it cannot be found`);
  }
  const names = Array.from(room.subarray(0, listLength), (byte) => String.fromCharCode(byte)).join("").split("\0");
  const attributes: Attributes = new Map();
  for (const name of names) {
    if (name === "" || OF_THE_CONTENT.includes(name)) continue;
    const length = Number(await xattr().getxattr(cString(path), nameBytes(name), room, BigInt(LARGEST)));
    if (length < 0) throw new Error(`Cannot read the attribute ${show(name)} of "${path}"`);
    attributes.set(name, room.slice(0, length));
  }
  return attributes;
}

/** See `copyFileAttributes`. */
export async function copyAttributes(from: string, to: string): Promise<void> {
  checkString(from, "copy the attributes of");
  checkString(to, "copy attributes to");
  if (Deno.build.os !== "linux") throw new Deno.errors.NotSupported("Cannot copy a file's attributes: it needs Linux");
  const wanted = await readAttributes(from);
  const present = await readAttributes(to);
  if (!wanted && present) throw new Error(`Cannot list the attributes of "${from}"`);
  for (const name of present?.keys() ?? []) {
    // A new file gets a list of its own from its folder, which may let more people in.
    if (wanted!.has(name) || await xattr().removexattr(cString(to), nameBytes(name)) === 0) continue;
    throw new Error(`Cannot remove the attribute ${show(name)} of "${to}"`);
  }
  // The access control list goes last, as it can take away the right to set the others.
  const rank = (name: string): number => Number(name.startsWith("system."));
  for (const [name, value] of [...wanted ?? []].sort(([first], [second]) => rank(first) - rank(second))) {
    if (present?.get(name)?.join() === value.join()) continue;
    if (await xattr().setxattr(cString(to), nameBytes(name), value, BigInt(value.length), 0) === 0) continue;
    throw new Error(`Cannot give "${to}" the attribute ${show(name)}`);
  }
}
