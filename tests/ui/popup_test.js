import assert from "node:assert/strict";
import { Column, Label, Widget, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";

class Opener extends Widget {
  closed = 0;
  turns = 0;

  open(content) {
    return this.openPopup(content, { onClose: () => this.closed++ });
  }

  onTurn() {
    this.turns++;
  }

  tooltipAt({ x }) {
    return x < 50 ? "A long explanation. ".repeat(20) : undefined;
  }
}

Deno.test("what a subclass is offered", async (t) => {
  await using ui = await TestApp.start();
  const opener = new Opener({ width: 100, height: 30, focusable: true, theme: { accent: 0x123456 } });
  const column = new Column([opener], { alignItems: "start", tooltip: "Outer" });
  new WidgetWindow(ui.app, { content: column, width: 300, height: 300 });
  await ui.idle();

  await t.step("a popup lies below its widget, fits its content, follows the widget and closes on Escape", async () => {
    const label = new Label("One");
    opener.open(label);
    await ui.idle();
    const before = ui.screenBounds(label);
    assert.deepEqual([before.x, before.y, before.width], [0, 32, 100]);
    assert.equal(label.style.colors.accent, 0x123456);
    label.text = "One\nTwo";
    column.insert(0, new Widget({ height: 42 }));
    await ui.idle();
    assert.deepEqual(ui.screenBounds(label), { ...before, y: 82, height: 2 * before.height });
    await ui.press("Escape");
    assert.deepEqual([opener.closed, label.disposed], [1, true]);
  });

  await t.step("a part has a tooltip of its own, which wraps", async () => {
    await ui.hover(opener, { at: { x: 10, y: 10 } });
    const { bounds, style } = await ui.waitFor(() => ui.findAll("tooltip", /^A long/)[0]);
    assert.ok(bounds.width < 700 && bounds.height > 3 * style.font.height);
    await ui.hover(opener, { at: { x: 80, y: 10 } });
    await ui.waitFor(() => ui.findAll("tooltip", "Outer")[0]);
  });

  await t.step("work is done each turn, until the widget is disposed, and then use is refused", async () => {
    const { turns } = opener;
    await ui.idle();
    assert.ok(opener.turns > turns);
    opener.dispose();
    const last = opener.turns;
    await ui.idle();
    assert.equal(opener.turns, last);
    assert.throws(() => opener.checkNotDisposed("fill"), /Cannot fill an? Opener that has been disposed/);
  });
});
