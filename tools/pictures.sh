#!/bin/sh
# Makes the pictures in docs/images again: all of them, or those that are named.
set -eu
export DBUS_SESSION_BUS_ADDRESS=disabled:
exec deno run -A "$(dirname "$0")/pictures/main.ts" "$@"
