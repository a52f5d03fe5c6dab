import assert from "node:assert/strict";
import { fontconfigName, xftResource } from "../../src/x11/settings_formats.ts";
import { mustRun } from "../support/programs.js";

Deno.test("a font's name in Pango's form keeps its family and width", async () => {
  const names = {
    "DejaVu Serif Semi-Condensed 10": "DejaVu Serif-10:semicondensed",
    "DejaVu Sans Bold Oblique Condensed 9.5": "DejaVu Sans-9.5:condensed",
    "Noto Sans Semi-Bold Small-Caps 11": "Noto Sans-11",
    "Noto Sans,  10": "Noto Sans-10",
    "Archivo Black, 12": "Archivo Black-12",
    "Archivo Black, Italic 12": "Archivo Black-12",
    "Times New Roman 12": "Times New Roman-12",
    "Source Sans 3 11": "Source Sans 3-11",
    "Cantarell 16px": "Cantarell-12",
    "Inter weight=450 11 @wght=450": "Inter-11",
    "PT-Sans: 10": "PT\\-Sans\\:-10",
    "Sans": undefined,
    "Sans 900": undefined,
  };
  for (const [pango, ours] of Object.entries(names)) assert.equal(fontconfigName(pango), ours, pango);
  const parsed = await mustRun("fc-pattern", ["-f", "%{family} %{width}", Object.values(names)[0]]);
  assert.equal(parsed, "DejaVu Serif 87");
});

Deno.test("a resource is found under each name that Xft would match, the most specific first", () => {
  for (const name of ["Xft.dpi", "Xft*dpi", "*dpi", "*.dpi", "?.dpi"]) {
    assert.equal(xftResource(`rofi.dpi:\t1\n${name}:\t144\n`, "dpi"), "144", name);
  }
  assert.equal(xftResource("Xft.dpi:\t120\n*dpi:\t192\n", "dpi"), "120");
  assert.equal(xftResource("rofi.dpi:\t120\nXft.dpix:\t192\n", "dpi"), undefined);
});
