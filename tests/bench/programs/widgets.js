// Programs that time themselves, and print the figure.
import { compileC, mustRun } from "../../support/programs.js";
import { interleave } from "./probe.js";
import { DENO, MEASURED, row, setting } from "./setting.js";

export default async function (displayName) {
  using home = setting(displayName);
  async function compare(ours, peerName, peer) {
    const commands = { ours: [...DENO, `${MEASURED}/${ours}`], [peerName]: peer };
    const { time } = await interleave(Object.keys(commands), 7, async (name) => {
      const [program, ...args] = commands[name];
      return { time: Number(await mustRun(program, args, { env: home.env })) };
    });
    return time;
  }
  const controls = await compare("controls.js", "Tk", ["wish", `${MEASURED}/controls.tcl`]);
  const tables = await compare("live_table.js", "Tk", ["wish", `${MEASURED}/live_table.tcl`]);
  const messages = await compare("messages.js", "C", [compileC(`${MEASURED}/messages.c`, "-lX11")]);
  return [
    row("Build and show 1,000 controls", "ms", controls, ["Tk"], 0.5),
    row("1,000 rows replaced, sorted and shown", "ms", tables, ["Tk"], 1),
    row("A posted message, delivered", "ns", messages, ["C"], 0.1),
  ];
}
