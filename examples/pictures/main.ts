// A picture browser: deno run --allow-ffi --allow-read --allow-write examples/pictures/main.ts [FOLDER]
import { App } from "../../mod.ts";
import { openPictures } from "./window.ts";

await using app = await App.open();
openPictures(app, await Deno.realPath(Deno.args[0] ?? "."));
await app.run();
