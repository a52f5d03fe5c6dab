# Sourced by the test commands: runs `deno test` with the given arguments, and ends with one line of totals.
run_tests() {
  # No test may join the session bus of the person who runs it.
  export DBUS_SESSION_BUS_ADDRESS=disabled:
  log=$(mktemp)
  trap 'rm -f "$log"' EXIT
  echo "== deno test"
  { deno test -A --no-check "$@" 2>&1; echo "deno test exited with $?"; } | tee "$log"

  totals=$(grep -E '^(ok|FAILED) \| [0-9]+ passed' "$log" | tail -n 1)
  passed=$(echo "$totals" | sed -n 's/.*| \([0-9]*\) passed.*/\1/p')
  failed=$(echo "$totals" | sed -n 's/.*| \([0-9]*\) failed.*/\1/p')
  # A crash of the runner leaves no totals, and is a failure all the same.
  if [ "$(tail -n 1 "$log")" != "deno test exited with 0" ] && [ "${failed:-0}" = 0 ]; then failed=1; fi
  failed=$((${failed:-0} + ${failed_checks:-0}))
  echo "${passed:-0} passed, $failed failed"
  [ "$failed" = 0 ]
}
