import { VirtualDisplay } from "../../../src/testing/virtual_display.ts";
import { waitFor } from "../../../src/testing/wait_for.ts";
import { Child } from "../../app/support.js";
import { mustRun } from "../../support/programs.js";
import { scratchFolder } from "../../support/scratch.js";

const I3_CONFIG = "# i3 config file (v4)\nfont pango:monospace 8\nfocus_follows_mouse no\n";

/** The command line of each window manager, given the home folder. */
const WINDOW_MANAGERS = {
  openbox: () => ["openbox", "--sm-disable"],
  xfwm4: () => ["xfwm4", "--sm-client-disable"],
  i3(home) {
    Deno.writeTextFileSync(`${home}/i3.conf`, I3_CONFIG);
    return ["i3", "-c", `${home}/i3.conf`];
  },
};

function busConfig(address, activate) {
  return `<busconfig>
  <type>session</type>
  <listen>${address}</listen>
  <auth>EXTERNAL</auth>
  ${activate ? "<standard_session_servicedirs/>" : ""}
  <policy context="default">
    <allow send_destination="*" eavesdrop="true"/>
    <allow eavesdrop="true"/>
    <allow own="*"/>
  </policy>
</busconfig>`;
}

function denoCache() {
  const cache = Deno.env.get("XDG_CACHE_HOME") ?? `${Deno.env.get("HOME")}/.cache`;
  return Deno.env.get("DENO_DIR") ?? `${cache}/deno`;
}

/** A process that leads a group of its own, so that what it starts ends with it. */
class Group extends Child {
  constructor(command, args, env) {
    super("setsid", [command, ...args.map(String)], env, { clearEnv: true });
  }

  signal(signal) {
    Deno.kill(-this.pid, signal);
  }
}

/** A desktop for one test: an X server, a session bus and an empty home. Nothing in it can reach the real ones. */
export class Desktop {
  /** Its VirtualDisplay, with `name` and `robot`. */
  display;
  /** The path of its home folder. */
  home;
  /** The whole environment of its programs. A test may add to it. */
  env;
  #xfconf;
  #cleanups = new AsyncDisposableStack();

  /**
   * `windowManager` is "openbox" (the default), "xfwm4", "i3" or false. With `activate` the bus starts services on
   * demand, and with `accessibility` there is an accessibility bus. Other options go to the VirtualDisplay.
   */
  static async start({ windowManager = "openbox", activate = false, accessibility = false, ...options } = {}) {
    const desktop = new Desktop();
    try {
      desktop.home = desktop.#cleanups.use(scratchFolder()).path;
      desktop.display = desktop.#cleanups.use(await VirtualDisplay.start(options));
      desktop.display.robot.move(0x7fff, 0x7fff);
      desktop.#makeEnvironment();
      await desktop.#startBus(activate);
      if (windowManager === "xfwm4") await desktop.startXfconf();
      if (windowManager) await desktop.#startWindowManager(windowManager);
      if (accessibility) {
        desktop.spawn("/usr/libexec/at-spi-bus-launcher", ["--launch-immediately", "--a11y=1"]);
        await desktop.waitForName("org.a11y.Bus");
      }
      return desktop;
    } catch (error) {
      await desktop[Symbol.asyncDispose]();
      throw error;
    }
  }

  /** Starts a program, which ends with the desktop at the latest. Returns a Child. */
  spawn(command, args = [], env = {}) {
    return this.#cleanups.use(new Group(command, args, { ...this.env, ...env }));
  }

  /** Starts a Deno program as a user would, by default with `--allow-ffi` alone. */
  spawnDeno(path, { args = [], flags = ["--allow-ffi"], env } = {}) {
    return this.spawn(Deno.execPath(), ["run", "--quiet", "--no-config", ...flags, path, ...args], env);
  }

  /** Runs a tool that must succeed, and resolves to its output. */
  run(command, ...args) {
    return mustRun(command, args.map(String), { env: this.env, clearEnv: true });
  }

  /** Resolves once a program owns a name on the session bus. */
  async waitForName(name) {
    await this.run("gdbus", "wait", "--session", "--timeout", 20, name);
  }

  /** Starts the store of Xfce's settings, if it is not running. */
  async startXfconf() {
    const [daemon] = /(?<=^Exec=).*/m.exec(Deno.readTextFileSync("/usr/share/dbus-1/services/org.xfce.Xfconf.service"));
    this.#xfconf ??= this.spawn(daemon);
    await this.waitForName("org.xfce.Xfconf");
  }

  /** Gives this process the desktop's environment until the desktop ends, for an App that the test opens itself. */
  enter() {
    for (const [name, value] of Object.entries(this.env)) {
      const before = Deno.env.get(name);
      this.#cleanups.defer(() => before === undefined ? Deno.env.delete(name) : Deno.env.set(name, before));
      Deno.env.set(name, value);
    }
  }

  [Symbol.asyncDispose]() {
    return this.#cleanups.disposeAsync();
  }

  #makeEnvironment() {
    const { home } = this;
    Deno.mkdirSync(`${home}/run`, { mode: 0o700 });
    this.env = {
      PATH: Deno.env.get("PATH"),
      DENO_DIR: denoCache(),
      DENO_NO_UPDATE_CHECK: "1",
      DISPLAY: this.display.name,
      HOME: home,
      LC_ALL: "C.UTF-8",
      XMODIFIERS: "",
      XDG_RUNTIME_DIR: `${home}/run`,
      XDG_CONFIG_HOME: `${home}/config`,
      XDG_DATA_HOME: `${home}/data`,
      XDG_CACHE_HOME: `${home}/cache`,
      XDG_STATE_HOME: `${home}/state`,
      DBUS_SESSION_BUS_ADDRESS: `unix:path=${home}/run/bus`,
      DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${home}/run/no-system-bus`,
      GSETTINGS_BACKEND: "keyfile",
      GIO_USE_VFS: "local",
    };
  }

  async #startBus(activate) {
    // The document portal would mount a file system in the home folder, which then could not be removed.
    const services = `${this.env.XDG_DATA_HOME}/dbus-1/services`;
    const name = "org.freedesktop.portal.Documents";
    Deno.mkdirSync(services, { recursive: true });
    Deno.writeTextFileSync(`${services}/${name}.service`, `[D-BUS Service]\nName=${name}\nExec=/bin/false\n`);
    const config = `${this.home}/bus.conf`;
    Deno.writeTextFileSync(config, busConfig(this.env.DBUS_SESSION_BUS_ADDRESS, activate));
    await this.spawn("dbus-daemon", ["--nofork", "--print-address", `--config-file=${config}`]).line(/^unix:/);
  }

  async #startWindowManager(name) {
    const [command, ...args] = WINDOW_MANAGERS[name](this.home);
    const manager = this.spawn(command, args);
    const isReady = async () => /window id/.test(await this.run("xprop", "-root", "_NET_SUPPORTING_WM_CHECK"));
    await waitFor(isReady).catch(() => {
      throw new Error(`${name} did not start. It printed:\n${manager.errors}`);
    });
  }
}
