import { acceptDrops, App, Image, startDrag, Window } from "@x11wb/toolkit";

await using app = await App.open();
const window = new Window(app, { x: 0, y: 0, width: 200, height: 200 });
acceptDrops(window, { types: ["text"], onDrop: ({ text }) => console.log(text) });
window.on("dragstart", async () => {
  console.log(await startDrag(window, { image: new Image(3, 2) }));
  window.close();
});
await app.sync();
console.log("ready");
await app.run();
