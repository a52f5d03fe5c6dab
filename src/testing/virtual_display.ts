import { utf8 } from "../../ffi/memory.ts";
import { X } from "../../ffi/xlib_types.ts";
import { Connection } from "../x11/connection.ts";
import {
  deleteProperty,
  readProperty,
  sendClientMessage,
  TO_WINDOW_MANAGER,
  writeProperty,
} from "../x11/properties.ts";
import { Robot } from "./robot.ts";
import { waitFor } from "./wait_for.ts";

/** How to start a {@linkcode VirtualDisplay}. */
export interface VirtualDisplayOptions {
  /** Screen width in pixels. 1280 by default. */
  width?: number;
  /** Screen height in pixels. 800 by default. */
  height?: number;
  /** 24 by default. */
  depth?: 16 | 24 | 30;
  /** The value of `Xft.dpi`: 192 doubles the scale. By default unset. */
  dpi?: number;
  /** Whether to run openbox on it. False by default. */
  windowManager?: boolean;
  /** More arguments for Xvfb, such as `["-extension", "MIT-SHM"]`. */
  serverArguments?: readonly string[];
}

/** A window manager drops requests that come before it is ready, so they are repeated this often. */
const ASK_AGAIN_MS = 100;

function spawn(command: string, debianPackage: string, options: Deno.CommandOptions): Deno.ChildProcess {
  try {
    return new Deno.Command(command, { stdin: "null", stdout: "null", stderr: "null", ...options }).spawn();
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotFound)) throw cause;
    throw new Error(`Cannot start ${command}: it is not installed (Debian and Ubuntu: apt install ${debianPackage})`, {
      cause,
    });
  }
}

/** A private Xvfb on a free display number. Any number can run at once. */
export class VirtualDisplay implements AsyncDisposable {
  #name = "";
  /** The server, then its window manager. */
  readonly #processes: Deno.ChildProcess[] = [];
  #connection: Connection | undefined;
  #robot: Robot | undefined;
  /** Windows to ask the window manager about, for which no answer is still to come. */
  readonly #probes: number[] = [];
  #stopped: Promise<void> | undefined;

  private constructor() {}

  /** Starts Xvfb, and resolves once it, and any window manager, is ready. */
  static async start(options: VirtualDisplayOptions = {}): Promise<VirtualDisplay> {
    const display = new VirtualDisplay();
    addEventListener("unload", display.#kill);
    try {
      await display.#startServer(options);
      if (options.dpi !== undefined) {
        const connection = display.#connect();
        writeProperty(
          connection,
          connection.screen.root,
          "RESOURCE_MANAGER",
          "STRING",
          utf8(`Xft.dpi:\t${options.dpi}\n`),
        );
        connection.sync();
      }
      if (options.windowManager) {
        display.#processes.push(
          spawn("openbox", "openbox", { args: ["--sm-disable"], env: { DISPLAY: display.name } }),
        );
        await display.sync();
      }
      return display;
    } catch (error) {
      await display.dispose();
      throw error;
    }
  }

  /** The value for `DISPLAY`, or for `App.open({ display })`. */
  get name(): string {
    return this.#name;
  }

  /** Its keyboard, pointer and camera. */
  get robot(): Robot {
    return this.#robot ??= new Robot(this.#connect());
  }

  /** Resolves once the window manager, if there is one, has dealt with all that reached the server before now. */
  async sync(): Promise<void> {
    if (this.#processes.length < 2) return;
    // It handles events in order, so its answer to a request of ours comes after the rest.
    const connection = this.#connect();
    const { x, screen: { root } } = connection;
    const probe = this.#probes.pop() ?? Number(
      x.XCreateWindow(connection.display, BigInt(root), 0, 0, 1, 1, 0, 0, X.InputOutput, null, 0n, null),
    );
    deleteProperty(connection, probe, "_NET_FRAME_EXTENTS");
    let asked = -Infinity;
    let requests = 0;
    await waitFor(() => {
      if (performance.now() - asked > ASK_AGAIN_MS) {
        asked = performance.now();
        requests++;
        const route = { destination: root, mask: TO_WINDOW_MANAGER };
        sendClientMessage(connection, probe, "_NET_REQUEST_FRAME_EXTENTS", new Uint32Array(0), route);
      }
      return readProperty(connection, probe, "_NET_FRAME_EXTENTS") || connection.lost;
    }, { what: "the window manager to answer" });
    // The late answer to a repeated request would end the next wait too soon.
    if (requests === 1) this.#probes.push(probe);
  }

  /** Stops the server. Disposing twice is harmless. */
  dispose(): Promise<void> {
    return this.#stopped ??= this.#stop();
  }

  /** Calls {@linkcode VirtualDisplay.dispose}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  async #startServer(
    { width = 1280, height = 800, depth = 24, serverArguments = [] }: VirtualDisplayOptions,
  ): Promise<void> {
    const args = [
      "-displayfd",
      "1",
      "-noreset",
      "-nolisten",
      "tcp",
      "-screen",
      "0",
      `${width}x${height}x${depth}`,
      ...serverArguments,
    ];
    const server = spawn("Xvfb", "xvfb", { args, stdout: "piped" });
    this.#processes.push(server);
    let number = "";
    for await (const chunk of server.stdout.pipeThrough(new TextDecoderStream())) {
      number += chunk;
      if (!number.endsWith("\n")) continue;
      this.#name = `:${number.trim()}`;
      return;
    }
    throw new Error(`Cannot start Xvfb ${args.join(" ")}: it exited with code ${(await server.status).code}`);
  }

  #connect(): Connection {
    if (this.#stopped) throw new TypeError("Cannot use the virtual display: it has been disposed");
    return this.#connection ??= new Connection(this.#name);
  }

  readonly #kill = (): void => {
    for (const [index, process] of this.#processes.entries()) {
      try {
        // Xvfb removes its socket on SIGTERM. openbox can hang in its handler when its server has just gone.
        process.kill(index === 0 ? "SIGTERM" : "SIGKILL");
      } catch {
        // It has ended already.
      }
    }
  };

  async #stop(): Promise<void> {
    removeEventListener("unload", this.#kill);
    this.#connection?.close();
    this.#kill();
    await Promise.all(this.#processes.map((process) => process.status));
  }
}
