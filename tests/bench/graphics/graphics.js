// Canvas against C on Xlib, Xft and MIT-SHM. Both sides are timed until the server has finished drawing.
import { createCanvas, present } from "../../../src/graphics/canvas.ts";
import { GC } from "../../../src/raster/gc.ts";
import { Image } from "../../../src/raster/image.ts";
import { Connection } from "../../../src/x11/connection.ts";
import { median } from "../../support/median.js";
import { compileC, mustRun } from "../../support/programs.js";

const FONT = "DejaVu Sans-10";
const TEXT = "The quick brown fox jumps over the lazy dog";
const WARM_UPS = 2;
const ROUNDS = 11;

function measuresOn(connection) {
  const screen = { x: 0, y: 0, width: 1920, height: 1080 };
  const canvas = createCanvas(connection, screen.width, screen.height);
  const gc = new GC({ foreground: 0x3366cc, font: FONT });
  const changing = new GC();
  const image = new Image(screen.width, screen.height);
  image.data.fill(0x555555);
  const upload = (count) => {
    for (let i = 0; i < count; i++) {
      canvas.drawImage(image, 0, 0);
      present(canvas, connection.screen.root, screen);
      connection.sync();
    }
  };
  const call = { unit: "ns", perMillisecond: 1e6, peerName: "C on Xlib", target: 1.2 };
  const frame = { unit: "ms", perMillisecond: 1, count: 8, target: 1.1, run: upload };
  return [{
    ...call,
    measure: "canvas.fillRectangle, 4x4",
    command: "rectangles",
    count: 500_000,
    run(count) {
      for (let i = 0; i < count; i++) canvas.fillRectangle(gc, i & 511, i >> 3 & 255, 4, 4);
    },
  }, {
    ...call,
    measure: "canvas.fillRectangle, 4x4, each in a new colour",
    command: "colours",
    count: 50_000,
    run(count) {
      for (let i = 0; i < count; i++) {
        changing.foreground = i;
        canvas.fillRectangle(changing, i & 511, i >> 3 & 255, 4, 4);
      }
    },
  }, {
    ...call,
    measure: "canvas.drawLine, 10 pixels",
    command: "lines",
    count: 500_000,
    run(count) {
      for (let i = 0; i < count; i++) {
        canvas.drawLine(gc, i & 511, i >> 3 & 255, (i & 511) + 10, (i >> 3 & 255) + (i & 7));
      }
    },
  }, {
    ...call,
    measure: `canvas.drawString, ${TEXT.length} characters`,
    peerName: "C on Xft",
    command: "text",
    count: 4000,
    run(count) {
      for (let i = 0; i < count; i++) canvas.drawString(gc, i & 511, 20 + (i >> 3 & 255), TEXT);
    },
  }, {
    ...frame,
    measure: "1920x1080 Image to the screen",
    peerName: "C with MIT-SHM, from its own memory",
    command: "upload",
  }, {
    ...frame,
    measure: "1920x1080 Image to the screen, against no copy",
    peerName: "C with MIT-SHM, pixels already shared",
    command: "shared",
  }];
}

/** Returns a row for each measure: medians of rounds that alternate between us and the peer. */
export default async function benchmark(displayName) {
  const flags = (await mustRun("pkg-config", ["--cflags", "--libs", "xft", "xext", "x11"])).trim().split(/\s+/);
  const program = compileC(`${import.meta.dirname}/peer.c`, ...flags);
  const connection = new Connection(displayName);
  let peer;
  try {
    const args = [displayName, `${FONT}:dpi=96`, TEXT];
    peer = new Deno.Command(program, { args, stdin: "piped", stdout: "piped" }).spawn();
    const input = peer.stdin.getWriter();
    const output = peer.stdout.pipeThrough(new TextDecoderStream()).getReader();
    const rows = [];
    for (const { measure, unit, perMillisecond, peerName, target, command, count, run } of measuresOn(connection)) {
      const ours = [];
      const theirs = [];
      for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
        const start = performance.now();
        run(count);
        connection.sync();
        ours.push(performance.now() - start);
        while (connection.pending() > 0) connection.dispatch();
        await input.write(new TextEncoder().encode(`${command} ${count}\n`));
        theirs.push(Number((await output.read()).value));
      }
      const each = (times) => median(times.slice(WARM_UPS)) * perMillisecond / count;
      rows.push({ measure, unit, ours: each(ours), peer: each(theirs), peerName, target });
    }
    return rows;
  } finally {
    connection.close();
    peer?.kill();
    await peer?.status;
  }
}
