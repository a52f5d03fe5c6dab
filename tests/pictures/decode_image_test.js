import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { decodeImage, decodePng, encodePng, Image, Label, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { mustRun, run } from "../support/programs.js";
import { ROOT } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { assertLike, convert, judged, samples, svg, withOrientation } from "./support.js";

const SAMPLES = await samples();
const fileOf = (name) => SAMPLES.find((sample) => sample.name === name).file;
const sizeOf = ({ width, height }) => [width, height];

async function checkEveryKind(decode, kinds = SAMPLES) {
  for (const { name, file, format, tolerance, expected } of kinds) {
    const image = await decode(file);
    assertLike(image, expected, tolerance, name);
    assert.equal(image.format, format, name);
    assert.ok(format === "rgba" || image.data.every((pixel) => pixel <= 0xffffff), name);
    if (name.startsWith("ICO")) continue;
    const small = await decode(file, { width: 35, height: 100 });
    assertLike(small, expected.scaled(35, 23), 4, `${name}, small,`);
    assert.equal(small.format, format, name);
  }
}

async function checkOrientations(decode) {
  for (let orientation = 1; orientation <= 8; orientation++) {
    const file = withOrientation(fileOf(orientation % 3 ? "JPEG" : "JPEG, progressive"), orientation, orientation % 2);
    const expected = await judged(file);
    assert.equal(expected.width, orientation < 5 ? 70 : 46);
    assertLike(await decode(file), expected, 1, `orientation ${orientation}`);
    const half = expected.scaled(expected.width / 2, expected.height / 2);
    assertLike(await decode(file, { width: half.width }), half, 4, `orientation ${orientation}, small,`);
  }
}

Deno.test("every kind of file decodes as ImageMagick reads it, whole and small", () => checkEveryKind(decodeImage));

Deno.test("a JPEG is turned as EXIF says, and fitted after turning", () => checkOrientations(decodeImage));

Deno.test("a photo that is large enough for two threads is whole, turned or not", async () => {
  const photo = await convert("rose: -sample 1300x801! jpeg:-");
  for (const file of [photo, withOrientation(photo, 6)]) {
    const expected = (await judged(file)).clone({ format: "rgb" });
    assert.ok((await decodeImage(file)).data.every((pixel, i) => pixel === expected.data[i]));
  }
});

Deno.test("a picture shrinks to fit, but does not grow", async () => {
  const file = fileOf("PNG");
  assert.deepEqual(sizeOf(await decodeImage(file, { height: 23 })), [35, 23]);
  assert.deepEqual(sizeOf(await decodeImage(file, { width: 500, height: 500 })), [70, 46]);
  assert.deepEqual(sizeOf(await decodeImage(await convert("-size 900x2 xc:red jpeg:-"), { width: 10 })), [10, 1]);
  assert.deepEqual((await decodeImage(file)).data, decodePng(file).data);
  const long = new Image(32767, 1);
  long.data.fill(0x123456);
  assert.deepEqual((await decodeImage(encodePng(long))).data, long.data);
});

Deno.test("of an ICO's pictures, the smallest that fills the room is taken", async () => {
  const file = await convert("( -size 16x16 xc:red ) ( -size 48x48 xc:blue ) ( -size 32x32 xc:lime ) ico:-");
  const found = async (width) => {
    const image = await decodeImage(file, { width });
    return [image.width, image.getPixel(5, 5)];
  };
  assert.deepEqual(await found(undefined), [48, 0x0000ff]);
  assert.deepEqual(await found(16), [16, 0xff0000]);
  assert.deepEqual(await found(24), [24, 0x00ff00]);
});

Deno.test("an animated WebP gives its first frame", async () => {
  using folder = scratchFolder();
  await convert(`rose: ${folder.path}/1.png`);
  await convert(`rose: -negate ${folder.path}/2.png`);
  await mustRun("img2webp", ["1.png", "2.png", "-o", "moving.webp"], { cwd: folder.path });
  assertLike(await decodeImage(await Deno.readFile(`${folder.path}/moving.webp`)), SAMPLES[0].expected, 0.5);
});

Deno.test("a file that is cut short is an error, wherever the cut is", async () => {
  for (const { name, file } of [...SAMPLES, { name: "SVG", file: svg('<rect width="9" height="9"/>'.repeat(9)) }]) {
    for (const length of [1, 5, 13, 30, file.length >> 2, file.length >> 1, file.length - 20, file.length - 1]) {
      await assert.rejects(decodeImage(file.subarray(0, length)), SyntaxError, `${name} cut to ${length}`);
    }
  }
  await assert.rejects(decodeImage(fileOf("JPEG").subarray(0, 900)), /JPEG file of 900 bytes: it is cut short/);
  assert.equal((await decodeImage(Uint8Array.of(...fileOf("JPEG"), 1, 0xd9, 3))).width, 70);
});

Deno.test("a damaged file is a picture or a clear error", async () => {
  const changes = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat(2000)), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.nat(SAMPLES.length - 1), changes, async (kind, list) => {
    const file = SAMPLES[kind].file.slice();
    for (const [at, byte] of list) file[at] = byte;
    await decodeImage(file).catch((error) => assert.match(String(error), /^(Syntax|Range)Error: Cannot decode/));
  });
  await fc.assert(property, { seed: 5, numRuns: 400 });
});

Deno.test("a header that claims a huge picture is refused before anything is decoded", async () => {
  const changed = (name, change) => {
    const file = fileOf(name).slice();
    change(new DataView(file.buffer), file);
    return file;
  };
  const jpeg = (side) =>
    changed("JPEG", (view, file) => {
      view.setUint32(file.findIndex((byte, i) => byte === 0xff && file[i + 1] === 0xc0) + 5, side << 16 | side);
    });
  const huge = {
    JPEG: jpeg(12000),
    PNG: changed("PNG", (view, file) => {
      view.setBigUint64(16, 12000n << 32n | 12000n);
      view.setUint32(29, crc32(file.subarray(12, 29)));
    }),
    GIF: changed("GIF", (view) => view.setUint32(6, 12000 << 16 | 12000, true)),
    WebP: changed("WebP", (view) => view.setUint32(26, 12000 << 16 | 12000, true)),
    BMP: changed("BMP", (view) => view.setBigUint64(18, 12000n << 32n | 12000n, true)),
    ICO: changed("ICO", (view) => view.setBigUint64(26, 24000n << 32n | 12000n, true)),
    SVG: svg("", 'width="12000" height="12000"'),
  };
  for (const [format, file] of Object.entries(huge)) {
    await assert.rejects(decodeImage(file), new RegExp(`RangeError.*${format} picture of 12000 by 12000.*134217728`));
  }
  await assert.rejects(decodeImage(jpeg(11000)), /SyntaxError.*cut short/);
  assert.equal((await decodeImage(huge.SVG, { width: 10 })).width, 10);
});

Deno.test("bad arguments are refused, the bytes are copied at the call, and a signal gives a picture up", async () => {
  const file = fileOf("JPEG").slice();
  await assert.rejects(decodeImage("a.jpg"), /TypeError: Cannot decode a picture from "a.jpg"/);
  await assert.rejects(decodeImage(file, { width: 0 }), RangeError);
  await assert.rejects(decodeImage(file, { height: "9" }), TypeError);
  await assert.rejects(decodeImage(file, { signal: true }), TypeError);
  await assert.rejects(decodeImage(new Uint8Array()), /SyntaxError.*empty/);
  await assert.rejects(decodeImage(new TextEncoder().encode("<html></html>")), /SyntaxError.*not PNG, JPEG/);
  await assert.rejects(decodeImage(file, { signal: AbortSignal.abort(new Error("No longer")) }), /No longer/);
  const decoding = decodeImage(file);
  file.fill(0);
  assert.equal((await decoding).width, 70);
});

Deno.test("the interface takes input while many pictures wait to be decoded", async () => {
  const file = await convert("rose: -sample 2000x1500! -interlace JPEG jpeg:-");
  await using ui = await TestApp.start();
  const label = new Label("Here");
  new WidgetWindow(ui.app, { content: label });
  await ui.idle();
  const controller = new AbortController();
  let done = 0;
  let doneAtClick;
  label.on("pointerdown", () => doneAtClick = done);
  const options = { width: 50, signal: controller.signal };
  const all = Array.from({ length: 400 }, () => decodeImage(file, options).then(() => done++));
  await all[0];
  await ui.click(label);
  controller.abort();
  await Promise.allSettled(all);
  assert.ok(doneAtClick < 100, `the click came after ${doneAtClick} pictures`);
});

Deno.test("a split, minified bundle decodes with --allow-ffi alone, with the libraries and without", async (t) => {
  using folder = scratchFolder();
  // It answers each line with a line. A library is made to be missing by loading libc in its place.
  await Deno.writeTextFile(
    `${folder.path}/main.js`,
    `import { decodeImage } from "${ROOT}mod.ts";
    if (Deno.args[0]) {
      const { dlopen } = Deno;
      Deno.dlopen = (file, table) => dlopen(new RegExp(Deno.args[0]).test(file) ? "libc.so.6" : file, table);
    }
    let text = "";
    for await (const piece of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
      text += piece;
      if (!text.endsWith("\\n")) continue;
      const [file, options] = JSON.parse(text);
      text = "";
      const describe = ({ width, height, format, data }) => ({ width, height, format, data: [...data] });
      const answer = await decodeImage(Uint8Array.from(file), options ?? {}).then(describe, String);
      console.log(JSON.stringify(answer));
    }`,
  );
  const bundling = ["bundle", "--minify", "--code-splitting", "--outdir", "out", "main.js"];
  await mustRun(Deno.execPath(), bundling, { cwd: folder.path });
  for (const missing of ["", "pixbuf|webp|rsvg", "pixbuf|webp|rsvg|pixman"]) {
    await t.step(missing ? `without ${missing}` : "with all", async () => {
      const args = ["run", "--allow-ffi", "--no-prompt", `${folder.path}/out/main.js`, missing];
      const child = new Deno.Command(Deno.execPath(), { args, stdin: "piped", stdout: "piped" }).spawn();
      const writer = child.stdin.getWriter();
      const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
      const decode = async (file, options) => {
        await writer.write(new TextEncoder().encode(`${JSON.stringify([[...file], options])}\n`));
        let line = "";
        while (!line.endsWith("\n")) line += (await reader.read()).value ?? assert.fail("The program ended");
        const answer = JSON.parse(line);
        if (typeof answer === "string") throw new Error(answer);
        return new Image(answer.width, answer.height, { format: answer.format, data: Uint32Array.from(answer.data) });
      };
      try {
        // Deno refuses the padding that ImageMagick puts in the runs of a compressed BMP.
        await checkEveryKind(decode, SAMPLES.filter(({ name }) => !missing || name !== "BMP, compressed"));
        await checkOrientations(decode);
        await assert.rejects(decode(fileOf("JPEG").subarray(0, 900)), /SyntaxError.*cut short/);
        await assert.rejects(decode(fileOf("WebP").slice().fill(255, 20, 26)), /SyntaxError.*damaged/);
        if (missing) await assert.rejects(decode(svg("")), /LibraryError.*librsvg2-2/);
        else assert.equal((await decode(svg(""))).width, 16);
      } finally {
        await writer.close();
        await reader.cancel();
      }
      assert.ok((await child.status).success);
    });
  }
});

Deno.test("one thread after another can decode, though each unloads its libraries when it ends", async () => {
  using folder = scratchFolder();
  await Deno.writeTextFile(
    `${folder.path}/main.js`,
    `import { decodeImage } from "${ROOT}mod.ts";
    if (import.meta.main && !self.name) {
      for (const name of ["first", "second", "third"]) {
        const worker = new Worker(import.meta.url, { type: "module", name });
        console.log(await new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data)));
      }
    } else {
      const files = ${JSON.stringify([[...fileOf("JPEG")], [...svg("")]])};
      const images = await Promise.all(files.map((file) => decodeImage(Uint8Array.from(file))));
      postMessage(images.map(({ width }) => width).join());
      close();
    }`,
  );
  assert.equal(await mustRun(Deno.execPath(), ["run", "-A", `${folder.path}/main.js`]), "70,16\n".repeat(3));
});

Deno.test("an uncaught error in the middle of decoding ends the program in the usual way", async () => {
  using folder = scratchFolder();
  await Deno.writeTextFile(
    `${folder.path}/main.js`,
    `import { decodeImage } from "${ROOT}mod.ts";
    const file = Deno.readFileSync(Deno.args[0]);
    await decodeImage(file);
    for (let i = 0; i < 50; i++) decodeImage(file).then(() => Promise.reject(new Error("The end")));`,
  );
  await convert(`rose: -sample 1500x1000! ${folder.path}/photo.webp`);
  await Deno.writeFile(`${folder.path}/drawing.svg`, svg('<circle r="1500" opacity=".5"/>', 'viewBox="0 0 1500 1500"'));
  for (const name of ["photo.webp", "drawing.svg", "photo.webp"]) {
    const { code, stderr } = await run(Deno.execPath(), ["run", "-A", "main.js", name], { cwd: folder.path });
    assert.deepEqual([code, stderr.includes("The end")], [1, true], name);
  }
});
