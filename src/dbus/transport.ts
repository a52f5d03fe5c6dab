import { libdbus, sockaddr_un, SOCKET, sockets } from "../../ffi/dbus.ts";
import { C, libc, LINUX, pollfd } from "../../ffi/libc.ts";
import { cString, type NonNullPointer, type Pointer, Struct, utf8 } from "../../ffi/memory.ts";
import { show } from "../base/checks.ts";
import type { EventLoop, Source } from "../x11/event_loop.ts";
import { buildMessage, type Incoming, type Outgoing, readMessage } from "./message.ts";
import { BusError } from "./values.ts";

/** How long one turn reads and handles messages, so that a flood of them leaves time for keys. */
const TURN_MS = 4;

/** How much may wait for a daemon that has stopped reading. */
const MAX_QUEUED_BYTES = 32 << 20;

const MAX_SERIAL = 0xffffffff;

const STREAM = SOCKET.SOCK_STREAM | SOCKET.SOCK_NONBLOCK | SOCKET.SOCK_CLOEXEC;

/** The `sockaddr_un` of one entry of an address, if it names a socket. */
function socketAddress(entry: string): Uint8Array<ArrayBuffer> | undefined {
  const [, kind, escaped] = /^unix:(?:.*,)?(path|abstract)=([^,]+)/.exec(entry) ?? [];
  if (!escaped) return undefined;
  const name = (escaped.match(/%[\da-f]{2}|./gisu) ?? []).flatMap((piece) => {
    return piece.length === 3 ? parseInt(piece.slice(1), 16) : [...utf8(piece)];
  });
  const path = kind === "abstract" ? [0, ...name] : name;
  const size = sockaddr_un.sun_path + path.length;
  if (size > sockaddr_un.sizeof) return undefined;
  const address = new Struct(size).setShort(sockaddr_un.sun_family, SOCKET.AF_UNIX);
  address.bytes.set(path, sockaddr_un.sun_path);
  return address.bytes;
}

function socketOf(connection: NonNullPointer): number {
  const fd = new Int32Array([-1]);
  libdbus().dbus_connection_get_socket(connection, fd);
  return fd[0];
}

/**
 * On Linux, libdbus's own `connect` blocks while a frozen daemon's backlog is full, and libdbus takes no ready socket.
 * So it connects to a listener of ours, and before it has written a byte, its socket is replaced by one to the daemon.
 */
function openWithoutBlocking(daemon: Uint8Array<ArrayBuffer>): Pointer {
  const { socket, connect, bind, listen, dup3 } = sockets();
  const standInEntry = `unix:abstract=x11wb-${Deno.pid}-${Math.random().toString(36).slice(2)}`;
  const standIn = socketAddress(standInEntry)!;
  const real = socket(SOCKET.AF_UNIX, STREAM, 0);
  const listener = socket(SOCKET.AF_UNIX, STREAM, 0);
  try {
    if (connect(real, daemon, daemon.length) !== 0) return null;
    if (bind(listener, standIn, standIn.length) !== 0 || listen(listener, 8) !== 0) return null;
    const connection = libdbus().dbus_connection_open_private(cString(standInEntry), null);
    if (connection) dup3(real, socketOf(connection), LINUX.O_CLOEXEC);
    return connection;
  } finally {
    libc().close(real);
    libc().close(listener);
  }
}

/** Connects to the first socket of an address that answers. Other kinds of address would start programs or block. */
function openConnection(address: string): NonNullPointer {
  for (const entry of address.split(";")) {
    const daemon = socketAddress(entry);
    if (!daemon) continue;
    const isLinux = Deno.build.os === "linux";
    const connection = isLinux
      ? openWithoutBlocking(daemon)
      : libdbus().dbus_connection_open_private(cString(entry), null);
    if (connection) return connection;
  }
  throw new BusError("NoServer", `Cannot connect to D-Bus at ${show(address)}: no bus takes connections there`);
}

/** Has libdbus write or queue a message, and frees it. Returns whether libdbus took it. */
function handOver(connection: NonNullPointer, message: NonNullPointer): boolean {
  const isQueued = libdbus().dbus_connection_send(connection, message, null) !== 0;
  libdbus().dbus_message_unref(message);
  return isQueued;
}

/** What a transport tells its bus. */
export interface TransportHooks {
  receive(message: Incoming): void;
  closed(): void;
}

/** Moves messages between a daemon and the loop, never waiting for either. */
export class Transport implements Source {
  readonly fd: number;
  readonly #loop: EventLoop;
  readonly #hooks: TransportHooks;
  readonly #leaveLoop: () => void;
  readonly #watched = new Struct(pollfd.sizeof);
  /** The messages after the first that wait for the handshake. To send one, libdbus would read a line and not answer it. */
  readonly #early: NonNullPointer[] = [];
  #serial = 0;
  #connection: Pointer;
  #authenticated = false;
  /** Whether libdbus may hold output, or input that has not been handled. */
  #hasOutput = false;
  #hasInput = false;

  constructor(loop: EventLoop, address: string, hooks: TransportHooks) {
    this.#loop = loop;
    this.#hooks = hooks;
    this.#connection = openConnection(address);
    this.fd = socketOf(this.#connection);
    this.#leaveLoop = loop.addSource(this);
  }

  get closed(): boolean {
    return this.#connection === null;
  }

  /** Messages wait for the handshake while the socket has room, which would wake the loop without end. */
  get wantsToWrite(): boolean {
    return this.#hasOutput && this.#authenticated;
  }

  /** Sends or queues a message, and returns its serial number. */
  send(outgoing: Outgoing): number {
    const connection = this.#connection;
    if (!connection) throw new BusError("Disconnected", "Cannot use D-Bus: the connection has closed");
    const dbus = libdbus();
    if (this.#hasOutput && dbus.dbus_connection_get_outgoing_size(connection) > MAX_QUEUED_BYTES) {
      throw new BusError("LimitsExceeded", "Cannot use D-Bus: the bus has stopped reading");
    }
    const message = buildMessage(outgoing);
    this.#serial = this.#serial % MAX_SERIAL + 1;
    dbus.dbus_message_set_serial(message, this.#serial);
    if (!this.#authenticated && this.#serial > 1) {
      this.#early.push(message);
      return this.#serial;
    }
    if (!handOver(connection, message)) {
      throw new BusError("NotSupported", "Cannot use D-Bus: the bus does not take this message");
    }
    this.#hasOutput = dbus.dbus_connection_has_messages_to_send(connection) !== 0;
    // A write that finds the daemon gone closes the socket, which the loop must not go on watching.
    if (!dbus.dbus_connection_get_is_connected(connection)) this.#hasInput = true;
    if (this.#hasInput) this.#loop.wake();
    else if (this.#hasOutput) this.#loop.wakeIfAsleep();
    return this.#serial;
  }

  serve(): boolean {
    const deadline = performance.now() + TURN_MS;
    while (this.#connection) {
      if (this.#hasInput) this.#handleOne(this.#connection);
      else if (this.#isReady()) this.#transfer(this.#connection);
      else return false;
      if (performance.now() > deadline) return true;
    }
    return false;
  }

  close(): void {
    const connection = this.#connection;
    if (!connection) return;
    this.#connection = null;
    this.#leaveLoop();
    for (const message of this.#early.splice(0)) libdbus().dbus_message_unref(message);
    libdbus().dbus_connection_close(connection);
    libdbus().dbus_connection_unref(connection);
    this.#hooks.closed();
  }

  #isReady(): boolean {
    this.#watched.setInt(pollfd.fd, this.fd).setShort(
      pollfd.events,
      this.wantsToWrite ? C.POLLIN | C.POLLOUT : C.POLLIN,
    );
    return libc().pollNow(this.#watched.bytes, 1n, 0) > 0;
  }

  #transfer(connection: NonNullPointer): void {
    const dbus = libdbus();
    dbus.dbus_connection_read_write(connection, 0);
    if (!this.#authenticated) {
      // In the handshake one call reads the daemon's line, and the next writes the answer.
      dbus.dbus_connection_read_write(connection, 0);
      this.#authenticated = dbus.dbus_connection_get_is_authenticated(connection) !== 0;
      for (const message of this.#authenticated ? this.#early.splice(0) : []) handOver(connection, message);
    }
    this.#hasOutput = dbus.dbus_connection_has_messages_to_send(connection) !== 0;
    this.#hasInput = true;
  }

  #handleOne(connection: NonNullPointer): void {
    const dbus = libdbus();
    const message = dbus.dbus_connection_pop_message(connection);
    if (!message) {
      this.#hasInput = false;
      if (!dbus.dbus_connection_get_is_connected(connection)) this.close();
      return;
    }
    const incoming = readMessage(message);
    dbus.dbus_message_unref(message);
    this.#hooks.receive(incoming);
  }
}
