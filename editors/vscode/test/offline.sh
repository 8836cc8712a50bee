#!/bin/sh
# Runs a command with no network but loopback, so that neither VS Code nor the browser reaches out.
if unshare --map-root-user --net ip link set lo up 2>/dev/null; then
    exec unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
fi
echo "No network namespace is available; code-server listens on 127.0.0.1, behind a password." >&2
exec "$@"
