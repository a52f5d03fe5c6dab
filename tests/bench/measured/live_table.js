// Prints the median milliseconds that x11wb takes to replace, sort and show the 1,000 rows of a table.
import { App, Table, WidgetWindow } from "../../../mod.ts";
import { median } from "../../support/median.js";

await using app = await App.open();
const table = new Table({
  key: ({ pid }) => pid,
  sort: { column: 2, descending: true },
  columns: [
    { title: "PID", field: "pid", align: "end" },
    { title: "Name", field: "name" },
    { title: "CPU", field: "cpu", text: ({ cpu }) => cpu.toFixed(1), align: "end" },
    { title: "Memory", field: "memory", align: "end" },
  ],
});
new WidgetWindow(app, { width: 800, height: 600, content: table });
await app.sync();
await app.sync();
const times = [];
for (let round = 1; round <= 31; round++) {
  const rows = Array.from({ length: 1000 }, (_, pid) => ({
    pid,
    name: `process ${pid}`,
    cpu: (pid * 7919 + round * 104729) % 1000 / 10,
    memory: (pid * 31 + round * 977) % 100_000,
  }));
  const start = performance.now();
  table.refresh(rows);
  if (round === 1) table.selectedIndex = 3;
  await app.sync();
  times.push(performance.now() - start);
}
console.log(median(times));
