// Every example is run as a user runs it, and what a screen reader could not use is listed for each of its windows.
import assert from "node:assert/strict";
import { VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { runFile } from "../app/support.js";
import { filesUnder, ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";

const GALLERY_DIALOGS = [..."IQWRTCNYOMSD"].map((letter) => [`Alt+${letter}`]);

/**
 * The keys that open each dialog of an example, which Escape closes again. An example that is not named here has its
 * first window checked. The editor's questions about encodings and the gallery's pages have tests of their own.
 */
const DIALOGS = {
  "examples/editor/main.ts": [["Ctrl+O"], ["Ctrl+Shift+S"], ["Ctrl+G"], ["Alt+F", "e", "o"], ["x", "Ctrl+W"]],
  "examples/form.ts": [["a", "Tab", ..."a@b.c", "Tab", ..."abcdefgh", "Tab", "Space", "Enter"]],
  "examples/gallery.ts": [[...Array(4).fill("Alt+Right"), "Alt+I"], ...GALLERY_DIALOGS.slice(1)],
  "examples/monitor/main.ts": [["Ctrl+,"]],
  "examples/paint.ts": [["Ctrl+S"]],
};

const programs = filesUnder("examples").filter((path) => Deno.readTextFileSync(ROOT + path).includes("App.open("));

Deno.test("a screen reader can use every example and its dialogs", async (t) => {
  assert.deepEqual(Object.keys(DIALOGS).filter((path) => !programs.includes(path)), []);
  await using display = await VirtualDisplay.start();
  for (const path of programs) {
    await t.step(path, async () => {
      using home = scratchFolder();
      const flags = ["-A", "--preload", `${import.meta.dirname}/report_problems.js`];
      const env = { XDG_STATE_HOME: home.path, XDG_CONFIG_HOME: home.path };
      await using child = runFile(display, ROOT + path, { flags, env });
      const countChecked = () => child.lines.filter((line) => line.startsWith("checked: ")).length;
      const nextWindow = async (keys) => {
        const before = countChecked();
        display.robot.press(...keys);
        await waitFor(() => countChecked() > before, { what: `a window after ${keys}` });
      };
      await child.line(/^checked: /);
      for (const [index, keys] of (DIALOGS[path] ?? []).entries()) {
        if (index > 0) await nextWindow(["Escape"]);
        await nextWindow(keys);
      }
      assert.deepEqual(child.lines.filter((line) => line.startsWith("problem: ")), []);
    });
  }
});
