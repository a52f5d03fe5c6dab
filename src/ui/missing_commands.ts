import type { CommandId } from "../app/messages.ts";

/** Text controls offer these while they have the focus, so a window may well lack them at other times. */
const EDITING_COMMANDS = ["cut", "copy", "paste", "delete", "selectAll", "undo", "redo"];

function simplified(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, "");
}

/** Whether two names differ only in case and punctuation, or by one slip of the fingers. */
function areAlike(first: string, second: string): boolean {
  const a = simplified(first);
  const b = simplified(second);
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  const skips = [[1, 1], [0, 1], [1, 0], ...swapped ? [[2, 2]] : []];
  return skips.some(([inA, inB]) => a.slice(same + inA) === b.slice(same + inB));
}

/** What {@linkcode MissingCommands} asks of a window. */
export interface CommandSources {
  /** The names in the window's tables. */
  names(): string[];
  /** Whether the window, or any widget in it, has a command. */
  defines(name: string): boolean;
  /** Whether commands come and go, as they do with a frame's tabs. */
  mayChange(): boolean;
}

/** Notices command names that buttons and menus ask for and nothing defines, which would only look greyed. */
export class MissingCommands {
  readonly #sources: CommandSources;
  readonly #asked = new Set<string>();
  #unreported: string[] = [];

  constructor(sources: CommandSources) {
    this.#sources = sources;
  }

  /** Notes that a command was asked for in vain. */
  note(id: CommandId): void {
    if (typeof id !== "string" || EDITING_COMMANDS.includes(id) || this.#asked.has(id)) return;
    this.#asked.add(id);
    this.#unreported.push(id);
  }

  /** A sentence for each that is still missing. */
  describe(): string[] {
    return [...this.#asked].filter((name) => !this.#sources.defines(name)).map((name) => this.#sentence(name));
  }

  /** Warns once of each that looks like a mistake. It runs at the end of a turn, as commands may be set after buttons. */
  warn(): void {
    if (this.#unreported.length === 0) return;
    for (const name of this.#unreported.splice(0)) {
      if (this.#sources.defines(name) || (this.#sources.mayChange() && !this.#lookalike(name))) continue;
      console.warn(`x11wb: ${this.#sentence(name)}`);
    }
  }

  #lookalike(name: string): string | undefined {
    return this.#sources.names().find((other) => areAlike(name, other));
  }

  #sentence(name: string): string {
    const lookalike = this.#lookalike(name);
    const advice = lookalike ? `Did you mean "${lookalike}"?` : "Add it to the window's commands.";
    return `Nothing defines the command "${name}", so its button or menu item is greyed. ${advice}`;
  }
}
