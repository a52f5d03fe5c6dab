// Turns what a user types into a find bar into a regular expression, and into the text that replaces a match.
const ANY_BREAK = String.raw`(?:\r\n?|\n)`;

/** The source of an expression that matches a text as it is, with any line end for each of its own. */
export function literalSource(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\r\n?|\n/g, ANY_BREAK);
}

/** Reads the references and escapes in a replacement once, and gives a function that fills them in for a match. */
export function compileReplacement(replacement: string, lineEnding: string): (match: RegExpExecArray) => string {
  const fixed = new Map([["$$", "$"], ["\\\\", "\\"], ["\\t", "\t"], ["\\r", "\r"]]);
  fixed.set("\\n", lineEnding).set("\\r\\n", "\r\n");
  // Splitting on a group puts the special tokens at the odd indexes.
  const pieces = replacement.split(/(\$(?:[$&]|\d\d?|<[^>]+>)|\\r\\n|\\[nrt\\])/);
  return (match) => {
    let text = pieces[0];
    for (let index = 1; index < pieces.length; index += 2) {
      text += (fixed.get(pieces[index]) ?? groupText(pieces[index], match)) + pieces[index + 1];
    }
    return text;
  };
}

/** What `$&`, `$1` or `$<name>` stands for. A reference to a group that does not exist stays as it is. */
function groupText(token: string, match: RegExpExecArray): string {
  if (token === "$&") return match[0];
  if (token[1] === "<") {
    const name = token.slice(2, -1);
    return match.groups && name in match.groups ? match.groups[name] ?? "" : token;
  }
  const number = Number(token.slice(1));
  if (number < match.length) return match[number] ?? "";
  return token.length === 3 ? groupText(token.slice(0, 2), match) + token[2] : token;
}

/** Checks a user's expression, allows needless escapes such as `\-`, and makes `\n` match any line end if asked. */
export function adaptExpression(pattern: string, anyBreak: boolean): string {
  let inClass = false;
  const source = pattern.replace(/\\.|[[\]]/gs, (token) => {
    if (token.length === 1) inClass = token === "[";
    else if (token === "\\n" && anyBreak && !inClass) return ANY_BREAK;
    else if (" !\"#%&',-:;<=>@_`~".includes(token[1])) return `\\x${token.charCodeAt(1).toString(16)}`;
    return token;
  });
  try {
    new RegExp(source, "u");
  } catch (cause) {
    const reason = (cause as Error).message.split(": ").at(-1)!.toLowerCase();
    throw new SyntaxError(`Cannot search for /${pattern}/: ${reason}`, { cause });
  }
  return source;
}
