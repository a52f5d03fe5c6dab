// Builds the release, and uses both of its forms as a user would: from a folder outside the checkout.
import assert from "node:assert/strict";
import { mustRun, run } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratch, scratchFolder } from "../support/scratch.js";
import { serveFolder } from "../support/serve_folder.js";
import { copyPrograms, PROGRAMS, testFeatures } from "./shipped/features.js";

const config = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
/** The source of each entry point, by the name that programs import. */
const SOURCES = Object.entries(config.exports).map(([name, path]) => [config.name + name.slice(1), path]);

const { denoDir } = JSON.parse(await mustRun(Deno.execPath(), ["info", "--json"]));

let building;

/** Resolves to the paths of the release's folder and tarball. */
function release() {
  building ??= mustRun("sh", ["tools/build.sh", scratch()]).then((output) => output.trim().split("\n"));
  return building;
}

/** A user's folder with the shipped programs in it, and an empty Deno cache. `flags` go to every command. */
function userFolder(flags = []) {
  const folder = scratchFolder();
  const { path } = folder;
  copyPrograms(path);
  // Deno keeps its bundler here, and would otherwise download it again.
  Deno.mkdirSync(`${denoDir}/dl`, { recursive: true });
  Deno.mkdirSync(`${path}/cache`);
  Deno.symlinkSync(`${denoDir}/dl`, `${path}/cache/dl`);
  const options = { cwd: path, env: { DENO_DIR: `${path}/cache` } };
  return Object.assign(folder, {
    flags,
    write: (name, text) => Deno.writeTextFileSync(`${path}/${name}`, text),
    deno: (command, ...args) => run(Deno.execPath(), [command, "--quiet", ...flags, ...args], options),
  });
}

function userOfUrl(server) {
  const user = userFolder([`--allow-import=${server.host}`]);
  const imports = SOURCES.map(([name]) => [name, `http://${server.host}/${name.split("/")[2] ?? "mod"}.js`]);
  user.write("deno.json", JSON.stringify({ imports: Object.fromEntries(imports), lock: false }));
  return user;
}

async function userOfTarball(tarball) {
  const user = userFolder();
  const target = `${user.path}/node_modules/${config.name}`;
  Deno.mkdirSync(target, { recursive: true });
  user.write("package.json", JSON.stringify({ type: "module", dependencies: { [config.name]: "*" } }));
  await mustRun("tar", ["xzf", tarball, "--strip-components=1", "-C", target]);
  return user;
}

const MISTAKES = `
  import { App, Button, type Image, Label, Mutex, Row, Widget, WidgetWindow } from "@x11wb/toolkit";
  import { CanvasView } from "@x11wb/toolkit/canvas2d";
  import { notify } from "@x11wb/toolkit/desktop";
  import { cString } from "@x11wb/toolkit/ffi";
  import { TestApp } from "@x11wb/toolkit/testing";
  import * as threads from "@x11wb/toolkit/threads";
  const app: App = (await TestApp.start()).app;
  const view = new CanvasView();
  const image: Image = view.toImage();
  const mutex: Mutex = new threads.Mutex();
  new WidgetWindow(app, { content: new Row([view, new Button("OK")]) });
  new Label(5); // wrong
  view.getContext("2d").fillRect("0", 0, 1, 1); // wrong
  notify(app, { title: "Hello", icon: image, urgency: "now" }); // wrong
  cString(5); // wrong
  TestApp.start({ width: "wide" }); // wrong
  new threads.AtomicUint32(mutex); // wrong
  new App(); // wrong
  view.minHeightForWidth(1); // wrong, since it is internal
  class Mine extends Widget { minHeightForWidth = () => 0; } // wrong for the same reason
`;

async function testUse(t, user) {
  await t.step("wrong arguments are type errors, and nothing else is", async () => {
    user.write("mistakes.ts", MISTAKES);
    const { stderr } = await user.deno("check", "--all", "mistakes.ts");
    const places = Array.from(stderr.matchAll(/^TS\d+ [^]*?^ {4}at .*\/(.*:\d+):\d+$/gm), ([, place]) => place);
    const wrong = MISTAKES.split("\n").flatMap((line, index) => /wrong/.test(line) ? `mistakes.ts:${index + 1}` : []);
    assert.deepEqual([...new Set(places)], wrong, stderr);
  });

  await t.step("it runs", (t) => testFeatures(t, () => user.path, user.flags));

  await t.step("it bundles", async (t) => {
    using output = scratchFolder();
    const files = Object.values(PROGRAMS).flat();
    const { code, stderr } = await user.deno(
      "bundle",
      "--minify",
      "--code-splitting",
      `--outdir=${output.path}`,
      ...files,
    );
    assert.equal(code, 0, stderr);
    await testFeatures(t, () => output.path, ["--no-remote", "--no-npm"]);
  });
}

Deno.test("the release, from a URL", async (t) => {
  const [folder] = await release();
  await using server = serveFolder(folder);
  using user = userOfUrl(server);

  await t.step("a first import is a few requests", async () => {
    user.write("first.js", 'import "@x11wb/toolkit";');
    assert.deepEqual(await user.deno("run", "first.js"), { code: 0, stdout: "", stderr: "" });
    assert.ok(server.requests.includes("/mod.js") && server.requests.length <= 12, server.requests.join());
  });

  await t.step("it exports what the source does, and classes keep their names", async () => {
    const describe = (module) => Object.entries(module).map(([name, value]) => [name, value.name ?? typeof value]);
    const names = JSON.stringify(SOURCES.map(([name]) => name));
    user.write(
      "list.js",
      `for (const name of ${names}) console.log(JSON.stringify((${describe})(await import(name))));`,
    );
    const { stdout } = await user.deno("run", "list.js");
    const expected = await Promise.all(SOURCES.map(async ([, path]) => describe(await import(ROOT + path))));
    assert.deepEqual(stdout.trim().split("\n").map((line) => JSON.parse(line)), expected);
  });

  await testUse(t, user);
});

Deno.test("the release, from its tarball", async (t) => {
  const [, tarball] = await release();
  using user = await userOfTarball(tarball);
  const installed = `${user.path}/node_modules/${config.name}`;

  await t.step("an error names a class, and its stack leads to the source", async () => {
    user.write("error.js", 'import { Row } from "@x11wb/toolkit"; const row = new Row(); row.add(row);');
    const { stderr } = await user.deno("run", "error.js");
    assert.match(stderr, /Cannot put a Row inside itself/);
    const [, line] = /src\/ui\/widget_node\.ts:(\d+)/.exec(stderr) ?? assert.fail(stderr);
    assert.match(Deno.readTextFileSync(`${ROOT}src/ui/widget_node.ts`).split("\n")[line - 1], /inside itself/);
  });

  await t.step("the types have their comments, and the examples check against them", async () => {
    const types = Deno.readTextFileSync(`${installed}/mod.d.ts`);
    assert.match(types, /\*\/\s*(export )?declare class Button /);
    assert.doesNotMatch(types, /@internal/);
    await mustRun("cp", ["-R", `${ROOT}examples`, user.path]);
    const rename = 's,"[./]*mod.ts","@x11wb/toolkit",; s,"[./]*src/\\(.*\\)/mod.ts","@x11wb/toolkit/\\1",';
    await mustRun("find", [`${user.path}/examples`, "-name", "*.ts", "-exec", "sed", "-i", rename, "{}", "+"]);
    const result = await user.deno("check", "examples/gallery.ts", "examples/editor/main.ts", "examples/paint.ts");
    assert.deepEqual(result, { code: 0, stdout: "", stderr: "" });
  });

  await t.step("a library that is pinned by URL is asked of plug", async () => {
    user.write("plug.js", 'export function download() { console.log("asked"); Deno.exit(); }');
    user.write("map.json", '{ "imports": { "jsr:@denosaurs/plug@^1.1.0": "./plug.js" } }');
    user.write(
      "pinned.js",
      'import { App } from "@x11wb/toolkit"; await App.open({ libraries: { X11: "http://127.0.0.1/libX11.so" } });',
    );
    const result = await user.deno("run", "--allow-ffi", "--allow-read=.", "--import-map=map.json", "pinned.js");
    assert.deepEqual(result, { code: 0, stdout: "asked\n", stderr: "" });
  });

  await t.step("it needs no other package, and names no path of the machine that built it", async () => {
    assert.doesNotMatch(Deno.readTextFileSync(`${installed}/package.json`), /dependencies/i);
    const found = await run("grep", ["-rlF", "-e", ROOT, "-e", "x11wb-build-", installed]);
    assert.deepEqual(found, { code: 1, stdout: "", stderr: "" });
  });

  await t.step("importing it runs none of the code that loads late", async () => {
    using other = await userOfTarball(tarball);
    for (const name of ["bus", "accessibility", "pictures", "extras", "dialogs", "bootstrap", "core"]) {
      const path = `${other.path}/node_modules/${config.name}/${name}.js`;
      Deno.writeTextFileSync(path, `\nconsole.log("${name}");`, { append: true, create: false });
    }
    other.write("all.js", 'import "@x11wb/toolkit";');
    other.write("some.js", 'import "@x11wb/toolkit/threads";');
    assert.deepEqual(await other.deno("run", "all.js"), { code: 0, stdout: "core\n", stderr: "" });
    assert.deepEqual(await other.deno("run", "some.js"), { code: 0, stdout: "", stderr: "" });
  });

  await testUse(t, user);
});
