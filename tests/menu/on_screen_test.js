import assert from "node:assert/strict";
import fc from "fast-check";
import { FrameWindow } from "../../src/frame/frame_window.ts";
import { showContextMenu } from "../../src/menu/context_menu.ts";
import { placePopup } from "../../src/ui/popup.ts";
import { Image } from "../../src/raster/image.ts";
import { WidgetWindow } from "../../src/ui/widget_window.ts";
import { runOn } from "../support/programs.js";
import { Field, shown, testSteps } from "./support.js";

const item = (label, more) => ({ label, command: label.replace("_", "").toLowerCase(), ...more });
const many = (count) => Array.from({ length: count }, (_, i) => ({ label: `Item ${i}`, command: "new" }));
const MENU = [
  {
    label: "_File",
    id: 2,
    items: [
      item("_New", { hotkey: "Ctrl+N", tooltip: "Start afresh" }),
      { label: "_Export", id: 3, items: ["_Png", "_Gif", "_Tiff", "_Jpeg"].map((label) => item(label)) },
      item("_Save", { hotkey: "Ctrl+S" }),
      item("_Unhandled", { command: 404, hotkey: "Ctrl+U" }),
      "separator",
      item("_Quit"),
      "separator",
    ],
  },
  { label: "_View", items: [item("_Wrap"), item("_Light", { radio: true }), item("_Large", { hotkey: "Ctrl++" })] },
  "separator",
  item("_About"),
];

/** A frame whose commands note in `ran` that they ran. */
async function open(ui, options = {}) {
  const ran = [];
  const field = new Field();
  const names = ["new", "png", "gif", "tiff", "jpeg", "save", "quit", "wrap", "light", "large", "about"];
  const commands = { ...Object.fromEntries(names.map((name) => [name, () => ran.push(name)])), ...options.commands };
  const place = { x: 50, y: 50, width: 500, height: 300 };
  const frame = new FrameWindow(ui.app, {
    menu: MENU,
    content: field,
    status: "Ready",
    ...place,
    ...options,
    commands,
  });
  return { frame: await shown(ui, frame), ran, field };
}

const menus = (ui) => ui.findAll("menu");
const rows = (ui) => menus(ui)[0].rows.map(({ name }) => name || "-");
/** The selected row of each open menu, outermost first. */
const path = (ui) => menus(ui).map((menu) => menu.selected?.name).reverse();
const row = (ui, name) => ui.find("menuitem", name);

function assertInside(inner, outer) {
  const inside = inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
    inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
  assert.ok(inside, `${JSON.stringify(inner)} is not inside ${JSON.stringify(outer)}`);
}

function withContextMenu({ field }, items = [item("_New"), item("_Save")]) {
  const results = [];
  field.on("contextmenu", async (event) => results.push((await showContextMenu(field, items, event))?.command));
  return results;
}

testSteps("menus by pointer", {
  async "clicks choose items, through submenus and in the bar"(ui) {
    const { ran } = await open(ui);
    await ui.pickMenu("File");
    assert.deepEqual(rows(ui), ["New", "Export", "Save", "Unhandled", "-", "Quit"]);
    await ui.pickMenu("Export", "Gif");
    await ui.pickMenu("About");
    assert.deepEqual([ran, path(ui)], [["gif", "about"], []]);
  },

  async "greyed items and separators do nothing; the title, or a click elsewhere, closes"(ui) {
    const { ran, field } = await open(ui);
    field.on("pointerdown", () => ran.push("field"));
    await ui.pickMenu("File");
    await ui.click(row(ui, "Unhandled"));
    await ui.click(ui.find("separator"));
    assert.deepEqual(path(ui), [undefined]);
    await ui.click(row(ui, "File"));
    assert.deepEqual(path(ui), []);
    await ui.pickMenu("File");
    await ui.click(field, { at: { x: 450, y: 200 } });
    assert.deepEqual([ran, path(ui)], [[], []]);
  },

  async "press, drag and release chooses, or away from the menu, closes"(ui) {
    const { ran, field } = await open(ui);
    for (const target of [() => [row(ui, "Save")], () => [field, { at: { x: 450, y: 200 } }]]) {
      await ui.hover(row(ui, "File"));
      ui.robot.buttonDown();
      await ui.idle();
      await ui.hover(...target());
      ui.robot.buttonUp();
      await ui.idle();
      assert.deepEqual([ran, path(ui)], [["save"], []]);
    }
  },

  async "hovering moves across the bar, opens submenus and shows tooltips in the status bar"(ui) {
    await open(ui);
    await ui.hover(row(ui, "File"));
    assert.deepEqual(path(ui), []);
    await ui.pickMenu("View");
    await ui.hover(row(ui, "File"));
    await ui.hover(row(ui, "New"));
    assert.equal(ui.find("status").name, "Start afresh");
    await ui.hover(row(ui, "Export"));
    await ui.waitFor(() => menus(ui).length === 2);
    assert.equal(ui.find("status").name, "Ready");
    await ui.press("Enter");
    assert.deepEqual(path(ui), ["Export", "Png"]);
  },

  async "a diagonal move keeps the submenu, and a move straight down does not"(ui) {
    const { ran, frame } = await open(ui);
    // Timers are held, so that a slow machine does not count as a pause.
    const hold = frame.handle("WB_TIMER", () => true);
    await ui.pickMenu("File", "Export");
    const [from, to] = [ui.screenBounds(row(ui, "Export")), ui.screenBounds(row(ui, "Jpeg"))];
    const [x, y] = [from.x + (from.width >> 1), from.y + (from.height >> 1)];
    // In stairs, as a real mouse reports it.
    for (let step = 1; step <= 16; step++) {
      ui.robot.move(x + (to.x + 6 - x) * (step >> 1) / 8, y + (to.y + 6 - y) * ((step + 1) >> 1) / 8);
      await ui.idle();
      assert.equal(path(ui)[0], "Export");
    }
    await ui.pickMenu("Jpeg");
    assert.deepEqual(ran, ["jpeg"]);
    await ui.pickMenu("File", "Export");
    await ui.hover(row(ui, "Quit"));
    assert.deepEqual(path(ui), ["Quit"]);
    hold.dispose();
    await ui.pickMenu("Export");
    await ui.hover(row(ui, "Save"), { at: { x: from.width - 10, y: 10 } });
    await ui.waitFor(() => path(ui).join() === "Save");
  },

  async "a context menu works by click, by drag and by key"(ui) {
    const setup = await open(ui);
    const results = withContextMenu(setup);
    await ui.click(setup.field, { button: "right" });
    await ui.pickMenu("Save");
    await ui.hover(setup.field);
    ui.robot.buttonDown("right");
    await ui.idle();
    await ui.hover(row(ui, "New"));
    ui.robot.buttonUp("right");
    await ui.press("Menu", "Down", "Enter", "Shift+F10", "Escape");
    assert.deepEqual([results, setup.ran], [["save", "new", "save", undefined], ["save", "new", "save"]]);
  },

  async "a shaky right click chooses nothing in a menu that opens under the pointer"(ui) {
    const setup = await open(ui, { y: 250 });
    withContextMenu(setup, many(60));
    await ui.hover(setup.field, { at: { x: 100, y: 100 } });
    ui.robot.buttonDown("right");
    for (const x of [103, 106]) await ui.hover(setup.field, { at: { x, y: 100 } });
    ui.robot.buttonUp("right");
    await ui.idle();
    assert.deepEqual([setup.ran, menus(ui).length], [[], 1]);
  },

  async "a tall menu scrolls by wheel, arrow and key"(ui) {
    const { ran } = await open(ui, { menu: [{ label: "_Tall", items: many(200) }] });
    await ui.pickMenu("Tall");
    const [menu] = menus(ui);
    const top = () => row(ui, "Item 0").windowBounds.y;
    const start = top();
    assertInside(ui.screenBounds(menu), ui.app.monitors()[0]);
    await ui.wheel(menu, 2);
    const wheeled = top();
    assert.equal(start - wheeled, 6 * row(ui, "Item 0").bounds.height);
    await ui.hover(menu, { at: { x: 30, y: menu.bounds.height - 8 } });
    await ui.waitFor(() => top() < wheeled);
    await ui.hover(menu);
    await ui.press("End");
    assertInside(row(ui, "Item 199").windowBounds, menu.bounds);
    await ui.press("Down");
    assert.equal(top(), start);
    await ui.pickMenu("Item 150");
    assert.deepEqual(ran, ["new"]);
  },
});

testSteps("menus by keyboard", {
  async "F10, arrows, Home, End, Enter and Escape"(ui) {
    const { ran } = await open(ui);
    // deno-fmt-ignore
    const walk = [
      ["F10", "New"], ["Up", "Quit"], ["Up", "Save"], ["Home", "New"], ["End", "Quit"], ["Down", "New"],
      ["Down", "Export"], ["Right", "Export", "Png"], ["Left", "Export"], ["Enter", "Export", "Png"],
      ["Escape", "Export"], ["Right", "Export", "Png"], ["Right", "Wrap"], ["Right"], ["Right", "New"], ["Left"],
      ["Left", "Wrap"], ["Alt+F", "New"], ["Escape"], ["Alt+V", "Wrap"], ["F10"],
    ];
    for (const [key, ...expected] of walk) {
      await ui.press(key);
      assert.deepEqual([key, ...path(ui)], [key, ...expected]);
    }
    await ui.press("F10", "Left", "Enter", "F10", "Space", "Alt+A");
    assert.deepEqual(ran, ["about", "new", "about"]);
  },

  async "a shared mnemonic goes round, and other keys do not reach the window"(ui) {
    const { ran, field } = await open(ui);
    await ui.press("Alt+V", "L");
    assert.deepEqual(path(ui), ["Light"]);
    await ui.press("L", "Z", "Ctrl+S", "Enter", "Alt+F", "U");
    assert.deepEqual([ran, field.typed, path(ui)], [["large"], "", ["New"]]);
  },

  async "keys typed ahead keep their order"(ui) {
    const { ran, field } = await open(ui);
    for (let i = 0; i < 5; i++) ui.robot.press("A", "Alt+F", "E", "T", "B", "F10", "End", "Enter", "Ctrl+S", "C");
    await ui.idle();
    assert.deepEqual([ran.join(" ") + " ", field.typed], ["tiff quit save ".repeat(5), "abc".repeat(5)]);
  },

  async "a held key does not go on to work the menu that it opened"(ui) {
    const { frame, ran } = await open(ui, { menu: [{ label: "_New", items: [item("_New")] }] });
    let repeats = 0;
    frame.on("char", ({ repeat }) => repeats += Number(repeat));
    ui.robot.keyDown("Alt");
    ui.robot.keyDown("n");
    await ui.waitFor(() => repeats > 1).finally(() => ["n", "Alt"].forEach((key) => ui.robot.keyUp(key)));
    assert.deepEqual([ran, path(ui)], [[], ["New"]]);
  },

  async "hotkeys and mnemonics work with lock keys, and on a Russian layout"(ui) {
    const [CONTROL, ALT, CAPS_LOCK, A, F, S] = [37, 64, 66, 38, 41, 39];
    const chord = (modifier, key) => {
      ui.robot.keyDown(modifier);
      ui.robot.press(key);
      ui.robot.keyUp(modifier);
    };
    const { ran, field } = await open(ui, {
      menu: [...MENU, { label: "_Файл", items: [item("_Ы", { command: "new" })] }],
    });
    ui.robot.press(CAPS_LOCK, "Ctrl++", "Alt+F", "Q", CAPS_LOCK);
    await ui.idle();
    assert.deepEqual(ran.splice(0), ["large", "quit"]);
    ui.app.windows[0].menu.remove(3);
    await runOn(ui.display, "setxkbmap", "ru");
    await ui.idle();
    chord(CONTROL, S);
    chord(ALT, F);
    ui.robot.press(S);
    chord(ALT, A);
    ui.robot.press(S, S);
    await ui.idle();
    await runOn(ui.display, "setxkbmap", "us");
    assert.deepEqual([ran, field.typed], [["save", "save", "new"], "ы"]);
  },
});

testSteps("menu contents", {
  async "check and radio items follow their commands, and a selected row is painted in the accent"(ui) {
    let wrap = false;
    const commands = { wrap: { run: () => wrap = !wrap, checked: () => wrap }, light: { run() {}, checked: true } };
    const { frame } = await open(ui, { commands });
    await ui.press("Alt+V");
    assert.deepEqual([ui.find("menuitemcheckbox").checked, ui.find("menuitemradio").checked], [false, true]);
    const before = await ui.screenshot(ui.find("menuitemcheckbox"));
    assert.equal(before.getPixel(before.width - 4, before.height >> 1), frame.style.colors.accent);
    await ui.press("Enter", "Alt+V");
    assert.equal(ui.find("menuitemcheckbox").checked, true);
    assert.notDeepEqual((await ui.screenshot(ui.find("menuitemcheckbox"))).data, before.data);
  },

  async "a change shows in an open menu and in the bar"(ui) {
    const { frame, ran } = await open(ui);
    await ui.press("Alt+F", "E");
    frame.menu.findSubmenu(3).remove(3);
    frame.menu.findSubmenu(2).add(item("_About", { hotkey: "F2" }));
    await ui.idle();
    assert.deepEqual([rows(ui), path(ui)], [["Png", "Gif", "Tiff"], ["Export", "Png"]]);
    assertInside(row(ui, "About").windowBounds, menus(ui)[1].bounds);
    frame.menu.removeSubmenu(3);
    await ui.idle();
    assert.deepEqual(rows(ui), ["New", "Save", "Unhandled", "-", "Quit", "-", "About"]);
    frame.menu.add({ label: "_Tools", items: [item("_Gif")] }, 0);
    await ui.press("Escape", "F2", "F10", "Enter");
    assert.deepEqual(ran, ["about", "gif"]);
    frame.menu = undefined;
    assert.deepEqual(ui.findAll("menubar"), []);
  },

  async "a new menu from the program leaves the open ones as the user has them"(ui) {
    const { frame, ran } = await open(ui);
    await ui.press("Alt+F", "E", "Down");
    const popups = menus(ui).map(({ window }) => window);
    const file = [item("_About"), { label: "_Export", items: [item("_Tiff"), item("_Gif", { command: "save" })] }];
    frame.menu = [{ label: "_Tools", items: [item("_Png")] }, { label: "_File", items: file }];
    await ui.idle();
    assert.deepEqual([path(ui), rows(ui)], [["Export", "Gif"], ["Tiff", "Gif"]]);
    assert.ok(menus(ui).every(({ window }, i) => window === popups[i]));
    await ui.press("Enter", "Alt+F", "E");
    assert.deepEqual(ran, ["save"]);
    frame.menu.items[1].submenu.remove(1);
    await ui.idle();
    assert.deepEqual(rows(ui), ["About"]);
    frame.menu.remove(1);
    assert.deepEqual(path(ui), []);
  },

  async "an item shows its command's hotkey, and a key runs a command once"(ui) {
    const runs = [];
    const command = (hotkey) => ({ run: () => runs.push(hotkey), hotkey });
    const items = [
      { label: "Named", command: "named" },
      { label: "Both", command: "both", hotkey: "F3" },
      { label: "Whole", command: command("F4") },
      { label: "Own", command: "own", hotkey: "F6" },
    ];
    const commands = { named: command("F2"), both: command("F3"), own: command("F5") };
    await open(ui, { menu: [{ label: "_Run", items }], commands });
    await ui.press("F2", "F3", "F4", "F5", "F6", "Alt+R");
    assert.deepEqual(runs, ["F2", "F3", "F4", "F5", "F5"]);
    assert.deepEqual(menus(ui)[0].rows.map((row) => ui.accessibleInfo(row).hotkey), ["F2", "F3", "F4", "F6"]);
    const image = await ui.screenshot(row(ui, "Whole"));
    const rightEnd = Array.from({ length: 25 }, (_, x) => image.getPixel(image.width - 8 - x, image.height >> 1));
    assert.ok(new Set(rightEnd).size > 1, "the hotkey is not drawn");
  },

  async "an item's icon is scaled to its row, and can change while the menu is open"(ui) {
    const picture = (color) => {
      const image = new Image(64, 64);
      image.data.fill(color);
      return image;
    };
    const items = [item("_Save"), item("_New", { icon: picture(0xff0000) })];
    const { frame } = await open(ui, { menu: [{ label: "_File", items }] });
    const area = async (color) => (await ui.screenshot(row(ui, "New"))).data.filter((pixel) => pixel === color).length;
    await ui.press("Alt+F", "Down");
    assert.equal(await area(0xff0000), 256);
    frame.menu.items[0].submenu.update(1, { icon: picture(0x00ff00) });
    await ui.idle();
    assert.deepEqual([await area(0xff0000), await area(0x00ff00), path(ui)], [0, 256, ["New"]]);
  },

  async "a long label is cut only by the monitor, and is then a tooltip"(ui) {
    const long = "A long name ".repeat(12);
    const endless = "An endless name ".repeat(30);
    const { field } = await open(ui);
    showContextMenu(field, [{ label: long, command: "new" }]);
    await ui.idle();
    assert.ok(row(ui, long).bounds.width > field.style.font.measure(long));
    showContextMenu(field, [{ label: endless, command: "new" }]);
    await ui.idle();
    await ui.hover(row(ui, endless));
    await ui.waitFor(() => ui.findAll("tooltip", endless).length === 1);
  },

  async "menus say where the keyboard is, and are worked through their actions"(ui) {
    const { ran } = await open(ui, { commands: { wrap: { run() {}, checked: true } } });
    const info = (name) => ui.accessibleInfo(row(ui, name));
    const state = (name) => [info(name).selected, info(name).expanded];
    assert.deepEqual([state("File"), info("File").hotkey], [[false, false], "Alt+F"]);
    info("File").actions.click();
    await ui.idle();
    assert.deepEqual([state("File"), state("New"), state("Export")], [[true, true], [true, undefined], [false, false]]);
    assert.deepEqual([info("New").hotkey, info("New").description, info("Quit").hotkey], [
      "Ctrl+N",
      "Start afresh",
      "Q",
    ]);
    info("Unhandled").actions.click();
    info("Export").actions.click();
    await ui.idle();
    assert.deepEqual([state("Export"), menus(ui).map(({ name }) => name)], [[true, true], ["Export", "File"]]);
    await ui.press("Left");
    assert.deepEqual(state("Export"), [true, false]);
    info("Save").actions.click();
    await ui.press("Alt+V");
    assert.deepEqual([ran, ui.accessibleInfo(ui.find("menuitemcheckbox")).checked], [["save"], true]);
  },

  async "a change while the pointer pauses on its way to a submenu selects the new row"(ui) {
    const { frame } = await open(ui);
    await ui.pickMenu("File", "Export");
    let change = () => {
      change = undefined;
      frame.menu.findSubmenu(2).add(item("_About"));
    };
    // In the same turn as the move, and so before the pause is over.
    menus(ui)[1].on("pointermove", () => change?.());
    await ui.hover(row(ui, "Save"), { at: { x: row(ui, "Save").bounds.width - 10, y: 10 } });
    await ui.waitFor(() => path(ui).join() === "Save");
  },

  async "dynamic items are built once at each opening, in place or as a submenu"(ui) {
    let count = 0;
    const items = [{ dynamic: "text" }, { label: "_Recent", dynamic: () => [item("_Gif")] }, {
      label: "None",
      dynamic: 404,
    }];
    const { frame, ran } = await open(ui, { menu: [{ label: "_File", items }] });
    frame.handle(
      "MENU_UI_COMMAND",
      ({ command, dynamic }) => dynamic && command === "text" ? `N${++count}\tnew` : undefined,
    );
    await ui.press("Alt+F", "Escape", "Alt+F");
    assert.deepEqual([rows(ui), row(ui, "None").enabled], [["N2", "Recent", "None"], false]);
    await ui.press("Enter", "Alt+F", "R", "G");
    assert.deepEqual([ran, count], [["new", "gif"], 3]);
  },

  async "dynamic items may come late, too late, or not at all"(ui) {
    let late;
    const commands = {
      late: () => (late = Promise.withResolvers()).promise,
      soon: () => Promise.resolve([item("_Png")]),
    };
    const menu = [{ label: "_Late", dynamic: "late" }, { label: "_Soon", dynamic: "soon" }];
    const { ran } = await open(ui, { menu, commands });
    await ui.press("Alt+L");
    assert.deepEqual(rows(ui), ["(empty)"]);
    late.resolve(many(3));
    await ui.idle();
    assertInside(row(ui, "Item 2").windowBounds, menus(ui)[0].bounds);
    await ui.pickMenu("Item 2");
    await ui.press("Alt+L", "Escape");
    late.resolve(many(3));
    await ui.idle();
    assert.deepEqual(path(ui), []);
    await ui.press("Alt+L");
    late.reject(new Error("no disk"));
    assert.deepEqual((await ui.takeErrors()).map(({ message }) => message), ["no disk"]);
    ui.robot.press("Escape", "Alt+S", "P");
    await ui.idle();
    assert.deepEqual(ran, ["new", "png"]);
  },
}, { managers: [false] });

testSteps("grabs", {
  async "a menu holds both grabs, and lets go before a handler runs, even one that throws"(ui, rival) {
    let held;
    const save = () => {
      // The server may serve the rival before it reads the release.
      for (let tries = 0; tries < 1000 && held?.length !== 0; tries++) held = rival.held;
      throw new Error("full");
    };
    await open(ui, { commands: { save } });
    await ui.pickMenu("File");
    await ui.waitFor(() => rival.held.length === 2);
    ui.robot.press("S");
    assert.deepEqual([(await ui.takeErrors()).length, held, path(ui)], [1, [], []]);
  },

  async "whatever happens to the owner ends the menu"(ui, rival) {
    const endings = [
      ({ frame }) => frame.dispose(),
      ({ frame }) => frame.close(),
      ({ frame }) => frame.visible = false,
      ({ frame }) => runOn(ui.display, "xdotool", "windowsize", String(frame.id), "400", "200"),
      ({ field }) => field.dispose(),
      ({ field }) => field.enabled = false,
      ({ frame }) => new WidgetWindow(ui.app, { owner: frame, modal: true }),
      () => new WidgetWindow(ui.app, { width: 50, height: 50 }).focus(),
    ];
    for (const end of endings) {
      const setup = await open(ui);
      const results = withContextMenu(setup);
      await ui.press("Menu");
      await ui.waitFor(() => rival.held.length === 2);
      await end(setup);
      await ui.waitFor(() => results.length === 1 && rival.held.length === 0, { what: String(end) });
      assert.deepEqual(path(ui), [], String(end));
      for (const window of ui.app.windows) window.dispose();
    }
  },

  async "a menu does not stay open for a window that is hidden or blocked"(ui) {
    const { frame, field } = await open(ui);
    const dialog = new WidgetWindow(ui.app, { owner: frame, modal: true });
    await shown(ui, dialog);
    assert.equal(await showContextMenu(field, MENU), undefined);
    dialog.dispose();
    frame.visible = false;
    assert.equal(await showContextMenu(field, MENU), undefined);
  },

  async "a second menu takes over from the first"(ui, rival) {
    const [first, second] = [await open(ui), await open(ui)];
    const replaced = showContextMenu(first.field, MENU);
    showContextMenu(second.field, MENU);
    assert.equal(await replaced, undefined);
    await ui.waitFor(() => rival.held.length === 2);
    assert.equal(menus(ui).length, 1);
    await ui.press("Escape");
  },

  async "the code that a menu asks may throw, or dispose the window"(ui) {
    const fail = () => assert.fail("broken");
    const { frame } = await open(ui, { commands: { new: { run() {}, enabled: fail } } });
    ui.robot.press("Alt+F");
    assert.deepEqual([(await ui.takeErrors()).length, row(ui, "New").enabled], [1, false]);
    frame.commands.wrap = { run() {}, enabled: () => frame.dispose() };
    await ui.press("Alt+V");
    assert.deepEqual([frame.disposed, path(ui)], [true, []]);
  },

  async "while another client holds the pointer, the keys work, and the grab is taken when it lets go"(ui, rival) {
    const { ran, frame } = await open(ui);
    await ui.waitFor(() => rival.grabPointer());
    await ui.press("Alt+F", "S", "Alt+F");
    let tries = 0;
    frame.handle("WB_TIMER", () => void tries++);
    await ui.waitFor(() => tries > 30);
    rival.release();
    await ui.waitFor(() => rival.held.length === 2);
    await ui.pickMenu("Quit");
    assert.deepEqual(ran, ["save", "quit"]);
  },
});

testSteps("two monitors", {
  async "menus flip to stay on theirs"(ui) {
    await runOn(ui.display, "xrandr", "--setmonitor", "left", "640/170x500/130+0+0", "screen");
    await runOn(ui.display, "xrandr", "--setmonitor", "right", "640/170x800/210+640+0", "none");
    const [left, right] = ui.app.monitors().sort((a, b) => a.x - b.x);
    assert.deepEqual([left.height, right.x], [500, 640]);
    const setup = await open(ui, { x: 570, y: 420 });
    await ui.press("Alt+F", "E");
    const [inner, outer] = menus(ui).map((menu) => ui.screenBounds(menu));
    for (const bounds of [inner, outer]) assertInside(bounds, left);
    assert.ok(outer.y + outer.height <= ui.screenBounds(row(ui, "File")).y);
    assert.ok(inner.x < outer.x);
    await ui.hover(row(ui, "Gif"));
    await ui.hover(row(ui, "Save"));
    assert.deepEqual(path(ui), ["Save"]);
    await ui.press("F10");
    withContextMenu(setup, many(100));
    await ui.click(setup.field, { button: "right" });
    assertInside(ui.screenBounds(menus(ui)[0]), right);
  },
});

Deno.test("a popup is always on its monitor, and keeps a usable height", () => {
  const [place, length] = [fc.integer({ min: -500, max: 2500 }), fc.integer({ min: 0, max: 1500 })];
  const anchors = fc.record({ x: place, y: place, width: length, height: length });
  const sizes = fc.record({ width: length, height: length });
  const monitor = { x: 640, y: 100, width: 1000, height: 800 };
  fc.assert(
    fc.property(anchors, sizes, fc.constantFrom("below", "beside"), (anchor, wanted, side) => {
      const placed = placePopup(anchor, wanted, monitor, side);
      assertInside(placed, monitor);
      assert.ok(placed.height >= Math.min(wanted.height, 200) && placed.height <= wanted.height);
    }),
    { seed: 4, numRuns: 1000 },
  );
});
