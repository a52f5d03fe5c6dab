import assert from "node:assert/strict";
import { decodePng } from "../../mod.ts";
import { SYNTAX_COLORS } from "../../examples/editor/syntax.ts";
import { Desk, MAIN, waitFor } from "./session.js";

const ROOT = new URL("../../", import.meta.url).pathname;
const LEAST = ["--allow-ffi", "--allow-read", "--allow-write"];

Deno.test("starting the editor", async (t) => {
  await using desk = await Desk.start();

  await t.step("refused files are named with the reason, and the rest open", async () => {
    Deno.mkdirSync(desk.path("folder"));
    Deno.truncateSync(desk.path(desk.write("huge", "")), 2 ** 30 + 1);
    await new Deno.Command("mkfifo", { args: [desk.path("pipe")] }).output();
    const files = ["folder", "/dev/null", desk.write("good", "text"), "huge", "pipe"];
    const editor = await desk.open(files, { dialog: "Error" });
    editor.keys(["Enter"], "more ", ["Ctrl+S", "Ctrl+Q"]);
    const { code, stderr } = await editor.ended();
    assert.equal(code, 0);
    assert.match(stderr, /"folder": it is a folder.*\n.*it is a device.*\n.*limit is 1 GB.*\n.*named pipe.*\n$/);
    assert.equal(desk.read("good"), "more text");
  });

  await t.step("a fault is one line and exit code 1", async () => {
    const faults = [
      [{ env: { DISPLAY: "" } }, /DISPLAY/],
      [{ permissions: ["--allow-read", "--allow-write"] }, /--allow-ffi/],
      [{ permissions: ["--allow-ffi", "--allow-read"] }, /--allow-write/],
    ];
    for (const [options, remedy] of faults) {
      const { code, stderr } = await desk.spawn([], options).ended();
      assert.equal(code, 1);
      assert.match(stderr, /^Cannot .*\n$/);
      assert.match(stderr, remedy);
    }
  });

  await t.step("an error that nothing expected is shown, and the text survives it", async () => {
    const script = `
      Deno.addSignalListener("SIGUSR2", () => void Promise.reject(new Error("out of the blue")));
      await import(${JSON.stringify(MAIN)});`;
    const editor = await desk.open(["sturdy"], { main: desk.write("faulty.js", script) });
    // The new tab shows that every key has been taken, and none is left to land in the message.
    editor.keys("kept", ["Ctrl+N"]);
    await editor.shows("Untitled");
    editor.kill("SIGUSR2");
    await editor.answer("Error", "Enter", "Ctrl+W", "Ctrl+S", "Ctrl+Q");
    const { code, stderr } = await editor.ended();
    assert.deepEqual([code, desk.read("sturdy")], [0, "kept"]);
    assert.match(stderr, /out of the blue/);
  });

  await t.step("from a URL, with three permissions, it edits, saves and rescues", async () => {
    const serve = async ({ url }) =>
      new Response(await Deno.readFile(ROOT + new URL(url).pathname), {
        headers: { "content-type": "application/typescript" },
      });
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, serve);
    const options = {
      main: `http://127.0.0.1:${server.addr.port}/examples/editor/main.ts`,
      permissions: [...LEAST, `--allow-import=127.0.0.1:${server.addr.port}`],
      env: { DENO_DIR: desk.path("cache"), NO_PROXY: "127.0.0.1" },
    };
    let editor = await desk.open([desk.write("far.ts", "return ".repeat(9))], options);
    editor.keys(["Ctrl+=", "Ctrl+=", "Ctrl+=", "Ctrl+=", "Ctrl+=", "Ctrl+="]);
    await waitFor(() => editor.count(SYNTAX_COLORS.light.keyword) > 0);
    editor.keys(["Ctrl+A"], "one", ["Ctrl+Shift+S"]);
    await editor.dialog("Save As");
    editor.keys(["Ctrl+A"], "near.txt\n");
    await editor.shows("near.txt");
    editor.keys(" two", ["Ctrl+N"]);
    await editor.shows("Untitled");
    const [, rescue] = / is in (.*)/.exec((await editor.kill("SIGTERM")).stderr);
    assert.deepEqual([desk.read("near.txt"), Deno.readTextFileSync(rescue)], ["one", "one two"]);
    editor = await desk.open(["near.txt"], { ...options, dialog: "Rescued Text" });
    editor.keys(["Enter"]);
    await editor.shows("*near.txt");
    editor.keys(["Ctrl+S", "Ctrl+Q"]);
    assert.deepEqual([(await editor.ended()).code, desk.read("near.txt")], [0, "one two"]);
    assert.throws(() => Deno.statSync(rescue), Deno.errors.NotFound);
  });

  await t.step("./dev start with no display prints the path of a screenshot", async () => {
    const { code, stdout } = await new Deno.Command(`${ROOT}dev`, {
      args: ["start", desk.write("shown.txt", "Some text\n")],
      cwd: desk.folder,
      env: { DISPLAY: "", XDG_STATE_HOME: desk.path("state"), TMPDIR: desk.folder },
    }).output();
    assert.equal(code, 0);
    const { width, height } = decodePng(Deno.readFileSync(new TextDecoder().decode(stdout).trim()));
    assert.deepEqual([width, height], [900, 640]);
  });
});
