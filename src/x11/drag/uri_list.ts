/** The `text/uri-list` for some absolute paths. */
export function encodeUriList(paths: readonly string[]): string {
  return paths.map((path) => `file://${path.toWellFormed().split("/").map(encodeURIComponent).join("/")}\r\n`).join("");
}

/** Some programs escape nothing, so a `%` with no digits after it, a `#` and a `?` all stand for themselves. */
function unescapePath(escaped: string): string {
  return escaped.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });
}

/** The paths in a `text/uri-list`. Links, and the files of machines other than `hostName`, are left out. */
export function decodeUriList(list: Uint8Array, hostName: string): string[] {
  const localHosts = ["", "localhost", hostName.toLowerCase()];
  return new TextDecoder().decode(list).split(/[\r\n\0]+/).flatMap((line) => {
    const [, host = "", escaped] = /^file:(?:\/\/([^/]*))?(\/.*)$/is.exec(line) ?? [];
    if (escaped === undefined || escaped.includes("%00") || !localHosts.includes(host.toLowerCase())) return [];
    return [unescapePath(escaped)];
  });
}
