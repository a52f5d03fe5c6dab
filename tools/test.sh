#!/bin/sh
# Runs every check, then the tests, and ends with one line of totals. Arguments go to `deno test`.
set -u
cd "$(dirname "$0")/.." || exit
export NO_COLOR=1
failed_checks=0

check() {
  echo "== $*"
  "$@" || failed_checks=$((failed_checks + 1))
}

check deno fmt --check
check deno lint
check deno check --quiet mod.ts ffi src examples tools

log=$(mktemp)
trap 'rm -f "$log"' EXIT
echo "== deno test"
{ deno test -A --no-check --parallel "$@" 2>&1; echo "deno test exited with $?"; } | tee "$log"

totals=$(grep -E '^(ok|FAILED) \| [0-9]+ passed' "$log" | tail -n 1)
passed=$(echo "$totals" | sed -n 's/.*| \([0-9]*\) passed.*/\1/p')
failed=$(echo "$totals" | sed -n 's/.*| \([0-9]*\) failed.*/\1/p')
# A crash of the runner leaves no totals, and is a failure all the same.
if [ "$(tail -n 1 "$log")" != "deno test exited with 0" ] && [ "${failed:-0}" = 0 ]; then failed=1; fi
failed=$((${failed:-0} + failed_checks))
echo "${passed:-0} passed, $failed failed"
[ "$failed" = 0 ]
