import { type App, ChildFrame, FrameWindow, type Widget } from "../../mod.ts";
import { controlsPage } from "./controls.ts";
import { dialogsPage } from "./dialogs.ts";
import { listsPage, textPage } from "./views.ts";

/** Opens the gallery's window. */
export function openGallery(app: App): FrameWindow {
  const frame: FrameWindow = new FrameWindow(app, {
    title: "Gallery",
    width: 900,
    height: 592,
    status: "Ready",
    menu: [
      { label: "_File", items: [{ label: "_Quit", command: "quit", hotkey: "Ctrl+Q" }] },
      { label: "_View", items: [{ label: "_Dark Theme", command: "dark", hotkey: "Ctrl+D" }] },
    ],
    commands: {
      quit: () => frame.close(),
      dark: { run: () => app.theme = frame.style.dark ? "light" : "dark", checked: () => frame.style.dark },
    },
  });
  const say = (text: string): void => void (frame.status = text);
  const pages: Record<string, Widget> = {
    Controls: controlsPage(say),
    Lists: listsPage(say),
    Text: textPage(),
    Dialogs: dialogsPage(frame, say),
  };
  const tabs = Object.entries(pages).map(([title, content]) => new ChildFrame({ title, content, closable: false }));
  for (const tab of tabs) frame.addChild(tab);
  frame.focusChild(0);
  return frame;
}
