import assert from "node:assert/strict";
import { ChildFrame } from "../../src/frame/child_frame.ts";
import { testSteps } from "../menu/support.js";
import { open, order, sendFromOutside } from "./support.js";

/** Each way takes a message both as a value and as the specification's words. */
const WAYS = {
  sent: (_ui, frame, message) => frame.send(message),
  posted: (_ui, frame, message) => frame.post(message),
  "from another process": (ui, frame, message, words) => sendFromOutside(ui, frame, `${message.type} ${words}`),
};

const stepsFor = (deliver) => async (ui) => {
  const log = [];
  const commands = {
    save: () => log.push("save"),
    30001: () => log.push("30001"),
    off: { run: () => log.push("off"), enabled: false },
    ask: { run: () => log.push("run"), enabled: () => log.includes("asked") || log.push("asked") },
  };
  const frame = await open(ui, "ABC", { commands, newTab: () => frame.addChild(new ChildFrame({ title: "N" })) });
  const send = async (type, fields, words) => {
    await deliver(ui, frame, { type, ...fields }, words);
    await ui.idle();
  };
  for (const command of ["save", 30001, "off", "unknown"]) await send("MENU_COMMAND", { command }, command);
  await send("MENU_UI_COMMAND", { command: "ask" }, "ask");
  assert.deepEqual(log.splice(0), ["save", "30001", "asked"]);

  const closed = frame.children[1].id;
  frame.handle("DESTROY_NOTIFY", ({ childId }) => void log.push(childId));
  const walk = [
    ["new", "1", "ABC[N]"],
    ["next", "2", "[A]BCN"],
    ["previous", "3", "ABC[N]"],
    ["select", "4 2", "AB[C]N"],
    ["close", "5 1", "A[C]N"],
    ["reorder", "6 0 2", "[C]NA"],
    ["select", "4 9", "[C]NA"],
    ["close", "5 -1", "[C]NA"],
    ["reorder", "6 0 -1", "[C]NA"],
  ];
  for (const [action, words, expected] of walk) {
    const [, index, newIndex] = words.split(" ").map(Number);
    await send("FW_TAB_MESSAGE", { action, index, newIndex }, words);
    assert.equal(order(frame), expected, words);
  }
  assert.deepEqual(log.splice(0), [closed]);

  const last = frame.children[2];
  await send("SET_FOCUS", { targetId: last.id }, last.id);
  await send("DESTROY_NOTIFY", { childId: last.id }, last.id);
  assert.deepEqual([order(frame), last.content.focused, last.disposed], ["CN[A]", true, false]);
  assert.deepEqual(log.splice(0), deliver === WAYS["from another process"] ? [] : [last.id]);
  await open(ui, "", { x: 700 });
  await send("SET_FOCUS", {}, 0);
  await ui.waitFor(() => frame.focused);

  last.canClose = () => log.push("asked") !== 2;
  for (const destroy of [false, true, true]) {
    assert.equal(frame.disposed, false);
    await send("QUERY_CLOSE", { destroy }, Number(destroy));
  }
  assert.deepEqual([frame.disposed, log.length], [true, 3]);
};

testSteps("a frame's messages", {
  ...Object.fromEntries(Object.entries(WAYS).map(([way, deliver]) => [way, stepsFor(deliver)])),

  async "include a CONTROL_NOTIFY from no control, whichever way it comes"(ui) {
    const frame = await open(ui, "A");
    const heard = [];
    frame.handle("CONTROL_NOTIFY", ({ controlId, code }) => void heard.push(`${controlId} ${code}`));
    for (const deliver of Object.values(WAYS)) {
      await deliver(ui, frame, { type: "CONTROL_NOTIFY", controlId: -1, code: "click" }, "-1 click");
      await ui.idle();
    }
    assert.deepEqual(heard, Array(3).fill("-1 click"));
  },

  async "have answers, and a listener may take a tab's"(ui) {
    const frame = await open(ui, "AB", { commands: { wrap: { run() {}, checked: true } } });
    const answers = (type) => ["wrap", "other"].map((command) => frame.send({ type, command }));
    assert.deepEqual(answers("MENU_COMMAND"), [true, undefined]);
    assert.deepEqual(answers("MENU_UI_COMMAND"), [{ enabled: true, checked: true }, false]);
    assert.equal(frame.send({ type: "QUERY_CLOSE", destroy: false }), true);
    assert.throws(() => frame.send({ type: "FW_TAB_MESSAGE", action: "shuffle" }), TypeError);
    frame.handle("FW_TAB_MESSAGE", ({ action }) => action === "close" ? false : undefined);
    await ui.click(ui.find("tab", "B"), { button: "middle" });
    await ui.click(ui.find("tab", "A"));
    assert.equal(order(frame), "[A]B");
  },
}, { remoteMessages: true });

testSteps("messages from another process", {
  async "do nothing unless the app accepts them"(ui) {
    const frame = await open(ui, "AB", { commands: { quit: () => frame.dispose() } });
    await sendFromOutside(ui, frame, "MENU_COMMAND quit", "FW_TAB_MESSAGE 5 0", "QUERY_CLOSE 1");
    assert.deepEqual([frame.disposed, order(frame)], [false, "A[B]"]);
  },
}, { managers: [false] });
