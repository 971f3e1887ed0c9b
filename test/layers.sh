#!/bin/sh
# Includes point one way: modules <- domains <- views <- include <- src/cli.
cd "${srcdir:-.}" || exit 1
status=0

# forbid FOLDERS PATTERN: no file under FOLDERS includes a path that starts with PATTERN.
forbid() {
  if grep -rnE "^ *# *include *[<\"]($2)" $1; then
    echo "the lines above include against the order of the layers"
    status=1
  fi
}

topics='galbe/[a-z_0-9]+\.hpp|galbe\.h|synaps/'
forbid modules "galbe/(domains|views)/|gsl/|$topics"
forbid domains "galbe/views/|$topics"
forbid views "$topics"
forbid "modules domains views include" '\.\./|src/'
forbid "$(ls -d src/*/ | grep -v -e src/cli/ -e src/units/)" '.*cli/'
exit $status
