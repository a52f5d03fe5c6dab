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

. tools/run_tests.sh
run_tests --parallel --ignore=tests/interop "$@"
