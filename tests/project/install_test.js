// Runs programs as a user would: from a folder outside the checkout, with an empty Deno cache.
import assert from "node:assert/strict";
import { VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { mustRun, run } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { serveFolder } from "../support/serve_folder.js";

const hello = Deno.readTextFileSync(`${ROOT}examples/hello.ts`);

/** A copy of what is shipped, committed to a repository of its own, whatever state the checkout is in. */
async function makeRepository(path) {
  await Deno.mkdir(path);
  await mustRun("cp", ["-R", "mod.ts", "ffi", "src", "deno.json", "README.md", "LICENSE", path]);
  const git = (...args) =>
    mustRun("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], { cwd: path });
  await git("init", "--quiet");
  await git("add", ".");
  await git("commit", "--quiet", "--message", "Copy");
}

/** Starts a program, waits until its window has the keyboard and shows text, and lets `use` end it. */
async function drive(folder, args, title, use) {
  await using display = await VirtualDisplay.start();
  const env = { DISPLAY: display.name, DENO_DIR: `${folder}/cache`, XDG_STATE_HOME: `${folder}/state` };
  let result;
  const ended = run(Deno.execPath(), ["run", "--quiet", ...args], { cwd: folder, env }).then((outcome) =>
    result = outcome
  );
  await waitFor(async () => {
    assert.equal(result, undefined, "the program ended before it showed a window");
    const focused = await run("xdotool", ["getwindowfocus", "getwindowname"], { env });
    return focused.stdout.includes(title) && new Set(display.robot.screenshot().data).size > 20;
  }, { timeout: 90_000 });
  await use(display.robot);
  assert.deepEqual(await ended, { code: 0, stdout: "", stderr: "" });
}

async function runHello(folder, specifier, ...flags) {
  await Deno.writeTextFile(`${folder}/hello.ts`, hello.replace("../mod.ts", specifier));
  await drive(folder, ["--allow-ffi", ...flags, "hello.ts"], "Hello", (robot) => robot.press("Ctrl+Q"));
}

Deno.test("from a URL", async (t) => {
  using folder = scratchFolder();
  await using server = serveFolder(ROOT);
  const { host } = server;
  // Deno itself asks for this before it fetches code from a host that it does not know.
  const allowImport = `--allow-import=${host}`;

  await t.step("hello", () => runHello(folder.path, `http://${host}/mod.ts`, allowImport));

  await t.step("threads", async () => {
    await Deno.writeTextFile(`${folder.path}/job.ts`, "export default (counter) => counter.increment();");
    await Deno.writeTextFile(
      `${folder.path}/threads.ts`,
      `import { AtomicUint32, Thread } from "http://${host}/src/threads/mod.ts";
       console.log(await Thread.spawn(new URL("./job.ts", import.meta.url), new AtomicUint32(41)).join());`,
    );
    const options = { cwd: folder.path, env: { DENO_DIR: `${folder.path}/cache` } };
    assert.equal(await mustRun(Deno.execPath(), ["run", allowImport, "--allow-read=.", "threads.ts"], options), "42\n");
  });

  await t.step("the editor, with a dialog that loads late", async () => {
    const args = [
      "--allow-ffi",
      "--allow-read",
      "--allow-write",
      "--allow-env",
      allowImport,
      `http://${host}/examples/editor/main.ts`,
      "note.txt",
    ];
    await drive(folder.path, args, "note.txt", async (robot) => {
      robot.type("from a URL");
      robot.press("Ctrl+Q");
      await waitFor(() => new Set(robot.screenshot().data).size > 20);
      robot.press("Enter");
    });
    assert.equal(await Deno.readTextFile(`${folder.path}/note.txt`), "from a URL");
  });
});

Deno.test("from a clone of a git URL", async () => {
  using folder = scratchFolder();
  await makeRepository(`${folder.path}/origin`);
  await mustRun("git", ["clone", "--quiet", `file://${folder.path}/origin`, "x11wb"], { cwd: folder.path });
  await runHello(folder.path, "./x11wb/mod.ts");
});

Deno.test("an example in the checkout runs without fetching any package", async () => {
  using folder = scratchFolder();
  await drive(folder.path, ["--allow-ffi", `${ROOT}examples/hello.ts`], "Hello", (robot) => robot.press("Ctrl+Q"));
  assert.deepEqual([...Deno.readDirSync(`${folder.path}/cache/npm`)], []);
});

Deno.test("from the deno pack tarball", async () => {
  using folder = scratchFolder();
  await makeRepository(`${folder.path}/origin`);
  await mustRun(Deno.execPath(), ["pack", "--output", `${folder.path}/toolkit.tgz`], { cwd: `${folder.path}/origin` });
  const user = `${folder.path}/user`;
  await Deno.mkdir(`${user}/node_modules/@x11wb/toolkit`, { recursive: true });
  await Deno.writeTextFile(`${user}/package.json`, '{ "type": "module", "dependencies": { "@x11wb/toolkit": "*" } }');
  await mustRun("tar", ["xzf", "../toolkit.tgz", "--strip-components=1", "-C", "node_modules/@x11wb/toolkit"], {
    cwd: user,
  });
  await runHello(user, "@x11wb/toolkit");

  await Deno.writeTextFile(`${user}/job.js`, "export default (counter) => counter.increment();");
  await Deno.writeTextFile(
    `${user}/threads.js`,
    `import { AtomicUint32, Thread } from "@x11wb/toolkit/threads";
     console.log(await Thread.spawn(new URL("./job.js", import.meta.url), new AtomicUint32(41)).join());`,
  );
  assert.equal(await mustRun(Deno.execPath(), ["run", "--allow-read=.", "threads.js"], { cwd: user }), "42\n");
});

Deno.test("the package is fit to publish", async () => {
  await mustRun(Deno.execPath(), ["publish", "--dry-run", "--allow-dirty", "--quiet"]);
});

Deno.test("pinned libraries", async (t) => {
  using folder = scratchFolder();
  await using display = await VirtualDisplay.start();
  await using server = serveFolder(folder.path);
  const system = (await mustRun("cc", ["-print-file-name=libX11.so.6"])).trim();
  await Deno.copyFile(system, `${folder.path}/pinned.so`);
  // JSR is out of reach in CI, so an import map puts this in the place of @denosaurs/plug. It caches as plug does.
  await Deno.writeTextFile(
    `${folder.path}/plug.js`,
    `export async function download(options) {
       const { url, cache } = options instanceof URL ? { url: options } : options;
       const path = Deno.cwd() + "/downloaded-" + url.pathname.slice(1);
       if (cache !== "reloadAll" && await Deno.stat(path).catch(() => false)) return path;
       const response = await fetch(url);
       if (!response.ok) throw new Error("status " + response.status);
       await Deno.writeFile(path, await response.bytes());
       return path;
     }`,
  );
  await Deno.writeTextFile(`${folder.path}/map.json`, '{ "imports": { "jsr:@denosaurs/plug@^1.1.0": "./plug.js" } }');
  await Deno.writeTextFile(
    `${folder.path}/main.js`,
    `import { App, Label, WidgetWindow } from "${new URL("../../mod.ts", import.meta.url)}";
     await using app = await App.open({ libraries: { X11: Deno.args[0] } });
     new WidgetWindow(app, { content: new Label("text") });
     await app.sync();
     const files = Deno.readTextFileSync("/proc/self/maps").match(/\\S*(libX11\\.so|pinned|downloaded)\\S*/g);
     console.log([...new Set(files)].join());`,
  );
  const loadedWith = async (where) => {
    const options = { cwd: folder.path, env: { DISPLAY: display.name } };
    return (await mustRun(Deno.execPath(), ["run", "-A", "--import-map=map.json", "main.js", where], options)).trim();
  };
  const here = await Deno.realPath(folder.path);
  const url = `http://${server.host}`;

  await t.step("a soname", async () => assert.equal(await loadedWith("libX11.so.6"), await Deno.realPath(system)));
  await t.step(
    "a path, which libXft then uses too",
    async () => assert.equal(await loadedWith(`${here}/pinned.so`), `${here}/pinned.so`),
  );
  await t.step("a URL", async () => assert.equal(await loadedWith(`${url}/pinned.so`), `${here}/downloaded-pinned.so`));
  await t.step("a URL that has been cached is not fetched again", async () => {
    await Deno.remove(`${here}/pinned.so`);
    assert.equal(await loadedWith(`${url}/pinned.so`), `${here}/downloaded-pinned.so`);
  });
  await t.step("a URL that sends a sign-in page is named, and works once it sends the library", async () => {
    await Deno.writeTextFile(`${here}/guarded.so`, "<html>Please sign in</html>");
    await assert.rejects(loadedWith(`${url}/guarded.so`), ({ message }) => {
      assert.ok(message.includes(`LibraryError: Cannot load libX11 from ${url}/guarded.so`), message);
      return !message.includes("apt install");
    });
    await Deno.copyFile(system, `${here}/guarded.so`);
    assert.equal(await loadedWith(`${url}/guarded.so`), `${here}/downloaded-guarded.so`);
  });
  await t.step(
    "a URL that fails",
    () => assert.rejects(loadedWith(`${url}/absent.so`), /LibraryError: Cannot download libX11 .*status 404/),
  );
  await t.step("another library", () => assert.rejects(loadedWith("libXft.so.99"), /LibraryError: Cannot load libX11/));
});
