import {
  Button,
  CheckBox,
  Column,
  ComboBox,
  GroupBox,
  Image,
  ImageView,
  Label,
  mixColors,
  NumberInput,
  ProgressBar,
  RadioGroup,
  Row,
  ScrollBar,
  Separator,
  Slider,
  TextInput,
  type Widget,
} from "../../mod.ts";
import { labelled, type Say, twoColumns } from "./layout.ts";
import { Rating } from "./rating.ts";

function buttons(say: Say): Widget {
  return new Column([
    new Row([
      new Button("_Apply", { default: true, command: () => say("Applied") }),
      new Button("_Reset", { command: () => say("Reset"), tooltip: "A button with a tooltip" }),
      new Button("Disabled", { enabled: false }),
      new Button("Export", { menu: ["PNG", "SVG", "PDF"].map((label) => ({ label, command: () => say(label) })) }),
    ]),
    new Row([
      new Button("Dar_k theme", { command: "switchTheme" }),
      new Separator(),
      new Button("Add", { icon: "plus", command: () => say("Added") }),
      new Button("", { icon: "left", tooltip: "Back", command: () => say("Back") }),
      new Button("", { icon: "right", tooltip: "Forward", command: () => say("Forward") }),
    ]),
  ]);
}

function choices(say: Say): Widget {
  const toppings = [new CheckBox("_Olives", { checked: true }), new CheckBox("_Basil")];
  const all = new CheckBox("All _toppings", { checked: "mixed" });
  all.on("change", (checked) => toppings.forEach((topping) => topping.checked = checked));
  for (const topping of toppings) {
    topping.on(
      "change",
      (checked) => all.checked = toppings.every((other) => other.checked === checked) ? checked : "mixed",
    );
  }
  const size = new RadioGroup(["_Small", "_Medium", "_Large", { label: "Family", value: "Family", enabled: false }], {
    name: "Size",
    value: "Medium",
    grow: 1,
  });
  size.on("change", (value) => say(`Size: ${value}`));
  const boxes = [all, ...toppings, new CheckBox("Cheese", { checked: true, enabled: false })];
  return new Row([new Column(boxes, { gap: 4, grow: 1 }), size]);
}

function inputs(): Widget {
  return labelled({
    _Name: new TextInput("", { placeholder: "Ada Lovelace" }),
    _Password: new TextInput("difference", { password: true }),
    _Country: new ComboBox({ items: ["Chile", "Finland", "Japan", "Kenya"], value: "Finland" }),
    Cit_y: new ComboBox({ items: ["Helsinki", "Oulu", "Tampere"], editable: true, placeholder: "Any city" }),
    _Quantity: new NumberInput({ value: 2.5, min: 0, max: 10, step: 0.5, align: "start" }),
  });
}

function ranges(say: Say): Widget {
  const progress = new ProgressBar({ value: 60, max: 100, height: 20 });
  const sliders = [
    new Slider({ value: 60 }),
    new Slider({ name: "Upright", value: 60, orientation: "vertical", height: 96 }),
  ];
  for (const slider of sliders) {
    slider.on("change", (value) => {
      progress.value = sliders[0].value = sliders[1].value = value;
      say(`Volume: ${value}`);
    });
  }
  const grid = labelled({
    Vol_ume: sliders[0],
    Done: progress,
    Busy: new ProgressBar({ indeterminate: true, height: 20 }),
    Scroll: new ScrollBar({ orientation: "horizontal", page: 30, value: 20 }),
  });
  grid.grow = 1;
  return new Row([grid, sliders[1]], { gap: 12 });
}

function sunset(width: number, height: number): Image {
  const image = new Image(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const cover = (distance: number): number => Math.max(0, Math.min(1, distance));
      const sky = mixColors(0x4c5fd5, 0xffb27a, y / height);
      const sun = mixColors(sky, 0xfff1c9, cover(height / 6 - Math.hypot(x - width * 0.68, y - height * 0.55)));
      image.setPixel(x, y, mixColors(sun, 0x283066, cover(y - height * (0.74 + 0.08 * Math.sin(x / width * 7)))));
    }
  }
  return image;
}

function displays(say: Say): Widget {
  const spans = new Label([
    "They take ",
    { text: "bold", bold: true },
    ", ",
    { text: "italic", italic: true },
    ", ",
    { text: "colour", color: "success" },
    " and ",
    { text: "links", link: "a link" },
    ".",
  ], { wrap: true });
  spans.on("link", (link) => say(`Followed ${link}`));
  return new Row([
    new ImageView(sunset(240, 240), {
      name: "Sunset",
      tooltip: "Turn the wheel to zoom",
      zoom: 0.5,
      zoomable: true,
      align: "center",
    }),
    new Column([
      new Label("Labels wrap to the width that they are given, and pictures scale to theirs.", {
        wrap: true,
        width: 200,
      }),
      spans,
      new Label("This one can be selected.", { color: "mutedText", selectable: true }),
    ], { grow: 1 }),
  ], { gap: 12 });
}

/** The page of simple controls. */
export function controlsPage(say: Say): Widget {
  const rating = new Rating(3);
  rating.on("change", (stars) => say(`${stars} of 5 stars`));
  const left = [
    new GroupBox("Buttons", buttons(say)),
    new GroupBox("Choices", choices(say)),
    new GroupBox("Labels and pictures", displays(say)),
  ];
  const right = [
    new GroupBox("Inputs", inputs()),
    new GroupBox("Ranges", ranges(say)),
    new GroupBox("A control of your own", labelled({ Ratin_g: rating })),
  ];
  return twoColumns(left, right);
}
