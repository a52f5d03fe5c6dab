import { decodePng } from "@x11wb/toolkit";

const image = decodePng(Deno.readFileSync(Deno.args[0]));
console.log(image.width, image.height, image.getPixel(1, 1).toString(16));
