// Drawing into an Image against the X server drawing the same calls, sent from C, into a pixmap.
import { GC } from "../../../src/raster/gc.ts";
import { Image } from "../../../src/raster/image.ts";
import { openOracle } from "../../raster/oracle.js";
import { Dice } from "../../support/dice.js";
import { median } from "../../support/median.js";

const SIDE = 600;
const ROUNDS = 7;

const corner = (dice, size) => [dice.int(0, SIDE - size - 1), dice.int(0, SIDE - size - 1)];
const box = (method, size, ...rest) => (dice) => [method, ...corner(dice, size), size, size, ...rest];
const scatter = (dice, size, count) => {
  const [x, y] = corner(dice, size);
  return Array.from({ length: 2 * count }, (_, i) => (i % 2 ? y : x) + dice.int(0, size));
};
const line = (size) => (dice) => ["drawLine", ...scatter(dice, size, 2)];
const polygon = (size, count) => (dice) => ["fillPolygon", scatter(dice, size, count)];

// Each has its own call site, as in a program, so that the engine does not see one site call every method.
const RUNNERS = {
  fillRectangle: (image, gc, calls) => calls.forEach((c) => image.fillRectangle(gc, c[1], c[2], c[3], c[4])),
  drawLine: (image, gc, calls) => calls.forEach((c) => image.drawLine(gc, c[1], c[2], c[3], c[4])),
  fillPolygon: (image, gc, calls) => calls.forEach((c) => image.fillPolygon(gc, c[1])),
  fillArc: (image, gc, calls) => calls.forEach((c) => image.fillArc(gc, c[1], c[2], c[3], c[4], c[5], c[6])),
};

const MEASURES = [
  ["fill a 10 px square", 50000, box("fillRectangle", 10)],
  ["fill a 100 px square", 4000, box("fillRectangle", 100)],
  ["fill a 500 px square", 200, box("fillRectangle", 500)],
  ["fill a 100 px circle", 2000, box("fillArc", 100, 0, 360)],
  ["thin line within 20 px", 50000, line(20)],
  ["thin line within 500 px", 15000, line(500)],
  ["5 px line within 200 px", 3000, line(200), { lineWidth: 5 }],
  ["triangle within 100 px", 4000, polygon(100, 3)],
  ["12-sided polygon within 300 px", 500, polygon(300, 12)],
];

export default async function measureRaster(displayName) {
  const oracle = openOracle(displayName);
  const rows = [];
  for (const [measure, count, makeCall, more] of MEASURES) {
    const dice = new Dice(1);
    const image = new Image(SIDE, SIDE);
    const calls = Array.from({ length: count }, () => makeCall(dice));
    const values = { foreground: 0x3366cc, ...more };
    const gc = new GC(values);
    const blank = new Image(SIDE, SIDE);
    const ours = [];
    const peer = [];
    for (let round = -2; round < ROUNDS; round++) {
      const start = performance.now();
      RUNNERS[calls[0][0]](image, gc, calls);
      if (round < 0) continue;
      ours.push((performance.now() - start) * 1e6 / count);
      const [{ microseconds }] = await oracle.draw([{ image: blank, values, calls }]);
      peer.push(microseconds * 1e3 / count);
    }
    rows.push({
      measure: `Image: ${measure}`,
      unit: "ns",
      ours: median(ours),
      peer: median(peer),
      peerName: "X server, from C",
      target: 1,
    });
  }
  return rows;
}
