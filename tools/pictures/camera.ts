import { encodePng, type Image, Region } from "../../mod.ts";
import { type VirtualDisplay, waitFor } from "../../src/testing/mod.ts";
import { ROOT } from "../../tests/support/project.js";

/** How long a screen must stay the same to count as finished. It is shorter than a blink of the caret. */
const STILL_MS = 300;
/** A picture with more has a wide gradient, which a palette would turn into bands. */
const MOST_UNDITHERED_COLORS = 10_000;

/** What the windows on a display show, once that has stopped changing. */
export function whenStill(display: VirtualDisplay): Promise<Image> {
  let last = display.robot.screenshot();
  let since = performance.now();
  return waitFor(() => {
    const screen = display.robot.screenshot();
    if (screen.data.some((pixel, i) => pixel !== last.data[i])) since = performance.now();
    last = screen;
    if (performance.now() - since < STILL_MS) return undefined;
    // The screen behind the windows is black.
    const shown = Region.fromImage(screen);
    return shown.isEmpty ? undefined : display.robot.screenshot(shown.bounds);
  }, { timeout: 60_000, what: "a window that has stopped changing" });
}

/** Runs a program until it has been photographed, after a press of `key` if that is given. */
export async function photographProgram(
  display: VirtualDisplay,
  args: string[],
  { cwd, key }: { cwd?: string; key?: string },
): Promise<Image> {
  await waitFor(() => display.robot.screenshot().data.every((pixel) => pixel === 0), { what: "an empty screen" });
  const env = { DISPLAY: display.name };
  const program = new Deno.Command(Deno.execPath(), { cwd, args: ["run", "-A", ...args], env }).spawn();
  const ended = program.status.then(({ code }) => Promise.reject(new Error(`${args[0]} exited with ${code}`)));
  let image = await Promise.race([whenStill(display), ended]);
  if (key) {
    display.robot.press(key);
    image = await whenStill(display);
  }
  program.kill("SIGKILL");
  await program.status;
  return image;
}

/** Writes a picture into docs/images with a thin border, and with a palette to keep it small. */
export async function save(name: string, image: Image): Promise<void> {
  const path = `docs/images/${name}.png`;
  const dithering = new Set(image.data).size > MOST_UNDITHERED_COLORS ? "-dither FloydSteinberg" : "+dither";
  const effects = `-bordercolor #9ca3af -border 1 ${dithering} -colors 255 -strip -quality 90`.split(" ");
  const convert = new Deno.Command("convert", { args: ["png:-", ...effects, `png8:${ROOT}${path}`], stdin: "piped" })
    .spawn();
  await new Blob([encodePng(image).slice()]).stream().pipeTo(convert.stdin);
  if (!(await convert.status).success) throw new Error(`Cannot write ${path}: ImageMagick's convert failed`);
  console.log(`${path}  ${image.width}x${image.height}  ${Deno.statSync(ROOT + path).size} bytes`);
}
