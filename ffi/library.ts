/** The native libraries that the toolkit can load. */
export type LibraryName =
  | "c"
  | "X11"
  | "Xft"
  | "Xrender"
  | "Xext"
  | "Xrandr"
  | "Xcursor"
  | "Xtst"
  | "fontconfig"
  | "freetype"
  | "harfbuzz"
  | "fribidi"
  | "png"
  | "Xi"
  | "pixman"
  | "gdk_pixbuf"
  | "cairo"
  | "rsvg"
  | "webp"
  | "dbus"
  | "uchardet";

/** Where to find libraries: a soname, a path or a URL for each. */
export type LibraryLocations = Partial<Record<LibraryName, string | URL>>;

/** The callable symbols of a loaded symbol table. */
export type Symbols<S extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<S>["symbols"];

/** A native library is missing or unusable, or Deno may not load it. */
export class LibraryError extends Error {
  /** Always `"LibraryError"`. */
  override name = "LibraryError";
}

/** `probe` is a symbol that tells the library from any other. */
type Library = [stem: string, version: number, debianPackage: string, probe: string];

const LIBRARIES: Record<LibraryName, Library> = {
  c: ["libc", 6, "libc6", "poll"],
  X11: ["libX11", 6, "libx11-6", "XOpenDisplay"],
  Xft: ["libXft", 2, "libxft2", "XftDrawCreate"],
  Xrender: ["libXrender", 1, "libxrender1", "XRenderComposite"],
  Xext: ["libXext", 6, "libxext6", "XShmAttach"],
  Xrandr: ["libXrandr", 2, "libxrandr2", "XRRQueryExtension"],
  Xcursor: ["libXcursor", 1, "libxcursor1", "XcursorLibraryLoadCursor"],
  Xtst: ["libXtst", 6, "libxtst6", "XTestFakeKeyEvent"],
  fontconfig: ["libfontconfig", 1, "libfontconfig1", "FcInit"],
  freetype: ["libfreetype", 6, "libfreetype6", "FT_Init_FreeType"],
  harfbuzz: ["libharfbuzz", 0, "libharfbuzz0b", "hb_shape"],
  fribidi: ["libfribidi", 0, "libfribidi0", "fribidi_get_bidi_types"],
  png: ["libpng16", 16, "libpng16-16", "png_access_version_number"],
  Xi: ["libXi", 6, "libxi6", "XIQueryVersion"],
  pixman: ["libpixman-1", 0, "libpixman-1-0", "pixman_image_composite32"],
  gdk_pixbuf: ["libgdk_pixbuf-2.0", 0, "libgdk-pixbuf-2.0-0", "gdk_pixbuf_loader_new"],
  cairo: ["libcairo", 2, "libcairo2", "cairo_create"],
  rsvg: ["librsvg-2", 2, "librsvg2-2", "rsvg_handle_new_from_data"],
  webp: ["libwebp", 7, "libwebp7", "WebPGetInfo"],
  dbus: ["libdbus-1", 3, "libdbus-1-3", "dbus_connection_open_private"],
  uchardet: ["libuchardet", 0, "libuchardet0", "uchardet_new"],
};

// It is imported by a computed URL, so that it is fetched only when needed, and never bundled. That is a data URL
// because a module in node_modules cannot import from JSR.
const PLUG = "jsr:@denosaurs/plug@^1.1.0";

/** A trampoline takes about 0.2 ms to compile, and saves a microsecond or two a call. */
const USES_BEFORE_TRAMPOLINE = 128;

const DLOPEN = { parameters: ["buffer", "i32"], result: "pointer" } as const;
const RTLD_LAZY = 1;

type SymbolName = Pick<Deno.ForeignStatic, "name" | "optional">;

interface Found {
  readonly file: string;
  readonly addresses: Record<string, Deno.PointerValue>;
}

interface Plug {
  download(options: URL | { url: URL; cache: "reloadAll" }): Promise<string>;
}

const locations = new Map<LibraryName, string>();
const kept = new Set<string>();

/** The files that a library may be in, the likeliest first. */
export function candidates(name: LibraryName): string[] {
  const chosen = locations.get(name);
  if (chosen !== undefined) return [chosen];
  const [stem, version] = LIBRARIES[name];
  return [`${stem}.so.${version}`, ...(name === "c" ? ["libc.so.7"] : []), `${stem}.so`];
}

function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message.replace("Could not open library: ", "") : String(cause);
}

function checkCanLoad(name: LibraryName): void {
  // Apple silicon passes variadic arguments in a way of its own, which the calls to input methods do not follow.
  if (Deno.build.os === "windows" || Deno.build.os === "darwin" || !/64/.test(Deno.build.arch)) {
    throw new LibraryError(`Cannot run on ${Deno.build.target}: x11wb needs 64-bit Linux`);
  }
  // A scoped grant would let `dlopen` look for the soname in the working directory, and refuses pointers anyway.
  if (Deno.permissions.requestSync({ name: "ffi" }).state !== "granted") {
    const [stem] = LIBRARIES[name];
    throw new LibraryError(
      `Cannot load ${stem}: run Deno with plain --allow-ffi. A scoped grant (--allow-ffi=PATH) does not work, ` +
        "because it resolves library names against the working directory",
    );
  }
}

/** Returns the first of `files` that loads and has all that `table` requires, with the address of each entry. */
function find(name: LibraryName, files: string[], table: Record<string, SymbolName>): Found {
  checkCanLoad(name);
  const wanted: Record<string, SymbolName & { type: "pointer" }> = {};
  for (const key in table) wanted[key] = { name: table[key].name, optional: table[key].optional, type: "pointer" };
  let cause: unknown;
  for (const file of files) {
    try {
      return { file, addresses: Deno.dlopen(file, wanted).symbols };
    } catch (error) {
      cause ??= error;
    }
  }
  const [stem, , debianPackage] = LIBRARIES[name];
  throw new LibraryError(
    `Cannot load ${stem} (${reasonOf(cause)}). Install it (Debian and Ubuntu: apt install ${debianPackage}), ` +
      `or say where it is with App.open({ libraries: { ${name}: path } })`,
  );
}

/** Binds a function without a trampoline: in a fraction of the time, but each call then takes a microsecond or two. */
function bindPlainly(address: Deno.PointerObject, definition: Deno.ForeignFunction): unknown {
  const pointer = new Deno.UnsafeFnPointer(address as Deno.PointerObject<Deno.ForeignFunction>, definition);
  return pointer.call.bind(pointer);
}

/**
 * Has a library stay in the process for good. After an uncaught error, or at a worker's end, Deno unloads what it opened,
 * though a nonblocking call may be running in it. The process would crash before the error was printed.
 */
function keepLoaded(file: string): void {
  if (kept.has(file)) return;
  kept.add(file);
  const { dlopen } = Deno.dlopen(file, { dlopen: { type: "pointer", optional: true } }).symbols;
  if (!dlopen) return;
  const pointer = new Deno.UnsafeFnPointer(dlopen as Deno.PointerObject<typeof DLOPEN>, DLOPEN);
  pointer.call(new TextEncoder().encode(`${file}\0`), RTLD_LAZY);
}

// Each function is bound when first read. With `plainAtFirst` it gets its trampoline only once it has been read often.
function open<S extends Deno.ForeignLibraryInterface>(
  name: LibraryName,
  table: S,
  plainAtFirst = false,
): Symbols<S> {
  const { file, addresses } = find(name, candidates(name), table);
  const binders = {};
  const symbols = Object.create(binders);
  for (const key in table) {
    let uses = 0;
    let plain: unknown;
    Object.defineProperty(binders, key, {
      get() {
        const entry = table[key];
        const address = addresses[key];
        uses++;
        if (plainAtFirst && uses <= USES_BEFORE_TRAMPOLINE && address && "parameters" in entry && !entry.nonblocking) {
          plain ??= bindPlainly(address, entry);
          return plain;
        }
        if ("parameters" in entry && entry.nonblocking && name !== "c") keepLoaded(file);
        const value = Deno.dlopen(file, { symbol: { name: key, ...entry } }).symbols.symbol;
        Object.defineProperty(symbols, key, { value });
        return value;
      },
    });
  }
  return symbols;
}

/** Returns a function that loads a symbol table at its first call, and throws {@linkcode LibraryError} if it cannot. */
export function lazyLibrary<const S extends Deno.ForeignLibraryInterface>(
  name: LibraryName,
  table: S,
): () => Symbols<S> {
  let symbols: Symbols<S> | undefined;
  return () => {
    symbols ??= open(name, table);
    return symbols;
  };
}

/** Like {@linkcode lazyLibrary}, for a library that start-up needs: its functions bind faster, and run slower at first. */
export function startupLibrary<const S extends Deno.ForeignLibraryInterface>(
  name: LibraryName,
  table: S,
): () => Symbols<S> {
  let symbols: Symbols<S> | undefined;
  return () => {
    symbols ??= open(name, table, true);
    return symbols;
  };
}

/** Like {@linkcode lazyLibrary}, for a library that the toolkit can do without: a missing one gives `undefined`. */
export function optionalLibrary<const S extends Deno.ForeignLibraryInterface>(
  name: LibraryName,
  table: S,
): () => Symbols<S> | undefined {
  let symbols: Symbols<S> | undefined;
  let tried = false;
  return () => {
    if (tried) return symbols;
    tried = true;
    try {
      symbols = open(name, table);
    } catch (error) {
      if (!(error instanceof LibraryError)) throw error;
    }
    return symbols;
  };
}

async function download(stem: string, url: URL, again: boolean): Promise<string> {
  try {
    const source = encodeURIComponent(`export * from ${JSON.stringify(PLUG)};`);
    const plug: Plug = await import(`data:text/javascript,${source}`);
    return await plug.download(again ? { url, cache: "reloadAll" } : url);
  } catch (cause) {
    throw new LibraryError(`Cannot download ${stem} from ${url}: ${reasonOf(cause)}`, { cause });
  }
}

/** Returns the path of a library's cached copy. Plug keeps any answer, a sign-in page too, so a bad one is replaced. */
async function downloadLibrary(name: LibraryName, url: URL): Promise<string> {
  checkCanLoad(name);
  const [stem, , , probe] = LIBRARIES[name];
  let cause: unknown;
  for (const again of [false, true]) {
    const file = await download(stem, url, again);
    try {
      Deno.dlopen(file, { [probe]: { type: "pointer" } });
      return file;
    } catch (error) {
      cause = error;
    }
  }
  throw new LibraryError(
    `Cannot load ${stem} from ${url}: what it sends is not a build of that library that loads here (${
      reasonOf(cause)
    })`,
    { cause },
  );
}

/** Checks each given library, and has the whole process use it from then on. A URL is downloaded and cached. */
export async function locateLibraries(wanted: LibraryLocations): Promise<void> {
  const names = Object.keys(LIBRARIES) as LibraryName[];
  for (const name of Object.keys(wanted)) {
    if (!Object.hasOwn(LIBRARIES, name)) {
      throw new TypeError(`Cannot locate the library "${name}": the known names are ${names.join(", ")}`);
    }
  }
  // In table order, so that a pinned libX11 is in the process before a library that links to it.
  for (const name of names) {
    const where = wanted[name];
    if (where === undefined) continue;
    if (!(where instanceof URL) && (typeof where !== "string" || where === "")) {
      throw new TypeError(`Cannot locate the library "${name}" at "${where}": give a soname, a path or a URL`);
    }
    const isUrl = where instanceof URL || /^[a-z][a-z0-9+.-]*:\/\//i.test(where);
    const [, , , probe] = LIBRARIES[name];
    const file = isUrl ? await downloadLibrary(name, new URL(where)) : where;
    locations.set(name, find(name, [file], { [probe]: {} }).file);
  }
}
