import assert from "node:assert/strict";
import { App, Button, Column, Dialog, FrameWindow, inputBox, TextInput, Window } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { record } from "../app/support.js";
import { Desktop } from "./support/desktop.js";

// Keycodes of the international US layout.
const DEAD_ACUTE = 48;
const E = 26;

async function startPinyin(desktop) {
  const settings = ["set", "org.freedesktop.ibus.general"];
  await desktop.run("gsettings", ...settings, "preload-engines", "['libpinyin']");
  await desktop.run("gsettings", ...settings, "use-system-keyboard-layout", "true");
  desktop.env.XMODIFIERS = "@im=ibus";
  const options = ["--xim", "--config=/usr/libexec/ibus-memconf", "--emoji-extension=disable"];
  const daemon = desktop.spawn("ibus-daemon", options);
  await waitFor(async () => /ibus/.test(await desktop.run("xprop", "-root", "XIM_SERVERS")));
  await waitFor(async () => /libpinyin/.test(await desktop.run("ibus", "engine").catch(() => "")));
  await desktop.run("setxkbmap", "us", "-variant", "intl");
  await desktop.run("xset", "r", "off");
  return daemon;
}

/** Where IBus shows its candidates, if it does. */
async function candidates(desktop) {
  const ids = await desktop.run("xdotool", "search", "--onlyvisible", "--class", "ibus-ui").catch(() => "");
  for (const id of ids.split("\n").filter(Boolean)) {
    const info = await desktop.run("xwininfo", "-id", id).catch(() => "");
    const [x, y, width] = [...info.matchAll(/(?:Absolute upper-left [XY]|Width): +(-?\d+)/g)].map((match) => +match[1]);
    if (width > 100) return { x, y };
  }
}

Deno.test("IBus Pinyin", async (t) => {
  await using desktop = await Desktop.start();
  const daemon = await startPinyin(desktop);
  desktop.enter();
  await using app = await App.open();
  const errors = record(app, ["error"], (error) => error);
  const { robot } = desktop.display;
  const until = (read, wanted) =>
    waitFor(() => read() === wanted, { timeout: 10_000 }).catch(() => assert.equal(read(), wanted));
  const clickOn = (widget) => {
    const { x, y } = widget.window.position;
    robot.move(x + widget.windowBounds.width - 8, y + widget.windowBounds.y + 10);
    robot.buttonDown();
    robot.buttonUp();
  };

  const step = (name, body) =>
    t.step(name, async () => {
      const user = new TextInput();
      const password = new TextInput("", { password: true });
      const note = new TextInput();
      const ran = [];
      const ask = () => {
        const field = new TextInput();
        ran.push(field);
        new Dialog(win, { content: field, buttons: [{ label: "OK" }] });
      };
      using win = new FrameWindow(app, {
        x: 100,
        y: 100,
        width: 400,
        height: 300,
        menu: [{ label: "_File", items: [{ label: "_Open", command: "open" }] }],
        commands: { open: () => ran.push("open"), ask: { run: ask, hotkey: "Ctrl+G" } },
        content: new Column([user, password, note, new Button("Go", { command: () => ran.push("go") })]),
      });
      await waitFor(() => win.focused && app[RUNTIME].keyboard.wantsCaret);
      // The engine takes a while to start.
      await waitFor(async () => {
        user.text = "";
        robot.type("ni ");
        await waitFor(() => user.text.endsWith(" ") || user.text === "你");
        return user.text === "你";
      });
      user.text = "";
      await app.sync();
      await body({ win, user, password, note, ran });
      assert.deepEqual(errors.splice(0), []);
    });

  await step("gets no letter of a password, however far the user types ahead", async ({ user, password, note }) => {
    robot.type("nihao \tsecret1\tnihao ");
    await until(() => [user.text, password.text, note.text].join(), "你好,secret1,你好");
  });

  await step("may keep an Enter for itself", async ({ user }) => {
    robot.type("ni\n12");
    await until(() => user.text, "ni12");
  });

  for (const seconds of [1, 4]) {
    await step(`gets no letter of a password after a Tab that takes it ${seconds} s`, async ({ user, password }) => {
      daemon.signal("SIGSTOP");
      // Another process wakes it, as this one may be waiting for its answer.
      desktop.spawn("sh", ["-c", `sleep ${seconds}; kill -CONT -${daemon.pid}`]);
      robot.type("\tsecret1");
      await until(() => [user.text, password.text].join(), ",secret1");
    });
  }

  await step("keeps the order of keys that it hands back, as the caret moves", async ({ user }) => {
    const digits = "1234567890".repeat(10);
    for (const digit of digits) {
      robot.type(digit);
      await new Promise((resolve) => setImmediate(resolve));
    }
    await until(() => user.text, digits);
  });

  await step("leaves dead keys working in a password", async ({ password }) => {
    robot.press("Tab", "a", DEAD_ACUTE, E, "b");
    await until(() => password.text, "aéb");
    assert.equal(await candidates(desktop), undefined);
  });

  await step("leaves their letters to menus and buttons", async ({ user, ran }) => {
    robot.press("Alt+F", "o");
    robot.type("ni \t\t\tn ");
    await until(() => `${ran} ${user.text}`, "open,go 你");
  });

  await step("gets the first letter in a new dialog", async ({ win, ran }) => {
    for (let round = 0; round < 5; round++) {
      robot.press("Ctrl+G");
      if (round % 2 === 1) await waitFor(() => ran[round]?.window.focused);
      robot.type("nihao ");
      await until(() => ran[round]?.text, "你好");
      const { window } = ran[round];
      robot.press("Escape");
      await waitFor(() => window.disposed && win.focused);
    }
  });

  await step("gets the first letter in a dialog that has yet to load", async ({ win }) => {
    const answers = [];
    win.commands.name = { run: async () => answers.push(await inputBox(win, { message: "Name" })), hotkey: "Ctrl+N" };
    robot.press("Ctrl+N");
    robot.type("nihao \n");
    await until(() => answers.join(), "你好");
  });

  await step("has its candidates follow a window that moves", async ({ win }) => {
    robot.type("ni");
    const before = await waitFor(() => candidates(desktop));
    await desktop.run("xdotool", "windowmove", "--relative", win.id, 300, 200);
    await waitFor(() => win.position.x >= 400);
    await app.sync();
    // IBus moves its window only when it has something new to show.
    robot.press("Escape");
    await waitFor(async () => !await candidates(desktop));
    robot.type("hao");
    await waitFor(async () => (await candidates(desktop))?.x > Math.max(before.x, 400));
    robot.press("Escape");
  });

  await step("carries no unfinished text to where the user clicks", async ({ note }) => {
    robot.type("nihao");
    await waitFor(() => candidates(desktop));
    clickOn(note);
    await waitFor(() => note.focused);
    robot.type("ma ");
    await waitFor(() => note.text);
    assert.equal(note.text.length, 1, note.text);
  });

  await t.step(
    "composes in a plain window from the first letter, though keys came back for one that had gone",
    async () => {
      for (let round = 0; round < 5; round++) {
        const win = new Window(app);
        const typed = record(win, ["char"], ({ text }) => text);
        win.on("char", ({ key }) => key === "Home" && win.dispose());
        await waitFor(() => win.focused);
        robot.type("nihao ");
        await until(() => typed.join(""), "你好");
        robot.press("Home", "End");
        await waitFor(() => win.disposed);
      }
    },
  );

  await step("holds up no click while it is frozen, and the password goes nowhere", async ({ user, note }) => {
    daemon.signal("SIGSTOP");
    try {
      robot.type("\tsecret1");
      clickOn(note);
      await waitFor(() => note.focused, { timeout: 20_000 });
    } finally {
      daemon.signal("SIGCONT");
    }
    robot.type("7");
    await waitFor(() => note.text.includes("7") || user.text.includes("7"));
    assert.equal(user.text + note.text, "7");
  });

  await step("leaves a password in its field if it dies over the Tab", async ({ user, password }) => {
    daemon.signal("SIGSTOP");
    desktop.spawn("sh", ["-c", `sleep 1; kill -KILL -${daemon.pid}`]);
    robot.type("\tsecret1");
    await until(() => [user.text, password.text].join(), ",secret1");
  });
});
