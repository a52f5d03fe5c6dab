// Lists a window's events as they come. Type, click, drag, turn the wheel, or resize it.
//
//   deno run --allow-ffi examples/events.ts
import { App, Font, GC, type PointerEvent, Window } from "../mod.ts";

const MAX_ROWS = 100;
const MARGIN = 16;
const ROW_HEIGHT = 26;
const NAME_WIDTH = 120;

await using app = await App.open();
const window = new Window(app, { title: "Events", width: 560, height: 448 });
const rows: { name: string; details: string }[] = [];

/** Adds a row at the top. A run of moves shares one, so that it does not push the rest away. */
function show(name: string, details = ""): void {
  if (name.endsWith("move") && name === rows[0]?.name) rows.shift();
  rows.unshift({ name, details });
  rows.splice(MAX_ROWS);
  window.invalidate();
}

function describe({ x, y, button, clickCount, deltaX, deltaY }: PointerEvent): string {
  const wheel = (deltaX || deltaY) && `by ${deltaX}, ${deltaY}`;
  return [`at ${x}, ${y}`, button, clickCount > 1 && `×${clickCount}`, wheel].filter(Boolean).join("  ");
}

for (const name of ["keydown", "keyup"] as const) {
  window.on(name, ({ key, repeat }) => show(name, repeat ? `${key}  repeat` : key));
}
window.on("char", ({ text, hotkey }) => show("char", text ? JSON.stringify(text) : hotkey));
for (const name of ["pointerenter", "pointerleave", "pointerdown", "pointerup", "wheel"] as const) {
  window.on(name, (event) => show(name, describe(event)));
}
for (const name of ["dragstart", "dragmove", "drop", "dragcancel"] as const) {
  window.on(name, (event) => show(name, describe(event)));
}
window.on("pointermove", (event) => event.button ?? show("pointermove", describe(event)));
window.on("focus", () => show("focus"));
window.on("blur", () => show("blur"));
window.on("resize", ({ width, height }) => show("resize", `${width} × ${height}`));
window.on("clientmessage", ({ messageType, data }) => show("clientmessage", `${messageType}  ${data.join(" ")}`));

window.on("paint", ({ canvas }) => {
  const { theme, scale } = app;
  const margin = Math.round(MARGIN * scale);
  const rowHeight = Math.round(ROW_HEIGHT * scale);
  const nameWidth = Math.round(NAME_WIDTH * scale);
  const font = new Font(theme.font, { scale });
  const monoFont = new Font(theme.monoFont, { scale });
  const stripe = new GC({ foreground: theme.surface });
  const names = new GC({ foreground: theme.accent, font: font.with({ bold: true }) });
  const values = new GC({ foreground: theme.text, font: monoFont });

  const room = Math.max(0, Math.floor((canvas.height - 2 * margin) / rowHeight));
  const width = Math.max(0, canvas.width - 2 * margin);
  for (const [index, { name, details }] of rows.slice(0, room).entries()) {
    const top = margin + index * rowHeight;
    const baseline = top + (rowHeight - font.height >> 1) + font.ascent;
    if (index % 2 === 0) canvas.fillRoundedRectangle(stripe, margin, top, width, rowHeight, theme.radius * scale);
    canvas.drawString(names, 2 * margin, baseline, name);
    canvas.drawString(values, 2 * margin + nameWidth, baseline, details);
  }
});

await app.run();
