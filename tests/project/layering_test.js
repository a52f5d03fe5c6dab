import assert from "node:assert/strict";
import { filesUnder, ROOT } from "../support/project.js";

/** A folder imports only from itself and those before it. */
const LAYERS = [
  "ffi",
  ...`base threads text files font raster pictures x11 dbus graphics app ui menu controls frame dialogs canvas2d desktop
    accessibility testing`.split(/\s+/).map((name) => `src/${name}`),
];

const shipped = [...filesUnder("ffi"), ...filesUnder("src")];
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(`${layer}/`));
const codeOf = (path) => Deno.readTextFileSync(ROOT + path).replace(/\/\*\*.*?\*\//gs, "");

function importsOf(path) {
  return Array.from(codeOf(path).matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm), ([, specifier]) => {
    return specifier.startsWith(".") ? new URL(specifier, `file:///${path}`).pathname.slice(1) : specifier;
  });
}

function offences(paths, isAllowed) {
  const all = paths.flatMap((path) => importsOf(path).map((target) => [path, target]));
  assert.ok(all.length > 0, "no imports were found to check");
  return all.filter(([path, target]) => !isAllowed(path, target)).map((pair) => pair.join(" imports "));
}

Deno.test("every shipped file is in a layer, and imports only from its own and lower ones", () => {
  assert.deepEqual(shipped.filter((path) => layerOf(path) < 0), []);
  const isAllowed = (path, target) =>
    target.startsWith("node:") || target === "src/accessibility/bridge.ts" ||
    (layerOf(target) >= 0 && layerOf(target) <= layerOf(path));
  assert.deepEqual(offences(shipped, isAllowed), []);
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
