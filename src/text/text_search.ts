import { checkInteger, checkOptions, checkString, refusal } from "../base/checks.ts";
import type { TextRange } from "./boundaries.ts";
import { concat, fromText, inseparable, lineAt, lineStart, type Rope, slice, subrope, unitAt } from "./rope.ts";
import { adaptExpression, compileReplacement, literalSource } from "./search_pattern.ts";
import { replaceWithRope, ropeOf, TextBuffer } from "./text_buffer.ts";
import { TimeSlicer } from "./transcoding.ts";
import type { UndoOptions } from "./undo_history.ts";
import { finishesWithin } from "./time_limit.ts";

/** How a {@linkcode TextSearch} reads its pattern. All are off by default. */
export interface TextSearchOptions {
  /** Tells upper from lower case. */
  matchCase?: boolean;
  /** Matches only where no letter, digit or underscore, of any script, is next to the match. */
  wholeWord?: boolean;
  /** Reads the pattern as a JavaScript regular expression with the `m` and `u` flags. */
  regex?: boolean;
}

/** Control over a search while it runs. */
export interface TextScanOptions {
  /** Cancels the search, which then rejects with the signal's reason and changes nothing. */
  signal?: AbortSignal;
  /** Called between time slices with how far the search is, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Options of {@linkcode TextSearch.find}. */
export interface TextFindOptions extends TextScanOptions {
  /** Looks for the last match that starts before the offset. */
  backward?: boolean;
  /** Whether to go on from the other end of the text; true by default. */
  wrap?: boolean;
}

/** A match that {@linkcode TextSearch.find} found. */
export interface TextMatch extends TextRange {
  /** Whether the search passed an end of the text to reach it. */
  readonly wrapped: boolean;
  /** The text to put in its place, with `replacement` read as by {@linkcode TextSearch.replaceAll}. */
  expand(replacement: string): string;
}

const WORD_CHARACTER = String.raw`[\p{L}\p{N}\p{M}\p{Pc}]`;
const NOT_INSIDE_CRLF = String.raw`(?!(?<=\r)\n)`;

/** Units searched at a time. */
const STEP = 1 << 16;
/** How far back a lookbehind sees. */
const CONTEXT = 1 << 10;
/** How far a regular expression sees into later lines. */
const MULTILINE_REACH = 1 << 20;
/** How far it sees along one line. */
const LINE_REACH = 1 << 23;
/** Replace-all shares, and does not copy, stretches of this length between matches. */
const SHARED_GAP = 1 << 15;

/** The most matches that are collected in one go. */
const LARGEST_BATCH = 1024;
/** How long a regular expression may run without a pause: for marks, and for a search, which gets more in long text. */
const MARK_LIMIT_MS = 250;
const SCAN_LIMIT_MS = 1000;
const UNITS_PER_EXTRA_MS = 4000;

/** Ends a pass over text that has been edited meanwhile. */
class Outdated extends Error {}

/** One pass over one version of the text. */
interface Pass {
  rope: Rope;
  slicer: TimeSlicer;
  /** Ends the time slice, the search having come to `offset`. */
  pause(offset: number): Promise<void>;
}

/** Receives a match and its offset, and returns true to stop there. */
type Visitor = (match: RegExpExecArray, start: number) => boolean | void;

/**
 * Finds, counts and replaces a pattern in a {@linkcode TextBuffer}.
 *
 * Each operation waits for the buffer to load, works in time slices, and starts again if the text is edited
 * meanwhile, so its result is always of the current text.
 *
 * A line break in the pattern, or `\n` in a regular expression, matches any line end, and no match splits a CRLF,
 * unless the expression mentions `\r`. A regular expression sees at least 8 million units along a line, a million
 * into later lines, and a thousand back. One that backtracks for over a second in one place (a few seconds in a line
 * of megabytes) is given up: that operation and every later one reject with a `DOMException` named "TimeoutError".
 */
export class TextSearch {
  readonly #buffer: TextBuffer;
  readonly #expression: RegExp;
  readonly #regex: boolean;
  readonly #afterWord: RegExp | undefined;
  readonly #keepsCrlf: boolean;
  /** How far past its start, or past that line for a regular expression, a match may have to look. */
  readonly #reach: number;
  readonly #pattern: string;
  #failure: DOMException | undefined;
  #marksTooSlow = false;

  /** Prepares a search. Throws a `SyntaxError` for a bad regular expression. An empty pattern matches nothing. */
  constructor(buffer: TextBuffer, pattern: string, options: TextSearchOptions = {}) {
    if (!(buffer instanceof TextBuffer)) throw refusal(buffer, "search", "a TextBuffer");
    checkString(pattern, "search for");
    checkOptions(options, "make a TextSearch");
    this.#buffer = buffer;
    this.#pattern = pattern;
    this.#regex = Boolean(options.regex);
    this.#keepsCrlf = !this.#regex || !pattern.replaceAll("\\\\", "").includes("\\r");
    let source = this.#regex ? adaptExpression(pattern, this.#keepsCrlf) : literalSource(pattern);
    source = pattern === "" ? "[]" : `(?:${source})`;
    if (this.#keepsCrlf) source += NOT_INSIDE_CRLF;
    if (options.wholeWord) {
      source += `(?!${WORD_CHARACTER})`;
      this.#afterWord = new RegExp(`(?<=${WORD_CHARACTER})`, "uy");
    }
    this.#expression = new RegExp(source, options.matchCase ? "gmu" : "gimu");
    const maySpanLines = /\\[nrsWDpPxuct0]|\[\^|\(\?\w*s|[\t\n\r]/.test(pattern);
    this.#reach = !this.#regex ? pattern.length * 2 + 4 : maySpanLines ? MULTILINE_REACH : 4;
  }

  /**
   * The first match that starts at or after `offset`, or undefined. An empty match at `offset` itself comes last,
   * so that searching on from the end of each match always advances.
   */
  async find(offset: number, options: TextFindOptions = {}): Promise<TextMatch | undefined> {
    checkInteger(offset, "search from the offset", 0, this.#buffer.length);
    const { backward = false, wrap = true, onProgress } = options;
    // Positions are reported as the share of the text that lies between the starting point and them.
    const report = (fraction: number) => {
      const travelled = (fraction - offset / this.#buffer.length) * (backward ? -1 : 1);
      onProgress?.((travelled + 1) % 1);
    };
    return await this.#run({ signal: options.signal, onProgress: report }, async (pass) => {
      const from = Math.min(offset, pass.rope.length);
      const beyond = pass.rope.length + 1;
      let found: TextMatch | undefined;
      const take = (match: RegExpExecArray, start: number, wrapped: boolean) => {
        const expand = (replacement: string) => this.#template(replacement)(match);
        found = { start, end: start + match[0].length, wrapped, expand };
        return true;
      };
      if (backward) {
        await this.#scanBack(pass, 0, from, (match, start) => take(match, start, false));
        if (!found && wrap) await this.#scanBack(pass, from, beyond, (match, start) => take(match, start, true));
      } else {
        await this.#scan(pass, from, beyond, (match, at) => (at > from || match[0] !== "") && take(match, at, false));
        if (!found && wrap) await this.#scan(pass, 0, from + 1, (match, start) => take(match, start, true));
      }
      return found;
    });
  }

  /**
   * The matches that start in a short range, cut off at its end, without empty ones: for marking a line on screen.
   * Once a regular expression has proved too slow for that, there are none.
   */
  matchesIn(start: number, end: number): TextRange[] {
    const rope = this.#buffer[ropeOf];
    const expression = this.#expression;
    const found: TextRange[] = [];
    checkInteger(start, "search from the offset", 0, rope.length);
    checkInteger(end, "search up to the offset", start, rope.length);
    if (this.#marksTooSlow || this.#failure) return found;
    const base = Math.max(0, start - CONTEXT);
    const text = slice(rope, base, Math.min(rope.length, end + CONTEXT));
    this.#marksTooSlow = !this.#finishes(MARK_LIMIT_MS, () => {
      for (let from = start - base; base + from < end;) {
        expression.lastIndex = from;
        const match = expression.exec(text);
        if (match === null || base + match.index >= end) break;
        const { index, 0: { length } } = match;
        const accepted = length > 0 && this.#mayStartAt(text, index);
        if (accepted) found.push({ start: base + index, end: Math.min(end, base + index + length) });
        from = index + (accepted ? length : text.codePointAt(index)! > 0xffff ? 2 : 1);
      }
    });
    return this.#marksTooSlow ? [] : found;
  }

  /** The number of matches, which do not overlap. */
  count(options: TextScanOptions = {}): Promise<number> {
    return this.#run(options, async (pass) => {
      let count = 0;
      await this.#scan(pass, 0, pass.rope.length + 1, () => {
        count++;
      });
      return count;
    });
  }

  /**
   * Replaces every match, in one change and one undo step at the very end, and gives their number.
   *
   * For a regular expression, `replacement` may hold `$1` to `$99`, `$<name>`, `$&` or `$0` for the whole match, and
   * `$$`; also `\n` for the buffer's line end, `\r`, `\t` and `\\`. Otherwise it is taken as it is.
   */
  replaceAll(replacement: string, options: TextScanOptions & UndoOptions = {}): Promise<number> {
    return this.#run(options, async (pass) => {
      const { rope } = pass;
      const expand = this.#template(replacement);
      let result = fromText("");
      let parts: string[] = [];
      let pending = 0;
      let count = 0;
      let first = 0;
      let copied = 0;
      const flush = () => {
        result = concat(result, fromText(parts.join(""), SHARED_GAP / 4));
        parts = [];
        pending = 0;
      };
      await this.#scan(pass, 0, rope.length + 1, (match, start) => {
        if (count === 0) {
          first = start;
          copied = start;
        }
        count++;
        const gap = start - copied;
        const text = expand(match);
        if (gap >= SHARED_GAP || rope.spellings > 0) {
          flush();
          result = concat(result, subrope(rope, copied, start));
        } else {
          parts.push(
            gap <= match.index ? match.input.slice(match.index - gap, match.index) : slice(rope, copied, start),
          );
        }
        parts.push(text);
        copied = start + match[0].length;
        pending += gap + text.length + 1;
        if (pending >= STEP) flush();
      });
      flush();
      this.#checkCurrent(rope, options.signal);
      const { selectionBefore = { anchor: first, caret: first }, selectionAfter } = options;
      if (count > 0) this.#buffer[replaceWithRope](first, copied, result, { selectionBefore, selectionAfter });
      return count;
    });
  }

  /** `work` may be cut short at any point, so it must touch nothing that lasts, not even a rope's caches. */
  #finishes(milliseconds: number, work: () => void): boolean {
    if (this.#regex) return finishesWithin(milliseconds, work);
    work();
    return true;
  }

  #checkCurrent(rope: Rope, signal: AbortSignal | undefined): void {
    signal?.throwIfAborted();
    if (this.#buffer[ropeOf] !== rope) throw new Outdated();
  }

  async #run<T>({ signal, onProgress }: TextScanOptions, work: (pass: Pass) => Promise<T>): Promise<T> {
    const slicer = new TimeSlicer();
    while (true) {
      signal?.throwIfAborted();
      if (this.#buffer.loading) {
        await slicer.pause();
        continue;
      }
      const rope = this.#buffer[ropeOf];
      const pause = async (offset: number) => {
        onProgress?.(Math.min(1, offset / (rope.length || 1)));
        await slicer.pause();
        this.#checkCurrent(rope, signal);
      };
      try {
        return await work({ rope, slicer, pause });
      } catch (error) {
        if (!(error instanceof Outdated)) throw error;
      }
    }
  }

  /** Visits the matches that start from `from` up to, but not at, `to`. */
  async #scan(pass: Pass, from: number, to: number, visit: Visitor): Promise<void> {
    const { rope, slicer } = pass;
    const expression = this.#expression;
    let reach = this.#reach;
    let batch = 1;
    while (from < to) {
      if (slicer.due) await pass.pause(from);
      // Matches that start before `stop` are taken from this window; the text after it is there for them to look at.
      let stop = Math.min(to, from + Math.max(STEP, reach));
      let end = stop;
      if (this.#regex && stop < rope.length) {
        const line = lineAt(rope, stop);
        const nextLine = line < rope.breaks ? lineStart(rope, line + 1) : rope.length;
        end = Math.min(nextLine, stop + 2 * LINE_REACH);
        stop = Math.min(to, end < nextLine ? end - LINE_REACH : end);
      }
      end = Math.min(rope.length, end + reach);
      if (from > 0 && unitAt(rope, from) !== 10 && inseparable(unitAt(rope, from - 1), unitAt(rope, from))) from++;
      const base = Math.max(0, from - CONTEXT);
      const text = slice(rope, base, end);
      let widened = false;
      const collect = (matches: RegExpExecArray[]): void => {
        for (let tries = 1; from < stop; tries++) {
          expression.lastIndex = from - base;
          const match = expression.exec(text);
          if (match === null || base + match.index >= stop) {
            from = stop;
            return;
          }
          const start = base + match.index;
          const length = match[0].length;
          if (this.#regex && end < rope.length && end - (start + length) < reach / 2) {
            // The match may have been cut short by the window, so it is tried again in a wider one.
            reach = Math.max(reach, length) * 2;
            from = start;
            widened = true;
            return;
          }
          const accepted = this.#mayStartAt(text, match.index);
          if (accepted) matches.push(match);
          from = start + (accepted && length > 0 ? length : text.codePointAt(match.index)! > 0xffff ? 2 : 1);
          if (tries === batch || (tries % 16 === 0 && slicer.due)) return;
        }
      };
      // Batches spread the cost of the time limit, and start small for a visitor that wants only the first match.
      for (; from < stop && !widened; batch = Math.min(LARGEST_BATCH, batch * 2)) {
        if (slicer.due) await pass.pause(from);
        const matches: RegExpExecArray[] = [];
        const limit = SCAN_LIMIT_MS + text.length / UNITS_PER_EXTRA_MS;
        if (this.#failure || !this.#finishes(limit, () => collect(matches))) {
          const message = `Cannot search for /${this.#pattern}/: it backtracks too much in this text`;
          this.#failure ??= new DOMException(message, "TimeoutError");
          throw this.#failure;
        }
        for (const match of matches) if (visit(match, base + match.index)) return;
      }
    }
  }

  /** Visits the last match that starts from `from` up to, but not at, `to`. */
  async #scanBack(pass: Pass, from: number, to: number, visit: Visitor): Promise<void> {
    const { rope } = pass;
    for (let step = Math.max(STEP, this.#reach); to > from;) {
      // Starting where a line does finds the same matches as a forward search, and not the tail of one.
      const rough = Math.max(from, to - step);
      const lineBegin = lineStart(rope, lineAt(rope, rough));
      const start = Math.max(lineBegin, rough - (this.#regex ? LINE_REACH : CONTEXT));
      let last: [RegExpExecArray, number] | undefined;
      const steady = { ...pass, pause: () => pass.pause(rough) };
      await this.#scan(steady, start, to, (match, at) => {
        if (at >= from) last = [match, at];
      });
      if (last === undefined) to = start;
      else if (last[1] === start && start > from) step *= 2;
      else {
        visit(...last);
        return;
      }
    }
  }

  /** Checked here and not by a lookbehind, which would keep V8 from skipping quickly to likely places. */
  #mayStartAt(text: string, index: number): boolean {
    if (this.#keepsCrlf && text.charCodeAt(index) === 10 && text.charCodeAt(index - 1) === 13) return false;
    if (text.codePointAt(index - 1)! > 0xffff) return false;
    if (this.#afterWord === undefined) return true;
    this.#afterWord.lastIndex = index;
    return !this.#afterWord.test(text);
  }

  #template(replacement: string): (match: RegExpExecArray) => string {
    checkString(replacement, "replace with");
    return this.#regex ? compileReplacement(replacement, this.#buffer.lineEnding) : () => replacement;
  }
}
