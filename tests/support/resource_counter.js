import { compileC, mustRun } from "./programs.js";

/** What the client that owns `xid` holds on an X server, such as `{ GC: 2, PIXMAP: 1 }`. Have it sync first. */
export async function countResources(displayName, xid) {
  const program = compileC(`${import.meta.dirname}/resource_count.c`, "-lXRes", "-lX11");
  const lines = (await mustRun(program, [displayName, `${xid}`])).matchAll(/^(\d+) (.*)$/gm);
  return Object.fromEntries([...lines].map(([, count, type]) => [type, Number(count)]));
}
