/** A C pointer, or `null`. */
export type Pointer = Deno.PointerValue;

/** A C pointer that is not `null`. */
export type NonNullPointer = Deno.PointerObject;

let encoder: TextEncoder | undefined;

/** Encodes text as UTF-8. */
export function utf8(text: string): Uint8Array<ArrayBuffer> {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** Encodes text as a NUL-terminated C string. Throws if the text holds a NUL, where C would cut it short. */
export function cString(text: string): Uint8Array<ArrayBuffer> {
  if (text.includes("\0")) throw new TypeError(`Cannot pass ${JSON.stringify(text)} to C: it holds a NUL character`);
  return utf8(text + "\0");
}

/** Copies C's memory. */
export function readBytes(pointer: NonNullPointer, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  if (length > 0) Deno.UnsafePointerView.copyInto(pointer, bytes);
  return bytes;
}

/** Reads a NUL-terminated C string. */
export function readCString(pointer: NonNullPointer): string {
  return Deno.UnsafePointerView.getCString(pointer);
}

/** Aliases C's memory without copying. The result must not be touched once C has freed it. */
export function aliasMemory(pointer: NonNullPointer, length: number): ArrayBuffer {
  return Deno.UnsafePointerView.getArrayBuffer(pointer, length);
}

/** The address of a buffer. The caller keeps the buffer reachable for as long as C uses the address. */
export function pointerTo(buffer: ArrayBufferView): Pointer {
  return Deno.UnsafePointer.of(buffer as ArrayBufferView<ArrayBuffer>);
}

/**
 * Adds `buffers` to the parameters of a nonblocking function, which C does not look at. Deno keeps a buffer argument
 * until the call returns, even through its own shutdown. Memory that C knows only by its address needs that too.
 */
export function holding<const Parameters extends readonly string[], const Held extends readonly "buffer"[]>(
  parameters: Parameters,
  ...buffers: Held
): { nonblocking: true; parameters: readonly [...Parameters, ...Held]; held: number } {
  return { nonblocking: true, parameters: [...parameters, ...buffers], held: buffers.length };
}

/** The pointer with the given address. */
export function pointerFrom(address: bigint): Pointer {
  return Deno.UnsafePointer.create(address);
}

/** The address that a pointer holds. */
export function addressOf(pointer: Pointer): bigint {
  return Deno.UnsafePointer.value(pointer);
}

/** Memory laid out as a C struct. Fields are reached by the offsets of a layout, and named for their C types. */
export class Struct {
  /** The memory, to pass as a `"buffer"` argument. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly #view: DataView;

  /** Allocates zeroed memory of the given size, or wraps a buffer. */
  constructor(memory: number | ArrayBuffer) {
    const buffer = typeof memory === "number" ? new ArrayBuffer(memory) : memory;
    this.bytes = new Uint8Array(buffer);
    this.#view = new DataView(buffer);
  }

  /** Aliases a struct that C owns. */
  static at(pointer: NonNullPointer, size: number): Struct {
    return new Struct(aliasMemory(pointer, size));
  }

  /** Reads a `short`. */
  short(offset: number): number {
    return this.#view.getInt16(offset, true);
  }

  /** Reads an `int`. */
  int(offset: number): number {
    return this.#view.getInt32(offset, true);
  }

  /** Reads an `unsigned int`, or an `unsigned long` that the protocol keeps to 32 bits: an ID, an atom, a time. */
  uint(offset: number): number {
    return this.#view.getUint32(offset, true);
  }

  /** Reads a `long`. */
  long(offset: number): number {
    return Number(this.#view.getBigInt64(offset, true));
  }

  /** Reads a pointer. */
  pointer(offset: number): Pointer {
    return pointerFrom(this.#view.getBigUint64(offset, true));
  }

  /** Writes a `short`. */
  setShort(offset: number, value: number): this {
    this.#view.setInt16(offset, value, true);
    return this;
  }

  /** Writes an `int`, signed or not. */
  setInt(offset: number, value: number): this {
    this.#view.setInt32(offset, value, true);
    return this;
  }

  /** Writes a `long`, signed or not. */
  setLong(offset: number, value: number): this {
    this.#view.setInt32(offset, value, true);
    this.#view.setInt32(offset + 4, Math.floor(value / 0x100000000), true);
    return this;
  }

  /** Writes a pointer. */
  setPointer(offset: number, value: Pointer): this {
    this.#view.setBigUint64(offset, addressOf(value), true);
    return this;
  }
}

/**
 * A C callback of up to three pointers that only notes that it was called: anything more, run inside an FFI call,
 * could abort V8.
 */
export class CallbackFlag {
  readonly #raised = new Uint8Array(1);
  readonly #callback = new Deno.UnsafeCallback(
    { parameters: ["pointer", "pointer", "pointer"], result: "void" },
    () => {
      this.#raised[0] = 1;
    },
  );

  /** The C function. */
  get pointer(): Pointer {
    return this.#callback.pointer;
  }

  /** Whether C has called since this was last asked. */
  take(): boolean {
    if (this.#raised[0] === 0) return false;
    this.#raised[0] = 0;
    return true;
  }

  /** Frees the C function. */
  close(): void {
    this.#callback.close();
  }
}
