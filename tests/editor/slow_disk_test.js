import assert from "node:assert/strict";
import { Desk, MAIN, waitFor } from "./session.js";

Deno.test("the interface's thread makes no call on the user's files, as strace sees it", async () => {
  await using desk = await Desk.start();
  Deno.mkdirSync(desk.path("disk"));
  desk.write("disk/large", "a line of text\n".repeat(200_000));
  desk.write("disk/latin", Uint8Array.of(0x63, 0xe9));
  Deno.linkSync(desk.path("disk/latin"), desk.path("disk/linked"));
  // Without -f, only the main thread is traced. With -D, the editor stays the test's own child.
  const before = ["strace", "-D", "-y", "-o", desk.path("trace"), "-e", "trace=%file,%desc"];
  const editor = await desk.open([], { before });
  await editor.choose("Ctrl+O", "Open Files", "disk/large\n");
  await editor.shows("large");
  editor.keys("1", ["Ctrl+S"]);
  await editor.choose("Ctrl+O", "Open Files", "lat\t\n");
  await editor.shows("latin");
  editor.keys("2", ["Ctrl+S"]);
  await waitFor(() => desk.read("disk/linked").startsWith("2"));
  await editor.choose("Ctrl+Shift+S", "Save As", "copy\n");
  await editor.shows("copy");
  await editor.finish(["Alt+F", "D", "Ctrl+Tab", "Ctrl+Q"]);
  const calls = desk.read("trace").split("\n");
  assert.ok(calls.some((call) => call.includes(desk.path("state"))), "the trace does not show paths");
  assert.deepEqual(calls.filter((call) => call.includes(desk.path("disk"))), []);
  assert.ok(desk.read("disk/large") === `1${"a line of text\n".repeat(200_000)}`);
});

Deno.test("a file of the command line that never comes leaves the editor working", async () => {
  await using desk = await Desk.start();
  const script = `
    const { stat } = Deno;
    Deno.stat = (path) => path.endsWith("hung") ? new Promise(() => {}) : stat(path);
    await import(${JSON.stringify(MAIN)});`;
  const editor = desk.spawn(["hung"], { main: desk.write("hanging.js", script) });
  await editor.dialog("x11wb editor");
  editor.keys(["Ctrl+N"], "typed");
  await editor.choose("Ctrl+S", "Save As", "fine\n");
  await editor.shows("fine");
  assert.equal(desk.read("fine"), "typed");
});
