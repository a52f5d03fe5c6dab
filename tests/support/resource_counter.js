async function run(command, args) {
  const { success, stdout, stderr } = await new Deno.Command(command, { args }).output();
  if (!success) throw new Error(`${command} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** Asks an X server what a client holds. `await using counter = await ResourceCounter.build()` compiles the tool. */
export class ResourceCounter {
  #folder;

  static async build() {
    const counter = new ResourceCounter();
    counter.#folder = await Deno.makeTempDir();
    await run("cc", [`${import.meta.dirname}/resource_count.c`, "-o", `${counter.#folder}/count`, "-lXRes", "-lX11"]);
    return counter;
  }

  /** The counts by type, such as `{ GC: 2, PIXMAP: 1 }`, for the client that owns `xid`. Have it sync first. */
  async count(displayName, xid) {
    const lines = (await run(`${this.#folder}/count`, [displayName, `${xid}`])).matchAll(/^(\d+) (.*)$/gm);
    return Object.fromEntries([...lines].map(([, count, type]) => [type, Number(count)]));
  }

  async [Symbol.asyncDispose]() {
    await Deno.remove(this.#folder, { recursive: true });
  }
}
