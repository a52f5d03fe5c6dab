import assert from "node:assert/strict";
import fc from "fast-check";
import { Menu } from "../../src/menu/menu.ts";

const RUNS = { seed: 4, numRuns: 150 };
const SONG = [
  "1",
  "_Song\tpopup\t20",
  "\tseparator",
  "_About\tshow-about",
  "",
  "20",
  "_Play\tplay\tStart from the top\tCtrl+Shift+P",
  "_Stop\t301\t\tesc",
  "\tseparator",
  "Recent\tdynamic\trecent-songs",
].join("\n");

/** A menu as plain data. */
function plain({ id, items }) {
  return { id, items: items.map((item) => item.submenu ? { ...item, submenu: plain(item.submenu) } : { ...item }) };
}

function labels(menu) {
  return menu.items.map(({ label }) => label ?? "-");
}

function refuses(text, line, cause) {
  assert.throws(() => Menu.parse(text), (error) => {
    assert.ok(error instanceof SyntaxError, String(error));
    assert.match(error.message, new RegExp(`line ${line}:`));
    assert.match(error.message, cause);
    return true;
  });
}

Deno.test("resource text gives each kind of item", () => {
  const song = [
    { kind: "command", label: "_Play", tooltip: "Start from the top", command: "play", hotkey: "Ctrl+Shift+P" },
    { kind: "command", label: "_Stop", command: 301, hotkey: "Escape" },
    { kind: "separator" },
    { kind: "dynamic", label: "Recent", dynamic: "recent-songs" },
  ];
  assert.deepEqual(plain(Menu.parse(SONG)), {
    id: 1,
    items: [
      { kind: "submenu", label: "_Song", submenu: { id: 20, items: song } },
      { kind: "separator" },
      { kind: "command", label: "_About", command: "show-about" },
    ],
  });
  assert.deepEqual(plain(Menu.parse(SONG, { root: 20 })), { id: 20, items: song });
  assert.throws(() => Menu.parse(SONG, { root: 7 }), RangeError);
  assert.throws(() => Menu.parse(undefined), TypeError);
});

Deno.test("keywords ignore case, and trailing fields may be empty", () => {
  const menu = Menu.parse("1\nA\tPOPUP\t2\t\n\tSeparator\t\t\nB\tDynamic\t7\nShow popup\t301\t\t\n2\n");
  assert.deepEqual(menu.items.map(({ kind }) => kind), ["submenu", "separator", "dynamic", "command"]);
  assert.equal(menu.items[2].dynamic, 7);
});

Deno.test("hotkeys are read in all their spellings", () => {
  // deno-fmt-ignore
  const spellings = {
    "shift+CONTROL+p": "Ctrl+Shift+P", "Meta+x": "Alt+X", "super+f24": "Super+F24", "Ctrl++": "Ctrl++", "Ctrl+-": "Ctrl+-",
    PgUp: "PageUp", pageup: "PageUp", Prior: "PageUp", PgDown: "PageDown", PgDn: "PageDown", Next: "PageDown",
    Del: "Delete", Ins: "Insert", enter: "Enter", ESC: "Escape", tab: "Tab", space: "Space", backspace: "Backspace",
    home: "Home", end: "End", left: "Left", "alt+down": "Alt+Down",
  };
  for (const [written, standard] of Object.entries(spellings)) {
    assert.equal(Menu.parseItems(`A\ta\t\t${written}`)[0].hotkey, standard);
  }
});

Deno.test("a fault is a SyntaxError with its line and cause", () => {
  refuses("1\n\nA\ta\t\tCtrl+Bogus", 3, /unknown hotkey.*Bogus/);
  refuses("1\nA\ta\t\tF36", 2, /hotkey/);
  refuses("1\r\nA\tpopup\t9", 2, /submenu 9 is missing/);
  refuses("1\nA\tpopup\t2\n2\nB\tpopup\t1", 4, /cycle: 1 > 2 > 1/);
  refuses("1\nA\ta\n2\nB\tpopup\t2", 4, /cycle/);
  for (const line of ["_Open open", "    separator", "A\tpopup 2", "A popup\t2", "A\ta Tip", "A\tpopup\t2 Tip"]) {
    refuses(`1\n${line}\n2\nB\tb`, 2, /spaces where tabs belong/);
  }
  refuses("A\ta", 1, /before the first menu ID/);
  refuses("1\n1", 2, /already a menu 1/);
  refuses("0", 1, /not a menu ID/);
  refuses("1\nA\t4294967296", 2, /32 bits/);
  refuses("1\nA\t\ta", 2, /no command/);
  refuses("1\n\ta", 2, /no label/);
  refuses("1\nA\ta\tb\tc\td", 2, /5 fields/);
  refuses(" \n", 1, /no menu/);
});

Deno.test("size and depth have limits", () => {
  const chain = (levels, links = 1) =>
    Array.from(
      { length: levels },
      (_, i) => `${i + 1}\n` + (i + 1 < levels ? `A\tpopup\t${i + 2}\n` : "A\ta\n").repeat(links),
    )
      .join("");
  assert.equal(Menu.parse(chain(16)).findSubmenu(16).items.length, 1);
  refuses(chain(17), 32, /deeper than the limit of 16/);
  refuses(chain(20_000), 32, /deeper/);
  refuses(chain(16, 10), "\\d+", /limit of 10000 items/);
  const full = Menu.parse("1\n" + "A\ta\n".repeat(10_000));
  assert.throws(() => full.add("separator"), RangeError);
  full.remove(0);
  assert.equal(full.add("separator"), 9999);
  refuses("1\n" + "A\ta\n".repeat(10_001), 10_002, /limit of 10000 items/);
  assert.throws(() => Menu.parseItems("A\ta\n".repeat(10_001)), /SyntaxError.*line 10001/);
  refuses(`1\nA\ta\t\ta${" ".repeat(5000)}b`, 2, /limit of 4096/);
  refuses("\n".repeat(2 ** 20 + 1), 1, /limit/);
  const loop = { label: "A", items: [] };
  loop.items.push(loop);
  assert.throws(() => new Menu([loop]), /RangeError.*16 deep/);
});

const text = fc.stringMatching(/^[A-Za-z_яé日.&][A-Za-z0-9_ яé日.&]{0,8}[a-z0-9…]$/);
const command = fc.oneof(fc.stringMatching(/^c[a-z.-]{0,8}$/), fc.integer({ min: 0, max: 0xffffffff }));
const hotkey = fc.tuple(
  fc.subarray(["Ctrl+", "Alt+", "Shift+", "Super+"]),
  fc.constantFrom("A", "7", "+", "-", "F1", "F24", "PageUp", "Delete", "Space", "Я"),
).map(([modifiers, key]) => modifiers.join("") + key);
const record = (kind, fields, ...required) =>
  fc.record({ kind: fc.constant(kind), label: text, tooltip: text, ...fields }, {
    requiredKeys: ["kind", "label", ...required],
    noNullPrototype: true,
  });
const tree = fc.letrec((tie) => ({
  menu: fc.array(tie("item"), { maxLength: 5 }).map((items) => ({ items })),
  item: fc.oneof(
    { maxDepth: 3 },
    record("command", { command, hotkey }, "command"),
    record("submenu", { submenu: tie("menu") }, "submenu"),
    record("dynamic", { dynamic: command }, "dynamic"),
    fc.constant({ kind: "separator" }),
  ),
})).menu;

/** Numbers the menus of a tree, and writes it as lines of resource text. */
function print(root) {
  const [menus, lines] = [[Object.assign(root, { id: 1 })], []];
  for (const { id, items } of menus) {
    lines.push(String(id));
    for (const { kind, label = "", tooltip = "", hotkey = "", command, dynamic, submenu } of items) {
      if (submenu) submenu.id = menus.push(submenu);
      const fields = {
        command: [command, tooltip, hotkey],
        submenu: ["popup", submenu?.id, tooltip],
        dynamic: ["dynamic", dynamic, tooltip],
        separator: ["separator"],
      };
      lines.push([label, ...fields[kind]].join("\t"));
    }
  }
  return lines;
}

Deno.test("a printed menu parses back, whatever its line ends, mark, trailing spaces and last newline", () => {
  const variant = fc.record({
    mark: fc.constantFrom("", "\uFEFF"),
    trail: fc.constantFrom("", " ", "   ", "\t "),
    newline: fc.constantFrom("\n", "\r\n", "\n\n", "\r\n \r\n"),
    last: fc.boolean(),
  });
  fc.assert(
    fc.property(tree, variant, (menu, { mark, trail, newline, last }) => {
      const source = mark + print(menu).map((line) => line + trail).join(newline) + (last ? newline : "");
      assert.deepEqual(plain(Menu.parse(source)), menu);
      assert.deepEqual(plain(Menu.parse(source).clone()), menu);
    }),
    RUNS,
  );
});

Deno.test("garbage gives a menu, or a SyntaxError that names one of its lines", () => {
  const token = fc.oneof(
    fc.constantFrom(
      "\t",
      "\t",
      "\n",
      "\r",
      " ",
      "1",
      "2",
      "0",
      "popup",
      "dynamic",
      "separator",
      "Ctrl+",
      "+",
      "__proto__",
    ),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const soup = fc.array(token, { maxLength: 25 }).map((tokens) => "1\n" + tokens.join(""));
  const damaged = fc.tuple(tree, fc.nat(), fc.nat(4), token).map(([menu, place, cut, inserted]) => {
    const source = print(menu).join("\n");
    const at = place % source.length;
    return source.slice(0, at) + inserted + source.slice(at + cut);
  });
  fc.assert(
    fc.property(fc.oneof(soup, damaged), fc.constantFrom(Menu.parse, Menu.parseItems), (source, parse) => {
      try {
        parse(source);
      } catch (error) {
        assert.ok(error instanceof SyntaxError, String(error));
        const line = Number(/line (\d+):/.exec(error.message)[1]);
        assert.ok(line >= 1 && line <= source.split(/\r\n|\r|\n/).length);
      }
    }),
    { ...RUNS, numRuns: 1000 },
  );
});

Deno.test("items are added, inserted and removed, as copies", () => {
  const menu = new Menu();
  let changes = 0;
  menu.on("change", () => changes++);
  const item = { label: "B", command: "b" };
  assert.equal(menu.add(item), 0);
  item.label = "changed";
  assert.equal(menu.add(Menu.parseItems("A\ta")[0], 0), 0);
  assert.equal(menu.add("separator", 1), 1);
  assert.deepEqual(labels(menu), ["A", "-", "B"]);
  assert.equal(menu.remove(1).kind, "separator");
  for (const index of [-1, 3, 0.5]) assert.throws(() => menu.add("separator", index), RangeError);
  assert.throws(() => menu.remove(2), RangeError);
  for (
    const bad of [null, "x", { command: "a" }, { label: "A" }, { label: "A", command: -1 }, { label: "A", items: 3 }]
  ) {
    assert.throws(() => menu.add(bad), TypeError);
  }
  assert.throws(() => menu.add({ label: "A", command: "a", hotkey: "Hyper+A" }), SyntaxError);
  assert.throws(() => new Menu(new Array(1)), TypeError);
  assert.throws(() => new Menu([], { id: 0 }), RangeError);
  assert.deepEqual([labels(menu), changes], [["A", "B"], 4]);
});

Deno.test("popups are added, found and removed by ID, and a copy shares none", () => {
  const menu = Menu.parse(SONG);
  const extra = new Menu([{ label: "X", command: "x" }], { id: 30 });
  const added = menu.findSubmenu(20).addSubmenu("More", extra, 0);
  menu.addSubmenu("Again", extra);
  assert.equal(menu.findSubmenu(30), added);
  assert.deepEqual([menu.isSubmenu, extra.isSubmenu, added.isSubmenu], [false, false, true]);
  const copy = menu.clone();
  let changes = 0;
  menu.on("change", () => changes++);
  added.add("separator");
  assert.deepEqual([changes, extra.items.length, copy.findSubmenu(30).items.length], [1, 1, 1]);
  assert.deepEqual([menu.removeSubmenu(30), menu.findSubmenu(30), menu.removeSubmenu(30)], [true, undefined, false]);
  assert.deepEqual(plain(menu), plain(Menu.parse(SONG)));
  assert.deepEqual(labels(Menu.parseItems("M\tpopup\t30", { submenus: [extra] })[0].submenu), ["X"]);
  assert.throws(() => Menu.parseItems("\nM\tpopup\t30"), /SyntaxError.*line 2.*missing/);
});

Deno.test("a hotkey is looked up at any depth, in any spelling", () => {
  const menu = Menu.parse(SONG + "\nAgain\tagain\t\tEscape");
  assert.deepEqual(menu.findHotkey("shift+ctrl+p").map(({ command }) => command), ["play"]);
  assert.deepEqual(menu.findHotkey("Esc").map(({ command }) => command), [301, "again"]);
  assert.deepEqual(menu.findHotkey("Ctrl+P"), []);
});

Deno.test("a resource in UTF-16 is refused with that reason", () => {
  for (const mark of ["\ufeff", ""]) {
    for (const littleEndian of [true, false]) {
      const text = mark + SONG;
      const bytes = new DataView(new ArrayBuffer(2 * text.length));
      for (let i = 0; i < text.length; i++) bytes.setUint16(2 * i, text.charCodeAt(i), littleEndian);
      refuses(new TextDecoder().decode(bytes), 1, /UTF-16/);
      assert.throws(() => Menu.parseItems(new TextDecoder("latin1").decode(bytes)), /SyntaxError.*UTF-16/);
    }
  }
});

Deno.test("a resource can be given another ID, and be made a popup", () => {
  const popup = Menu.parse(SONG, { root: 20, id: 77, popup: true });
  assert.deepEqual([popup.id, popup.isPopup, popup.isSubmenu, popup.clone().isPopup], [77, true, false, true]);
  const bar = Menu.parse(SONG);
  assert.deepEqual([bar.isPopup, bar.findSubmenu(20).isPopup], [false, true]);
  bar.addSubmenu("Again", popup);
  assert.deepEqual(labels(bar.findSubmenu(77)), labels(popup));
  assert.throws(() => Menu.parse(SONG, { id: 0 }), RangeError);
});

Deno.test("update changes an item's look, and nothing else", () => {
  const menu = Menu.parse(SONG);
  const { submenu } = menu.items[0];
  let changes = 0;
  menu.on("change", () => changes++);
  menu.update(0, { icon: "play" });
  submenu.update(0, { label: "_Pause", tooltip: undefined });
  assert.deepEqual([menu.items[0].icon, menu.items[0].submenu === submenu, changes], ["play", true, 2]);
  assert.deepEqual({ ...submenu.items[0] }, {
    kind: "command",
    label: "_Pause",
    command: "play",
    hotkey: "Ctrl+Shift+P",
  });
  assert.throws(() => menu.update(0, { icon: "nope" }), /icon "nope"/);
  assert.throws(() => menu.update(1, { label: "A" }), /separator/);
  assert.throws(() => menu.update(3, {}), RangeError);
  assert.equal(changes, 2);
});
