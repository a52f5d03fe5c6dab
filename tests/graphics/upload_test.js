import assert from "node:assert/strict";
import { createCanvas, setViewport } from "../../src/graphics/canvas.ts";
import { Image } from "../../src/raster/image.ts";
import { Dice } from "../support/dice.js";
import { assertSamePixels, fixture, noise, openServer, output } from "./support.js";

const ROUTES = [
  ["through shared memory", [], "", true],
  ["without MIT-SHM", ["-extension", "MIT-SHM"], "", false],
  ["over TCP", ["-listen", "tcp"], "127.0.0.1", false],
];

for (const [route, serverArguments, host, shares] of ROUTES) {
  for (const depth of host ? [24] : [16, 24, 30]) {
    Deno.test(`images arrive intact ${route} at depth ${depth}`, async () => {
      await using server = await openServer({ depth, serverArguments }, host);
      const { connection } = server;
      const canvas = createCanvas(connection, 701, 500);
      const expected = new Image(701, 500);
      const uploads = [
        [noise(701, 500), 0, 0],
        [noise(640, 480, "rgb", 2), -31, 90, { source: { x: 7, y: -3, width: 555, height: 400 } }],
        [noise(333, 300, "bitmap"), 400, -9],
        [noise(5, 3, "rgb", 3), 698, 1],
        [noise(9, 9, "bitmap"), 3, 3],
      ];
      for (const upload of uploads) for (const surface of [canvas, expected]) surface.drawImage(...upload);
      assertSamePixels(canvas.readImage(), expected, "", depth === 16 ? 7 : 0);
      assert.equal(connection.pending() > 0, shares, "only shared memory brings completion events");
    });
  }
}

Deno.test("shared memory is not reused while the server may still read it", async () => {
  await using server = await openServer();
  const { connection, display } = server;
  const image = new Image(1024, 1024);
  const canvases = Array.from({ length: 24 }, () => createCanvas(connection, 1024, 1024));
  canvases[0].drawImage(image, 0, 0);
  connection.sync();
  // Another client holds the server until told to end, so the first uploads all wait unread.
  const [command, ...args] = fixture("grab_server.js", display.name);
  const grabber = new Deno.Command(command, { args, stdin: "piped", stdout: "piped" }).spawn();
  for await (const _ of grabber.stdout) break;
  for (const [i, canvas] of canvases.entries()) {
    if (i === 8) await grabber.stdin.close();
    image.data.fill(i + 1);
    canvas.drawImage(image, 0, 0);
  }
  await grabber.status;
  canvases.forEach((canvas, i) => assert.ok(canvas.readImage().data.every((pixel) => pixel === i + 1), `canvas ${i}`));
});

const namespaces = ["--map-root-user", "--ipc"];
Deno.test({
  name: "images arrive intact when attaching fails, or attaches the wrong memory",
  ignore: !new Deno.Command("sh", { args: ["-c", `unshare ${namespaces.join(" ")} true`] }).outputSync().success,
  fn: async () => void await output("unshare", [...namespaces, ...fixture("foreign_memory.js")]),
});

Deno.test("alpha, opacity and parts of a source blend as they do on an image", async () => {
  await using server = await openServer();
  const dice = new Dice(4);
  const canvas = createCanvas(server.connection, 700, 300);
  const under = noise(700, 300);
  const view = { x: 10, y: 20, width: 650, height: 270 };
  for (let round = 0; round < 12; round++) {
    const image = noise(dice.int(1, 800), dice.int(1, 300), ["rgba", "rgb", "bitmap"][round % 3], round);
    const source = { x: dice.int(-9, 30), y: dice.int(-9, 30), width: dice.int(300, 800), height: dice.int(100, 300) };
    const x = dice.int(-40, 40);
    const y = dice.int(-40, 40);
    const options = { source, opacity: round % 2 ? 0.4 : 1 };
    setViewport(canvas, 0, 0, undefined);
    canvas.drawImage(under, 0, 0);
    setViewport(canvas, 7, 5, view);
    canvas.drawImage(image, x, y, options);
    const blended = under.clone();
    const expected = under.clone();
    blended.drawImage(image, x + 7, y + 5, options);
    expected.drawImage(blended, view.x, view.y, { source: view });
    assertSamePixels(canvas.readImage(), expected, `round ${round}`, 1);
  }
});

Deno.test("an image over shared or offset memory uploads like any other", async () => {
  await using server = await openServer();
  const canvas = createCanvas(server.connection, 3, 2);
  const data = new Uint32Array(new SharedArrayBuffer(40), 8, 6);
  data.set([1, 2, 3, 4, 5, 0xff000006]);
  canvas.drawImage(new Image(3, 2, { data }), 0, 0);
  assert.deepEqual([...canvas.readImage().data], [1, 2, 3, 4, 5, 6]);
});
