import assert from "node:assert/strict";
import { linux } from "../../examples/monitor/system.ts";
import { openMonitor } from "../../examples/monitor/window.ts";
import { DARK_THEME } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { scratchFolder } from "../support/scratch.js";

Deno.test("the monitor follows a real process from its start to its end", async (t) => {
  await using ui = await TestApp.start({ windowManager: true });
  using folder = scratchFolder();
  const name = `nap) ${Deno.pid}`;
  await Deno.symlink("/bin/sleep", `${folder.path}/${name}`);
  const system = linux();
  let samples = 0;
  const frame = openMonitor(ui.app, {
    sample: () => system.sample().finally(() => samples++),
    end(pid) {
      assert.equal(pid, child.pid, "the test ends only its own process");
      system.end(pid);
    },
  });
  const table = await ui.waitFor(() => ui.findAll("grid", "Processes").find(({ count }) => count > 0));
  const log = ui.find("textbox", "Log");
  const moreSamples = (count) => {
    const goal = samples + count;
    return ui.waitFor(() => samples >= goal);
  };
  assert.deepEqual(ui.accessibilityProblems(), []);

  await t.step("the settings apply, from both tabs", async () => {
    await ui.click(ui.find("button", "Settings"));
    await ui.waitFor(() => ui.findAll("dialog", "Settings")[0]?.window.focused);
    assert.deepEqual(ui.accessibilityProblems(), []);
    await ui.click(ui.find("tab", "Alerts"));
    await ui.press("Alt+B", "Up");
    assert.equal(ui.find("spinbutton").value, 30);
    await ui.click(ui.find("tab", "General"));
    await ui.press("Alt+T", "d", "Alt+S");
    await ui.type("0,2\n");
    await ui.waitFor(() => frame.style.dark && frame.focused);
    const chart = await ui.screenshot(ui.find("img", "Memory use"));
    assert.equal(chart.getPixel(10, 10), DARK_THEME.surface);
    await moreSamples(5);
    assert.notDeepEqual((await ui.screenshot(ui.find("img", "Memory use"))).data, chart.data);
  });

  await using child = new Deno.Command(`${folder.path}/${name}`, { args: ["120"] }).spawn();

  await t.step("the selection and the order last through updates", async () => {
    await ui.waitFor(() => log.text.includes(`${name} (${child.pid}) started`));
    await ui.click(ui.find("columnheader", "ID"));
    await ui.press("Ctrl+F");
    await ui.type(name);
    await ui.click(ui.find("row", /^nap/));
    await ui.press("Ctrl+F", "Backspace");
    await moreSamples(3);
    assert.equal(table.selectedItem.pid, child.pid);
    const pids = Array.from({ length: table.count }, (_, row) => table.itemAt(row).pid);
    assert.ok(pids.includes(Deno.pid));
    assert.deepEqual(pids, pids.toSorted((a, b) => a - b));
  });

  await t.step("ending it asks first, and then nothing is selected", async () => {
    await ui.click(ui.find("button", "End Process"));
    const question = await ui.waitFor(() => ui.findAll("label", /^End nap/)[0]);
    await ui.waitFor(() => question.window.focused);
    await ui.press("Alt+E");
    assert.equal((await child.status).signal, "SIGTERM");
    await ui.waitFor(() => log.text.includes(`${name} (${child.pid}) ended`));
    assert.equal(table.selectedItem, undefined);
    assert.equal(ui.find("button", "End Process").enabled, false);
  });
});
