/** How to start a {@linkcode VirtualDisplay}. */
export interface VirtualDisplayOptions {
  /** Screen width in pixels. Default 1280. */
  width?: number;
  /** Screen height in pixels. Default 800. */
  height?: number;
  /** Default 24. */
  depth?: 16 | 24 | 30;
  /** More arguments for Xvfb, such as `["-extension", "MIT-SHM"]`. */
  serverArguments?: readonly string[];
}

/** A private Xvfb on a free display number. */
export class VirtualDisplay implements AsyncDisposable {
  /** The value for `DISPLAY`, or for `App.open({ display })`. */
  readonly name: string;
  readonly #server: Deno.ChildProcess;
  #stopped: Promise<unknown> | undefined;

  private constructor(name: string, server: Deno.ChildProcess) {
    this.name = name;
    this.#server = server;
  }

  /** Starts Xvfb and resolves once it accepts connections. */
  static async start(options: VirtualDisplayOptions = {}): Promise<VirtualDisplay> {
    const { width = 1280, height = 800, depth = 24, serverArguments = [] } = options;
    const screen = `${width}x${height}x${depth}`;
    const server = new Deno.Command("Xvfb", {
      args: ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", screen, ...serverArguments],
      stdin: "null",
      stdout: "piped",
      stderr: "null",
    }).spawn();
    let number = "";
    for await (const chunk of server.stdout.pipeThrough(new TextDecoderStream())) {
      number += chunk;
      if (number.endsWith("\n")) return new VirtualDisplay(`:${number.trim()}`, server);
    }
    throw new Error(`Cannot start Xvfb: it exited with code ${(await server.status).code}`);
  }

  /** Stops the server. Stopping twice is harmless. */
  async stop(): Promise<void> {
    if (!this.#stopped) {
      this.#server.kill();
      this.#stopped = this.#server.status;
    }
    await this.#stopped;
  }

  /** Stops the server. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }
}
