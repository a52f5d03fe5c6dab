import assert from "node:assert/strict";
import { decodeImage, encodePng, Image, Widget, WidgetWindow } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { scratchFolder } from "../support/scratch.js";
import { svg } from "./support.js";

const SQUARE = '<rect x="4" y="4" width="8" height="8" fill="#c04010"/>';
const count = (image, pixel) => image.data.filter((other) => other === pixel).length;

Deno.test("an SVG is drawn at its own size or at any other, with straight alpha", async () => {
  for (const attributes of ['width="16" height="16"', 'viewBox="0 0 16 16"', 'width="12pt" height="12pt"']) {
    for (const [options, side] of [[{}, 16], [{ width: 8 }, 8], [{ width: 2000, height: 1200 }, 1200]]) {
      const image = await decodeImage(svg(SQUARE, attributes), options);
      assert.deepEqual([image.width, image.height, image.format], [side, side, "rgba"]);
      assert.deepEqual([count(image, 0xffc04010), count(image, 0)], [side * side / 4, side * side * 3 / 4]);
    }
  }
  const faint = await decodeImage(svg('<rect width="16" height="16" fill="#ff0000" opacity="0.2"/>'));
  assert.equal(faint.data[0], 0x33ff0000);
  const declared = Uint8Array.of(
    ...new TextEncoder().encode('\ufeff<?xml version="1.0"?>\n<!-- a -->'),
    ...svg(SQUARE),
  );
  assert.equal((await decodeImage(declared)).width, 16);
});

Deno.test("an SVG loads nothing from disk or the network, but may hold a picture itself", async () => {
  using folder = scratchFolder();
  const red = encodePng(new Image(1, 1, { data: Uint32Array.of(0xff0000) }));
  const rect = '<rect xmlns="http://www.w3.org/2000/svg" id="a" width="16" height="16" fill="red"/>';
  const files = { "red.png": red, "red.svg": svg(rect), "red.css": "circle { fill: red }", "rect.xml": rect };
  for (const [name, content] of Object.entries(files)) {
    await Deno.writeFile(`${folder.path}/${name}`, await new Blob([content]).bytes());
  }
  const requests = [];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    requests.push(url);
    return new Response(files[url.split("/").at(-1)]);
  });
  const picture = (address) => svg(`<image width="16" height="16" xlink:href="${address}"/>`);
  const relative = "../".repeat(Deno.cwd().split("/").length) + folder.path.slice(1);
  for (const base of [folder.path, relative, `file://${folder.path}`, `http://127.0.0.1:${server.addr.port}`]) {
    const entity = new TextEncoder().encode(`<!DOCTYPE svg [<!ENTITY e SYSTEM "${base}/rect.xml">]>`);
    const attempts = [
      picture(`${base}/red.png`),
      svg(`<use xlink:href="${base}/red.svg#a"/>`),
      svg(`<style>@import url("${base}/red.css");</style><circle r="99"/>`),
      svg(`<include xmlns="http://www.w3.org/2001/XInclude" href="${base}/rect.xml"/>`),
      Uint8Array.of(...entity, ...svg("&e;")),
    ];
    for (const file of attempts) {
      const image = await decodeImage(file).catch((error) => assert.ok(error instanceof SyntaxError));
      for (const drawn of image ? [image, image.scaled(32, 32)] : []) assert.equal(count(drawn, 0xffff0000), 0);
    }
  }
  assert.deepEqual(requests, []);
  assert.equal(count(await decodeImage(picture(`data:image/png;base64,${red.toBase64()}`)), 0xffff0000), 256);
});

Deno.test("an SVG is crisp as an icon of any size, and a black one takes the colour that it is drawn in", async () => {
  await using ui = await TestApp.start();
  const widget = new Widget({ width: 100, height: 100 });
  new WidgetWindow(ui.app, { content: widget });
  let icon = "star";
  widget.on("paint", (painter) => painter.icon(icon, { x: 0, y: 0, width: 100, height: 100 }, 0x00aa00, 64));
  const cases = [
    [SQUARE, 0xc04010],
    [SQUARE.replace("#c04010", "currentColor"), 0x00aa00],
    [`${SQUARE}<filter id="slow"/>`, 0xc04010],
  ];
  for (const [content, color] of cases) {
    icon = await decodeImage(svg(content));
    widget.invalidate();
    assert.equal(count(await ui.screenshot(widget), color), 32 * 32, content);
  }
});

Deno.test("what a program draws on an SVG's image is kept when that is scaled", async () => {
  const image = await decodeImage(svg(SQUARE));
  assert.equal(count(image.scaled(32, 32), 0xffc04010), 256);
  image.setPixel(0, 0, 0x0000ff);
  assert.equal(image.scaled(32, 32).getPixel(0, 0), 0x0000ff);
  assert.throws(() => image.scaled(-1, 3), RangeError);
});

Deno.test("a chain of references that would overflow librsvg's stack is an error", async () => {
  const chain = (length) => {
    const links = Array.from({ length }, (_, i) => `<use id="u${i + 1}" xlink:href="#u${i}"/>`);
    return svg(`<!-- <g> --><defs><g id="u0">${SQUARE}</g>${links.join("")}</defs><use xlink:href="#u${length}"/>`);
  };
  assert.equal(count(await decodeImage(chain(100)), 0xffc04010), 64);
  await assert.rejects(decodeImage(chain(2000)), /SyntaxError.*nests more than 128 levels/);
  assert.equal((await decodeImage(svg(`<g>${SQUARE}</g>`.repeat(500)))).width, 16);
});
