import assert from "node:assert/strict";
import { waitFor } from "../../../src/testing/wait_for.ts";

// Orca buffers its log, so a test could not wait for a line.
const CUSTOMIZATIONS = "import orca.debug; orca.debug.debugFile.reconfigure(line_buffering=True)\n";

/** The real Orca, with no sound. It refuses to start while the same user runs another. */
export class Orca {
  /** All that it has said, a phrase each. */
  said = [];
  #desktop;
  #path;
  #heardUpTo = 0;

  static async start(desktop) {
    const orca = new Orca();
    const folder = `${desktop.home}/orca`;
    Deno.mkdirSync(folder);
    Deno.writeTextFileSync(`${folder}/orca-customizations.py`, CUSTOMIZATIONS);
    orca.#desktop = desktop;
    orca.#path = `${folder}/log`;
    Deno.writeTextFileSync(orca.#path, "");
    const args = ["--user-prefs", folder, "--disable", "braille", "--debug-file", orca.#path];
    orca.process = desktop.spawn("orca", args, { SPEECHD_CMD: "/bin/false" });
    await orca.says("Screen reader on");
    return orca;
  }

  get log() {
    return Deno.readTextFileSync(this.#path);
  }

  /** Waits until it has said these things, in this order, since the last call. Resolves to all that it said meanwhile. */
  async says(...phrases) {
    const speech = () => {
      this.said = Array.from(
        this.log.matchAll(/SPEECH OUTPUT: '(.*?)' ?(?:voice=\w+)? ?(?:\[?\{|None)/gs),
        (match) => match[1],
      );
      return this.said.slice(this.#heardUpTo).join(" | ");
    };
    const hasAll = () => {
      let rest = speech();
      return phrases.every((phrase) => {
        const at = rest.indexOf(phrase);
        rest = rest.slice(at + phrase.length);
        return at >= 0;
      });
    };
    await waitFor(hasAll, { timeout: 30_000 }).catch(() => {
      assert.fail(
        `Orca did not say ${JSON.stringify(phrases)}, but: ${speech()}\n${this.process.output}${this.process.errors}`,
      );
    });
    const spoken = speech();
    this.#heardUpTo = this.said.length;
    return spoken;
  }

  /** Presses keys, and waits for what Orca says to that. */
  async after(keys, ...phrases) {
    await this.#desktop.run("xdotool", "key", "--delay", "60", ...keys.split(" "));
    return await this.says(...phrases);
  }
}
