import assert from "node:assert/strict";
import fc from "fast-check";
import { libc, makePipe } from "../../ffi/libc.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { Bus, DAEMON } from "../../src/dbus/bus.ts";
import { method, property } from "../../src/dbus/objects.ts";
import { chooseSessionBus, sessionBus } from "../../src/dbus/session.ts";
import { BusError, Variant } from "../../src/dbus/values.ts";
import { TestApp } from "../../src/testing/test_app.ts";
import { waitFor } from "../../src/testing/wait_for.ts";
import { PrivateBus } from "./support.js";

const PEER = { service: "test.Peer", path: "/peer", interface: "test.Peer" };
const standard = (name) => ({ code: `org.freedesktop.DBus.Error.${name}` });

async function startPeer(session) {
  const peer = session.spawn("/usr/bin/python3", `${import.meta.dirname}/peer.py`);
  await peer.line("ready");
  return peer;
}

Deno.test("a connection to a real daemon", async (t) => {
  await using session = await PrivateBus.start();
  await using ui = await TestApp.start();
  let peer = await startPeer(session);
  const bus = await session.connect(ui.app);
  const echo = (takes, ...args) => bus.call(PEER, "Echo", { takes, args, returns: takes });
  const send = (...args) => session.run("dbus-send", "--print-reply=literal", `--dest=${bus.name}`, ...args);

  await t.step("every type reaches GLib as it was meant, and comes back", async () => {
    const takes = "ybnqiuxtdsogayasa{sv}(i(s))aai";
    const numbers = [255, true, -32768, 65535, -(2 ** 31), 2 ** 32 - 1, -(2n ** 63n), 2n ** 64n - 1n, 0.5];
    const dictionary = new Map([["__proto__", new Variant("(yv)", [1, new Variant("ay", new Uint8Array())])]]);
    const args = [...numbers, "é😀", "/a/b", "a{sv}", new Uint8Array([1, 2]), [], dictionary, [1, ["x"]], [[], [3]]];
    assert.deepEqual(await bus.call(PEER, "Print", { takes, args, returns: "s" }), [
      "(byte 0xff, true, int16 -32768, uint16 65535, -2147483648, uint32 4294967295, int64 -9223372036854775808, " +
      "uint64 18446744073709551615, 0.5, 'é😀', objectpath '/a/b', signature 'a{sv}', [byte 0x01, 0x02], @as [], " +
      "{'__proto__': <(byte 0x01, <@ay []>)>}, (1, ('x',)), [@ai [], [3]])",
    ]);
    assert.deepEqual(await echo(takes, ...args), args);
    assert.deepEqual(await echo("a{si}", { a: 1 }), [new Map([["a", 1]])]);
  });

  await t.step("a NUL and a lone surrogate are replaced one for one", async () => {
    assert.deepEqual(await echo("s", "\ufeffa\0b\ud800c\udc00\uffff"), ["\ufeffa\ufffdb\ufffdc\ufffd\uffff"]);
  });

  await t.step("messages of 2 MB go both ways", async () => {
    const text = "é".repeat(1 << 20);
    const bytes = new Uint8Array(2 << 20).map((_, index) => index % 251);
    assert.ok((await echo("s", text))[0] === text);
    assert.deepEqual(await echo("ay", bytes), [bytes]);
  });

  await t.step("a file descriptor can be read by the peer", async () => {
    const ends = new Int32Array(2);
    makePipe(ends);
    libc().write(ends[1], new TextEncoder().encode("hello"), 5n);
    assert.deepEqual(await bus.call(PEER, "Read", { takes: "h", args: [ends[0]], returns: "s" }), ["hello"]);
    for (const fd of ends) libc().close(fd);
  });

  await t.step("what the bus would not take is refused, and the connection lives", async () => {
    const nested = (depth) => depth === 0 ? new Variant("i", 1) : new Variant("v", nested(depth - 1));
    const bad = [
      ["o", "no/slash"],
      ["o", "/trailing/"],
      ["g", "a"],
      ["y", 256],
      ["u", -1],
      ["i", 1.5],
      ["x", 1],
      ["b", 1],
      ["s", undefined],
      ["s", "x".repeat(33 << 20)],
      ["as", ["a", 2]],
      ["(ii)", [1]],
      ["v", "bare"],
      ["v", new Variant("ii", 1)],
      ["v", nested(70)],
      ["a{sv}", { a: new Variant("a(o)", [["bad"]]) }],
      ["h", 99999],
      ["ah", [0, 99999]],
      ["ah", Array(17).fill(0)],
      ["a{vs}", {}],
      ["()", []],
    ];
    for (const [takes, value] of bad) await assert.rejects(echo(takes, value), /^(Type|Range)Error: Cannot /, takes);
    const remotes = [
      { service: "nodots" },
      { service: "a.1b" },
      { path: "/a-b" },
      { path: "/org/freedesktop/DBus/Local" },
      { interface: "org.freedesktop.DBus.Local" },
      { interface: `a.${"b".repeat(255)}` },
      { interface: "a.b\n" },
    ];
    for (const change of remotes) await assert.rejects(bus.call({ ...PEER, ...change }, "Echo"), TypeError);
    await assert.rejects(bus.call(PEER, "a.b"), /the member name "a.b"/);
    assert.deepEqual(await echo("v", nested(60)), [nested(60)]);
  });

  await t.step("no signature or name that passes the checks is refused by libdbus or the daemon", async () => {
    const textOf = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
    const sendUnlessRefused = (attempt) => {
      try {
        attempt();
      } catch (error) {
        assert.ok(error instanceof TypeError, error);
      }
    };
    const source = { path: "/a", interface: "a.b" };
    for (const text of fc.sample(textOf("aa(){}svie"), { numRuns: 3000, seed: 1 })) {
      sendUnlessRefused(() => bus.emit(source, "S", `a${text}`, [[]]));
      sendUnlessRefused(() => bus.emit(source, "S", "g", [text]));
    }
    for (const text of fc.sample(textOf("aa..//1_-:é"), { numRuns: 3000, seed: 1 })) {
      sendUnlessRefused(() => bus.emit({ ...source, path: text }, "S", "", []));
      sendUnlessRefused(() => bus.emit({ ...source, interface: text }, "S", "", []));
      sendUnlessRefused(() => bus.emit(source, text, "", []));
      sendUnlessRefused(() => bus.tell({ ...source, service: text }, "S", "", []));
    }
    assert.deepEqual(await echo("i", 1), [1]);
  });

  await t.step("a call that is made in the midst of the handshake does not stall it", async () => {
    const early = new Bus(ui.app[RUNTIME].loop, session.address);
    // By the time that a tool has had its answer, the daemon's first line waits in the socket.
    new Deno.Command("dbus-send", {
      args: ["--print-reply", `--dest=${DAEMON.service}`, "/", `${DAEMON.interface}.GetId`],
      env: session.env,
    }).outputSync();
    assert.match((await early.call(DAEMON, "GetId", { returns: "s", timeout: 10_000 }))[0], /^\w{32}$/);
    early.close();
  });

  await t.step("failures of a call have names", async () => {
    await assert.rejects(bus.call(PEER, "Other"), { code: "test.Error.Refused", message: /Other.*not today/ });
    await assert.rejects(bus.call({ ...PEER, service: "test.Nobody" }, "Echo"), standard("ServiceUnknown"));
    await assert.rejects(bus.call(PEER, "Ignore", { timeout: 30 }), standard("NoReply"));
    await assert.rejects(bus.call(PEER, "Echo", { takes: "i", args: [1], returns: "s" }), standard("InvalidSignature"));
    await assert.rejects(bus.getProperty(DAEMON, "Features", "s"), standard("InvalidSignature"));
    assert.ok(Array.isArray(await bus.getProperty(DAEMON, "Features", "as")));
  });

  let size = 1;
  const unexport = bus.export("/thing", {
    "test.Thing": {
      methods: {
        Add: method("ii", "i", (a, b) => [a + b]),
        Later: method("", "s", () => Promise.resolve(["done"])),
        Refuse: method("", "", () => Promise.reject(new BusError("test.Error.No", "no\0"))),
        Break: method("", "", () => assert.fail("a secret")),
      },
      properties: { Size: property("u", () => size, (value) => size = value), Kind: property("s", () => "round") },
      signals: { Grew: "u" },
    },
  });

  await t.step("an exported object answers dbus-send and gdbus", async () => {
    const properties = "org.freedesktop.DBus.Properties";
    assert.match((await send("/thing", "test.Thing.Add", "int32:2", "int32:3")).stdout, /int32 5/);
    assert.match((await send("/thing", "test.Thing.Later")).stdout, /done/);
    await send("/thing", `${properties}.Set`, "string:test.Thing", "string:Size", "variant:uint32:9");
    assert.match((await send("/thing", `${properties}.Get`, "string:test.Thing", "string:Size")).stdout, /uint32 9/);
    const failures = {
      "test.Error.No": ["/thing", "test.Thing.Refuse"],
      "Failed: Break failed": ["/thing", "test.Thing.Break"],
      InvalidArgs: ["/thing", "test.Thing.Add", "string:2"],
      UnknownMethod: ["/thing", "test.Thing.toString"],
      UnknownObject: ["/nothing", "test.Thing.Add"],
      PropertyReadOnly: ["/thing", `${properties}.Set`, "string:test.Thing", "string:Kind", "variant:string:x"],
      "has the type u": ["/thing", `${properties}.Set`, "string:test.Thing", "string:Size", "variant:string:x"],
    };
    for (const [error, args] of Object.entries(failures)) assert.match((await send(...args)).stderr, new RegExp(error));
    assert.deepEqual((await ui.takeErrors()).map((error) => error.message), ["a secret"]);
    const { stdout } = await session.run("gdbus", "introspect", "--session", "-r", "-d", bus.name, "-o", "/");
    for (const part of [/Add\(in +i \w+,\s+in +i \w+,\s+out i/, /readwrite u Size = 9/, /Grew\(u/]) {
      assert.match(stdout, part);
    }
  });

  await t.step("a function serves the objects below a path", async () => {
    const row = (name) =>
      name === "7" ? { "test.Row": { methods: { Name: method("", "s", () => [name]) } } } : undefined;
    bus.export("/rows", row);
    assert.match((await send("/rows/7", "test.Row.Name")).stdout, /7/);
    assert.match((await send("/rows/8", "test.Row.Name")).stderr, /UnknownObject/);
  });

  await t.step("odd messages do no harm, and leave no descriptor open", async () => {
    const heard = [];
    const stop = bus.onSignal(PEER, "Said", "s", (text) => heard.push(text));
    await bus.call(PEER, "BeOdd");
    await session.run("dbus-send", "--type=signal", `--dest=${bus.name}`, "/peer", "test.Peer.Said", "string:not it");
    await bus.call(PEER, "Say", { takes: "s", args: ["it"] });
    stop();
    await bus.call(PEER, "Say", { takes: "s", args: ["too late"] });
    assert.deepEqual(heard, ["it"]);
    assert.doesNotMatch((await session.run("ls", "-l", `/proc/${Deno.pid}/fd`)).stdout, /\/dev\/full/);
    assert.equal(peer.errors, "");
    unexport();
    assert.match((await send("/thing", "test.Thing.Later")).stderr, /UnknownObject/);
  });

  await t.step("a subscription follows a service that restarts", async () => {
    const heard = [];
    const owned = [];
    bus.onSignal(PEER, "Said", "s", (text) => heard.push(text));
    bus.watchName(PEER.service, (owner) => owned.push(owner !== undefined));
    const unanswered = assert.rejects(bus.call(PEER, "Ignore"), standard("NoReply"));
    await echo("i", 1);
    await peer[Symbol.asyncDispose]();
    await unanswered;
    peer = await startPeer(session);
    await bus.call(PEER, "Say", { takes: "s", args: ["again"] });
    assert.deepEqual({ heard, owned }, { heard: ["again"], owned: [true, false, true] });
  });

  await t.step("what waits for a frozen daemon is bounded, and goes out when it thaws", async () => {
    session.daemon.signal("SIGSTOP");
    const bytes = new Uint8Array(4 << 20);
    const calls = Array.from({ length: 12 }, () => bus.call(DAEMON, "GetId", { takes: "ay", args: [bytes] }));
    const settled = Promise.allSettled(calls);
    await assert.rejects(calls.at(-1), standard("LimitsExceeded"));
    session.daemon.signal("SIGCONT");
    assert.equal((await settled)[0].reason.code, standard("InvalidArgs").code);
  });

  await t.step("when the daemon dies, calls fail and signals are dropped", async () => {
    let closed = false;
    bus.onClose(() => closed = true);
    session.daemon.signal("SIGSTOP");
    const pending = bus.call(PEER, "Ignore");
    session.daemon.signal("SIGKILL");
    await assert.rejects(pending, standard("Disconnected"));
    await waitFor(() => closed);
    await assert.rejects(echo("i", 1), standard("Disconnected"));
    bus.emit(PEER, "Said", "s", ["nobody hears"]);
  });
});

Deno.test("an app's parts share one session bus, which is joined anew after a loss, and closes with the app", async () => {
  await using first = await PrivateBus.start((path) => `unix:path=${path}%20%c3%a9`);
  await using second = await PrivateBus.start((path) => `unix:abstract=${path}`);
  await using ui = await TestApp.start();
  const { loop } = ui.app[RUNTIME];
  for (const address of [false, "autolaunch:", `unix:path=${first.path}.none`]) {
    chooseSessionBus(loop, address);
    await assert.rejects(sessionBus(loop), standard("NoServer"));
  }
  chooseSessionBus(loop, `unix:path=${first.path}.none;${first.address};${second.address}`);
  const [one, same] = await Promise.all([sessionBus(loop), sessionBus(loop)]);
  assert.equal(one, same);
  first.daemon.signal("SIGKILL");
  await waitFor(() => one.closed);
  const next = await sessionBus(loop);
  assert.match(next.name, /^:1\./);
  await ui.app.dispose();
  assert.ok(next.closed);
  await assert.rejects(sessionBus(loop), standard("Disconnected"));
});
