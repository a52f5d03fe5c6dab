import { RUNTIME } from "../../src/app/runtime.ts";
import { Bus } from "../../src/dbus/bus.ts";
import { Child } from "../app/support.js";
import { run } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";

/** A session bus for one test, with the daemon's default limits. It starts no service on demand. */
export class PrivateBus {
  /** The path of its socket. */
  path;
  address;
  /** Its Child, which a test may stop with `signal("SIGSTOP")`. */
  daemon;
  #cleanups = new AsyncDisposableStack();

  /** `listen` gives the daemon's address from the path of the socket. */
  static async start(listen = (path) => `unix:path=${path}`) {
    const bus = new PrivateBus();
    const folder = bus.#cleanups.use(scratchFolder()).path;
    bus.path = `${folder}/bus`;
    Deno.writeTextFileSync(
      `${folder}/bus.conf`,
      `<busconfig><type>session</type><listen>${listen(bus.path)}</listen><auth>EXTERNAL</auth>
      <policy context="default">
        <allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/>
      </policy></busconfig>`,
    );
    const args = ["--nofork", "--print-address", `--config-file=${folder}/bus.conf`];
    bus.daemon = bus.#cleanups.use(new Child("dbus-daemon", args));
    bus.address = await bus.daemon.line(/^unix:/);
    return bus;
  }

  /** What a program needs in its environment to join it. */
  get env() {
    return { DBUS_SESSION_BUS_ADDRESS: this.address, LC_ALL: "C.UTF-8" };
  }

  /** Runs a tool on it, and resolves to its `code`, `stdout` and `stderr`. */
  run(command, ...args) {
    return run(command, args.map(String), { env: this.env });
  }

  /** Starts a program on it, which ends with the bus at the latest. Returns a Child. */
  spawn(command, ...args) {
    return this.#cleanups.use(new Child(command, args.map(String), this.env));
  }

  /** Resolves to a new connection that an app's loop serves. */
  async connect(app) {
    const bus = new Bus(app[RUNTIME].loop, this.address);
    const release = app[RUNTIME].loop.hold();
    await bus.ready.finally(release);
    return bus;
  }

  [Symbol.asyncDispose]() {
    return this.#cleanups.disposeAsync();
  }
}
