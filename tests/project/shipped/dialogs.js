import {
  App,
  BackgroundFiles,
  colorDialog,
  Font,
  fontDialog,
  inputBox,
  messageBox,
  openFileDialog,
} from "@x11wb/toolkit";

await using app = await App.open();
using files = new BackgroundFiles();
console.log(await messageBox(app, { title: "Message", message: "Hello" }));
console.log(await inputBox(app, { title: "Input", message: "Name" }));
console.log(await colorDialog(app, { title: "Colour", color: 0x102030 }));
console.log(await fontDialog(app, { title: "Font" }) instanceof Font);
const path = await openFileDialog(app, { title: "File", folder: Deno.args[0] });
console.log(new TextDecoder().decode(await files.readFile(path)));
