import { REPORT, type Reporter } from "./emitter.ts";

/** Says whether something may close. False, or an error, refuses. */
export type CanClose = () => boolean | Promise<boolean>;

/** Asks a list of questions in turn before something closes, and never asks twice at once. */
export class CloseGuard {
  readonly #reporter: Reporter;
  #pending: Promise<boolean> | undefined;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  /** Whether nothing refuses. The verdict comes at once unless an answer is a promise. */
  ask(questions: Iterable<() => unknown>): boolean | Promise<boolean> {
    if (this.#pending) return this.#pending;
    // Set before the first question, which may itself ask to close.
    const { promise, resolve } = Promise.withResolvers<boolean>();
    this.#pending = promise;
    const iterator = questions[Symbol.iterator]();
    const finish = (verdict: boolean): boolean => {
      iterator.return?.();
      this.#pending = undefined;
      resolve(verdict);
      return verdict;
    };
    const verdict = this.#askRest(iterator);
    if (typeof verdict === "boolean") return finish(verdict);
    verdict.then(finish);
    return promise;
  }

  #askRest(questions: Iterator<() => unknown>): boolean | Promise<boolean> {
    const refuse = (error: unknown): boolean => {
      this.#reporter[REPORT](error);
      return false;
    };
    try {
      for (let next = questions.next(); !next.done; next = questions.next()) {
        const answer = next.value();
        if (answer === false) return false;
        if (answer instanceof Promise) {
          return answer.then((value) => value !== false && this.#askRest(questions), refuse);
        }
      }
      return true;
    } catch (error) {
      return refuse(error);
    }
  }
}

/** Runs `close` once a verdict is yes: at once if the verdict is there already. */
export function closeIf(verdict: boolean | Promise<boolean>, close: () => void): boolean | Promise<boolean> {
  if (typeof verdict !== "boolean") return verdict.then((agreed) => closeIf(agreed, close));
  if (verdict) close();
  return verdict;
}
