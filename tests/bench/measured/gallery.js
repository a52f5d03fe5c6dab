// The gallery, with its one animation stopped so that the screen can settle.
import { openGallery } from "../../../examples/gallery/window.ts";
import { App, ProgressBar } from "../../../mod.ts";

function stopAnimations(widget) {
  if (widget instanceof ProgressBar) widget.indeterminate = false;
  widget.children.forEach(stopAnimations);
}

await using app = await App.open();
openGallery(app).children.forEach(stopAnimations);
await app.run();
