import { candidates, type LibraryName, optionalLibrary } from "./library.ts";
import { cString } from "./memory.ts";

/** The dynamic loader. */
export const LOADER_SYMBOLS = {
  // void* dlopen(char[], int)
  load: { name: "dlopen", nonblocking: true, parameters: ["buffer", "i32"], result: "pointer" },
} as const;

/** Constants of the dynamic loader. */
export const LOADER = { RTLD_LAZY: 1 } as const;

const inLibc = optionalLibrary("c", LOADER_SYMBOLS);
/** Before glibc 2.34 the loader is a library of its own, which libX11 links to. */
const besideLibc = optionalLibrary("X11", LOADER_SYMBOLS);
const loading = new Map<LibraryName, Promise<void>>();

async function load(name: LibraryName): Promise<void> {
  const loader = inLibc() ?? besideLibc();
  for (const file of candidates(name)) if (await loader?.load(cString(file), LOADER.RTLD_LAZY)) return;
}

/**
 * Brings a library into the process on another thread, and for good. Deno unloads a library when the thread that opened
 * it ends, and one that has registered types with GLib crashes when it is loaded again. A missing library is no error.
 */
export function preload(name: LibraryName): Promise<void> {
  if (!loading.has(name)) loading.set(name, load(name));
  return loading.get(name)!;
}
