export { decodePng, encodePng } from "../src/pictures/png.ts";
