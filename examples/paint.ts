// A small paint program: a pen, lines, boxes and ellipses, with undo and PNG export.
//
//   deno run --allow-ffi --allow-read --allow-write examples/paint.ts
import {
  type AccessibleInfo,
  App,
  Button,
  type Canvas,
  CheckBox,
  colorDialog,
  Column,
  type Commands,
  encodePng,
  FrameWindow,
  GC,
  type KeyEvent,
  Label,
  messageBox,
  mixColors,
  type Painter,
  type PointerEvent,
  Row,
  saveFileDialog,
  Separator,
  Slider,
  Widget,
} from "../mod.ts";

const PAPER = { width: 800, height: 500, color: 0xffffff };
const TOOLS = ["Pen", "Line", "Box", "Ellipse", "Eraser"] as const;
const COLORS = {
  Black: 0x1f2328,
  Grey: 0x8c959f,
  Red: 0xe5484d,
  Orange: 0xf76b15,
  Yellow: 0xffc53d,
  Green: 0x30a46c,
  Teal: 0x12a594,
  Blue: 0x0090ff,
  Violet: 0x6e56cf,
  Pink: 0xe93d82,
};

/** What the next mark is made with. */
interface Brush {
  tool: typeof TOOLS[number];
  color: number;
  width: number;
  filled: boolean;
}

/** One step of the drawing. The picture is its marks in order, so undoing is drawing all but the last. */
interface Mark extends Brush {
  points: number[];
}

function drawMark(canvas: Canvas, { tool, color, width: lineWidth, filled, points }: Mark): void {
  const gc = new GC({ foreground: tool === "Eraser" ? PAPER.color : color, lineWidth });
  if (tool !== "Box" && tool !== "Ellipse") return canvas.drawSmoothLines(gc, points.map((value) => value + 0.5));
  const [x1, y1, x2, y2] = points;
  const box = [Math.min(x1, x2), Math.min(y1, y2), Math.abs(x2 - x1) + 1, Math.abs(y2 - y1) + 1] as const;
  if (tool === "Ellipse" && filled) canvas.fillEllipse(gc, ...box);
  else if (tool === "Ellipse") canvas.drawEllipse(gc, ...box);
  else if (filled) canvas.fillRoundedRectangle(gc, ...box, 0);
  else canvas.drawRoundedRectangle(gc, ...box, 0);
}

/** The paper. Finished marks are kept on a canvas off screen, and the one being made is drawn over a copy of it. */
class Sheet extends Widget {
  readonly marks: Mark[] = [];
  readonly undone: Mark[] = [];
  readonly paper: Canvas;
  readonly #brush: Brush;
  #draft: Mark | undefined;

  constructor(app: App, brush: Brush) {
    super({ name: "Paper", width: PAPER.width, height: PAPER.height, minWidth: 100, minHeight: 100 });
    this.role = "img";
    this.cursor = "crosshair";
    this.#brush = brush;
    this.paper = app.createCanvas(PAPER.width * app.scale, PAPER.height * app.scale);
    this.on("dispose", () => this.paper.dispose());
    this.#redraw();
  }

  undo(): void {
    this.undone.push(...this.marks.splice(-1));
    this.#redraw();
  }

  redo(): void {
    this.marks.push(...this.undone.splice(-1));
    this.#redraw();
  }

  /** Covers the paper with a blank box, so that clearing can be undone like any other mark. */
  clear(): void {
    const points = [0, 0, this.paper.width, this.paper.height];
    this.#add({ tool: "Box", color: PAPER.color, width: 1, filled: true, points });
  }

  protected override paint({ canvas, damage }: Painter): void {
    canvas.copyArea(this.paper, damage, damage.x, damage.y);
    if (this.#draft) drawMark(canvas, this.#draft);
  }

  protected override onPointer({ type, button, x, y }: PointerEvent): boolean {
    const draft = this.#draft;
    if (type === "pointerdown" && button === "left") {
      this.#draft = { ...this.#brush, width: this.style.px(this.#brush.width), points: [x, y, x, y] };
    } else if (draft && type === "pointermove") {
      if (draft.tool !== "Pen" && draft.tool !== "Eraser") draft.points.length = 2;
      draft.points.push(x, y);
    } else if (draft && (type === "pointerup" || type === "dragcancel")) {
      this.#draft = undefined;
      if (type === "pointerup") this.#add(draft);
    } else return false;
    this.invalidate();
    return true;
  }

  #add(mark: Mark): void {
    this.marks.push(mark);
    this.undone.length = 0;
    drawMark(this.paper, mark);
    this.invalidate();
  }

  #redraw(): void {
    this.paper.fillRectangle(new GC({ foreground: PAPER.color }), 0, 0, this.paper.width, this.paper.height);
    for (const mark of this.marks) drawMark(this.paper, mark);
    this.invalidate();
  }
}

/** A dot of colour that can be picked, with a ring while the brush has that colour. */
class Swatch extends Widget<{ pick: number }> {
  readonly #color: number;
  readonly #brush: Brush;

  constructor(name: string, color: number, brush: Brush) {
    super({ name, tooltip: name, width: 32, height: 32 });
    this.role = "radio";
    this.focusable = true;
    this.#color = color;
    this.#brush = brush;
  }

  protected override accessibleInfo(): AccessibleInfo {
    return { checked: this.#brush.color === this.#color, actions: { click: () => this.#pick() } };
  }

  protected override paint(painter: Painter): void {
    const { colors } = this.style;
    const whole = { ...this.bounds, x: 0, y: 0 };
    const radius = whole.width / 2;
    const gap = this.style.px(this.hovered ? 4 : 5);
    const side = whole.width - 2 * gap;
    const fill = this.#color;
    const border = mixColors(fill, colors.text, 0.2);
    painter.box({ x: gap, y: gap, width: side, height: side }, { fill, border, radius });
    if (this.#brush.color === fill) painter.box(whole, { border, borderWidth: this.style.px(2), radius });
    if (this.focused && this.window?.focused) painter.focusRing(whole, radius);
  }

  protected override onPointer({ type, button }: PointerEvent): boolean {
    return type === "pointerdown" && button === "left" && this.#pick();
  }

  protected override onKey({ hotkey }: KeyEvent): boolean {
    return hotkey === "Space" && this.#pick();
  }

  #pick(): true {
    this.notify("pick", this.#color);
    return true;
  }
}

/** Opens the program's window. */
export function openPaint(app: App): FrameWindow {
  const brush: Brush = { tool: "Pen", color: COLORS.Blue, width: 4, filled: false };
  const sheet = new Sheet(app, brush);
  const swatches = Object.entries(COLORS).map(([name, color]) => new Swatch(name, color, brush));
  const width = new Slider({ min: 1, max: 40, value: brush.width, width: 140 });
  const widthText = new Label(`${brush.width} px`, { width: 44, color: "mutedText" });
  const filled = new CheckBox("F_illed");
  let lastExported: Mark | undefined;

  function setColor(color = brush.color): void {
    brush.color = color;
    for (const swatch of swatches) swatch.invalidate();
  }

  /** Resolves to whether the picture was written. */
  async function exportPng(): Promise<boolean> {
    const path = await saveFileDialog(frame, { name: "drawing.png", filters: [{ name: "PNG", extensions: ["png"] }] });
    if (path === undefined) return false;
    try {
      await Deno.writeFile(path, encodePng(sheet.paper.readImage()));
    } catch (error) {
      await messageBox(frame, { kind: "error", message: "Cannot export the picture", detail: String(error) });
      return false;
    }
    lastExported = sheet.marks.at(-1);
    frame.status = `Exported ${path}`;
    return true;
  }

  async function canClose(): Promise<boolean> {
    if (sheet.marks.at(-1) === lastExported) return true;
    const message = "Export the picture before closing?";
    const answer = await messageBox(frame, {
      kind: "question",
      message,
      buttons: ["discard", "cancel", "save"],
      default: "save",
    });
    return answer === "discard" || (answer === "save" && await exportPng());
  }

  const commands: Commands = {
    export: exportPng,
    quit: () => frame.close(),
    undo: { run: () => sheet.undo(), enabled: () => sheet.marks.length > 0 },
    redo: { run: () => sheet.redo(), enabled: () => sheet.undone.length > 0 },
    clear: { run: () => sheet.clear(), enabled: () => sheet.marks.length > 0 },
    color: async () => setColor(await colorDialog(frame, { color: brush.color })),
  };
  for (const tool of TOOLS) commands[tool] = { run: () => brush.tool = tool, checked: () => brush.tool === tool };
  for (const swatch of swatches) swatch.on("pick", setColor);
  width.on("change", (value) => {
    brush.width = value;
    widthText.text = `${value} px`;
  });
  filled.on("change", (checked) => brush.filled = checked === true);

  const frame: FrameWindow = new FrameWindow(app, {
    title: "Paint",
    status: "Drag to draw. Escape abandons a mark.",
    commands,
    canClose,
    menu: [{
      label: "_File",
      items: [
        { label: "_Export PNG…", command: "export", hotkey: "Ctrl+S" },
        "separator",
        { label: "_Quit", command: "quit", hotkey: "Ctrl+Q" },
      ],
    }, {
      label: "_Edit",
      items: [
        { label: "_Undo", command: "undo", hotkey: "Ctrl+Z" },
        { label: "_Redo", command: "redo", hotkey: "Ctrl+Shift+Z" },
        "separator",
        { label: "_Clear", command: "clear" },
      ],
    }, {
      label: "_Tools",
      items: TOOLS.map((tool, i) => ({ label: tool, command: tool, hotkey: `Ctrl+${i + 1}` })),
    }],
    content: new Column([
      new Row([
        new Row(TOOLS.map((tool) => new Button(tool, { command: tool })), { gap: 4 }),
        filled,
        new Widget({ grow: 1 }),
        new Row([new Label("_Width", { for: width }), width, widthText]),
      ], { gap: 12, padding: [8, 12] }),
      new Separator(),
      new Row([sheet], { grow: 1, padding: 12, justify: "center" }),
      new Separator(),
      new Row([new Row(swatches, { gap: 0 }), new Button("_Other Colour…", { command: "color" })], {
        padding: [8, 12],
      }),
    ], { gap: 0 }),
  });
  return frame;
}

if (import.meta.main) {
  await using app = await App.open();
  openPaint(app);
  await app.run();
}
