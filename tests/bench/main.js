// Runs the benchmarks that are named, by default all, on one Xvfb. It prints the tables of docs/performance.md,
// and after them the ratios that are over their targets.
import { VirtualDisplay } from "../../src/testing/mod.ts";

/** The groups of each table, by the folder that they are in. */
const TABLES = {
  programs: ["start", "keys", "huge", "resize", "widgets", "trips", "idle"],
  graphics: ["graphics"],
  raster: ["raster"],
  canvas2d: ["canvas2d"],
  pictures: ["pictures"],
  threads: ["threads"],
};

const names = [...new Set(Object.entries(TABLES).flat(2))];
const unknown = Deno.args.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The names are ${names.join(", ")}.`);
  Deno.exit(2);
}

function isChosen(name) {
  return Deno.args.length === 0 || Deno.args.includes(name);
}

function figure(value) {
  return Number(value.toPrecision(3)).toLocaleString("en");
}

function ratio({ ours, peer }) {
  return ours === 0 ? 0 : ours / peer;
}

function cells(row) {
  const { measure, unit, ours, peer, peerName, also = [] } = row;
  const others = also.map(([name, value]) => `${name} ${figure(value)}`).join(", ");
  return [measure, `${figure(ours)} ${unit}`.trim(), `${peerName} ${figure(peer)}`, ratio(row).toFixed(2), others];
}

function printTable(rows) {
  const headings = ["Measure", "x11wb", "Peer", "Ratio"];
  if (rows.some((row) => row.also?.length > 0)) headings.push("Others");
  const table = [headings, ...rows.map(cells)];
  const widths = headings.map((_, column) => Math.max(...table.map((line) => line[column].length)));
  table.splice(1, 0, widths.map((width) => "-".repeat(width)));
  for (const line of table) console.log(`| ${widths.map((width, column) => line[column].padEnd(width)).join(" | ")} |`);
  console.log();
}

await using display = await VirtualDisplay.start({ width: 1920, height: 1080 });
const missed = [];
for (const [folder, groups] of Object.entries(TABLES)) {
  const rows = [];
  for (const group of groups.filter((group) => isChosen(folder) || isChosen(group))) {
    console.error(`Measuring ${group}...`);
    const { default: measure } = await import(`./${folder}/${group}.js`);
    rows.push(...await measure(display.name));
  }
  if (rows.length > 0) printTable(rows);
  missed.push(...rows.filter((row) => ratio(row) > row.target));
}
for (const row of missed) console.log(`Over its target of ${row.target}: ${row.measure}, at ${ratio(row).toFixed(2)}`);
