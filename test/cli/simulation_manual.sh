#!/bin/sh
# The worked example of doc/simulation.md runs as written, and lowers the drag by a third or more.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
awk '/^## A worked example/ { found = 1 } found && /^```$/ { exit } copying; found && /^```sh/ { copying = 1 }' \
  "$GALBE_SOURCE/doc/simulation.md" >"$folder/example.sh"
cd "$folder"
PATH=$(dirname "$GALBE_PROGRAM"):$PATH sh -e example.sh >report
cat report
test -s best.obj
test -s best.svg
awk '{ value[$1] = $2 }
  END { exit !(value["objective:"] < value["initial_objective:"] * 2 / 3 && value["violation:"] == "0") }' report
