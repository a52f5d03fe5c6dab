// An app on a headless Xorg that has a smooth wheel and a touch screen, which Xvfb lacks.
import { existsSync } from "node:fs";
import { App, WidgetWindow } from "../../../mod.ts";
import { X } from "../../../ffi/xlib_types.ts";
import { RUNTIME } from "../../../src/app/runtime.ts";
import { CORE } from "../../../src/app/window_core.ts";
import { chooseSessionBus } from "../../../src/dbus/session.ts";
import { findByRole } from "../../../src/testing/find.ts";
import { Robot } from "../../../src/testing/robot.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { Connection } from "../../../src/x11/connection.ts";
import { readProperty, sendClientMessage } from "../../../src/x11/properties.ts";
import { Child } from "../../app/support.js";
import { scratchFolder } from "../../support/scratch.js";

const XORG = "/usr/lib/xorg/Xorg";
const SCREEN = { width: 1024, height: 768 };

// The messages of the inputtest driver, as in xf86-input-inputtest-protocol.h.
const MESSAGE = { version: 0, sync: 1, motion: 2, touch: 6 };
const PHASE = { begin: 18, update: 19, end: 20 };
const AXES_MESSAGE = { size: 1056, mask: 20, values: 32 };
const SCROLL_AXIS = { x: 2, y: 3 };
const NOTCH = 120;
const TOUCH_RANGE = 65536;

/** Longer than the time over which a fling's speed is measured. */
const REST_MS = 130;

function configuration(folder) {
  const device = (type) =>
    `Section "InputDevice"
  Identifier "${type}"
  Driver "inputtest"
  Option "SocketPath" "${folder}/${type}"
  Option "DeviceType" "${type}"
  Option "AccelerationScheme" "none"
EndSection`;
  return `Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 16000
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
EndSection
${device("Pointer")}
${device("Touch")}
Section "ServerLayout"
  Identifier "layout"
  Screen "screen"
  InputDevice "Pointer" "CorePointer"
  InputDevice "Touch"
EndSection
`;
}

/** One device of the inputtest driver. */
class Device {
  #socket;

  static async connect(path) {
    const device = new Device();
    device.#socket = await Deno.connect({ transport: "unix", path });
    await device.#socket.write(new Uint8Array(Uint32Array.of(12, MESSAGE.version, 1 << 16 | 1).buffer));
    await device.#socket.read(new Uint8Array(12));
    return device;
  }

  /** Resolves once the server has handled it. `axes` has values by the numbers of their axes. */
  async send(type, details, axes) {
    const { size, mask, values } = AXES_MESSAGE;
    const bytes = new Uint8Array(size + 8);
    const words = new Uint32Array(bytes.buffer);
    words.set([size, type, ...details]);
    for (const [axis, value] of Object.entries(axes)) {
      bytes[mask] |= 1 << axis;
      new Float64Array(bytes.buffer, values)[axis] = value;
    }
    words.set([8, MESSAGE.sync], size / 4);
    await this.#socket.write(bytes);
    await this.#socket.read(new Uint8Array(8));
  }

  [Symbol.dispose]() {
    this.#socket.close();
  }
}

/** Positions are on the screen. */
export class TouchDesk {
  app;
  name;
  robot;
  #server;
  #stopped = false;
  #managed = false;
  #wheel;
  #screen;
  #connection;
  #errors = [];
  #cleanups = new AsyncDisposableStack();

  /** Resolves to `undefined`, with a message, only if Xorg will not start for a user who is not root. */
  static async start({ windowManager = false, openApp = true } = {}) {
    const desk = new TouchDesk();
    try {
      await desk.#startServer();
    } catch (error) {
      await desk[Symbol.asyncDispose]();
      if (Deno.uid() === 0 || !existsSync(XORG)) throw error;
      console.warn(`Skipped: Xorg did not start, and may need root. ${error.message}`);
      return undefined;
    }
    if (windowManager) await desk.#startWindowManager();
    if (openApp) await desk.openApp();
    return desk;
  }

  async openApp() {
    this.app = this.#cleanups.use(await App.open({ display: this.name }));
    chooseSessionBus(this.app[RUNTIME].loop, false);
    this.app.on("error", (error) => this.#errors.push(error));
  }

  /** Returns a function that runs a step of `t` with a new window round some content. */
  steps(t) {
    return (name, content, body) =>
      t.step(name, async () => {
        this.robot.move(SCREEN.width - 1, SCREEN.height - 1);
        using win = new WidgetWindow(this.app, { content, width: 400, height: 300 });
        await this.waitFor(() => win.focused && this.app[RUNTIME].devices?.takesTouches);
        await body(content, win);
        await this.idle();
      });
  }

  /** Resolves once the app has handled all input so far. */
  async idle() {
    const { connection, loop } = this.app[RUNTIME];
    this.#connection.sync();
    for (let round = 0; round < 3; round++) {
      if (this.#managed) await this.#awaitWindowManager();
      connection.sync();
      await loop.settled();
    }
    if (this.#errors.length > 0) throw this.#errors.shift();
  }

  waitFor(condition) {
    return waitFor(() => this.idle().then(condition), { what: String(condition) });
  }

  find(role, name) {
    return [...findByRole(this.app, role, name)][0];
  }

  /** A place in a widget or window, by default its middle. */
  at(target, x, y) {
    const origin = (target.window ?? target)[CORE].native.origin();
    const bounds = target.windowBounds ?? { x: 0, y: 0, width: target.width, height: target.height };
    return { x: origin.x + bounds.x + (x ?? bounds.width >> 1), y: origin.y + bounds.y + (y ?? bounds.height >> 1) };
  }

  /** Moves the touchpad's pointer, and scrolls by too little to see, as a first step is never known. */
  async point({ x, y }) {
    this.robot.move(x, y);
    await this.idle();
    await this.#wheel.send(MESSAGE.motion, [0, 0], { [SCROLL_AXIS.x]: 1e-3, [SCROLL_AXIS.y]: 1e-3 });
    await this.idle();
  }

  /** Moves the pointer by the device that scrolls. */
  async nudge(dx, dy) {
    await this.#wheel.send(MESSAGE.motion, [0, 0], { 0: dx, 1: dy });
    await this.idle();
  }

  async scroll(notches, { axis = "y", times = 1 } = {}) {
    for (let i = 0; i < times; i++) {
      await this.#wheel.send(MESSAGE.motion, [0, 0], { [SCROLL_AXIS[axis]]: notches * NOTCH });
    }
    if (this.app) await this.idle();
  }

  /** `phase` is "begin", "update" or "end". It does not wait for the app. */
  touch(phase, { x, y }, finger = 1) {
    const axes = { 0: (x + 0.5) * TOUCH_RANGE / SCREEN.width, 1: (y + 0.5) * TOUCH_RANGE / SCREEN.height };
    return this.#screen.send(MESSAGE.touch, [finger, PHASE[phase]], axes);
  }

  async tap(...places) {
    for (const place of places) {
      await this.touch("begin", place);
      await this.touch("end", place);
    }
    await this.idle();
  }

  /** Moves a finger that is down, and resolves to where it ends. */
  async slide(from, dx, dy) {
    const steps = 5;
    for (let i = 1; i <= steps; i++) {
      await this.touch("update", { x: from.x + Math.round(dx * i / steps), y: from.y + Math.round(dy * i / steps) });
      await new Promise((resolve) => setTimeout(resolve, 4));
    }
    return { x: from.x + dx, y: from.y + dy };
  }

  /** Drags a finger, which rests before it lifts unless it is to `fling`. */
  async swipe(from, dx, dy, { fling = false } = {}) {
    await this.touch("begin", from);
    const to = await this.slide(from, dx, dy);
    if (!fling) await new Promise((resolve) => setTimeout(resolve, REST_MS));
    await this.touch("end", to);
    await this.idle();
  }

  /** Holds a finger still until something is so. */
  async hold(place, until) {
    await this.touch("begin", place);
    await this.waitFor(until);
    await this.touch("end", place);
    await this.idle();
  }

  /** Switches "Pointer" or "Touch" on or off, which is to a client as if it were plugged in or out. */
  async plug(name, plugged) {
    const library = Deno.dlopen("libXi.so.6", {
      XIQueryDevice: { parameters: ["pointer", "i32", "buffer"], result: "pointer" },
      XIChangeProperty: { parameters: ["pointer", "i32", "u64", "u64", "i32", "i32", "buffer", "i32"], result: "void" },
    });
    const { display, atoms } = this.#connection;
    const count = new Int32Array(1);
    const list = new Deno.UnsafePointerView(library.symbols.XIQueryDevice(display, 0, count));
    const property = BigInt(atoms.id("Device Enabled"));
    const integer = BigInt(atoms.id("INTEGER"));
    for (let at = 0; at < count[0] * 40; at += 40) {
      if (Deno.UnsafePointerView.getCString(list.getPointer(at + 8)) !== name) continue;
      library.symbols.XIChangeProperty(display, list.getInt32(at), property, integer, 8, 0, Uint8Array.of(plugged), 1);
    }
    this.#connection.sync();
    if (plugged) await this.#connectDevice(name);
  }

  /** Has another client grab the pointer and let go at once, as some window managers do at each notch. */
  async grabBriefly() {
    const { x, display, screen } = this.#connection;
    x.XGrabPointer(display, BigInt(screen.root), 0, 0, X.GrabModeAsync, X.GrabModeAsync, 0n, 0n, 0n);
    x.XUngrabPointer(display, 0n);
    await this.idle();
  }

  /** Ends the server, as a logout does. */
  stopServer() {
    this.#stopped = true;
    this.#server.signal("SIGTERM");
  }

  /** Starts a program on this display, which ends with the desk. */
  spawn(command, args, env = {}) {
    return this.#cleanups.use(new Child(command, args, { DISPLAY: this.name, ...env }));
  }

  [Symbol.asyncDispose]() {
    return this.#cleanups.disposeAsync();
  }

  async #startServer() {
    const { path } = this.#cleanups.use(scratchFolder());
    this.folder = path;
    Deno.writeTextFileSync(`${path}/config`, configuration(path));
    const files = ["-config", `${path}/config`, "-configdir", path, "-logfile", `${path}/log`];
    const server = new Child(XORG, [
      ...files,
      "-displayfd",
      "1",
      "-nolisten",
      "tcp",
      "-noreset",
      "-novtswitch",
      "-sharevts",
    ]);
    this.#server = this.#cleanups.use(server);
    this.name = `:${await server.line(/^\d+$/)}`;
    // A server that is killed leaves its socket behind.
    this.#cleanups.defer(() => {
      const socket = `/tmp/.X11-unix/X${this.name.slice(1)}`;
      if (this.#stopped) return;
      this.stopServer();
      return waitFor(() => !existsSync(socket));
    });
    await this.#connectDevice("Pointer");
    await this.#connectDevice("Touch");
    this.#connection = new Connection(this.name);
    this.#cleanups.defer(() => this.#connection.close());
    this.robot = new Robot(this.#connection);
    this.robot.move(SCREEN.width - 1, SCREEN.height - 1);
  }

  async #connectDevice(name) {
    const device = this.#cleanups.use(await Device.connect(`${this.folder}/${name}`));
    if (name === "Touch") this.#screen = device;
    else this.#wheel = device;
  }

  async #startWindowManager() {
    const home = { HOME: this.folder, XDG_CONFIG_HOME: this.folder, XDG_CACHE_HOME: this.folder };
    this.spawn("openbox", ["--sm-disable"], home);
    this.#managed = true;
    await this.#awaitWindowManager();
  }

  /** It sees each touch first, and handles events in order. A request that comes while it starts is lost, so this repeats. */
  async #awaitWindowManager() {
    const connection = this.#connection;
    const route = { destination: connection.screen.root, mask: X.SubstructureRedirectMask };
    // A new window each time, so that a late answer to an earlier request does not count.
    const { x, display } = connection;
    const probe = Number(
      x.XCreateWindow(display, BigInt(route.destination), 0, 0, 1, 1, 0, 0, X.InputOutput, null, 0n, null),
    );
    await waitFor(() => {
      sendClientMessage(connection, probe, "_NET_REQUEST_FRAME_EXTENTS", new Uint32Array(0), route);
      return readProperty(connection, probe, "_NET_FRAME_EXTENTS");
    });
  }
}
