// Usage: child.js SIZE_LIMIT save|overwrite|rescue PATH LENGTH. Puts LENGTH x's before the file's text, and prints the outcome.
import { findRescues, writeRescue } from "../../../examples/editor/files/rescue.ts";
import { TextFile } from "../../../examples/editor/files/text_file.ts";
import "../../../src/files/attributes.ts";

const [sizeLimit, action, path, length] = Deno.args;
// Rights are given up only now, so that Deno can still read the modules and write its caches.
const libc = Deno.dlopen("libc.so.6", {
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setuid: { parameters: ["u32"], result: "i32" },
  setgid: { parameters: ["u32"], result: "i32" },
}).symbols;
const RLIMIT_FSIZE = 1;
const UNLIMITED = -1n;
const NOBODY = 65534;
const limitFileSize = (bytes) => libc.setrlimit(RLIMIT_FSIZE, BigInt64Array.of(bytes, UNLIMITED));
if (Deno.uid() === 0 && (libc.setgid(NOBODY) || libc.setuid(NOBODY))) throw new Error("Cannot give up root");

let file;
try {
  file = await TextFile.open(path);
  file.buffer.replace(0, 0, "x".repeat(Number(length)));
  // Only for the write itself: Deno fills its caches in the background, and the limit could kill it there.
  if (sizeLimit) limitFileSize(BigInt(sizeLimit));
  try {
    if (action === "rescue") writeRescue(file);
    else await file.save({ replaceReadOnly: action === "overwrite" });
  } finally {
    limitFileSize(UNLIMITED);
  }
  console.log(
    JSON.stringify({ modified: file.buffer.modified, rescues: (await findRescues(path)).map(({ path }) => path) }),
  );
} catch ({ reason, message }) {
  console.log(JSON.stringify({ reason, message, modified: file?.buffer.modified, disk: await file?.checkDisk() }));
}
