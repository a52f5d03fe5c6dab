import { App, ChildFrame, FrameWindow, Label } from "../mod.ts";

await using app = await App.open();
const frame = new FrameWindow(app, {
  title: "Hello",
  menu: [{ label: "_File", items: [{ label: "_Quit", command: "quit", hotkey: "Ctrl+Q" }] }],
  commands: { quit: () => frame.close() },
});
frame.addChild(new ChildFrame({ title: "Greeting", content: new Label("Hello, world") }));
await app.run();
