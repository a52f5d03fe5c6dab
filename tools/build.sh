#!/bin/sh
# Makes the release in dist/, or in the folder that the argument names.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
cd "${INIT_CWD:-.}"
exec deno run -A --quiet --config "$root/deno.json" "$root/tools/build/main.ts" "${1:-$root/dist}"
