import assert from "node:assert/strict";
import { acceptDrops, App, Column, Image, Label, Row, startDrag, Widget, WidgetWindow } from "../../mod.ts";
import { TestApp, waitFor } from "../../src/testing/mod.ts";
import { record } from "../app/support.js";
import { assertNoGrab, collectDrops, letGo, moveTo, offerDrags, outwait, pickUp, plainWindow } from "./support.js";

const PATHS = ["/tmp/a b.txt", "/tmp/100%/%41#?.txt", "/tmp/日本語/שלום 😀\n.txt"];

for (const windowManager of [false, true]) {
  for (const twoApps of [false, true]) {
    const title = `dragging ${twoApps ? "between two apps" : "in one app"}, with${
      windowManager ? "" : "out"
    } a manager`;
    Deno.test(title, async (t) => {
      await using ui = await TestApp.start({ windowManager });
      await using other = twoApps ? await App.open({ display: ui.display.name }) : undefined;
      const errors = record(other ?? ui.app, ["error"], (error) => error.message);
      const step = (name, body) =>
        t.step(name, async () => {
          using source = plainWindow(ui.app, "left");
          using target = plainWindow(other ?? ui.app, "right");
          const painted = record(target, ["paint"]);
          await ui.waitFor(() => painted.length > 0);
          const drag = async (outcomes) => {
            const before = outcomes.length;
            await pickUp(ui, source);
            const { x, y } = ui.screenBounds(target);
            ui.robot.move(x + 50, y + 10);
            ui.robot.buttonUp();
            await waitFor(() => ui.takeErrors().then(() => outcomes.length > before));
            return outcomes.at(-1);
          };
          await body({ source, target, drag });
          assert.deepEqual(errors, []);
          assertNoGrab(ui);
        });

      await step("files arrive as paths, at the point of the drop", async ({ source, target, drag }) => {
        const drops = collectDrops(target, { types: ["image", "files", "text"] });
        assert.equal(await drag(offerDrags(source, { files: PATHS, text: "names" })), "copy");
        const [{ type, files, x, y, action, source: from }] = drops;
        assert.deepEqual([drops.length, type, files, x, y, action], [1, "files", PATHS, 50, 10, "copy"]);
        assert.equal(from, twoApps ? undefined : source);
      });

      await step("text, an image and megabytes of bytes arrive whole", async ({ source, target, drag }) => {
        const image = new Image(3, 2, { format: "rgba" });
        image.data.set([0xff102030, 0x80405060, 0xffffffff, 0xff000000, 0xff0000ff, 0xffff0000]);
        const big = Uint8Array.from({ length: 2_000_000 }, (_, index) => index % 251);
        const outcomes = offerDrags(source, { text: "Grüße 😀", image, bytes: { "application/x-big": big } });
        const got = {};
        for (const type of ["text", "image", "application/x-big"]) {
          using _accepting = acceptDrops(target, { types: [type], onDrop: (drop) => got[type] = drop });
          await drag(outcomes);
        }
        assert.equal(got.text.text, "Grüße 😀");
        assert.deepEqual(got.image.image.data, image.data);
        assert.ok(got["application/x-big"].bytes.every((byte, index) => byte === big[index]));
        assert.equal(got["application/x-big"].bytes.length, big.length);
        assert.equal(await drag(outcomes), undefined);
      });

      await step(
        "the action is the source's first, unless a key or the target says",
        async ({ source, target, drag }) => {
          const outcomes = offerDrags(source, { text: "a" }, { actions: ["move", "copy"] });
          const cases = [
            [["copy", "move"], undefined, "move"],
            [["copy", "move"], "Control", "copy"],
            [["copy"], undefined, "copy"],
            [["move"], "Control", undefined],
          ];
          for (const [actions, key, expected] of cases) {
            let seen;
            using _accepting = acceptDrops(target, { types: ["text"], actions, onDrop: ({ action }) => seen = action });
            if (key) ui.robot.keyDown(key);
            const outcome = await drag(outcomes);
            if (key) ui.robot.keyUp(key);
            assert.deepEqual([outcome, seen], [expected, expected]);
          }
        },
      );

      await step("Escape ends the drag and its feedback", async ({ source, target }) => {
        const log = record(source, ["dragstart", "dragcancel", "drop", "keydown"]);
        const drops = collectDrops(target, { types: ["text"], onLeave: () => log.push("leave") });
        const outcomes = offerDrags(source, { text: "a" });
        const edge = async () => (await ui.screenshot(target)).getPixel(100, 0);
        await pickUp(ui, source);
        await moveTo(ui, target);
        await ui.waitFor(async () => await edge() === ui.app.theme.accent);
        assert.notEqual((await ui.screenshot(target)).getPixel(290, 190), ui.app.theme.background);
        await ui.press("Escape");
        await ui.waitFor(async () => await edge() === ui.app.theme.background);
        assertNoGrab(ui);
        await letGo(ui);
        assert.deepEqual([log, outcomes, drops], [["dragstart", "dragcancel", "leave"], [undefined], []]);
      });

      await step("a handler that fails leaves the source its data", async ({ source, target, drag }) => {
        const outcomes = offerDrags(source, { text: "a" }, { actions: ["move"] });
        const fail = () => assert.fail("broken");
        const handlers = [{ onDrop: fail }, { onDrop: () => Promise.resolve().then(fail) }, { onHover: fail }];
        for (const handler of [...handlers, { onDrop: () => false }]) {
          using _accepting = acceptDrops(target, { types: ["text"], actions: ["move"], onDrop() {}, ...handler });
          assert.equal(await drag(outcomes), undefined);
          assert.deepEqual([...new Set(errors.splice(0))], handlers.includes(handler) ? ["broken"] : []);
        }
      });

      await step("a handler that hangs frees the source, which keeps its data", async ({ source, target }) => {
        const outcomes = offerDrags(source, { text: "a" }, { actions: ["move"] });
        let called = false;
        acceptDrops(target, { types: ["text"], actions: ["move"], onDrop: () => new Promise(() => called = true) });
        await pickUp(ui, source);
        await moveTo(ui, target);
        await letGo(ui);
        await ui.waitFor(() => called);
        await outwait(ui, () => outcomes.length);
        assert.deepEqual(outcomes, ["copy"]);
      });

      for (const end of ["source", "target"]) {
        await step(`the ${end} closes in the middle`, async (windows) => {
          const log = [];
          const handlers = { onHover: () => void log.push("hover"), onLeave: () => log.push("leave") };
          const drops = collectDrops(windows.target, { types: ["text"], ...handlers });
          const outcomes = offerDrags(windows.source, { text: "a" });
          await pickUp(ui, windows.source);
          await moveTo(ui, windows.target);
          await ui.waitFor(() => log.length);
          windows[end].dispose();
          if (end === "source") await ui.waitFor(() => log.includes("leave"));
          await letGo(ui);
          await ui.waitFor(() => outcomes.length);
          assert.deepEqual([outcomes, drops], [[undefined], []]);
        });
      }
    });
  }
}

Deno.test("dropping on widgets", async (t) => {
  await using ui = await TestApp.start();
  const step = (name, body) =>
    t.step(name, async () => {
      const source = new Label("Drag this label");
      const inner = new Widget({ width: 100, height: 60 });
      const outer = new Column([inner], { padding: 20 });
      using window = new WidgetWindow(ui.app, { content: new Row([source, outer]) });
      await body({ source, inner, outer, window, outcomes: offerDrags(source, { text: "words" }) });
    });

  await step("ui.drag is enough, and the point is the widget's own", async ({ source, inner, outcomes }) => {
    const drops = collectDrops(inner, { types: ["text"] });
    await ui.drag(source, inner, { to: { x: 7, y: 9 } });
    assert.deepEqual(drops.map(({ text, x, y }) => [text, x, y]), [["words", 7, 9]]);
    assert.deepEqual([drops[0].source, outcomes, source.pressed], [source, ["copy"], false]);
  });

  await step(
    "what one refuses goes to its parent, and last to the window",
    async ({ source, inner, outer, window }) => {
      const log = [];
      const accept = (name, target, more) =>
        acceptDrops(target, { types: ["text"], onDrop: () => log.push(name), ...more });
      accept("inner", inner, { onHover: ({ x }) => x < 50 });
      accept("outer", outer);
      accept("window", window);
      await ui.drag(source, inner, { to: { x: 10, y: 10 } });
      await ui.drag(source, inner, { to: { x: 90, y: 10 } });
      outer.enabled = false;
      await ui.drag(source, inner, { to: { x: 10, y: 10 } });
      assert.deepEqual(log, ["inner", "outer", "window"]);
    },
  );

  await step(
    "a widget that goes, or a dialog that comes, takes no drop",
    async ({ source, inner, window, outcomes }) => {
      const drops = collectDrops(inner, { types: ["text"] });
      await pickUp(ui, source);
      await moveTo(ui, inner);
      const dialog = new WidgetWindow(ui.app, { owner: window, modal: true, x: 600, y: 400, width: 50, height: 50 });
      await letGo(ui);
      dialog.dispose();
      await pickUp(ui, source);
      await moveTo(ui, inner);
      inner.dispose();
      await letGo(ui);
      assert.deepEqual([drops, outcomes], [[], [undefined, undefined]]);
    },
  );

  await step("a drag with no button down drops nothing", async ({ source, inner }) => {
    const drops = collectDrops(inner, { types: ["text"] });
    await ui.hover(inner);
    assert.equal(await startDrag(source, { text: "a" }), undefined);
    await ui.click(inner);
    assert.deepEqual(drops, []);
    assertNoGrab(ui);
  });

  await step("bad arguments are named", async ({ source }) => {
    const onDrop = () => {};
    assert.throws(() => acceptDrops({}, { types: ["text"], onDrop }), /accept drops on {}: it must be a Window/);
    assert.throws(() => acceptDrops(source, { types: ["file"], onDrop }), /the type "file": it must be "files"/);
    assert.throws(() => acceptDrops(source, { types: ["image/*"], onDrop }), /a whole MIME type/);
    assert.throws(() => acceptDrops(source, { types: ["text"] }), /set onDrop to undefined/);
    assert.throws(() => acceptDrops(source, { types: ["text"], actions: ["link"], onDrop }), /"copy" or "move"/);
    await assert.rejects(startDrag(source, { files: ["a.txt"] }), /"a.txt": it must be an absolute path/);
    await assert.rejects(startDrag(source, {}), /files, text, an image or bytes/);
    await assert.rejects(startDrag(source, { bytes: { "a/b": 4 } }), /Cannot drag 4 as "a\/b"/);
    await assert.rejects(startDrag(new Label("a"), { text: "a" }), /in a window/);
  });
});
