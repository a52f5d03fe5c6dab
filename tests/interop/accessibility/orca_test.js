// What the real Orca says while programs are worked by keyboard alone. One file, as a user can run only one Orca.
import assert from "node:assert/strict";
import { ROOT } from "../../support/project.js";
import { Desktop } from "../support/desktop.js";
import { Orca } from "./orca.js";

const EDITOR_FLAGS = ["--allow-ffi", "--allow-read", "--allow-write", "--allow-env", "--allow-sys=uid"];

/** Keys, and what Orca must say to them in any text editor. */
const EDITING = [
  ["Down", "second line"],
  ["Up", "first line here"],
  ["Right", "i"],
  ["ctrl+Right", "first"],
  ["shift+End", "line here", "selected"],
  ["Right", "Text unselected"],
  ["x", "x", "*", "notes.txt"],
  ["BackSpace", "backspace", "x"],
  ["y", "y"],
  ["alt+f", "File menu", "New", "Ctrl+N"],
  ["Right", "Edit menu", "Undo", "Ctrl+Z"],
  ["Escape", "text", "first line herey"],
  ["ctrl+q", "the changes", "lost", "Save push button"],
  ["Escape", "notes.txt", "frame", "text", "first line herey"],
];

/** How many of those only move the caret. */
const CARET_MOVES = 6;

Deno.test("Orca", async (t) => {
  await using desktop = await Desktop.start({ accessibility: true });
  const orca = await Orca.start(desktop);
  const file = `${desktop.home}/notes.txt`;
  Deno.writeTextFileSync(file, "first line here\nsecond line\n");

  async function edit() {
    const speech = [];
    for (const [keys, ...phrases] of EDITING) speech.push(await orca.after(keys, ...phrases));
    return speech;
  }

  await t.step("fills in the form, and never hears or logs the password", async () => {
    const form = desktop.spawnDeno(`${ROOT}examples/form.ts`);
    await orca.says("Sign Up frame", "Name entry");
    await orca.after("A d a", "A", "d", "a");
    await orca.after("Tab", "Email entry");
    await orca.after("a at b Tab", "Password password text");
    const before = orca.log.length;
    await orca.after("z q j z q j z q", ..."••••••••");
    await orca.after("Tab", "I accept the terms check box not checked");
    const log = orca.log.slice(before);
    assert.match(log, /KEYBOARD_EVENT/);
    assert.doesNotMatch(log, /\b[zqj]+\b|hw_code=(52|24|44)\b/);
    await orca.after("space", "checked");
    await orca.after("Tab Tab", "Sign Up push button");
    await orca.after("Return", "Email entry", "invalid entry", "Enter an address");
    await orca.after("End period c", "c");
    await orca.after("KP_Insert+KP_Enter", "Sign Up");
    await orca.after("Return", "Welcome, Ada", "You signed up as a@b.c", "OK push button");
    await orca.after("Return");
    await form.finish();
  });

  let ours;
  await t.step("opens a file in the editor, edits it, goes through the menus and answers the question", async () => {
    const editor = desktop.spawnDeno(`${ROOT}examples/editor/main.ts`, { flags: EDITOR_FLAGS });
    await orca.says("Untitled", "frame", "text");
    await orca.after("ctrl+o", "Open", "dialog", "Name entry");
    await desktop.run("xdotool", "type", file);
    await orca.after("Return", "notes.txt", "frame", "text", "first line here");
    ours = await edit();
    await orca.after("ctrl+q", 'Save the changes to "notes.txt"?', "Save push button");
    await orca.after("Return");
    await editor.finish();
    assert.equal(Deno.readTextFileSync(file), "first line herey\nsecond line\n");
  });

  await t.step("hears of a guessed encoding, of a search that finds nothing and of a save", async () => {
    Deno.writeFileSync(file, Uint8Array.of(0x63, 0x61, 0x66, 0xe9, 10));
    await using _editor = desktop.spawnDeno(`${ROOT}examples/editor/main.ts`, { flags: EDITOR_FLAGS, args: [file] });
    await orca.says("notes.txt", "frame", "The encoding is a guess");
    await orca.after("ctrl+f", "Find entry");
    await orca.after("z", "No matches");
    await orca.after("ctrl+s", "Saved");
  });

  await t.step("says the same of Mousepad, and for the caret word for word", async () => {
    Deno.writeTextFileSync(file, "first line here\nsecond line\n");
    await using _mousepad = desktop.spawn("mousepad", [file]);
    await orca.says("Mousepad frame", "text", "first line here");
    const theirs = await edit();
    assert.deepEqual(ours.slice(0, CARET_MOVES), theirs.slice(0, CARET_MOVES));
  });

  await t.step("reads the gallery's controls, and does not stall on a million rows", async () => {
    await using _gallery = desktop.spawnDeno(`${ROOT}examples/gallery.ts`);
    await orca.says("Gallery frame", "Apply push button");
    await orca.after("alt+c", "Country combo box", "Finland");
    await orca.after("Down", "Japan");
    await orca.after("alt+g", "Rating", "3 of 5 stars");
    await orca.after("alt+Right", "Panels page tab");
    await orca.after("alt+Right", "Lists page tab", "Find a body");
    await orca.after("Tab", "Moons tree table");
    await orca.after("Down", "Mercury", "tree level 1");
    await orca.after("j", "Jupiter", "expanded");
    await orca.after("Down", "Io", "tree level 2");
    await orca.after("Tab", "Body", "column header");
    await orca.after("Right", "km", "column header");
    await orca.after("Tab", "Rows", "1000000 rows");
    await orca.after("End", "Row 1000000 of a million");
    // Flat review, which looks at all that is on the screen.
    await orca.after("KP_Up", " ");
    await orca.after("F10", "File menu");
  });
});
