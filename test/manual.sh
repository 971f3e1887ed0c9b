#!/bin/sh
# The manual's C and C++ are excerpts of the examples, its links lead somewhere, the man page names
# every command, and the tutorial runs as written.
set -u
cd "$GALBE_SOURCE" || exit 1
status=0
complain() { echo "$*"; status=1; }

examples=$(cat doc/examples/*.c doc/examples/*.cpp | tr -d ' \n')
for page in README.md doc/*.md; do
  blocks=$(awk '/^```/ { if (code) print ""; code = /^```(c|cpp)$/; next } code { printf "%s", $0 }' "$page" | tr -d ' ')
  while IFS= read -r block; do
    case $examples in *"$block"*) ;; *) complain "$page: not from an example: $block" ;; esac
  done <<END
$blocks
END
  for link in $(awk '/^```/ { code = !code } !code' "$page" | grep -o '\]([^)#: ]*[)#]' | tr -d ']()#'); do
    [ -e "$(dirname "$page")/$link" ] || complain "$page: no such file: $link"
  done
done

for command in $("$GALBE_PROGRAM" --help | sed -n 's/^  \([a-z]*\( [a-z][a-z]*\)*\)  .*/\1/p' | tr ' ' .); do
  grep -q "^\.B[IR] \"$command " doc/galbe.1 || complain "the man page lacks $command"
done

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
awk '/^```/ { code = /^```sh$/; next } code' doc/tutorial.md >"$folder/tutorial.sh"
cd "$folder" && PATH=$(dirname "$GALBE_PROGRAM"):$PATH sh -e tutorial.sh >report &&
  awk '{ v[$1] = $2 } END { exit !(v["objective:"] < v["initial_objective:"] - 0.3) }' report ||
  complain "the tutorial fails: $(cat report)"
exit $status
