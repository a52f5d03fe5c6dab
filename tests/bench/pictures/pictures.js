// decodeImage against C on gdk-pixbuf, and what decoding and showing a photo cost the interface against one frame.
import { App, decodeImage, ImageView, WidgetWindow } from "../../../mod.ts";
import { convert, withOrientation } from "../../pictures/support.js";
import { median } from "../../support/median.js";
import { compileC, mustRun } from "../../support/programs.js";
import { scratch } from "../../support/scratch.js";

const ROUNDS = 7;
const RESIZE_STEPS = 40;
const FRAME = { unit: "ms", peer: 16, peerName: "A frame", target: 1 };

/** How long some work takes, and the longest that a timer has to wait meanwhile. */
async function timed(work) {
  const start = performance.now();
  let last = start;
  let pause = 0;
  const tick = () => {
    pause = Math.max(pause, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  tick();
  return { time: last - start, pause };
}

async function measureDecoding(peer, name, file, side) {
  const path = `${scratch()}/photo.jpg`;
  await Deno.writeFile(path, file);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const ours = await timed(() => decodeImage(file, { width: side, height: side }));
    rounds.push({ ...ours, peer: Number(await mustRun(peer, [path, String(side ?? 0)])) });
  }
  const middle = (key) => median(rounds.map((round) => round[key]));
  const measure = `decodeImage, a 12-megapixel JPEG${name}`;
  const row = { measure, unit: "ms", ours: middle("time"), peer: middle("peer"), peerName: "C on gdk-pixbuf" };
  return { row: { ...row, target: 1.5 }, pause: middle("pause") };
}

async function measureResizing(display, image) {
  await using app = await App.open({ display });
  const window = new WidgetWindow(app, { width: 1000, height: 750, content: new ImageView(image) });
  await app.sync();
  const times = [];
  for (let step = 1; step <= RESIZE_STEPS; step++) {
    const start = performance.now();
    window.resize(1000 + 4 * step, 750 + 3 * step);
    await app.sync();
    times.push(performance.now() - start);
  }
  return { ...FRAME, measure: "A step of resizing that photo, fitted to about 1100 by 800", ours: median(times) };
}

export default async function measurePictures(display) {
  const flags = (await mustRun("pkg-config", ["--cflags", "--libs", "gdk-pixbuf-2.0"])).trim().split(/\s+/);
  const peer = compileC(`${import.meta.dirname}/peer.c`, ...flags);
  const photo = await convert("-seed 1 -size 2000x1500 plasma: -resize 200% -quality 90 jpeg:-");
  const results = [
    await measureDecoding(peer, "", photo),
    await measureDecoding(peer, ", progressive", await convert("- -interlace JPEG jpeg:-", photo)),
    await measureDecoding(peer, ", turned by EXIF", withOrientation(photo, 6)),
    await measureDecoding(peer, ", as a thumbnail", photo, 256),
  ];
  return [
    ...results.map(({ row }) => row),
    { ...FRAME, measure: "The loop's longest pause meanwhile", ours: Math.max(...results.map(({ pause }) => pause)) },
    await measureResizing(display, await decodeImage(photo)),
  ];
}
