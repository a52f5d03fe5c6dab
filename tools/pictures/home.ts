// A made-up home folder, for the pictures that show files.
import { encodePng, type Image } from "../../mod.ts";
import { Canvas2D } from "../../src/canvas2d/mod.ts";

const DOCUMENTS = { "Letters/Landlord.txt": 2_100, "Budget.ods": 48_200, "Recipes.md": 9_300, "Tickets.pdf": 412_000 };
/** The hue of each photo, by its name. */
const PHOTOS = {
  Bay: 205,
  Dawn: 340,
  Dunes: 35,
  Dusk: 265,
  Fjord: 185,
  Heath: 300,
  Hills: 140,
  Mesa: 15,
  Moor: 90,
  Ridge: 225,
  Steppe: 55,
};

function landscape(hue: number): Image {
  const canvas = new Canvas2D(1200, 900);
  const context = canvas.getContext("2d");
  context.fillStyle = `hsl(${hue} 70% 82%)`;
  context.fillRect(0, 0, 1200, 900);
  context.fillStyle = "#fff8e0";
  context.arc(600 + 380 * Math.sin(hue), 270, 100, 0, 2 * Math.PI);
  context.fill();
  for (const ridge of [0, 1, 2]) {
    context.fillStyle = `hsl(${hue} 40% ${62 - 17 * ridge}%)`;
    context.beginPath();
    context.moveTo(0, 900);
    for (let x = 0; x <= 1200; x += 10) context.lineTo(x, 440 + 150 * ridge + 70 * Math.sin(x / 190 + hue + 2 * ridge));
    context.lineTo(1200, 900);
    context.fill();
  }
  return canvas.toImage();
}

function write(path: string, bytes: Uint8Array): void {
  const folder = path.replace(/\/[^/]+$/, "");
  const date = new Date(2024, 4, 17, 9, 30);
  Deno.mkdirSync(folder, { recursive: true });
  Deno.writeFileSync(path, bytes);
  for (const each of [path, folder]) Deno.utimeSync(each, date, date);
}

/** Makes a home folder in `parent`, and makes its Documents the working directory. */
export function moveToMadeUpHome(parent: string): void {
  // A name that is too long for the dialogs' path bar keeps the temporary folder out of the pictures.
  const home = `${parent}/${"home".repeat(40)}`;
  for (const [name, size] of Object.entries(DOCUMENTS)) write(`${home}/Documents/${name}`, new Uint8Array(size));
  for (const [name, hue] of Object.entries(PHOTOS)) {
    write(`${home}/Documents/Photos/${name}.png`, encodePng(landscape(hue)));
  }
  Deno.chdir(`${home}/Documents`);
  // The programs that are photographed go on using Deno's cache, which is under the real home folder.
  Deno.env.set("XDG_CACHE_HOME", Deno.env.get("XDG_CACHE_HOME") ?? `${Deno.env.get("HOME")}/.cache`);
  Deno.env.set("HOME", home);
  for (const name of ["XDG_CONFIG_HOME", "XDG_STATE_HOME"]) Deno.env.delete(name);
}
