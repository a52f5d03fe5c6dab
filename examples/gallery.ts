// Every control and dialog. Run it with: deno run --allow-ffi --allow-read examples/gallery.ts
// Add --allow-write to let the file dialogs make folders.
import { App } from "../mod.ts";
import { openGallery } from "./gallery/window.ts";

await using app = await App.open();
openGallery(app);
await app.run();
