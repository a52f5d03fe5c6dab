/** One running program. */
export interface Process {
  readonly pid: number;
  readonly name: string;
  /** Its share of all the processors since the sample before, from 0 to 100. */
  readonly cpu: number;
  readonly megabytes: number;
}

/** The machine at one moment. Shares run from 0 to 100. */
export interface Sample {
  readonly processes: readonly Process[];
  readonly cpu: number;
  readonly memory: number;
}

/** What the monitor needs of a machine. */
export interface System {
  sample(): Promise<Sample>;
  /** Asks a process to end. */
  end(pid: number): void;
}

/** Reads "Name: 123 kB" out of a file in /proc. */
function kilobytes(text: string, name: string): number {
  return Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(text)?.[1] ?? 0);
}

async function readProcess(pid: number): Promise<{ pid: number; name: string; ticks: number; megabytes: number }> {
  const stat = await Deno.readTextFile(`/proc/${pid}/stat`);
  const status = await Deno.readTextFile(`/proc/${pid}/status`);
  // The name is in brackets, and may hold spaces and brackets itself.
  const nameEnd = stat.lastIndexOf(")");
  const [user, system] = stat.slice(nameEnd + 2).split(" ").slice(11, 13).map(Number);
  const name = stat.slice(stat.indexOf("(") + 1, nameEnd);
  return { pid, name, ticks: user + system, megabytes: kilobytes(status, "VmRSS") / 1024 };
}

/** The ticks that all processors have spent since the machine started, and those in which they were busy. */
async function readTicks(): Promise<{ all: number; busy: number }> {
  const ticks = (await Deno.readTextFile("/proc/stat")).split(/\s+/, 9).slice(1).map(Number);
  const all = ticks.reduce((sum, count) => sum + count);
  const [idle, waiting] = ticks.slice(3);
  return { all, busy: all - idle - waiting };
}

/** This machine, as /proc shows it. */
export function linux(): System {
  let before = { all: 0, busy: 0, byPid: new Map<number, number>() };
  return {
    async sample() {
      const pids = await Array.fromAsync(Deno.readDir("/proc"), ({ name }) => Number(name));
      // A process may end while it is being read.
      const read = await Promise.allSettled(pids.filter(Number.isInteger).map(readProcess));
      const found = read.flatMap((result) => result.status === "fulfilled" ? [result.value] : []);
      const memoryInfo = await Deno.readTextFile("/proc/meminfo");
      const { all, busy } = await readTicks();
      const share = (ticks: number): number => Math.min(100, 100 * ticks / Math.max(1, all - before.all));
      const sample = {
        processes: found.map(({ ticks, ...rest }) => ({
          ...rest,
          cpu: share(ticks - (before.byPid.get(rest.pid) ?? ticks)),
        })),
        cpu: share(busy - before.busy),
        memory: 100 - 100 * kilobytes(memoryInfo, "MemAvailable") / kilobytes(memoryInfo, "MemTotal"),
      };
      before = { all, busy, byPid: new Map(found.map(({ pid, ticks }) => [pid, ticks])) };
      return sample;
    },
    end: (pid) => Deno.kill(pid),
  };
}
