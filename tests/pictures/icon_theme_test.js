import assert from "node:assert/strict";
import { encodePng, loadIcon } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { plainImage } from "../controls/support.js";
import { mustRun } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratch } from "../support/scratch.js";
import { svg } from "./support.js";

const RED = 0xff0000;
const GREEN = 0x00ff00;
const BLUE = 0x0000ff;

const png = (color, side) => encodePng(plainImage(color, side));
const vector = (color) => svg(`<rect width="16" height="16" fill="${color}"/>`);

function index(inherits) {
  return new TextEncoder().encode(`[Icon Theme]
# A comment
Inherits = ${inherits}
Directories=16/apps,32/apps,scalable,small,missing,
ScaledDirectories=24@2x
[16/apps]
Size=16
Type=Fixed
[32/apps]
Size=32
[24@2x]
Size=24
Scale=2
[small]
Size=16
Type=Scalable
MaxSize=24
[scalable]
Size=128
Type=Scalable
MinSize=25
MaxSize=512`);
}

const FILES = {
  "share/icons/Child/index.theme": index("hicolor, Absent, Parent"),
  "share/icons/Parent/index.theme": index("Child"),
  "share/icons/hicolor/index.theme": index(""),
  "share/icons/Child/16/apps/sized.png": png(RED, 16),
  "share/icons/Child/32/apps/sized.png": png(GREEN, 32),
  "share/icons/Child/24@2x/sized.png": png(BLUE, 48),
  "share/icons/Child/16/apps/mixed.png": png(RED, 16),
  "share/icons/Child/small/mixed.svg": vector("lime"),
  "share/icons/Child/scalable/mixed.svg": vector("blue"),
  "share/icons/Child/16/apps/broken.png": Uint8Array.of(1, 2, 3),
  "share/icons/Child/16/apps/mine.png": png(RED, 16),
  "home/.icons/Child/16/apps/mine.png": png(GREEN, 16),
  "share/icons/Parent/16/apps/sized.png": png(0x111111, 16),
  "share/icons/Parent/16/apps/broken.png": png(BLUE, 16),
  "share/icons/Parent/16/apps/inherited.png": png(GREEN, 16),
  "share/icons/hicolor/16/apps/inherited.png": png(RED, 16),
  "share/icons/hicolor/16/apps/sized-program.png": png(BLUE, 16),
  "share/icons/hicolor/16/apps/document-save.png": png(BLUE, 16),
  "share/icons/loose.png": png(GREEN, 16),
};

function install(files) {
  for (const [path, bytes] of Object.entries(files)) {
    Deno.mkdirSync(`${scratch()}/${path.replace(/[^/]+$/, "")}`, { recursive: true });
    Deno.writeFileSync(`${scratch()}/${path}`, bytes);
  }
}

install(FILES);

/** What a program with its own folders and permissions gets for each `[name, size]`: a built-in name, or a colour. */
async function found(ui, permissions, questions) {
  Deno.writeTextFileSync(`${scratch()}/settings`, 'Net/IconThemeName "Child"\n');
  Deno.writeTextFileSync(
    `${scratch()}/main.js`,
    `import { App, loadIcon } from "${ROOT}mod.ts";
    await using app = await App.open();
    const answers = JSON.parse(Deno.args[0]).map(async ([name, size = 16, fallback]) => {
      const icon = await loadIcon(app, name, fallback);
      return typeof icon === "string" ? icon : icon.scaled(size, size).getPixel(1, 1);
    });
    console.log(JSON.stringify(await Promise.all(answers)));`,
  );
  const env = { DISPLAY: ui.display.name, HOME: `${scratch()}/home`, XDG_DATA_DIRS: `${scratch()}/share` };
  const daemon = new Deno.Command("xsettingsd", { args: ["-c", `${scratch()}/settings`], env, stderr: "null" }).spawn();
  try {
    await ui.waitFor(() => ui.app[RUNTIME].desktop.iconTheme === "Child");
    const args = ["run", "--allow-ffi", ...permissions, `${scratch()}/main.js`, JSON.stringify(questions)];
    return JSON.parse(await mustRun(Deno.execPath(), args, { env: { ...env, XDG_DATA_HOME: "" } }));
  } finally {
    daemon.kill();
    await daemon.status;
    await ui.waitFor(() => ui.app[RUNTIME].desktop.iconTheme === undefined);
  }
}

Deno.test("icons are looked up in the desktop's theme", async (t) => {
  await using ui = await TestApp.start();
  const check = async (permissions, cases) => {
    const answers = await found(ui, permissions, cases.map(([question]) => question));
    assert.deepEqual(cases.map(([question], i) => [question, answers[i]]), cases);
  };

  await t.step("by size, inheritance and name", () =>
    check([`--allow-read=${scratch()}`], [
      [["sized", 16], RED],
      [["sized", 20], GREEN],
      [["sized", 48], BLUE],
      [["sized", 100], BLUE],
      [["mixed", 16], RED],
      [["mixed", 20], GREEN],
      [["mixed", 40], BLUE],
      [["mine"], GREEN],
      [["inherited"], GREEN],
      [["broken"], BLUE],
      [["sized-program"], BLUE],
      [["sized-other"], RED],
      [["sized-symbolic"], RED],
      [["loose"], GREEN],
      [["document-save"], BLUE],
      [["document-open-symbolic"], "open"],
      [["unheard-of"], "image"],
      [["unheard-of", 16, "star"], "star"],
    ]));

  await t.step(
    "without leave to read, the built-in ones serve",
    () => check([], [[["document-save-as"], "save"], [["sized"], "image"]]),
  );

  await t.step("bad arguments are refused", async () => {
    await assert.rejects(loadIcon({}, "folder"), TypeError);
    await assert.rejects(loadIcon(ui.app, "../folder"), /Cannot load the icon "..\/folder"/);
    await assert.rejects(loadIcon(ui.app, "folder", "nope"), TypeError);
  });
});

Deno.test("a symbolic icon is crisp at any size, in the colour of the text", async () => {
  const halves = '<path d="M4 4h4v8H4z" fill="#2e3436"/><path d="M8 4h4v8H8z" fill="#33d17a"/>';
  install({
    "share/icons/Adwaita/index.theme": index(""),
    "share/icons/Adwaita/small/square-symbolic.svg": svg(halves),
  });
  Deno.writeTextFileSync(
    `${scratch()}/symbolic.js`,
    `import { Button, loadIcon, WidgetWindow } from "${ROOT}mod.ts";
    import { TestApp } from "${ROOT}src/testing/mod.ts";
    await using ui = await TestApp.start({ scale: 2.5 });
    const button = new Button("", { icon: await loadIcon(ui.app, "square"), iconSize: 40, name: "Square" });
    new WidgetWindow(ui.app, { content: button });
    for (const theme of ["light", "dark"]) {
      ui.app.theme = theme;
      const { data } = await ui.screenshot(button);
      console.log(data.filter((pixel) => pixel === ui.app.theme.text).length);
    }`,
  );
  const env = { HOME: `${scratch()}/home`, XDG_DATA_DIRS: `${scratch()}/share`, XDG_DATA_HOME: "" };
  assert.equal(await mustRun(Deno.execPath(), ["run", "-A", `${scratch()}/symbolic.js`], { env }), "2500\n2500\n");
});
