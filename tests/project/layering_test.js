import assert from "node:assert/strict";
import { filesUnder, ROOT } from "../support/project.js";

/** A folder imports only from itself and those before it. */
const LAYERS = [
  "ffi",
  ...`base threads text files font raster pictures x11 dbus graphics app ui menu controls frame dialogs canvas2d desktop
    accessibility testing`.split(/\s+/).map((name) => `src/${name}`),
];

/** The app starts it, by `import()`, when a screen reader is on. */
const READER_BRIDGE = "src/accessibility/bridge.ts";

const shipped = [...filesUnder("ffi"), ...filesUnder("src")];
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(`${layer}/`));
const codes = new Map();

function codeOf(path) {
  if (!codes.has(path)) codes.set(path, Deno.readTextFileSync(ROOT + path).replace(/\/\*\*.*?\*\//gs, ""));
  return codes.get(path);
}

function resolve(specifier, path) {
  return specifier.startsWith(".") ? new URL(specifier, `file:///${path}`).pathname.slice(1) : specifier;
}

function importsOf(path) {
  const found = codeOf(path).matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"(?=[;)])/gm);
  return Array.from(found, ([, specifier]) => resolve(specifier, path));
}

/** What must be loaded before a file can run: neither `import type` nor `import()`. */
function runTimeImportsOf(path) {
  const found = codeOf(path).matchAll(/^(?:import|export) (?!type )(?:[^;="]*? from )?"([^"]+)";/gm);
  return Array.from(found, ([, specifier]) => resolve(specifier, path)).filter((target) => target.endsWith(".ts"));
}

/** Every file that a file loads, however indirectly. */
function loadedBy(path, found = new Set()) {
  for (const target of runTimeImportsOf(path)) {
    if (!found.has(target)) loadedBy(target, found.add(target));
  }
  return found;
}

function offences(paths, isAllowed) {
  const all = paths.flatMap((path) => importsOf(path).map((target) => [path, target]));
  assert.ok(all.length > 0, "no imports were found to check");
  return all.filter(([path, target]) => !isAllowed(path, target)).map((pair) => pair.join(" imports "));
}

Deno.test("every shipped file is in a layer, and imports only from its own and lower ones", () => {
  assert.deepEqual(shipped.filter((path) => layerOf(path) < 0), []);
  const isAllowed = (path, target) =>
    target.startsWith("node:") || (path.startsWith("src/app/") && target === READER_BRIDGE) ||
    (layerOf(target) >= 0 && layerOf(target) <= layerOf(path));
  assert.deepEqual(offences(shipped, isAllowed), []);
});

Deno.test("no files import each other in a circle at run time", () => {
  assert.ok(loadedBy("mod.ts").has("src/base/checks.ts"));
  assert.deepEqual([...shipped, ...filesUnder("examples")].filter((path) => loadedBy(path).has(path)), []);
});

Deno.test("controls use only what Widget offers to any subclass", () => {
  const privileged = /\b(NODE|CORE|RUNTIME|TREE|ROUTER)\b|\w\["\w+"\]\(/;
  assert.deepEqual(filesUnder("src/controls").filter((path) => privileged.test(codeOf(path))), []);
});

Deno.test("importing the toolkit loads no 2D canvas, desktop services or screen-reader bridge", () => {
  const late = /^(src\/(canvas2d|desktop|accessibility|testing)\/|ffi\/(cairo|dbus))/;
  assert.deepEqual([...loadedBy("mod.ts")].filter((path) => late.test(path)), []);
});

Deno.test("threads and text need no native library, and the rasteriser needs no X", () => {
  const under = (...folders) => shipped.filter((path) => folders.some((folder) => path.startsWith(folder)));
  assert.deepEqual(offences(under("src/threads/", "src/text/"), (_, target) => !target.startsWith("ffi/")), []);
  assert.deepEqual(offences(under("src/raster/"), (_, target) => !/^ffi\/(x|drawing)/.test(target)), []);
});

Deno.test("Deno.dlopen and Deno.Unsafe* appear in ffi/ alone", () => {
  const users = [...shipped, "mod.ts", ...filesUnder("examples")].filter((path) =>
    /\bdlopen\b|\bUnsafe[A-Z]/.test(codeOf(path))
  );
  assert.deepEqual([...new Set(users.map((path) => path.split("/")[0]))], ["ffi"]);
});

Deno.test("examples use only the public API", () => {
  const isPublic = (_, target) =>
    /^(mod\.ts|src\/(threads|canvas2d|desktop)\/mod\.ts|examples\/.*|node:.*|npm:chart\.js.*)$/.test(target);
  assert.deepEqual(offences(filesUnder("examples"), isPublic), []);
});
