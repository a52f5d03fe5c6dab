import assert from "node:assert/strict";
import { DARK_THEME } from "../../mod.ts";
import { Desk, waitFor } from "./session.js";

Deno.test("settings and recent files last between runs", async () => {
  await using desk = await Desk.start();
  let editor = await desk.open([desk.write("notes.txt", "old")]);
  await editor.finish(["Alt+V", "D", "Alt+Z", "Ctrl+Q"]);
  assert.equal(JSON.parse(desk.read("state/x11wb-editor/settings.json")).wrap, true);
  editor = await desk.open([], { remembers: true });
  await waitFor(() => editor.count(DARK_THEME.surface) > 300_000);
  await editor.finish(["Alt+F", "R", "1"], "not ", ["Ctrl+S", "Ctrl+Q"]);
  assert.equal(desk.read("notes.txt"), "not old");
});

Deno.test("Save As on link/../file starts in the file's real folder", async () => {
  await using desk = await Desk.start();
  Deno.mkdirSync(desk.path("real/inner"), { recursive: true });
  Deno.symlinkSync("real/inner", desk.path("link"));
  desk.write("real/file.txt", "text");
  const editor = await desk.open(["link/../file.txt"]);
  editor.keys(["Ctrl+Shift+S"], "copy\n");
  await editor.shows("copy.txt");
  await editor.finish(["Ctrl+Q"]);
  assert.equal(desk.read("real/copy.txt"), "text");
});
