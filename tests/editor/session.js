// Runs the editor as a user does: a child process, real keys, and only its windows, files and output to judge by.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { App } from "../../mod.ts";
import { VirtualDisplay, waitFor } from "../../src/testing/mod.ts";

export const MAIN = new URL("../../examples/editor/main.ts", import.meta.url).pathname;
export const PERMISSIONS = ["--allow-ffi", "--allow-read", "--allow-write", "--allow-env", "--allow-sys=uid"];
export { waitFor };

/** A display, a folder for files, and a folder for rescues, on which editors run one after another. */
export class Desk {
  folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "x11wb-editor-test-" }));
  #editors = [];
  #borrowsDisplay = false;

  static async start(options = {}) {
    const desk = new Desk();
    await desk.newDisplay(options);
    return desk;
  }

  /** A desk on a display that is somebody else's to end. */
  static async on(display) {
    const desk = new Desk();
    desk.display = display;
    desk.observer = await App.open({ display: display.name });
    desk.#borrowsDisplay = true;
    return desk;
  }

  async newDisplay(options = {}) {
    this.display = await VirtualDisplay.start({ width: 1000, height: 720, ...options });
    this.observer = await App.open({ display: this.display.name });
  }

  /** Takes the display away from under the editor. */
  async endDisplay() {
    await this.observer.dispose();
    if (!this.#borrowsDisplay) await this.display.dispose();
  }

  path(name) {
    return `${this.folder}/${name}`;
  }

  write(name, content) {
    Deno.writeFileSync(this.path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
    return name;
  }

  read(name) {
    return Deno.readTextFileSync(this.path(name));
  }

  /** The texts of the rescues that are on disk. */
  rescues() {
    const folder = "state/x11wb-editor";
    Deno.mkdirSync(this.path(folder), { recursive: true });
    const names = [...Deno.readDirSync(this.path(folder))].map(({ name }) => name);
    return names.filter((name) => name.endsWith(".txt")).map((name) => this.read(`${folder}/${name}`)).sort();
  }

  /** Starts an editor, with no settings unless it `remembers`. `before` is a command that runs the rest of its arguments. */
  spawn(files, { permissions = PERMISSIONS, main = MAIN, before = [], env = {}, remembers = false } = {}) {
    if (!remembers) rmSync(this.path("state/x11wb-editor/settings.json"), { force: true });
    const [command, ...args] = [...before, Deno.execPath(), "run", "--quiet", ...permissions, main, ...files];
    const own = {
      DISPLAY: this.display.name,
      XDG_STATE_HOME: this.path("state"),
      TMPDIR: this.folder,
      NO_COLOR: "1",
      LC_ALL: "C.UTF-8",
    };
    const options = { args, cwd: this.folder, env: { ...own, ...env }, stdin: "null", stderr: "piped" };
    const editor = new Editor(this, new Deno.Command(command, options).spawn());
    this.#editors.push(editor);
    return editor;
  }

  /** Starts an editor, and waits until it shows the first file or the dialog that `options.dialog` names. */
  async open(files, options = {}) {
    const editor = this.spawn(files, options);
    await (options.dialog ? editor.dialog(options.dialog) : editor.shows(files[0]?.split("/").at(-1) ?? "Untitled"));
    return editor;
  }

  async [Symbol.asyncDispose]() {
    for (const editor of this.#editors) await editor.kill("SIGKILL");
    await this.endDisplay();
    Deno.removeSync(this.folder, { recursive: true });
  }
}

class Editor {
  #desk;
  #process;
  #ended = false;
  #result;

  constructor(desk, process) {
    this.#desk = desk;
    this.#process = process;
    this.pid = process.pid;
    this.#result = Promise.all([process.status, new Response(process.stderr).text()]).then(([{ code }, stderr]) => {
      this.#ended = true;
      return { code, stderr };
    });
  }

  get robot() {
    return this.#desk.display.robot;
  }

  /** The title of the window that has the keyboard. */
  async title() {
    const env = { DISPLAY: this.#desk.display.name };
    const { stdout } = await new Deno.Command("xdotool", { args: ["getwindowfocus", "-f"], env }).output();
    const id = Number(new TextDecoder().decode(stdout));
    const name = id > 1 ? this.#desk.observer.properties(id).get("_NET_WM_NAME") : undefined;
    return name && new TextDecoder().decode(name.data);
  }

  /** Waits until the main window has the keyboard and names this tab, with `*` first if it is modified. */
  shows(name) {
    return this.dialog(`${name} - x11wb editor`);
  }

  /** Waits until a window with this title has the keyboard. */
  async dialog(title) {
    let seen;
    await waitFor(async () => {
      if (this.#ended) assert.fail(`The editor ended before "${title}": ${JSON.stringify(await this.#result)}`);
      return (seen = await this.title()) === title;
    }, { what: `"${title}"` }).catch((error) => assert.fail(`${error.message}; last seen: "${seen}"`));
  }

  /** Sends keys with no delay: each string is text, and each array holds hotkeys. */
  keys(...parts) {
    for (const part of parts) typeof part === "string" ? this.robot.type(part) : this.robot.press(...part);
  }

  /** Waits for a dialog, and answers it with hotkeys. */
  async answer(title, ...hotkeys) {
    await this.dialog(title);
    this.keys(hotkeys);
  }

  /** Opens a file dialog by its hotkey, and types into it. */
  async choose(hotkey, title, text) {
    this.keys([hotkey]);
    await this.dialog(title);
    this.keys(text);
  }

  /** How many pixels of the screen have a colour. */
  count(color) {
    return this.robot.screenshot().data.reduce((count, pixel) => count + ((pixel & 0xffffff) === color), 0);
  }

  /** Resolves to the exit code and the error output. */
  async ended() {
    await waitFor(() => this.#ended, { what: "the editor to end" })
      .catch(async (error) => assert.fail(`${error.message}; it shows "${await this.title()}"`));
    return this.#result;
  }

  /** Sends keys that should end the editor, and checks that it ends well and in silence. */
  async finish(...parts) {
    this.keys(...parts);
    assert.deepEqual(await this.ended(), { code: 0, stderr: "" });
  }

  kill(signal) {
    try {
      this.#process.kill(signal);
    } catch { /* It has ended already. */ }
    return this.ended();
  }
}
