#!/bin/sh
# Runs the tests that have heavy desktop programs at the other end, one at a time. Arguments name test files.
set -u
cd "$(dirname "$0")/.." || exit
export NO_COLOR=1
[ $# -gt 0 ] || set -- tests/interop
. tools/run_tests.sh
run_tests "$@"
