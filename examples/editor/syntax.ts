import type { HighlightLine, HighlightRange, TextBuffer, TextChange, TextEditor } from "../../mod.ts";

/** A language that can be coloured. */
export type Language = "typescript" | "json";
/** What a coloured piece of text is. */
export type TokenKind = "comment" | "string" | "number" | "keyword" | "type" | "name";

/** Each colour stands at least 4.5:1 against its theme's text background, selection and search marks. */
export const SYNTAX_COLORS: Record<"light" | "dark", Record<TokenKind, number>> = {
  light: { comment: 0x57606a, string: 0x116329, number: 0x953800, keyword: 0x8426b0, type: 0x0a6170, name: 0x0b50b8 },
  dark: { comment: 0xb0b8c4, string: 0x9bd88f, number: 0xf5b97f, keyword: 0xd9aefc, type: 0x7fd8dd, name: 0x9cc7ff },
};

/** A text up to this long is read from its top. In a longer one, reading starts `LOOK_BACK` lines above the view. */
const LONGEST_EXACT = 512 * 1024;
const LOOK_BACK = 300;
/** A longer line is left plain. */
const LONGEST_LINE = 4096;

const KEYWORDS = new Set(
  `abstract as async await break case catch class const continue debugger declare default delete do else enum export
  extends finally for from function if implements import in infer instanceof interface keyof let namespace new of
  override private protected public readonly return satisfies static super switch this throw try type typeof using var
  void while yield`.split(/\s+/),
);
const CONSTANTS = new Set(["true", "false", "null", "undefined", "NaN", "Infinity"]);
const TYPES = new Set(["any", "bigint", "boolean", "never", "number", "object", "string", "symbol", "unknown"]);

const TOKEN =
  /\/[/*]?|[`{}]|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|\d(?:[eE][+-]\d|\.(?!\.)|\w)*|[#$_\p{L}][$_\p{L}\p{N}]*/gu;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\.?|\$(?!\{))*/sy;
const REGEX_LITERAL = /\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*/y;
/** After these a slash starts a regular expression; after anything else it divides. */
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;>]|\breturn|\bcase)\s*$/;

/** Receives a piece of a line. */
export type TokenHandler = (kind: TokenKind, start: number, end: number) => void;

/**
 * Reads one line and returns what is open at its end, innermost last: `*` for a comment, a backtick for a template
 * string, and `{` for each brace inside a template's `${`. `open` is what the line before returned.
 */
export function scanLine(text: string, open: string, language: Language, found: TokenHandler = () => {}): string {
  // `start` trails `at` by the opening mark of a comment or template, which takes the same colour.
  let at = 0;
  let start = 0;
  while (start < text.length) {
    if (open.endsWith("*")) {
      const close = text.indexOf("*/", at);
      if (close >= 0) open = open.slice(0, -1);
      at = close < 0 ? text.length : close + 2;
      found("comment", start, at);
    } else if (open.endsWith("`")) {
      at += matchAt(TEMPLATE_TEXT, text, at)![0].length;
      if (text[at] === "`") {
        open = open.slice(0, -1);
        at += 1;
      } else if (text[at] === "$") {
        open += "{";
        at += 2;
      }
      found("string", start, at);
    } else {
      const match = matchAt(TOKEN, text, at);
      if (!match) break;
      const [token] = match;
      start = match.index;
      at = start + token.length;
      if (token === "/*" || (token === "`" && language === "typescript")) {
        open += token.at(-1);
        continue;
      }
      if (token === "{" && open !== "") open += "{";
      else if (token === "}" && open !== "") {
        open = open.slice(0, -1);
        if (open.endsWith("`")) continue;
      } else if (token === "//") {
        at = text.length;
        found("comment", start, at);
      } else if (token === "/" && language === "typescript") {
        const literal = BEFORE_REGEX.test(text.slice(Math.max(0, start - 80), start)) &&
          matchAt(REGEX_LITERAL, text, start);
        if (literal) {
          at = start + literal[0].length;
          found("string", start, at);
        }
      } else {
        const kind = kindOf(token, text, start, language);
        if (kind) found(kind, start, at);
      }
    }
    start = at;
  }
  return open;
}

function matchAt(expression: RegExp, text: string, index: number): RegExpExecArray | null {
  expression.lastIndex = index;
  return expression.exec(text);
}

function kindOf(token: string, text: string, start: number, language: Language): TokenKind | undefined {
  const [first] = token;
  const end = start + token.length;
  if (first === '"' || first === "'") return language === "json" && matchAt(/\s*:/y, text, end) ? "name" : "string";
  if ((first >= "0" && first <= "9") || CONSTANTS.has(token)) return "number";
  if (language === "json" || "{}".includes(first)) return undefined;
  const isProperty = (text[start - 1] === "." && text[start - 2] !== ".") || (text[end] === ":" && token !== "default");
  if (!isProperty && KEYWORDS.has(token)) return "keyword";
  if ((!isProperty && TYPES.has(token)) || /^[A-Z].*[a-z]/.test(token)) return "type";
  return text[end] === "(" ? "name" : undefined;
}

/** Remembers what is open at the start of each of a run of lines. */
class LineStates {
  readonly #buffer: TextBuffer;
  readonly #language: Language;
  #first = 0;
  #states = [""];

  constructor(buffer: TextBuffer, language: Language) {
    this.#buffer = buffer;
    this.#language = language;
  }

  /** What is open at the start of a line. */
  at(line: number): string {
    const exact = this.#buffer.length <= LONGEST_EXACT;
    if (line < this.#first || (!exact && line > this.#first + this.#states.length + LOOK_BACK)) {
      this.#first = exact ? 0 : Math.max(0, line - LOOK_BACK);
      this.#states = [""];
    }
    const states = this.#states;
    while (this.#first + states.length <= line) states.push(this.#after(states.length - 1));
    return states[line - this.#first];
  }

  /** Follows an edit, and returns whether later lines may have other colours for it. */
  follow({ line, removedLines, insertedLines }: TextChange): boolean {
    const index = line - this.#first;
    const states = this.#states;
    if (index < 0) {
      this.#first = 0;
      this.#states = [""];
    } else if (index >= states.length - 1) return false;
    else if (removedLines === 0 && insertedLines === 0 && this.#after(index) === states[index + 1]) return false;
    else states.length = index + 1;
    return true;
  }

  #after(index: number): string {
    const buffer = this.#buffer;
    const line = this.#first + index;
    const open = this.#states[index];
    const start = buffer.lineStart(line);
    const end = buffer.lineEnd(line);
    return end - start > LONGEST_LINE ? open : scanLine(buffer.slice(start, end), open, this.#language);
  }
}

/** Colours an editor's present buffer, until the result is disposed. */
export function colorSyntax(editor: TextEditor, language: Language): Disposable {
  const states = new LineStates(editor.buffer, language);
  const subscription = editor.buffer.on("change", (change) => {
    if (states.follow(change)) editor.refreshHighlight(change.line);
  });
  editor.highlight = ({ text, index, partial }: HighlightLine) => {
    if (partial || text.length > LONGEST_LINE) return undefined;
    const colors = SYNTAX_COLORS[editor.style.dark ? "dark" : "light"];
    const ranges: HighlightRange[] = [];
    scanLine(text, states.at(index), language, (kind, start, end) => ranges.push({ start, end, color: colors[kind] }));
    return ranges;
  };
  return {
    [Symbol.dispose]() {
      subscription[Symbol.dispose]();
      if (!editor.disposed) editor.highlight = undefined;
    },
  };
}
