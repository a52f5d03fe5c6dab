import assert from "node:assert/strict";
import fc from "fast-check";
import { decodeMessage, encodeMessage } from "../../src/app/wire.ts";

const SETTINGS = { seed: 3, numRuns: 200 };
const NAMES = ["save", "click", "größer"];
const context = {
  atom: (name) => 500 + NAMES.indexOf(name),
  atomName: (id) => NAMES[id - 500],
  hasCommand: (id) => id === 301,
};

const [id, int, flag] = [fc.nat(0xffffffff), fc.integer(), fc.boolean()];
const oneOf = (names) => fc.constantFrom(...names.split(" "));
const command = fc.oneof(id, fc.constantFrom(500, ...NAMES));
const modifiers = { ctrl: flag, alt: flag, shift: flag, super: flag };
const characters = (minLength, maxLength) => fc.string({ unit: "binary", minLength, maxLength });
const FIELDS = {
  MENU_COMMAND: { command, sourceId: id, windowId: id },
  MENU_UI_COMMAND: { command, sourceId: id, dynamic: flag },
  RESIZE_NOTIFY: { left: fc.constant(0), top: fc.constant(0), right: fc.nat(16384), bottom: fc.nat(16384) },
  DESTROY_NOTIFY: { childId: id },
  CONTROL_NOTIFY: { controlId: int, code: fc.constantFrom(...NAMES), windowId: id },
  SCROLL_NOTIFY: {
    bar: oneOf("default horizontal vertical"),
    action: oneOf("knob forward backward pageForward pageBackward last first doubleClick absolute relative none"),
    position: int,
    controlId: id,
  },
  QUERY_CLOSE: { destroy: flag },
  RECALC_LAYOUT: {},
  DLG_FOCUS: { direction: oneOf("next previous control"), controlId: id },
  SET_FOCUS: { targetId: id },
  WB_CHAR: { key: fc.oneof(characters(1, 1), oneOf("Enter F24 Space Left")), text: characters(0, 2), ...modifiers },
  WB_TIMER: { timerId: id },
  WB_POINTER: {
    action: oneOf("unspecified click doubleClick tripleClick drag drop move cancel scrollUp scrollDown scrollLeft"),
    button: oneOf("left middle right back forward"),
    x: int,
    y: int,
    ...modifiers,
  },
  FW_TAB_MESSAGE: { action: oneOf("new next previous select close reorder"), index: int, newIndex: int },
};

for (const [type, fields] of Object.entries(FIELDS)) {
  Deno.test(`${type} survives the wire, and no words break its decoder`, () => {
    fc.assert(
      fc.property(fc.record(fields), (values) => {
        const message = { type, ...values };
        assert.deepEqual(decodeMessage(type, encodeMessage(message, context), context), message);
      }),
      SETTINGS,
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.nat(9), id), { minLength: 5, maxLength: 5 }), (words) => {
        const message = decodeMessage(type, Uint32Array.from(words), context);
        if (message) assert.deepEqual(decodeMessage(type, encodeMessage(message, context), context), message);
      }),
      SETTINGS,
    );
  });
}

const fiveWords = (words) => Uint32Array.from({ length: 5 }, (_, i) => words[i] ?? 0);

Deno.test("messages have the word layouts of the C toolkit", () => {
  const numbered = (names) => Object.entries(names.split(" ")).map(([index, name]) => [name, Number(index)]);
  // deno-fmt-ignore
  const scrolls = {
    knob: 0, forward: 1, backward: -1, pageForward: 2, pageBackward: -2, last: 3, first: -3, doubleClick: 4, absolute: 99,
    relative: -99, none: 0x80000000,
  };
  const layouts = [
    ["MENU_COMMAND", { command: 301, sourceId: 7, windowId: 8 }, [301, 7, 8, 2]],
    ["MENU_COMMAND", { command: "save" }, [500, 0, 0, 1]],
    ["MENU_UI_COMMAND", { command: "save", sourceId: 7, dynamic: true }, [500, 7, 1, 1]],
    ["RESIZE_NOTIFY", { left: 0, top: 0, right: 640, bottom: 480 }, [0, 0, 640, 480]],
    ["DESTROY_NOTIFY", { childId: 9 }, [9]],
    ["CONTROL_NOTIFY", { controlId: -1, code: "click", windowId: 8 }, [-1, 501, 8]],
    ["SCROLL_NOTIFY", { bar: "horizontal", action: "relative", position: -5 }, [1, -99, -5]],
    ...Object.entries(scrolls).map(([action, code]) => ["SCROLL_NOTIFY", { bar: "vertical", action }, [2, code]]),
    ["QUERY_CLOSE", { destroy: true }, [1]],
    ["RECALC_LAYOUT", {}, []],
    ["DLG_FOCUS", { direction: "previous" }, [-1]],
    ["DLG_FOCUS", { direction: "control", controlId: 4 }, [0, 4]],
    ["SET_FOCUS", { targetId: 6 }, [6]],
    ["WB_CHAR", { key: "é", text: "é", shift: true }, [0xe9, 1, 2, 0xa9c3]],
    ["WB_CHAR", { key: "Left", text: "", ctrl: true, alt: true }, [0xff51, 8 | 4 | 2]],
    ["WB_TIMER", { timerId: 3 }, [3]],
    ["WB_POINTER", { action: "click", button: "right", ctrl: true, x: -1, y: 2 }, [1, 2, 2, -1, 2]],
    ["WB_POINTER", { action: "scrollUp", x: 0, y: 0 }, [7, 8]],
    ["WB_POINTER", { action: "scrollDown", x: 0, y: 0 }, [8, 16]],
    ...numbered("unspecified click doubleClick drag drop move cancel")
      .map(([action, code]) => ["WB_POINTER", { action, button: "middle", x: 0, y: 0 }, [code, 4]]),
    ...numbered("new next previous select close reorder")
      .map(([action, code]) => ["FW_TAB_MESSAGE", { action, index: 2, newIndex: 5 }, [code + 1, 2, 5]]),
  ];
  for (const [type, fields, words] of layouts) {
    assert.deepEqual(encodeMessage({ type, ...fields }, context), fiveWords(words), JSON.stringify([type, fields]));
  }
});

Deno.test("a C sender's words are understood, and nonsense is refused", () => {
  const decode = (type, ...words) => decodeMessage(type, fiveWords(words), context);
  assert.deepEqual([301, 500].map((word) => decode("MENU_COMMAND", word).command), [301, "save"]);
  assert.deepEqual([0xc3, -0x3d].map((first) => decode("WM_CHAR", first, 0, 2, 0xa9c3).key), ["é", "é"]);
  assert.deepEqual(decode("WM_TIMER", 3), { type: "WB_TIMER", timerId: 3 });
  assert.equal(decode("DLG_FOCUS", -40).direction, "previous");
  const nonsense = [
    ["MENU_COMMAND", 999],
    ["WB_CHAR", 97, 0, 9],
    ["WB_CHAR", 97, 0, 1, 0xff],
    ["WB_CHAR", 0xd800],
    ["WB_CHAR", 1, 8],
    ["WM_POINTER", 50],
    ["SCROLL_NOTIFY", 3],
    ["FW_TAB_MESSAGE", 0],
    ["RESIZE_NOTIFY", 0, 0, -1, 5],
    ["constructor"],
  ];
  for (const words of nonsense) assert.equal(decode(...words), undefined, `${words}`);
  assert.throws(() => encodeMessage({ type: "WB_CHAR", key: "a", text: "123456789" }, context), RangeError);
  assert.throws(() => encodeMessage({ type: "WB_TIMER", timerId: 0.5 }, context), RangeError);
  assert.throws(() => encodeMessage({ type: "DLG_FOCUS", direction: "up" }, context), TypeError);
});
