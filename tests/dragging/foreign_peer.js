import { Struct } from "../../ffi/memory.ts";
import { X, XEvent, XSelectionEvent, XSelectionRequestEvent } from "../../ffi/xlib_types.ts";
import { Connection } from "../../src/x11/connection.ts";
import { readClientMessage, sendClientMessage, writeProperty } from "../../src/x11/properties.ts";

/** Another client of the server, which says exactly what a test has it say, however wrong or late. */
export class ForeignPeer {
  /** The messages that have come, each as `[name, ...words]`. */
  messages = [];
  /** The requests for data that have come, each as `[type, time]`. */
  requests = [];
  /** Bytes by type. A request for any other type is never answered. */
  data = {};
  #ui;
  #connection;

  constructor(ui) {
    this.#ui = ui;
    this.#connection = new Connection(ui.display.name);
    this.window = this.createWindow();
  }

  atom(name) {
    return this.#connection.atoms.id(name);
  }

  /** Makes a window, which shows at `x` if that is given. */
  createWindow(x) {
    const connection = this.#connection;
    const root = BigInt(connection.screen.root);
    const window = connection.x.XCreateWindow(
      connection.display,
      root,
      x ?? 0,
      60,
      90,
      90,
      0,
      0,
      X.InputOutput,
      null,
      0n,
      null,
    );
    if (x !== undefined) connection.x.XMapRaised(connection.display, window);
    this.hearAbout(Number(window));
    connection.sync();
    return Number(window);
  }

  /** Takes the events that name a window. Those that come to a proxy name the window that it stands for. */
  hearAbout(window) {
    const connection = this.#connection;
    connection.listen(window, (type, event) => {
      if (type === X.SelectionRequest) return this.#answer(event);
      if (type !== X.ClientMessage) return;
      const { messageType, data } = readClientMessage(connection, event);
      this.messages.push([messageType, ...data]);
    });
  }

  setProperty(window, name, type, ...words) {
    writeProperty(this.#connection, window, name, type, Uint32Array.from(words));
    this.#connection.sync();
  }

  send(window, name, ...words) {
    sendClientMessage(this.#connection, window, name, Uint32Array.from({ length: 5 }, (_, index) => words[index] ?? 0));
    this.#connection.sync();
  }

  /** Enters one of the app's windows with some types. More than three go in the list alone, as GTK has it. */
  enter(target, types) {
    const { x, display } = this.#connection;
    const atoms = types.map((type) => this.atom(type));
    x.XSetSelectionOwner(display, BigInt(this.atom("XdndSelection")), BigInt(this.window), 0n);
    this.setProperty(this.window, "XdndTypeList", "ATOM", ...atoms);
    this.send(target.id, "XdndEnter", this.window, ...types.length > 3 ? [5 << 24 | 1] : [5 << 24, ...atoms]);
  }

  /** Resolves to the words of the status for a position inside a window. */
  hover(target, action = "XdndActionCopy") {
    const { x, y } = this.#ui.screenBounds(target);
    this.send(target.id, "XdndPosition", this.window, 0, x + 50 << 16 | y + 10, 0, this.atom(action));
    return this.next("XdndStatus");
  }

  /** Lets the app and this peer deal with what has been sent. */
  async settle() {
    await this.#ui.idle();
    this.#connection.sync();
    this.#serve();
  }

  /** Takes the first message of a name out of `messages`, once there is one, and gives its words. */
  async next(name) {
    const place = () => this.messages.findIndex(([other]) => other === name);
    const timer = setInterval(() => this.#serve(), 2);
    await this.#ui.waitFor(() => place() >= 0, { what: name }).finally(() => clearInterval(timer));
    return this.messages.splice(place(), 1)[0].slice(1);
  }

  [Symbol.dispose]() {
    this.#connection.close();
  }

  #serve() {
    while (this.#connection.pending() > 0) this.#connection.dispatch();
    this.#connection.flush();
  }

  #answer(request) {
    const connection = this.#connection;
    const reply = new Struct(XEvent.sizeof).setInt(XEvent.type, X.SelectionNotify);
    for (const field of ["requestor", "selection", "target", "property", "time"]) {
      reply.setLong(XSelectionEvent[field], request.uint(XSelectionRequestEvent[field]));
    }
    const requestor = request.uint(XSelectionRequestEvent.requestor);
    const type = connection.atoms.name(request.uint(XSelectionRequestEvent.target));
    const property = connection.atoms.name(request.uint(XSelectionRequestEvent.property));
    this.requests.push([type, request.uint(XSelectionRequestEvent.time)]);
    if (!this.data[type]) return;
    writeProperty(connection, requestor, property, type, this.data[type]);
    connection.x.XSendEvent(connection.display, BigInt(requestor), 0, 0n, reply.bytes);
  }
}
