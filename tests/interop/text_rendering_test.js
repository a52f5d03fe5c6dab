import { waitFor } from "../../src/testing/mod.ts";
import { ROOT } from "../support/project.js";
import { Desktop } from "./support/desktop.js";

const PROGRAM = `
  import { App, Label, WidgetWindow } from "${ROOT}mod.ts";
  await using app = await App.open({ theme: { background: 0xffffff, text: 0 } });
  new WidgetWindow(app, { content: new Label("Hamburgefonstiv 0123"), width: 300, height: 60 });
  await app.run();`;

/** How the black and white text on a screen is smoothed. */
function smoothingOf({ data }) {
  if (data.some((pixel) => pixel !== (pixel & 255) * 0x10101)) return "subpixel";
  const shades = new Set(data).size;
  if (shades === 1) return "blank";
  return shades > 2 ? "grey" : "none";
}

Deno.test("an open window's text follows Xfce's settings as the user changes them", async () => {
  await using desktop = await Desktop.start({ windowManager: false });
  await desktop.startXfconf();
  const set = (name, type, value) => {
    return desktop.run("xfconf-query", "-c", "xsettings", "-p", `/Xft/${name}`, "-n", "-t", type, "-s", value);
  };
  await set("Antialias", "int", 1);
  await set("Hinting", "int", 1);
  await set("HintStyle", "string", "hintslight");
  await set("RGBA", "string", "rgb");
  desktop.spawn("xfsettingsd", ["--sm-client-disable"]);
  await desktop.waitForName("org.xfce.SettingsDaemon");
  await Deno.writeTextFile(`${desktop.home}/main.js`, PROGRAM);
  desktop.spawnDeno(`${desktop.home}/main.js`);
  const screen = () => desktop.display.robot.screenshot({ x: 0, y: 0, width: 300, height: 60 });
  const shows = (smoothing) => waitFor(() => smoothingOf(screen()) === smoothing, { timeout: 30_000 });

  await shows("subpixel");
  await set("RGBA", "string", "none");
  await shows("grey");
  const slightlyHinted = String(screen().data);
  await set("HintStyle", "string", "hintfull");
  await waitFor(() => String(screen().data) !== slightlyHinted);
  await set("Antialias", "int", 0);
  await shows("none");
});
