// Checks all of ffi/ against the real C headers. In any module there, an export named *_SYMBOLS is a symbol table, an
// object with `sizeof` is the layout of the struct that it is named for, and any other object of numbers holds constants.
import assert from "node:assert/strict";
import { mustRun } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";

const HEADERS = [
  "poll.h",
  "fcntl.h",
  "signal.h",
  "time.h",
  "locale.h",
  "unistd.h",
  "stdlib.h",
  "sys/ipc.h",
  "sys/mman.h",
  "sys/shm.h",
  "sys/xattr.h",
  "sys/stat.h",
  "sys/socket.h",
  "sys/un.h",
  "errno.h",
  "dirent.h",
  "dlfcn.h",
  "iconv.h",
  "langinfo.h",
  "uchardet.h",
  "dbus/dbus.h",
  "cairo.h",
  "cairo-ft.h",
  "gdk-pixbuf/gdk-pixbuf.h",
  "librsvg/rsvg.h",
  "webp/decode.h",
  "pixman.h",
  "png.h",
  "hb.h",
  "hb-ft.h",
  "hb-ot.h",
  "fribidi.h",
  "ft2build.h",
  "freetype/freetype.h",
  "freetype/ftsynth.h",
  "freetype/ftsizes.h",
  "freetype/ftoutln.h",
  "freetype/ftcolor.h",
  "freetype/ftlcdfil.h",
  "freetype/tttables.h",
  "fontconfig/fontconfig.h",
  "fontconfig/fcfreetype.h",
  "X11/Xlib.h",
  "X11/Xutil.h",
  "X11/Xatom.h",
  "X11/XKBlib.h",
  "X11/Xft/Xft.h",
  "X11/Xcursor/Xcursor.h",
  "X11/extensions/Xrandr.h",
  "X11/extensions/XShm.h",
  "X11/extensions/XTest.h",
  "X11/extensions/XInput2.h",
  "X11/extensions/sync.h",
  "X11/extensions/shape.h",
  "X11/Xresource.h",
  "X11/Xlibint.h",
];

const PACKAGES = "xft harfbuzz fribidi libpng cairo gdk-pixbuf-2.0 librsvg-2.0 libwebp pixman-1 dbus-1 uchardet";

// Reduces a function's type to one letter and one size for its result and for each parameter.
const SIGNATURES = `
template <class T> std::string kind() {
  if constexpr (std::is_void_v<T>) return "void";
  else return (std::is_pointer_v<T> ? "p" : std::is_floating_point_v<T> ? "f" : "i") + std::to_string(sizeof(T));
}
template <class R, class... A> std::string signature(R (*)(A...)) { return (kind<R>() + ... + (" " + kind<A>())); }
template <class R, class... A> std::string signature(R (*)(A..., ...)) { return (kind<R>() + ... + (" " + kind<A>())) + " ..."; }
`;

function kind(type) {
  if (type === "void") return type;
  if (["pointer", "buffer", "function"].includes(type)) return "p8";
  if (type.endsWith("size")) return "i8";
  return (type[0] === "f" ? "f" : "i") + type.slice(1) / 8;
}

async function evaluate(expressions) {
  using folder = scratchFolder();
  await Deno.writeTextFile(
    `${folder.path}/check.cc`,
    [
      "#define XUTIL_DEFINE_FUNCTIONS",
      ...["cstddef", "iostream", "string", "type_traits", ...HEADERS].map((header) => `#include <${header}>`),
      SIGNATURES,
      `int main() {\n${expressions.map((expression) => `std::cout << ${expression} << "\\n";`).join("\n")}\n}`,
    ].join("\n"),
  );
  const build = `c++ -std=c++17 -w check.cc -o check $(pkg-config --cflags ${PACKAGES}) && ./check`;
  return (await mustRun("sh", ["-c", build], { cwd: folder.path })).split("\n");
}

function signatureCheck(name, { parameters, result, held = 0 }) {
  const ours = [result, ...parameters.slice(0, parameters.length - held)].map(kind);
  const matches = (line) => {
    const real = line.split(" ");
    // A result that nothing reads is declared void, and a variadic function is declared with the arguments it is given.
    if (ours[0] === "void") real[0] = "void";
    if (real.at(-1) === "...") real.splice(-1, 1, ...ours.slice(real.length - 1));
    return real.join(" ") === ours.join(" ");
  };
  return { expression: `signature((decltype(&${name})) nullptr)`, ours: ours.join(" "), matches };
}

function* checksOf(name, value) {
  const number = (expression, ours) => ({
    expression: `(long long) (${expression})`,
    ours,
    matches: (line) => line === `${ours}`,
  });
  const type = name === "Display" ? "_XDisplay" : name;
  for (const [key, entry] of Object.entries(value)) {
    if (name.endsWith("_SYMBOLS")) {
      if (entry.parameters) yield signatureCheck(entry.name ?? key, entry);
    } else if (key === "sizeof") yield number(`sizeof(${type})`, entry);
    else if ("sizeof" in value) yield number(`offsetof(${type}, ${key === "class" ? "c_class" : key})`, entry);
    else if (typeof entry === "number") yield number(key, entry);
  }
}

Deno.test("every signature, size, offset and constant matches the C headers", async () => {
  const folder = new URL("../../ffi/", import.meta.url);
  const checks = [];
  for (const file of Deno.readDirSync(folder)) {
    if (file.name === "mod.ts") continue;
    for (const [name, value] of Object.entries(await import(new URL(file.name, folder)))) {
      if (typeof value === "number") checks.push(...checksOf("", { [name]: value }));
      else if (typeof value === "object") checks.push(...checksOf(name, value));
    }
  }
  assert.ok(checks.length > 200, `only ${checks.length} checks were found`);
  const lines = await evaluate(checks.map(({ expression }) => expression));
  const wrong = checks.flatMap(({ expression, ours, matches }, i) =>
    matches(lines[i]) ? [] : [`${expression} is ${lines[i]}, but ffi/ has ${ours}`]
  );
  assert.deepEqual(wrong, []);
});
