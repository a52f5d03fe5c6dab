import assert from "node:assert/strict";
import {
  Button,
  Column,
  contrastRatio,
  DARK_THEME,
  formatColor,
  LIGHT_THEME,
  mixColors,
  WidgetWindow,
} from "../../mod.ts";
import { resolveTheme } from "../../src/app/theme.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { styleOf } from "../../src/ui/style.ts";
import { scratch } from "../support/scratch.js";

const themes = { light: LIGHT_THEME, dark: DARK_THEME };
for (const dark of [false, true]) {
  const base = dark ? "dark" : "light";
  themes[`${base} high-contrast`] = resolveTheme("system", { dark, highContrast: true });
  for (const accent of [0xffff00, 0x000080, 0x808080, 0x3584e4, 0xe62d42, 0x000000, 0xffffff]) {
    themes[`${base} and ${formatColor(accent)}`] = resolveTheme("system", { dark, accent });
  }
}

for (const [name, theme] of Object.entries(themes)) {
  Deno.test(`the ${name} theme's text has a contrast of 4.5:1, and its marks 3:1`, () => {
    const { colors } = styleOf(theme, 1);
    const all = {
      ...colors,
      pressedAccent: mixColors(colors.accent, colors.text, 0.3),
      pressedSelection: mixColors(colors.selection, colors.accent, 0.12),
    };
    const plain = ["background", "surface"];
    const shaded = [...plain, "control", "hover", "pressed", "selection", "inactiveSelection"];
    const uses = [
      ["text", [...shaded, "pressedSelection"], 4.5],
      ["mutedText", shaded, 4.5],
      ["accent", plain, 4.5],
      ["danger", plain, 4.5],
      ["success", plain, 4.5],
      ["warning", plain, 4.5],
      ["accentText", ["accent", "pressedAccent"], 4.5],
      ["accent", shaded, 3],
      ["strongBorder", plain, 3],
    ];
    const failures = uses.flatMap(([front, backs, least]) =>
      backs.map((back) => [front, back, contrastRatio(all[front], all[back])]).filter((use) => use[2] < least)
    );
    assert.deepEqual(failures, []);
  });
}

async function openWindow(ui) {
  const button = new Button("A button", { default: true });
  const window = new WidgetWindow(ui.app, { content: new Column([button], { padding: 20 }) });
  await ui.waitFor(() => window.focused);
  return { button, background: async () => (await ui.screenshot(window)).getPixel(2, 2) };
}

Deno.test("the theme can be switched and replaced at run time", async () => {
  await using ui = await TestApp.start();
  const { button, background } = await openWindow(ui);
  assert.equal(await background(), LIGHT_THEME.background);
  ui.app.theme = "dark";
  assert.equal(await background(), DARK_THEME.background);
  const { height } = button.bounds;
  ui.app.theme = { accent: 0x008040, radius: 0, font: "serif-20" };
  assert.equal((await ui.screenshot(button)).getPixel(0, 0), 0x008040);
  assert.ok(button.bounds.height > height);
});

Deno.test("the theme follows xsettingsd's theme name and font", async () => {
  await using ui = await TestApp.start();
  const { button, background } = await openWindow(ui);
  const file = `${scratch()}/xsettingsd.conf`;
  await Deno.writeTextFile(file, 'Net/ThemeName "Adwaita-dark"\nGtk/FontName "Noto Serif 15"\n');
  const options = { args: ["-c", file], env: { DISPLAY: ui.display.name }, stderr: "null" };
  const daemon = new Deno.Command("xsettingsd", options).spawn();
  try {
    await ui.waitFor(async () => await background() === DARK_THEME.background);
    assert.deepEqual([button.style.font.family, button.style.font.size], ["Noto Serif", 15]);
    await Deno.writeTextFile(file, 'Net/ThemeName "Adwaita"\n');
    daemon.kill("SIGHUP");
    await ui.waitFor(async () => await background() === LIGHT_THEME.background);
    assert.equal(button.style.font.size, 10);
  } finally {
    daemon.kill();
    await daemon.status;
  }
});
