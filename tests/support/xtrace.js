import { waitFor } from "../../src/testing/mod.ts";

/** Puts xtrace in front of a display. Clients of `display` are logged, and `read` returns the log so far. */
export async function traced(realDisplay, folder) {
  // Far above the numbers that Xvfb picks, and unique because the real display's number is.
  const number = 700 + Number(realDisplay.slice(1));
  const [socket, log] = [`/tmp/.X11-unix/X${number}`, `${folder}/trace-${crypto.randomUUID()}.txt`];
  const removeSocket = () => Deno.remove(socket).catch(() => {});
  await removeSocket();
  const args = ["--nocopyauthentication", "--keeprunning", "-d", realDisplay, "-D", `:${number}`, "-o", log];
  const xtrace = new Deno.Command("xtrace", { args, stdin: "null", stdout: "null", stderr: "null" }).spawn();
  await waitFor(() => Deno.stat(socket).catch(() => false));
  return {
    display: `:${number}`,
    read: () => Deno.readTextFileSync(log),
    async [Symbol.asyncDispose]() {
      xtrace.kill();
      await xtrace.status;
      await removeSocket();
    },
  };
}

/** How often a client waited for the server. Replies with no request between them came in one trip. */
export function roundTrips(log) {
  let [trips, asked] = [0, false];
  for (const line of log.split("\n")) {
    if (/^\d+:<:/.test(line)) asked = true;
    else if (asked && /^\d+:>:[0-9a-f]+:\s*\d+: (Reply|unexpected Reply)/.test(line)) {
      [trips, asked] = [trips + 1, false];
    }
  }
  return trips;
}
