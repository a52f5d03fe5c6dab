import assert from "node:assert/strict";
import { hostname } from "node:os";
import fc from "fast-check";
import { TestApp } from "../../src/testing/mod.ts";
import { decodeUriList, encodeUriList } from "../../src/x11/drag/uri_list.ts";
import { messagePeer } from "../app/support.js";
import { runOn } from "../support/programs.js";
import { ForeignPeer } from "./foreign_peer.js";
import { assertNoGrab, collectDrops, letGo, moveTo, offerDrags, outwait, pickUp, plainWindow } from "./support.js";

const utf8 = (text) => new TextEncoder().encode(text);

Deno.test("any path survives a list of URIs, which the URL parser reads alike", () => {
  const name = fc.string({ unit: "grapheme", minLength: 1 }).filter((text) => !/^\.+$|\//.test(text));
  fc.assert(
    fc.property(fc.array(name.map((text) => `/${text}`)), (paths) => {
      const list = encodeUriList(paths);
      assert.deepEqual(decodeUriList(utf8(list), "here"), paths);
      assert.deepEqual(list.split("\r\n").slice(0, -1).map((uri) => decodeURIComponent(new URL(uri).pathname)), paths);
    }),
    { seed: 1 },
  );
});

Deno.test("drops from an unusual source", async (t) => {
  await using ui = await TestApp.start();
  const step = (name, body) =>
    t.step(name, async () => {
      using target = plainWindow(ui.app, "right");
      using peer = new ForeignPeer(ui);
      await ui.idle();
      const drop = async (data, { action, time = 0 } = {}) => {
        peer.data = data;
        peer.enter(target, Object.keys(data));
        await peer.hover(target, action);
        peer.send(target.id, "XdndDrop", peer.window, 0, time);
        return await peer.next("XdndFinished");
      };
      await body({ target, peer, drop });
    });

  await step("lists of URIs are read as programs really write them", async ({ target, drop }) => {
    const drops = collectDrops(target, { types: ["files"] });
    const list = `# comment\nfile:///a%20b\n\nfile:/c\r\nfile://localhost/100%.txt\nfile://${hostname()}/é #1\n` +
      "file://elsewhere/d\nhttps://example.org/\nfile:///e%00\nFILE:///%e6%97%A5%2541\0";
    await drop({ "text/uri-list": utf8(list) });
    assert.deepEqual(drops[0].files, ["/a b", "/c", "/100%.txt", "/é #1", "/日%41"]);
  });

  await step("types come from the list, and data as of the drop's time", async ({ target, peer, drop }) => {
    const drops = collectDrops(target, { types: ["text"] });
    const data = { "a/a": utf8("a"), "b/b": utf8("b"), "c/c": utf8("c"), "text/plain;charset=UTF-8": utf8("é") };
    assert.deepEqual(await drop(data, { time: 1234 }), [target.id, 1, peer.atom("XdndActionCopy"), 0, 0]);
    assert.deepEqual([drops[0].text, peer.requests], ["é", [["text/plain;charset=UTF-8", 1234]]]);
  });

  await step("text with no charset is Latin-1, unless it is plainly UTF-8", async ({ target, drop }) => {
    const drops = collectDrops(target, { types: ["text"] });
    await drop({ "text/plain": Uint8Array.of(0x63, 0xe9, 0) });
    await drop({ "text/plain": utf8("cé") });
    await drop({ STRING: Uint8Array.of(0xc3, 0xa9) });
    assert.deepEqual(drops.map(({ text }) => text), ["cé", "cé", "Ã©"]);
  });

  await step("a link is taken as a copy", async ({ target, drop }) => {
    const drops = collectDrops(target, { types: ["text"], actions: ["move", "copy"] });
    await drop({ UTF8_STRING: utf8("a") }, { action: "XdndActionLink" });
    assert.equal(drops[0].action, "copy");
  });

  await step("each position has a status and each drop one finish, even if refused", async ({ target, peer }) => {
    peer.enter(target, ["a/a"]);
    assert.deepEqual(await peer.hover(target), [target.id, 2, 0, 0, 0]);
    await peer.settle();
    assert.deepEqual(peer.messages, []);
    for (let round = 0; round < 2; round++) {
      peer.send(target.id, "XdndDrop", peer.window);
      assert.deepEqual(await peer.next("XdndFinished"), [target.id, 0, 0, 0, 0]);
    }
  });

  await step("a source that stalls or sends junk is answered, and onError hears", async ({ target, peer, drop }) => {
    const errors = [];
    const drops = collectDrops(target, { types: ["image"], onError: ({ message }) => errors.push(message) });
    assert.equal((await drop({ "image/png": utf8("junk") }))[1], 0);
    const stalled = drop({ "image/png": undefined });
    await ui.waitFor(() => peer.requests.length === 2);
    await outwait(ui, () => errors.length === 2);
    assert.deepEqual([(await stalled)[1], drops], [0, []]);
    assert.match(errors[1], /^Cannot take the drop: .*silent/);
  });

  await step("a source that vanishes takes its feedback along", async ({ target, peer }) => {
    let hasLeft = false;
    collectDrops(target, { types: ["text"], onLeave: () => hasLeft = true });
    peer.enter(target, ["STRING"]);
    await peer.hover(target);
    peer[Symbol.dispose]();
    await ui.waitFor(() => hasLeft);
    assert.equal((await ui.screenshot(target)).getPixel(100, 0), ui.app.theme.background);
  });
});

Deno.test("drags to an unusual target", async (t) => {
  await using ui = await TestApp.start();
  const step = (name, body) =>
    t.step(name, async () => {
      using source = plainWindow(ui.app, "left");
      using peer = new ForeignPeer(ui);
      const outcomes = offerDrags(source, { text: "a" }, { actions: ["copy", "move"] });
      const makeTarget = (x, version = 5) => {
        const window = peer.createWindow(x);
        peer.setProperty(window, "XdndAware", "ATOM", version);
        return window;
      };
      const hoverAt = async (x) => {
        ui.robot.move(x, 80);
        return (await peer.next("XdndPosition"))[0];
      };
      const accept = (drag, window, action = "XdndActionCopy") =>
        peer.send(drag, "XdndStatus", window, 1, 0, 0, peer.atom(action));
      await pickUp(ui, source);
      await body({ source, peer, outcomes, makeTarget, hoverAt, accept });
      assertNoGrab(ui);
    });

  await step(
    "positions wait for a status, and so does the drop",
    async ({ peer, outcomes, makeTarget, hoverAt, accept }) => {
      const target = makeTarget(400, 4);
      const drag = await hoverAt(410);
      assert.equal((await peer.next("XdndEnter"))[1], 4 << 24 | 1);
      ui.robot.move(420, 80);
      await letGo(ui);
      await peer.settle();
      assert.deepEqual(peer.messages, []);
      assertNoGrab(ui);
      accept(drag, target);
      assert.equal((await peer.next("XdndPosition"))[2], 420 << 16 | 80);
      accept(drag, target, "XdndActionMove");
      await peer.next("XdndDrop");
      // Before version 5 this says nothing of the outcome.
      peer.send(drag, "XdndFinished", target);
      await ui.waitFor(() => outcomes.length);
      assert.deepEqual(outcomes, ["move"]);
    },
  );

  await step(
    "an answer from a window that was left counts for nothing",
    async ({ peer, outcomes, makeTarget, hoverAt, accept }) => {
      const first = makeTarget(400);
      const second = makeTarget(500);
      await hoverAt(410);
      const drag = await hoverAt(510);
      await peer.next("XdndLeave");
      peer.send(drag, "XdndStatus", second, 0);
      accept(drag, first);
      await letGo(ui);
      await peer.next("XdndLeave");
      assert.deepEqual([outcomes, peer.messages.map(([name]) => name)], [[undefined], ["XdndEnter", "XdndEnter"]]);
    },
  );

  await step("a proxy gets the messages, but only if it names itself", async ({ peer, hoverAt }) => {
    using proxy = new ForeignPeer(ui);
    const stale = peer.createWindow(400);
    peer.setProperty(stale, "XdndAware", "ATOM", 5);
    peer.setProperty(stale, "XdndProxy", "WINDOW", proxy.window);
    await hoverAt(410);
    const covered = proxy.createWindow(500);
    peer.setProperty(peer.window, "XdndAware", "ATOM", 5);
    for (const window of [covered, peer.window]) peer.setProperty(window, "XdndProxy", "WINDOW", peer.window);
    await proxy.settle();
    peer.hearAbout(covered);
    await hoverAt(510);
    await ui.press("Escape");
    await letGo(ui);
    await proxy.settle();
    assert.deepEqual(proxy.messages, []);
  });

  for (const silence of ["XdndStatus", "XdndFinished"]) {
    await step(`a target that sends no ${silence} is given up`, async ({ outcomes, makeTarget, hoverAt, accept }) => {
      const target = makeTarget(400);
      const drag = await hoverAt(410);
      if (silence !== "XdndStatus") accept(drag, target, "XdndActionMove");
      await letGo(ui);
      assertNoGrab(ui);
      await outwait(ui, () => outcomes.length);
      assert.deepEqual(outcomes, [undefined]);
    });
  }

  await step(
    "a target that vanishes after the drop ends the drag",
    async ({ peer, outcomes, makeTarget, hoverAt, accept }) => {
      const target = makeTarget(400);
      accept(await hoverAt(410), target);
      await letGo(ui);
      await peer.next("XdndDrop");
      peer[Symbol.dispose]();
      await ui.waitFor(() => outcomes.length, { timeout: 8000 });
      assert.deepEqual(outcomes, [undefined]);
    },
  );

  await step("the cursor says what a drop would do", async ({ source }) => {
    const shape = () => runOn(ui.display, messagePeer(), "cursor");
    using target = plainWindow(ui.app, "right");
    collectDrops(target, { types: ["text"], actions: ["copy", "move"] });
    const seen = { "not-allowed": await shape() };
    await moveTo(ui, target);
    seen.copy = await shape();
    ui.robot.keyDown("Shift");
    await ui.idle();
    seen.move = await shape();
    ui.robot.keyUp("Shift");
    await letGo(ui);
    await moveTo(ui, source);
    for (const [cursor, hash] of Object.entries(seen)) {
      source.cursor = cursor;
      await ui.idle();
      assert.equal(await shape(), hash, cursor);
    }
  });
});
