import assert from "node:assert/strict";
import { TestApp, waitFor } from "../../src/testing/mod.ts";
import { noise, output } from "../graphics/support.js";
import { assertLike, convert, judged } from "./support.js";

Deno.test("the clipboard trades pictures with xclip", async (t) => {
  await using ui = await TestApp.start();
  const { clipboard, display } = ui.app;
  const xclip = ["-display", display, "-selection", "clipboard"];

  await t.step("a picture is written as a PNG, as it was at the call", async () => {
    const image = noise(600, 400, "rgba");
    const expected = image.clone();
    const writing = clipboard.writeImage(image);
    image.data.fill(0);
    await writing;
    assertLike(await judged(await output("xclip", [...xclip, "-o", "-t", "image/png"])), expected, 0);
  });

  await t.step("calls keep their order, though encoding takes time", async () => {
    const image = noise(500, 500);
    const [, read] = await Promise.all([clipboard.writeImage(image), clipboard.readImage()]);
    assert.deepEqual(read.data, image.data);
    await Promise.all([clipboard.writeImage(image), clipboard.writeText("Later")]);
    assert.deepEqual([await clipboard.readText(), await clipboard.readImage()], ["Later", undefined]);
    await assert.rejects(clipboard.writeImage("a.png"), TypeError);
  });

  await t.step("another program's JPEG is read", async () => {
    const file = await convert("rose: jpeg:-");
    const args = [...xclip, "-quiet", "-t", "image/jpeg"];
    const owner = new Deno.Command("xclip", { args, stdin: "piped", stdout: "null", stderr: "null" }).spawn();
    await ReadableStream.from([file]).pipeTo(owner.stdin);
    assertLike(await waitFor(() => clipboard.readImage()), await judged(file), 1);
    await clipboard.writeText("That ends xclip");
    await owner.status;
  });
});
