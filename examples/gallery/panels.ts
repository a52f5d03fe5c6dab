import {
  Button,
  CheckBox,
  Column,
  GroupBox,
  Label,
  RadioGroup,
  Row,
  Slider,
  Splitter,
  Tabs,
  TextEditor,
  TextInput,
  Toolbar,
  type Widget,
} from "../../mod.ts";
import { labelled, type Say, twoColumns } from "./layout.ts";

const RED = 0xc22730;
const GREEN = 0x1a7f4b;

function tabs(say: Say): Widget {
  const general = labelled({ Title: new TextInput("Holiday"), Author: new TextInput("", { placeholder: "Nobody" }) });
  const sharing = new Column([
    new CheckBox("Share with the family", { checked: true }),
    new CheckBox("Allow comments"),
  ]);
  const tabs = new Tabs([
    { title: "General", icon: "settings", content: general },
    { title: "Sharing", icon: "star", content: sharing },
    { title: "About", icon: "info", content: new Label("Tabs are as large as their largest page.", { wrap: true }) },
  ], { name: "Album", padding: 12 });
  tabs.on("change", (index) => say(`Page: ${tabs.pages[index].title}`));
  return tabs;
}

/** Tabs without their strip are a stack of pages. */
function steps(): Widget {
  const stack = new Tabs([
    { title: "Paper", content: new RadioGroup(["A4", "A5", "Letter"], { name: "Paper", value: "A4" }) },
    { title: "Quality", content: labelled({ Quality: new Slider({ min: 0, max: 1, value: 0.4 }) }) },
    { title: "Done", content: new Label("Ready to print.") },
  ], { strip: false });
  const position = new Label("", { color: "mutedText", grow: 1 });
  function goTo(index: number): void {
    stack.selectedIndex = index;
    position.text = `Step ${index + 1} of ${stack.pages.length}: ${stack.pages[index].title}`;
  }
  function stepButton(label: string, step: number): Button {
    const run = (): void => goTo(stack.selectedIndex + step);
    return new Button(label, { command: { run, enabled: () => stack.selectedIndex + step in stack.pages } });
  }
  goTo(0);
  return new Column([stack, new Row([position, stepButton("_Back", -1), stepButton("_Next", 1)])]);
}

function player(say: Say): Widget {
  const play = new Button("Play", { icon: "play" });
  play.on("click", () => {
    const starts = play.icon === "play";
    play.icon = starts ? "pause" : "play";
    play.label = starts ? "Pause" : "Play";
    say(starts ? "Playing" : "Paused");
  });
  const repeat = { run: () => repeat.checked = !repeat.checked, checked: true };
  const tool = (label: string) => ({ label, command: () => say(label) });
  const toolbar = new Toolbar([
    play,
    { ...tool("Stop"), icon: "stop" },
    { label: "Repeat", icon: "refresh", command: repeat },
    new Slider({ name: "Position", value: 30, width: 100, minWidth: 100, grow: 1 }),
    { ...tool("Zoom in"), icon: "zoomIn" },
    { ...tool("Zoom out"), icon: "zoomOut" },
    "separator",
    { ...tool("Save"), icon: "save" },
    { ...tool("Print"), icon: "print" },
  ], { name: "Player" });
  const note = (text: string): Label => new Label(text, { wrap: true, color: "mutedText", width: 90, minWidth: 70 });
  const left = new Column([toolbar, new Column([note("Buttons that do not fit go into a menu.")], { padding: 12 })], {
    gap: 0,
  });
  const right = new Column([note("Drag the divider.")], { padding: 12 });
  return new Splitter(left, right, { name: "Player's width", position: 290, height: 120 });
}

function ownTokens(say: Say): Widget {
  return new Column([
    new Button("Start", {
      icon: "play",
      primary: true,
      theme: { fontScale: 2.5, accent: GREEN, radius: 14 },
      command: () => say("Started"),
    }),
    new Row([
      new Label("Any part can have its own tokens.", { wrap: true, color: "mutedText", grow: 1 }),
      new Button("_Delete", { icon: "delete", primary: true, theme: { accent: RED }, command: () => say("Deleted") }),
    ]),
  ], { gap: 12 });
}

function log(): Widget {
  const log = new TextEditor({ name: "Log", readOnly: true, border: true, height: 76 });
  log.append("Connected to the printer\n", { color: "success" });
  log.append("The ink is running low\n", { color: "warning" });
  log.append("Out of paper", { color: "danger" });
  return log;
}

/** The page of widgets that hold others. */
export function panelsPage(say: Say): Widget {
  return twoColumns([
    new GroupBox("Tabs", tabs(say), { padding: 4 }),
    new GroupBox("A stack of pages", steps()),
  ], [
    new GroupBox("A toolbar in a splitter", player(say), { padding: 1 }),
    new GroupBox("A look of its own", ownTokens(say)),
    new GroupBox("A coloured log", log()),
  ]);
}
