import {
  type App,
  ChildFrame,
  Column,
  type Commands,
  FrameWindow,
  Label,
  List,
  type MenuItemOptions,
  Toolbar,
  type Widget,
} from "../../mod.ts";
import { controlsPage } from "./controls.ts";
import { dialogsPage } from "./dialogs.ts";
import { panelsPage } from "./panels.ts";
import { listsPage, textPage } from "./views.ts";

const THEMES: MenuItemOptions[] = [
  { label: "_Light", command: "light", radio: true },
  { label: "_Dark", command: "dark", radio: true },
];

const MENU: MenuItemOptions[] = [
  { label: "_File", items: [{ label: "_Quit", command: "quit" }] },
  {
    label: "_Edit",
    items: [
      { label: "_Undo", icon: "undo", command: "undo", hotkey: "Ctrl+Z" },
      { label: "_Redo", icon: "redo", command: "redo", hotkey: "Ctrl+Shift+Z" },
      "separator",
      { label: "Cu_t", icon: "cut", command: "cut", hotkey: "Ctrl+X" },
      { label: "_Copy", icon: "copy", command: "copy", hotkey: "Ctrl+C" },
      { label: "_Paste", icon: "paste", command: "paste", hotkey: "Ctrl+V" },
    ],
  },
  {
    label: "_View",
    items: [
      { label: "_Previous Page", icon: "back", command: "previous" },
      { label: "_Next Page", icon: "forward", command: "next" },
      "separator",
      { label: "_Events", command: "events", tooltip: "Show or hide the list of what you have done" },
      { label: "_Theme", icon: "settings", items: THEMES },
    ],
  },
];

/** The editing commands are those of whichever text has the focus, which a click here leaves alone. */
function toolbar(): Toolbar {
  return new Toolbar([
    { label: "Previous page", icon: "back", command: "previous" },
    { label: "Next page", icon: "forward", command: "next" },
    "separator",
    { label: "Undo", icon: "undo", command: "undo" },
    { label: "Redo", icon: "redo", command: "redo" },
    "separator",
    { label: "Cut", icon: "cut", command: "cut" },
    { label: "Copy", icon: "copy", command: "copy" },
    { label: "Paste", icon: "paste", command: "paste" },
    new Label("", { grow: 1 }),
    { label: "Theme", icon: "settings", items: THEMES, showLabel: true },
    { label: "Events", icon: "info", command: "events", showLabel: true },
  ]);
}

function commandsOf(frame: FrameWindow, events: Widget): Commands {
  const page = (): number => frame.children.indexOf(frame.focusedChild!);
  const { app } = frame;
  return {
    quit: { run: () => frame.close(), hotkey: "Ctrl+Q" },
    previous: { run: () => frame.focusChild(page() - 1), enabled: () => page() > 0, hotkey: "Alt+Left" },
    next: {
      run: () => frame.focusChild(page() + 1),
      enabled: () => page() < frame.children.length - 1,
      hotkey: "Alt+Right",
    },
    events: { run: () => events.visible = !events.visible, checked: () => events.visible, hotkey: "F9" },
    light: { run: () => app.theme = "light", checked: () => !frame.style.dark },
    dark: { run: () => app.theme = "dark", checked: () => frame.style.dark },
    switchTheme: {
      run: () => app.theme = frame.style.dark ? "light" : "dark",
      checked: () => frame.style.dark,
      hotkey: "Ctrl+D",
    },
  };
}

/** Opens the gallery's window. */
export function openGallery(app: App): FrameWindow {
  const log = new List({ items: ["Opened the gallery"], border: false, grow: 1 });
  const heading = new Column([new Label("Events", { for: log, bold: true })], { padding: [9, 12] });
  const events = new Column([heading, log], { gap: 0, width: 190 });
  const frame = new FrameWindow(app, {
    title: "Gallery",
    width: 1080,
    height: 680,
    status: "Ready",
    menu: MENU,
    toolbar: toolbar(),
    rightPane: events,
  });
  frame.commands = commandsOf(frame, events);

  let said = ["Opened the gallery"];
  function say(text: string): void {
    frame.status = text;
    said = [text, ...said.slice(0, 99)];
    log.refresh(said);
  }

  const pages = [
    { title: "Controls", icon: "home", content: controlsPage(say) },
    { title: "Panels", icon: "folder", content: panelsPage(say) },
    { title: "Lists", icon: "menu", content: listsPage(say) },
    { title: "Text", icon: "edit", content: textPage() },
    { title: "Dialogs", icon: "help", content: dialogsPage(frame, say) },
  ] as const;
  for (const page of pages) frame.addChild(new ChildFrame({ ...page, closable: false }));
  frame.focusChild(0);
  return frame;
}
