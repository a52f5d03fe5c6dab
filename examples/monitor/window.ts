import {
  type App,
  Column,
  FrameWindow,
  Label,
  messageBox,
  Row,
  Table,
  TextEditor,
  TextInput,
  Toolbar,
} from "../../mod.ts";
import { CanvasView } from "../../src/canvas2d/mod.ts";
import { drawChart, HISTORY } from "./chart.ts";
import { askForSettings, DEFAULTS } from "./settings.ts";
import type { Process, Sample, System } from "./system.ts";

const LOG_LINES = 1000;

/** A title, the latest share, and a chart of those before. */
function gauge(app: App, title: string, color: "accent" | "success"): { panel: Column; add(share: number): void } {
  const shares: number[] = [];
  const figure = new Label("", { color: "mutedText" });
  const view = new CanvasView({ name: `${title} use`, height: 96, width: 200 });
  const draw = (): void => drawChart(view, shares, color);
  view.on("resize", draw);
  const following = app.on("themechange", draw);
  view.on("dispose", () => following.dispose());
  return {
    panel: new Column([new Row([new Label(title, { bold: true, grow: 1 }), figure]), view], { grow: 1, gap: 4 }),
    add(share) {
      if (shares.push(share) > HISTORY) shares.shift();
      figure.text = `${share.toFixed(0)} %`;
      draw();
    },
  };
}

/** Opens the monitor's window. */
export function openMonitor(app: App, system: System): FrameWindow {
  let settings = DEFAULTS;
  let paused = false;
  let processes: readonly Process[] = [];

  const cpu = gauge(app, "Processor", "accent");
  const memory = gauge(app, "Memory", "success");
  const search = new TextInput("", { name: "Search", placeholder: "Search", width: 200 });
  const log = new TextEditor({ name: "Log", readOnly: true, height: 110 });
  const table = new Table<Process>({
    name: "Processes",
    key: ({ pid }) => pid,
    sort: { column: 2, descending: true },
    emptyText: "No process matches",
    grow: 1,
    cellStyle: ({ cpu }, colors) => cpu >= settings.busy ? { bold: true, color: colors.warning } : undefined,
    columns: [
      { title: "Name", field: "name" },
      { title: "ID", field: "pid", width: 90, align: "end" },
      { title: "CPU", field: "cpu", text: ({ cpu }) => `${cpu.toFixed(1)} %`, width: 100, align: "end" },
      {
        title: "Memory",
        field: "megabytes",
        text: ({ megabytes }) => `${megabytes.toFixed(1)} MB`,
        width: 120,
        align: "end",
      },
    ],
  });

  const frame: FrameWindow = new FrameWindow(app, {
    title: "System Monitor",
    width: 760,
    height: 600,
    toolbar: new Toolbar([
      { label: "Pause", icon: "pause", command: "pause" },
      { label: "End Process", icon: "stop", command: "end" },
      "separator",
      { label: "Settings", icon: "settings", command: "settings" },
      new Label("", { grow: 1 }),
      search,
    ], { showLabels: true }),
    content: new Column([new Row([cpu.panel, memory.panel], { gap: 12 }), table], { gap: 12, padding: 12 }),
    bottomPane: log,
    status: "",
    commands: {
      pause: { run: () => paused = !paused, checked: () => paused, hotkey: "Ctrl+P" },
      end: { run: endSelected, enabled: () => table.selectedItem !== undefined, hotkey: "Delete" },
      settings: { run: changeSettings, hotkey: "Ctrl+," },
      find: { run: () => search.focus(), hotkey: "Ctrl+F" },
      quit: { run: () => frame.close(), hotkey: "Ctrl+Q" },
    },
  });
  let timer = frame.every(1000 * settings.seconds, update);
  search.on("change", showProcesses);
  table.focus();
  update();
  return frame;

  function note(text: string, color: "success" | "mutedText" | "warning" | "danger"): void {
    log.append(`${log.buffer.length > 0 ? "\n" : ""}${new Date().toTimeString().slice(0, 8)}  `, {
      color: "mutedText",
    });
    log.append(text, { color, maxLines: LOG_LINES });
  }

  function noteChanges({ processes: now }: Sample): void {
    const before = new Map(processes.map((process) => [process.pid, process]));
    for (const { pid, name, cpu } of now) {
      const old = before.get(pid);
      before.delete(pid);
      if (!old && settings.logsProcesses) note(`${name} (${pid}) started`, "success");
      if (cpu >= settings.busy && (old?.cpu ?? 0) < settings.busy) note(`${name} (${pid}) is busy`, "warning");
    }
    if (!settings.logsProcesses) return;
    for (const { pid, name } of before.values()) note(`${name} (${pid}) ended`, "mutedText");
  }

  function showProcesses(): void {
    const wanted = search.text.trim().toLowerCase();
    table.refresh(processes.filter(({ name }) => name.toLowerCase().includes(wanted)));
    frame.status = `${table.count} of ${processes.length} processes`;
  }

  async function update(): Promise<void> {
    if (paused) return;
    const sample = await system.sample();
    if (frame.disposed) return;
    if (processes.length > 0) noteChanges(sample);
    processes = sample.processes;
    cpu.add(sample.cpu);
    memory.add(sample.memory);
    showProcesses();
  }

  async function endSelected(): Promise<void> {
    const { pid, name } = table.selectedItem!;
    const answer = await messageBox(frame, {
      kind: "warning",
      message: `End ${name} (${pid})?`,
      detail: "Work that it has not saved may be lost.",
      buttons: ["cancel", { id: "end", label: "_End Process" }],
      default: "cancel",
    });
    if (answer !== "end") return;
    try {
      system.end(pid);
    } catch (error) {
      note(`Cannot end ${name} (${pid}): ${(error as Error).message}`, "danger");
    }
  }

  async function changeSettings(): Promise<void> {
    const chosen = await askForSettings(frame, settings);
    if (!chosen) return;
    settings = chosen;
    app.theme = settings.theme;
    timer.dispose();
    timer = frame.every(1000 * settings.seconds, update);
  }
}
