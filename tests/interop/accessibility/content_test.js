// Texts, long lists, passwords and requests that are wrong, through pyatspi.
import assert from "node:assert/strict";
import {
  announce,
  Button,
  Column,
  Label,
  List,
  Table,
  TextEditor,
  TextInput,
  Widget,
  WidgetWindow,
  Window,
} from "../../../mod.ts";
import { accessibilityBusOf, startScene } from "./support.js";

Deno.test("what a reader is told of an app's content", async (t) => {
  await using scene = await startScene();
  const { desktop, app, reader, press, type } = scene;
  const address = await accessibilityBusOf(desktop);

  /** Runs a step with a window of its own, once the reader has heard of its focus. `kept["it"]` is the first child. */
  const withWindow = (name, content, body) =>
    t.step(name, async () => {
      await reader.hears();
      using win = new WidgetWindow(app, { title: "Test", width: 400, height: 300, content });
      await reader.hears("window:activate", "focused 1");
      await reader.get(`keep("it", app()[0][0])`);
      await body(win, win.content);
    });

  /** Calls a method without libatspi, which hides some errors, and resolves to the answer or the error. */
  async function call(expression, member, ...args) {
    const [name, path] = await reader.get(`[${expression}.app.bus_name, ${expression}.path]`);
    const send = ["--print-reply", `--bus=${address}`, `--dest=${name}`, path, `org.a11y.atspi.${member}`, ...args];
    return await desktop.run("dbus-send", ...send).catch((error) => error.message.split("\n")[1]);
  }

  const text = `kept["it"].queryText()`;
  const sample = "😀 one, two\r\nThe end. A\0b\ud800\n";
  await withWindow("text comes in code points", new TextEditor({ name: "E", text: sample }), async (_, editor) => {
    const answers = {
      "characterCount": 26,
      "getText(0, -1)": "😀 one, two\r\nThe end. A\ufffdb\ufffd\n",
      "getText(2, 999)[:3]": "one",
      "getCharacterAtOffset(0)": 0x1f600,
      "getTextAtOffset(0, pyatspi.TEXT_BOUNDARY_CHAR)": ["😀", 0, 1],
      "getTextAtOffset(3, pyatspi.TEXT_BOUNDARY_WORD_START)": ["one, ", 2, 7],
      "getTextAtOffset(7, pyatspi.TEXT_BOUNDARY_WORD_END)": [", two", 5, 10],
      "getTextAtOffset(13, pyatspi.TEXT_BOUNDARY_SENTENCE_START)": ["The end. ", 12, 21],
      "getTextAtOffset(10, pyatspi.TEXT_BOUNDARY_LINE_START)": ["😀 one, two\r\n", 0, 12],
      "getTextAtOffset(3, pyatspi.TEXT_BOUNDARY_LINE_END)": ["😀 one, two", 0, 10],
      "getTextAtOffset(26, pyatspi.TEXT_BOUNDARY_LINE_START)": ["", 26, 26],
      "getTextBeforeOffset(13, pyatspi.TEXT_BOUNDARY_LINE_START)[1:]": [0, 12],
      "getTextAfterOffset(0, pyatspi.TEXT_BOUNDARY_LINE_START)[1:]": [12, 26],
      "getTextAfterOffset(0, pyatspi.TEXT_BOUNDARY_LINE_END)[1:]": [10, 25],
      "getTextBeforeOffset(14, pyatspi.TEXT_BOUNDARY_LINE_END)[1:]": [0, 10],
      "getStringAtOffset(8, pyatspi.TEXT_GRANULARITY_WORD)": ["two\r\n", 7, 12],
      "getStringAtOffset(8, pyatspi.TEXT_GRANULARITY_PARAGRAPH)[1:]": [0, 12],
    };
    for (const [question, answer] of Object.entries(answers)) {
      assert.deepEqual(await reader.get(`${text}.${question}`), answer, question);
    }
    const [x, y] = await reader.get(`${text}.getCharacterExtents(14, 0)`);
    assert.equal(await reader.get(`${text}.getOffsetAtPoint(${x + 1}, ${y + 3}, 0)`), 14);

    await reader.get(`${text}.addSelection(2, 5)`);
    await reader.hears("caret-moved 5", "text-selection-changed");
    assert.deepEqual(await reader.get(`${text}.getSelection(0)`), [2, 5]);
    await type("x");
    await reader.hears("delete 2 3 [text: E] one", "insert 2 1 [text: E] x", "caret-moved 3");
    await reader.get(`kept["it"].queryEditableText().insertText(1, "é😀", 6)`);
    assert.ok(editor.text.startsWith("😀é😀 x,"));
    editor.readOnly = true;
    await reader.hears("editable 0");
    assert.equal(await reader.get(`kept["it"].queryEditableText().deleteText(0, 1)`), false);
  });

  await withWindow("a storm of changes adds up", new TextEditor({ name: "E", text: "start" }), async (_, editor) => {
    for (let i = 0; i < 1000; i++) editor.buffer.replace(i % 5, i % 5 + i % 2, "ab");
    announce(editor, "done");
    const events = await reader.hears("announcement");
    const changes = events.flatMap((event) => [...event.matchAll(/text-changed:(\w+) \d+ (\d+)/g)]);
    assert.ok(changes.length <= 128);
    const growth = changes.reduce((sum, [, kind, count]) => sum + (kind === "insert" ? +count : -count), 0);
    assert.equal(5 + growth, editor.text.length);
  });

  await withWindow(
    "a wrong request gets an error",
    new Column([new TextInput("abc", { name: "T" })]),
    async (_, column) => {
      await reader.get(`keep("field", kept["it"][0])`);
      const field = `kept["field"]`;
      const wrong = [
        ["Text.GetText", "int32:-5", "int32:2"],
        ["Text.GetText", "int32:4", "int32:9"],
        ["Text.GetText", "int32:2", "int32:1"],
        ["Text.GetTextAtOffset", "int32:2147483647", "uint32:1"],
        ["Text.GetTextAtOffset", "int32:0", "uint32:99"],
        ["Text.GetStringAtOffset", "int32:-1", "uint32:0"],
        ["Text.SetCaretOffset", "int32:4"],
        ["Text.GetCharacterExtents", "int32:9", "uint32:0"],
        ["Text.GetText", "string:0"],
        ["EditableText.InsertText", "int32:-1", "string:x", "int32:1"],
        ["Accessible.GetChildAtIndex", "int32:-1"],
        ["Component.GetExtents", "uint32:7"],
      ];
      for (const request of wrong) assert.match(await call(field, ...request), /InvalidArgs/, request.join(" "));
      const [name, path] = await reader.get(`[${field}.app.bus_name, ${field}.path]`);
      column.children[0].dispose();
      await reader.hears("children-changed:remove");
      const gone = desktop.run(
        "dbus-send",
        "--print-reply",
        `--bus=${address}`,
        `--dest=${name}`,
        path,
        "org.a11y.atspi.Accessible.GetRole",
      );
      await assert.rejects(gone, /UnknownObject/);
      assert.ok((await reader.get(`states(${field})`)).includes("defunct"));
    },
  );

  let rowsMade = 0;
  const items = {
    count: 1_000_000,
    get(index) {
      rowsMade++;
      return { name: `Row ${index}`, square: index * index };
    },
  };
  const columns = [{ title: "Name", field: "name" }, { title: "Square", field: "square" }];
  await withWindow(
    "a million rows cost what is asked",
    new Table({ name: "T", items, columns, multiple: true }),
    async () => {
      const table = `kept["it"].queryTable()`;
      assert.equal(await reader.get(`${table}.nRows`), 1_000_000);
      assert.equal(await reader.get(`${table}.getAccessibleAt(777777, 0).name`), "Row 777777");
      assert.ok(!(await reader.get(`states(kept["it"][777777])`)).includes("showing"));
      await reader.get(`kept["it"][777777].queryComponent().scrollTo(0)`);
      await reader.hears("showing 1 0 [table row: Row 777777");
      await press("End", "ctrl+a");
      await reader.hears("active-descendant-changed 999999", "selection-changed");
      await reader.sees(`${table}.nSelectedRows`, 1_000_000);
      assert.match(await reader.get(`kept["it"].querySelection().getSelectedChild(500000).name`), /^Row 500000/);
      assert.match(await call(`kept["it"]`, "Accessible.GetChildren"), /LimitsExceeded/);
      assert.match(await call(`kept["it"]`, "Table.GetSelectedRows"), /LimitsExceeded/);
      assert.match(await call(`kept["it"]`, "Table.GetAccessibleAt", "int32:1000000", "int32:0"), /InvalidArgs/);
      assert.ok(rowsMade < 5000, `${rowsMade} rows were made`);
      // More rows than stay known: the first has gone, but not the one with the focus.
      await reader.get(`[keep("last", kept["it"][999999]), keep("first", kept["it"][0])]`);
      await reader.get(`len([kept["it"][i] for i in range(1, 5100)])`);
      await reader.sees(`["defunct" in states(kept["first"]), "defunct" in states(kept["last"])]`, [true, false]);
    },
  );

  const people = ["Ada", "Grace", "Joan"].map((name) => ({ name }));
  const list = new List({ name: "L", items: people, text: ({ name }) => name });
  await withWindow("a row stays itself when the list changes, until it goes", list, async () => {
    await reader.get(
      `[keep("ada", kept["it"][0]), keep("grace", kept["it"][1]), kept["grace"].queryComponent().grabFocus()]`,
    );
    await reader.hears("focused 1 0 [list item: Grace]");
    list.refresh([people[2], { name: "Mary" }, people[1]]);
    const events = await reader.hears("defunct 1");
    assert.deepEqual(events.filter((event) => event.includes("focused")), []);
    assert.deepEqual(await reader.get(`[kept["grace"].name, kept["grace"].getIndexInParent()]`), ["Grace", 2]);
    assert.ok((await reader.get(`states(kept["ada"])`)).includes("defunct"));
  });

  const huge = new TextEditor({ name: "E", text: `${"é".repeat(99)}\n`.repeat(1_000_000) });
  await withWindow("a text of 100 MB comes in pieces", huge, async () => {
    assert.equal(await reader.get(`${text}.characterCount`), 100_000_000);
    assert.deepEqual(await reader.get(`${text}.getStringAtOffset(77777777, 3)[1:]`), [77_777_700, 77_777_800]);
    assert.equal(await reader.get(`len(${text}.getText(0, -1))`), 1 << 20);
    await press("ctrl+End", "x", "ctrl+a", "Delete");
    const events = await reader.hears("insert 100000000 1", "delete 0 100000001");
    assert.ok(events.join("").length < 10_000);
  });

  class Leaky extends Widget {
    role = "textbox";
    focusable = true;
    text = "swordfish";
    accessibleInfo() {
      return { secret: true, text: this.text };
    }
  }
  const secrets = new Column([
    new TextInput("", { name: "P", password: true }),
    new Leaky(),
    new TextInput("", { name: "T" }),
  ]);
  await withWindow("no password crosses the bus, as text, event or key", secrets, async () => {
    await reader.get(`listen_to_keys(["Insert", "h"])`);
    await using monitor = desktop.spawn("dbus-monitor", ["--address", address]);
    await monitor.line(/NameLost/);
    // The last letter is still down when the focus moves on.
    await desktop.run("xdotool", ..."key z Q BackSpace h Insert+h keydown j key Tab Tab keyup j key w".split(" "));
    await reader.hears("insert 0 1 [entry: T] w");
    assert.equal(secrets.children[0].text, "zhj");
    const keys = ["*", "Shift_L", "*", "BackSpace", "*", "Insert", "h", "*", "Tab", "Tab", "w"];
    await reader.sees("keys", keys);
    secrets.children[1].text = "swordfishes";
    secrets.children[1].invalidate();
    const pieces =
      `[[t.getText(0, -1), t.getTextAtOffset(0, 1)[0], t.getCharacterAtOffset(0)] for t in [n.queryText() for n in kept["it"]][:2]]`;
    assert.deepEqual(await reader.get(pieces), [["•••", "•••", 0x2022], ["•".repeat(11), "•".repeat(11), 0x2022]]);
    announce(secrets, "the end");
    await monitor.line(/the end/);
    assert.match(monitor.output, /string "w"/);
    assert.doesNotMatch(monitor.output, /string "[zQqj]"|zhj|sword/);
  });

  await withWindow("a program announces", new Button("B"), async (window) => {
    announce(window, "Saved", { urgent: true });
    await reader.hears("announcement 2 0 [frame: Test] Saved", "showing 1 0 [notification: Saved]");
  });

  const alert = new Label("Wrong", { visible: false });
  alert.role = "alert";
  await withWindow(
    "an alert is read out when it appears or changes",
    new Column([new Button("B"), new Column([alert])]),
    async () => {
      alert.visible = true;
      await reader.hears("[notification: Wrong]");
      alert.text = "Still wrong";
      await reader.hears("[notification: Still wrong]");
    },
  );

  await withWindow("a disabled parent disables what is in it", new Column([new Button("B")]), async (_, column) => {
    await reader.get(`states(kept["it"][0])`);
    column.enabled = false;
    await reader.hears("sensitive 0 0 [push button: B]");
  });

  await t.step("a plain window is a frame", async () => {
    using win = new Window(app, { title: "Plain", width: 120, height: 80 });
    await reader.hears("window:activate 0 0 [frame: Plain]");
    win.title = "Renamed";
    await reader.hears("accessible-name 0 0 [frame: Renamed] Renamed");
    assert.deepEqual(await reader.get("box(app()[0], 1)"), { x: 0, y: 0, width: 120, height: 80 });
  });
});
