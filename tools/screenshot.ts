// Usage: screenshot.ts OUTPUT.png COMMAND [ARGUMENT...]
// Runs a program on a virtual display, and saves what it shows once that has stopped changing.
import { encodePng, type Image, Region } from "../mod.ts";
import { VirtualDisplay, waitFor } from "../src/testing/mod.ts";

const [output, command, ...args] = Deno.args;
/** A window that has only its background, or only its bars, has fewer colours than one with anti-aliased text. */
const LEAST_COLORS = 20;

function crop(screen: Image): Image | undefined {
  if (new Set(screen.data).size < LEAST_COLORS) return undefined;
  return display.robot.screenshot(Region.fromImage(screen).bounds);
}

await using display = await VirtualDisplay.start();
const program = new Deno.Command(command, { args, env: { DISPLAY: display.name } }).spawn();
let ended = false;
program.status.then(() => ended = true);
try {
  let previous: Image | undefined;
  const image = await waitFor(() => {
    if (ended) throw new Error("The program ended before it showed anything");
    const before = previous;
    const current = previous = crop(display.robot.screenshot());
    return current && before?.data.every((pixel, i) => pixel === current.data[i]) ? current : undefined;
  }, { timeout: 60_000, what: "the program's window" });
  await Deno.writeFile(output, encodePng(image));
  console.log(output);
} finally {
  // Nothing was typed, so there is nothing for the program to save or to say.
  if (!ended) program.kill("SIGKILL");
  await program.status;
}
