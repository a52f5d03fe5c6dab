// Keys are pressed by keycode, so that the layout is the toolkit's to work out.
import assert from "node:assert/strict";
import { Window } from "../../src/app/window.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { parseHotkey } from "../../src/x11/keys.ts";
import { record } from "../app/support.js";
import { runOn } from "../support/programs.js";

// Keycodes, named for what the US layout has there.
const [ONE, TWO, EQUAL, Q, E, Y, BRACKET, A, S, SEMICOLON, QUOTE] = [10, 11, 21, 24, 26, 29, 34, 38, 39, 47, 48];
const [Z, C, O, TAB, ENTER, SPACE, F5, MENU] = [52, 54, 32, 23, 36, 65, 71, 135];
const [SHIFT, CTRL, ALT, ALTGR, SUPER, CAPS, NUM] = [50, 37, 64, 108, 133, 66, 77];
const [KP_1, KP_ADD, KP_ENTER] = [87, 86, 104];

Deno.test("the keyboard", async (t) => {
  await using ui = await TestApp.start();
  const { app, robot, display } = ui;
  const window = new Window(app);
  const chars = record(window, ["char"], (event) => event);
  const press = async (...chords) => {
    chars.length = 0;
    for (const chord of chords.map((chord) => [chord].flat())) {
      for (const keycode of chord) robot.keyDown(keycode);
      for (const keycode of chord.reverse()) robot.keyUp(keycode);
    }
    await ui.idle();
    return chars;
  };
  const text = async (...chords) => (await press(...chords)).map((event) => event.text).join("");
  const hotkeys = async (...chords) => (await press(...chords)).map((event) => event.hotkey).join(" ");
  // One window lives through all of them, so each is a change of keymap at run time too.
  const layout = (name, args, body) =>
    t.step(name, async () => {
      await runOn(display, "setxkbmap", "-option", "", ...args.split(" "));
      await ui.idle();
      await body();
    });
  await ui.idle();
  await runOn(display, "xset", "r", "off");

  await layout("us: keys, names and hotkeys", "us", async () => {
    assert.equal(await text(A, [SHIFT, A], SPACE, [SHIFT, ONE], ENTER, TAB, F5), "aA !");
    assert.equal(await hotkeys(ENTER, [SHIFT, TAB], F5, MENU, [SUPER, A]), "Enter Shift+Tab F5 Menu Super+A");
    assert.equal(await text([CTRL, A], [ALT, A], [SUPER, A], [CTRL, SPACE]), "");
    const [plus] = await press([CTRL, SHIFT, EQUAL]);
    assert.deepEqual(["ctrl++", "Ctrl+Shift+=", "Ctrl+="].map((name) => plus.matches(name)), [true, true, false]);
    const log = record(window, ["keydown", "char", "keyup"], ({ key }, type) => `${type} ${key}`);
    await press([SHIFT, A]);
    assert.deepEqual(log, ["keydown Shift", "keydown A", "char A", "keyup A", "keyup Shift"]);
    using _ = window.on("keydown", (event) => event.preventDefault());
    assert.equal(await text(A), "");
  });
  await layout("us: the keypad and the lock keys", "us", async () => {
    assert.equal(await hotkeys(KP_1, KP_ENTER, [CTRL, KP_ADD]), "End Enter Ctrl++");
    assert.equal(await text(NUM, CAPS, KP_1, KP_ADD, A, [SHIFT, A], ONE), "1+Aa1");
    assert.equal(await hotkeys([CTRL, S], [CTRL, SHIFT, Z], NUM, CAPS), "Ctrl+S Ctrl+Shift+Z");
  });
  await layout("de: AltGr and dead keys", "de", async () => {
    assert.equal(await text(Y, SEMICOLON, [ALTGR, Q], [ALTGR, E], EQUAL, E, [SHIFT, EQUAL], [SHIFT, A]), "zö@€éÀ");
    assert.equal(await hotkeys([CTRL, Y], [ALTGR, Q]), "Ctrl+Z @");
    assert.equal(chars[1].alt, false);
  });
  await layout("fr: digits behind Shift", "fr", async () => {
    assert.equal(await text(Q, TWO, [SHIFT, TWO], BRACKET, O, [SHIFT, BRACKET], E), "aé2ôë");
    assert.equal(await hotkeys([CTRL, A]), "Ctrl+Q");
    assert.ok((await press([CTRL, SHIFT, ONE]))[0].matches("Ctrl+1"));
  });
  await layout("ru: Latin hotkeys with no Latin layout", "ru", async () => {
    assert.equal(await text(S, [SHIFT, Q], CAPS, A, CAPS), "ыЙФ");
    assert.equal(await hotkeys([CTRL, S], [CTRL, SHIFT, Z], [ALT, A], [CTRL, ONE]), "Ctrl+S Ctrl+Shift+Z Alt+A Ctrl+1");
    assert.ok(chars[2].matches("Alt+ф"));
  });
  await layout("gr", "gr", async () => {
    assert.equal(await text(S, SEMICOLON, A), "σά");
    assert.equal(await hotkeys([CTRL, C], [CTRL, Q]), "Ctrl+C Ctrl+Q");
  });
  await layout("us(intl)", "us(intl)", async () => {
    assert.equal(await text(QUOTE, E, QUOTE, SPACE, [SHIFT, QUOTE], O, [ALTGR, S]), "é'öß");
  });
  await layout("us(dvorak): hotkeys follow the letter", "us(dvorak)", async () => {
    assert.equal(await text(S, SEMICOLON), "os");
    assert.equal(await hotkeys([CTRL, SEMICOLON], [CTRL, Q]), "Ctrl+S Ctrl+'");
  });
  await layout("us,ru: switching groups", "us,ru -option grp:caps_toggle", async () => {
    assert.equal(await text(S, CAPS, S), "sы");
    assert.equal(await hotkeys([CTRL, S], CAPS, [CTRL, S]), "Ctrl+S Ctrl+S");
  });
  await layout("Compose", "us -option compose:menu", async () => {
    assert.equal(await text(MENU, O, C, MENU, EQUAL, E, A), "©€a");
  });
  await layout("one key remapped", "us", async () => {
    await text(A);
    await runOn(display, "xmodmap", "-e", `keycode ${A} = U1F600`);
    assert.equal(await text(A), "😀");
    assert.equal(chars[0].key, "😀");
  });
  await layout("no modifier or key sticks when the focus leaves", "us", async () => {
    robot.keyDown(CTRL);
    robot.keyDown(A);
    await ui.idle();
    {
      using _other = new Window(app);
      await ui.waitFor(() => !window.focused);
      robot.keyUp(A);
      robot.keyUp(CTRL);
      await ui.idle();
    }
    await ui.waitFor(() => window.focused);
    assert.deepEqual((await press(A)).map(({ text, repeat }) => [text, repeat]), [["a", false]]);
  });
  await t.step("a held key repeats, with one release", async () => {
    await runOn(display, "xset", "r", "on", "r", "rate", 30, 100);
    const log = record(window, ["keydown", "keyup"], ({ repeat }, type) => repeat ? "repeat" : type);
    robot.keyDown(A);
    await ui.waitFor(() => log.length > 3);
    robot.keyUp(A);
    await ui.idle();
    assert.match(log.join(" "), /^keydown (repeat )+keyup$/);
  });
  await t.step("a key that is held while the focus moves is still repeating", async () => {
    robot.keyDown(A);
    await ui.idle();
    using other = new Window(app);
    const repeats = record(other, ["keydown"], ({ repeat }) => repeat);
    await ui.waitFor(() => repeats.length > 0).finally(() => robot.keyUp(A));
    assert.equal(repeats[0], true);
  });
});

Deno.test("hotkeys are read in any spelling", () => {
  const spellings = {
    "shift+CONTROL+pgdn": "Ctrl+Shift+PageDown",
    "meta + f24": "Alt+F24",
    "Ctrl+-": "Ctrl+-",
    "+": "+",
  };
  for (const [text, hotkey] of Object.entries(spellings)) assert.equal(parseHotkey(text), hotkey);
  assert.deepEqual(["f25", "ctrl+f35"].map(parseHotkey), ["F25", "Ctrl+F35"]);
  for (const text of ["", "Ctrl+", "F36", "Hyper+A", "Ctrl+Shift"]) assert.throws(() => parseHotkey(text), SyntaxError);
});
