#!/bin/sh
# Runs the editor; with no display, takes a screenshot of it on a virtual one.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
# `deno task` runs in the project's folder, but file names count from where the user is.
cd "${INIT_CWD:-.}"
set -- deno run --allow-ffi --allow-read --allow-write --allow-env --allow-sys=uid "$root/examples/editor/main.ts" "$@"
[ -z "${DISPLAY:-}" ] || exec "$@"
echo "There is no display, so the editor runs on a virtual one. Its screenshot is:" >&2
mkdir -p "$root/.cache"
exec deno run -A "$root/tools/screenshot.ts" "$root/.cache/editor.png" "$@"
