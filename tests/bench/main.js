// Runs the benchmarks that are named, by default all, on one Xvfb, and prints their medians and ratios as a table.
import { VirtualDisplay } from "../../src/testing/mod.ts";

const GROUPS = ["programs", "graphics", "raster", "canvas2d", "threads"];
const chosen = Deno.args.length > 0 ? Deno.args : GROUPS;
const unknown = chosen.find((group) => !GROUPS.includes(group));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The groups are ${GROUPS.join(", ")}.`);
  Deno.exit(2);
}

function figure(value) {
  return Number(value.toPrecision(3)).toLocaleString("en");
}

function cells({ measure, unit, ours, peer, peerName, target, also = "" }) {
  const ratio = ours === 0 ? 0 : ours / peer;
  const goal = target === undefined ? "" : `${target}${ratio <= target ? "" : " (missed)"}`;
  return [measure, `${figure(ours)} ${unit}`.trim(), `${peerName} ${figure(peer)}`, ratio.toFixed(2), goal, also];
}

await using display = await VirtualDisplay.start({ width: 1920, height: 1080 });
const table = [["Measure", "x11wb", "Peer", "Ratio", "Target", "Others"]];
for (const group of chosen) {
  console.error(`Measuring ${group}...`);
  const { default: measure } = await import(`./${group}/${group}.js`);
  table.push(...(await measure(display.name)).map(cells));
}
const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
table.splice(1, 0, widths.map((width) => "-".repeat(width)));
for (const row of table) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
