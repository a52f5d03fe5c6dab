import assert from "node:assert/strict";
import { DARK_THEME, LIGHT_THEME, WidgetWindow } from "../../mod.ts";
import { contrastRatio } from "../../src/base/color.ts";
import { Variant } from "../../src/dbus/values.ts";
import { waitFor } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { servePortal, startOnBus } from "./support.js";

const APPEARANCE = "org.freedesktop.appearance";

Deno.test("the system theme and the settings portal", async (t) => {
  await using desktop = await startOnBus();
  const { ui } = desktop;
  const { app } = ui;
  using portal = await servePortal(desktop, { settings: { [APPEARANCE]: { "color-scheme": new Variant("u", 1) } } });
  const set = (key, signature, value) => portal.set(APPEARANCE, key, new Variant(signature, value));

  await t.step("is asked only after the first paint, and then the window turns dark", async () => {
    await ui.idle();
    assert.equal(app.theme.background, LIGHT_THEME.background);
    const window = new WidgetWindow(app, { width: 100, height: 100 });
    await waitFor(async () => (await ui.screenshot(window)).getPixel(50, 50) === DARK_THEME.background);
  });

  await t.step("follows the accent, made readable, and drops one that is out of range", async () => {
    set("accent-color", "(ddd)", [1, 0.8, 0.2]);
    await waitFor(() => app.theme.accent === 0xffcc33);
    set("color-scheme", "u", 2);
    await waitFor(() => app.theme.background === LIGHT_THEME.background);
    const { accent, accentText, background } = app.theme;
    assert.ok(accent >> 16 > (accent & 255), "it is still a yellow");
    assert.ok(contrastRatio(accent, background) >= 4.5 && contrastRatio(accent, accentText) >= 4.5);
    set("accent-color", "(ddd)", [-1, -1, NaN]);
    await waitFor(() => app.theme.accent === LIGHT_THEME.accent);
  });

  await t.step("follows the contrast, and takes a value of the wrong type for no preference", async () => {
    set("contrast", "u", 1);
    await waitFor(() => app.theme.text === 0x000000);
    set("contrast", "s", "high");
    await waitFor(() => app.theme.text === LIGHT_THEME.text);
  });

  await t.step("leaves the program's own choices alone", async () => {
    app.theme = { background: 0xeeeeee };
    set("color-scheme", "u", 1);
    await waitFor(() => app.theme.surface === DARK_THEME.surface);
    assert.equal(app.theme.background, 0xeeeeee);
    app.theme = "light";
    assert.equal(app.theme.surface, LIGHT_THEME.surface);
    app.theme = "system";
    assert.equal(app.theme.background, DARK_THEME.background);
  });

  await t.step("keeps the style when the portal ends, and asks the next", async () => {
    const changes = record(app, ["themechange"], ({ background }) => background);
    portal.bus.close();
    const settings = { [APPEARANCE]: { "color-scheme": new Variant("u", 1), contrast: new Variant("u", 1) } };
    using _next = await servePortal(desktop, { settings });
    await waitFor(() => changes.length > 0);
    assert.deepEqual(changes, [0x000000]);
  });
});
