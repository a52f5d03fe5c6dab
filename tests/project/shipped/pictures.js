import { decodeImage } from "@x11wb/toolkit";

for (const path of Deno.args) {
  const image = await decodeImage(Deno.readFileSync(path));
  const isRed = (image.getPixel(1, 1) & 0xf0f0f0) === 0xf00000;
  console.log(image.width, image.height, isRed);
}
