import { type NonNullPointer, pointerTo, readBytes, Struct } from "../../../ffi/memory.ts";
import { exclusively } from "../../../ffi/process_lock.ts";
import {
  eventData,
  XGenericEventCookie,
  XI,
  XIAnyClassInfo,
  XIDeviceEvent,
  XIDeviceInfo,
  XIEnterEvent,
  XIEventMask,
  XIModifierState,
  xinput,
  XIScrollClassInfo,
  XITouchClassInfo,
  XIValuatorState,
} from "../../../ffi/xinput.ts";
import { X, XEvent } from "../../../ffi/xlib_types.ts";
import type { Connection } from "../connection.ts";

/** An axis of a device that scrolls. */
export interface ScrollAxis {
  readonly number: number;
  readonly vertical: boolean;
  /** How far the axis moves for one notch. */
  readonly increment: number;
}

/** A mouse, touchpad or touch screen. */
export interface Device {
  readonly axes: ScrollAxis[];
  isTouchScreen: boolean;
}

/** A button, motion, crossing or touch event of XInput 2. */
export interface DeviceEvent {
  readonly type: number;
  readonly window: number;
  /** The ID of the device that made it. */
  readonly source: number;
  /** The button, or the ID of the touch. */
  readonly detail: number;
  readonly x: number;
  readonly y: number;
  readonly rootX: number;
  readonly rootY: number;
  readonly time: number;
  /** The modifier keys, as in a core event. */
  readonly state: number;
  /** For a crossing its mode, and otherwise its flags. */
  readonly flags: number;
  /** For a motion: the values of the axes that moved, by their numbers. */
  readonly values: ReadonlyMap<number, number> | undefined;
}

const POINTER_SIZE = 8;

function doubleAt({ bytes }: Struct, offset: number): number {
  return new Float64Array(bytes.buffer, offset, 1)[0];
}

function readValues(event: Struct): Map<number, number> {
  const at = XIDeviceEvent.valuators;
  const mask = readBytes(event.pointer(at + XIValuatorState.mask)!, event.int(at + XIValuatorState.mask_len));
  const numbers: number[] = [];
  for (let bit = 0; bit < 8 * mask.length; bit++) {
    if (mask[bit >> 3] & 1 << (bit & 7)) numbers.push(bit);
  }
  const bytes = readBytes(event.pointer(at + XIValuatorState.values)!, numbers.length * Float64Array.BYTES_PER_ELEMENT);
  const values = new Float64Array(bytes.buffer);
  return new Map(numbers.map((number, i) => [number, values[i]]));
}

function readEvent(type: number, data: NonNullPointer): DeviceEvent {
  const crossing = type === XI.XI_Enter || type === XI.XI_Leave;
  const layout = crossing ? XIEnterEvent : XIDeviceEvent;
  const event = new Struct(readBytes(data, layout.sizeof).buffer);
  return {
    type,
    window: event.uint(XIDeviceEvent.event),
    source: event.int(XIDeviceEvent.sourceid),
    detail: event.uint(XIDeviceEvent.detail),
    x: Math.floor(doubleAt(event, XIDeviceEvent.event_x)),
    y: Math.floor(doubleAt(event, XIDeviceEvent.event_y)),
    rootX: Math.floor(doubleAt(event, XIDeviceEvent.root_x)),
    rootY: Math.floor(doubleAt(event, XIDeviceEvent.root_y)),
    time: event.uint(XIDeviceEvent.time),
    state: event.uint(layout.mods + XIModifierState.effective),
    flags: event.int(crossing ? XIEnterEvent.mode : XIDeviceEvent.flags),
    values: type === XI.XI_Motion ? readValues(event) : undefined,
  };
}

function readDevice(info: Struct): Device {
  const device: Device = { axes: [], isTouchScreen: false };
  const count = info.int(XIDeviceInfo.num_classes);
  const classes = new Struct(readBytes(info.pointer(XIDeviceInfo.classes)!, count * POINTER_SIZE).buffer);
  for (let i = 0; i < count; i++) {
    const pointer = classes.pointer(i * POINTER_SIZE)!;
    const type = Struct.at(pointer, XIAnyClassInfo.sizeof).int(XIAnyClassInfo.type);
    if (type === XI.XITouchClass) {
      // Some touchpads report touches too, which are at no place on the screen.
      const mode = Struct.at(pointer, XITouchClassInfo.sizeof).int(XITouchClassInfo.mode);
      device.isTouchScreen = mode === XI.XIDirectTouch;
    } else if (type === XI.XIScrollClass) {
      const axis = Struct.at(pointer, XIScrollClassInfo.sizeof);
      const increment = doubleAt(axis, XIScrollClassInfo.increment);
      const vertical = axis.int(XIScrollClassInfo.scroll_type) === XI.XIScrollTypeVertical;
      if (increment !== 0) device.axes.push({ number: axis.int(XIScrollClassInfo.number), vertical, increment });
    }
  }
  return device;
}

/** XInput 2.2 on one connection. */
export class XInput {
  readonly #connection: Connection;
  readonly #opcode: number;
  readonly #xi = xinput()!;
  readonly #maskBits = new Uint32Array(1);
  readonly #next = new Struct(XEvent.sizeof);
  /** The pointer on the screen, which all the devices move. */
  #master: number | undefined;

  private constructor(connection: Connection, opcode: number) {
    this.#connection = connection;
    this.#opcode = opcode;
  }

  /** Returns `undefined` if libXi is missing, or the server is too old. */
  static open(connection: Connection): XInput | undefined {
    const xi = xinput();
    const opcode = xi && connection.findExtension("XInputExtension");
    if (!xi || opcode === undefined) return undefined;
    // XIQueryVersion crashes if the server goes while libXi sets itself up. This call has it do that safely.
    const first = exclusively(() => xi.XIQueryDevice(connection.display, XI.XIAllMasterDevices, new Int32Array(1)));
    if (!first) return undefined;
    xi.XIFreeDeviceInfo(first);
    const major = Int32Array.of(2);
    const minor = Int32Array.of(2);
    const failed = exclusively(() => connection.ignoringErrors((display) => xi.XIQueryVersion(display, major, minor)));
    if (failed || (major[0] === 2 && minor[0] < 2)) return undefined;
    return new XInput(connection, opcode);
  }

  /** The devices that move the pointer, by ID. Costs a round trip. */
  listDevices(): Map<number, Device> {
    const devices = new Map<number, Device>();
    const count = new Int32Array(1);
    const list = this.#xi.XIQueryDevice(this.#connection.display, XI.XIAllDevices, count);
    if (!list) return devices;
    const { buffer } = readBytes(list, count[0] * XIDeviceInfo.sizeof);
    for (let at = 0; at < buffer.byteLength; at += XIDeviceInfo.sizeof) {
      const info = new Struct(buffer.slice(at, at + XIDeviceInfo.sizeof));
      const id = info.int(XIDeviceInfo.deviceid);
      const use = info.int(XIDeviceInfo.use);
      if (use === XI.XIMasterPointer) this.#master ??= id;
      if (use === XI.XISlavePointer && info.int(XIDeviceInfo.enabled)) devices.set(id, readDevice(info));
    }
    this.#xi.XIFreeDeviceInfo(list);
    return devices;
  }

  /** Asks for a device's events of some types on a window. Either may have gone meanwhile. */
  select(window: number, device: number, types: readonly number[]): void {
    const mask = this.#mask(device, types);
    this.#connection.ignoringErrors((display) => this.#xi.XISelectEvents(display, BigInt(window), mask, 1));
  }

  /** Tries to have all the pointer's events of some types come to a window. XUngrabPointer ends that. */
  grab(window: bigint, types: readonly number[]): boolean {
    const master = this.#master!;
    const mode = X.GrabModeAsync;
    const mask = this.#mask(master, types);
    return this.#xi.XIGrabDevice(this.#connection.display, master, window, 0n, 0n, mode, mode, 0, mask) ===
      X.GrabSuccess;
  }

  /** The type of an event within the extension, or `undefined` if it is not the extension's. */
  typeOf(event: Struct): number | undefined {
    const isOurs = event.int(XEvent.type) === XI.GenericEvent &&
      event.int(XGenericEventCookie.extension) === this.#opcode;
    return isOurs ? event.int(XGenericEventCookie.evtype) : undefined;
  }

  /** Whether the next event is here already, and is of a type. */
  isNext(type: number): boolean {
    return this.#connection.peek(this.#next) && this.typeOf(this.#next) === type;
  }

  /** Reads the button, motion, crossing or touch event that is being dispatched. */
  read(event: Struct): DeviceEvent | undefined {
    const { display } = this.#connection;
    if (!eventData().XGetEventData(display, event.bytes)) return undefined;
    try {
      return readEvent(event.int(XGenericEventCookie.evtype), event.pointer(XGenericEventCookie.data)!);
    } finally {
      eventData().XFreeEventData(display, event.bytes);
    }
  }

  #mask(device: number, types: readonly number[]): Uint8Array<ArrayBuffer> {
    this.#maskBits[0] = types.reduce((bits, type) => bits | 1 << type, 0);
    return new Struct(XIEventMask.sizeof)
      .setInt(XIEventMask.deviceid, device)
      .setInt(XIEventMask.mask_len, this.#maskBits.byteLength)
      .setPointer(XIEventMask.mask, pointerTo(this.#maskBits)).bytes;
  }
}
