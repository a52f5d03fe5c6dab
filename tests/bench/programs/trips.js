// How often an editor waits for an answer from the X server.
import { roundTrips, traced } from "../../support/xtrace.js";
import { interleave, pause } from "./probe.js";
import { EDITORS, row, setting } from "./setting.js";

export default async function (displayName) {
  using home = setting(displayName, 1e6);
  const { start, working } = await interleave(["ours", "Tk"], 1, async (name) => {
    await using trace = await traced(displayName, home.folder);
    await using editor = await home.open(["env", `DISPLAY=${trace.display}`, ...EDITORS[name]]);
    await pause(1000);
    const start = roundTrips(trace.read());
    await editor.time("type", 40);
    await editor.time("page", 20);
    return { start, working: roundTrips(trace.read()) - start };
  });
  return [
    row("Round trips at start", "", start, ["Tk"], 0.99),
    row("Round trips in 40 keys and 20 pages", "", working, ["Tk"], 0),
  ];
}
