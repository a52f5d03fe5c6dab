import assert from "node:assert/strict";
import {
  Button,
  Column,
  contrastRatio,
  DARK_THEME,
  Image,
  Label,
  LIGHT_THEME,
  Widget,
  WidgetWindow,
} from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { ICON_NAMES } from "../../src/ui/icons/icons.ts";

function drawing(width, height, paint) {
  const widget = new Widget({ width, height });
  widget.on("paint", paint);
  return widget;
}

function square(side, color) {
  const image = new Image(side, side, { format: "rgba" });
  for (let y = side / 4; y < side * 3 / 4; y++) {
    image.data.fill(0xff000000 | color, y * side + side / 4, y * side + side * 3 / 4);
  }
  return image;
}

Deno.test("a paint handler draws a plain widget, also when it comes late", async () => {
  await using ui = await TestApp.start();
  const widget = drawing(40, 40, (painter) => painter.fill({ x: 0, y: 0, width: 20, height: 400 }, 0xff0000));
  const window = new WidgetWindow(ui.app, { content: widget, padding: 10 });
  const pixels = async (...points) => {
    const image = await ui.screenshot(window);
    return points.map(([x, y]) => image.getPixel(x, y));
  };
  assert.deepEqual(await pixels([15, 15], [45, 15], [15, 55]), [
    0xff0000,
    LIGHT_THEME.background,
    LIGHT_THEME.background,
  ]);
  widget.on("paint", (painter) => painter.fill({ x: 30, y: 0, width: 10, height: 10 }, 0x0000ff));
  assert.deepEqual(await pixels([45, 15]), [0x0000ff]);
});

Deno.test("a part of a window has tokens of its own, and follows the app in the rest", async () => {
  await using ui = await TestApp.start();
  const plain = new Button("Keep", { default: true });
  const large = new Button("Delete", { default: true });
  const part = new Column([large], { theme: { accent: "yellow", fontScale: 2, background: 0x102030 }, padding: 6 });
  new WidgetWindow(ui.app, { content: new Column([plain, part, new Label("After")]) });
  assert.equal((await ui.screenshot(large)).getPixel(10, 10), 0xffff00);
  assert.equal((await ui.screenshot(part)).getPixel(1, 1), 0x102030);
  assert.equal((await ui.screenshot(plain)).getPixel(10, 10), LIGHT_THEME.accent);
  assert.ok(contrastRatio(large.style.colors.accentText, 0xffff00) >= 4.5);
  assert.ok(large.bounds.height >= 1.8 * plain.bounds.height);

  ui.app.theme = "dark";
  assert.deepEqual([large.style.colors.text, large.style.colors.accent], [DARK_THEME.text, 0xffff00]);
  part.theme = undefined;
  await ui.idle();
  assert.equal(large.sizeHint.height, plain.sizeHint.height);
  assert.equal((await ui.screenshot(large)).getPixel(10, 10), DARK_THEME.accent);
  assert.throws(() => part.theme = { acent: 0 }, /TypeError.*"acent"/);
  assert.throws(() => new Widget({ theme: { fontScale: 0 } }), /RangeError.*fontScale to 0/);
});

Deno.test("a picture in one grey takes the text's colour as an icon, and others keep their own", async () => {
  await using ui = await TestApp.start({ theme: "dark" });
  let icon = square(64, 0x000000);
  const rect = { x: 0, y: 0, width: 16, height: 16 };
  const widget = drawing(16, 16, (painter) => painter.icon(icon, rect, painter.style.colors.text));
  new WidgetWindow(ui.app, { content: new Column([widget], { alignItems: "start" }) });
  const middle = async () => {
    widget.invalidate();
    const image = await ui.screenshot(widget);
    assert.equal(image.getPixel(1, 1), DARK_THEME.background);
    return image.getPixel(8, 8);
  };
  assert.equal(await middle(), DARK_THEME.text);
  icon = square(64, 0xff0000);
  assert.equal(await middle(), 0xff0000);
  icon.data.set(square(64, 0x00ff00).data);
  assert.equal(await middle(), 0x00ff00);
});

for (const dpi of [96, 144, 192]) {
  Deno.test(`the built-in icons differ, and their straight lines are crisp at ${dpi} dpi`, async () => {
    await using ui = await TestApp.start({ dpi, theme: { background: 0xffffff } });
    let name;
    const widget = drawing(16, 16, (painter) => painter.icon(name ?? "check", { ...widget.bounds, x: 0, y: 0 }, 0));
    new WidgetWindow(ui.app, { content: new Column([widget], { alignItems: "start" }) });
    const looks = new Map();
    for (name of ICON_NAMES) {
      widget.invalidate();
      looks.set(name, await ui.screenshot(widget));
    }
    assert.equal(new Set(looks.values().map(({ data }) => data.join())).size, ICON_NAMES.length);
    const { width, height } = looks.get("menu");
    const across = Array.from({ length: height }, (_, y) => looks.get("menu").getPixel(width >> 1, y));
    assert.deepEqual(new Set(across), new Set([0xffffff, 0]));
  });
}
