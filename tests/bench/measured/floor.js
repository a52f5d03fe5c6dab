// The floor: the least Deno program that shows a line of text through Xft, and draws it again at each key.
const [pointer, buffer, int, long] = ["pointer", "buffer", "i32", "u64"];
const x = Deno.dlopen("libX11.so.6", {
  XOpenDisplay: { parameters: [pointer], result: pointer },
  XDefaultRootWindow: { parameters: [pointer], result: long },
  XDefaultVisual: { parameters: [pointer, int], result: pointer },
  XCreateSimpleWindow: { parameters: [pointer, long, int, int, int, int, int, long, long], result: long },
  XSelectInput: { parameters: [pointer, long, long], result: "void" },
  XMapWindow: { parameters: [pointer, long], result: "void" },
  XClearArea: { parameters: [pointer, long, int, int, int, int, int], result: "void" },
  XPending: { parameters: [pointer], result: int },
  XNextEvent: { parameters: [pointer, buffer], result: "void" },
  XConnectionNumber: { parameters: [pointer], result: int },
}).symbols;
const xft = Deno.dlopen("libXft.so.2", {
  XftFontOpenName: { parameters: [pointer, int, buffer], result: pointer },
  XftDrawCreate: { parameters: [pointer, long, pointer, long], result: pointer },
  XftDrawStringUtf8: { parameters: [pointer, buffer, pointer, int, int, buffer, int], result: "void" },
}).symbols;
const { poll } = Deno.dlopen("libc.so.6", {
  poll: { parameters: [buffer, long, int], result: int, nonblocking: true },
}).symbols;

const [KEY_PRESS_MASK, EXPOSURE_MASK, POLLIN] = [1n, 0x8000n, 1];
const display = x.XOpenDisplay(null);
const window = x.XCreateSimpleWindow(display, x.XDefaultRootWindow(display), 0, 0, 900, 640, 0, 0n, 0xffffffn);
x.XSelectInput(display, window, KEY_PRESS_MASK | EXPOSURE_MASK);
x.XMapWindow(display, window);
const font = xft.XftFontOpenName(display, 0, new TextEncoder().encode("monospace:pixelsize=14\0"));
const draw = xft.XftDrawCreate(display, window, x.XDefaultVisual(display, 0), 0n);
const black = Uint16Array.of(0, 0, 0, 0, 0, 0, 0, 0xffff);
const text = Deno.readFileSync(Deno.args[0]).subarray(0, 70);
const event = new Uint8Array(192);
const socket = Int32Array.of(x.XConnectionNumber(display), POLLIN);
for (;;) {
  while (x.XPending(display)) {
    x.XNextEvent(display, event);
    x.XClearArea(display, window, 0, 0, 0, 30, 0);
    xft.XftDrawStringUtf8(draw, black, font, 10, 20, text, text.length);
  }
  await poll(socket, 1n, -1);
}
