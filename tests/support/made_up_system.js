import { Dice } from "./dice.js";

const NAMES = "Xorg firefox deno pipewire xfwm4 systemd sshd cupsd bash dbus-daemon thunar postgres rustc vim".split(
  " ",
);

/** A machine for the monitor whose figures are seeded, and on which ending a process harms nothing. */
export function madeUpSystem(seed = 1) {
  const dice = new Dice(seed);
  let nextPid = 400;
  const start = (name) => ({ pid: nextPid += dice.int(1, 300), name, megabytes: dice.int(20, 4000) / 10 });
  let running = NAMES.map(start);
  let turn = 0;
  return {
    sample() {
      if (++turn % 7 === 0) running = [...running.slice(0, NAMES.length), start(dice.pick(["make", "cc", "git"]))];
      const wave = 1 + Math.sin(turn / 5);
      const loadOf = (name) => name === "rustc" ? 18 * wave : dice.int(0, 25) / 10;
      const processes = running.map((process) => ({ ...process, cpu: loadOf(process.name) }));
      const cpu = processes.reduce((sum, process) => sum + process.cpu, 0);
      return Promise.resolve({ processes, cpu, memory: 40 + 5 * wave + turn % 60 / 6 });
    },
    end(pid) {
      running = running.filter((process) => process.pid !== pid);
    },
  };
}
