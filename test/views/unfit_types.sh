#!/bin/sh
# A type that cannot serve stops the compiler, and the first error says why.
status=0

# expect PATTERN HEADER CODE: the first error in CODE matches PATTERN; '' means that it compiles.
expect() {
  said=$(${CXX:-c++} -std=c++17 -fsyntax-only -I.layers -x c++ - 2>&1 <<END | grep -m 1 'error:'
#include <galbe/domains/bspline/window.hpp>
#include <galbe/$2>
using namespace galbe;
struct bare { double x, y; };
$3
END
  )
  case $said in
    $1) ;;
    *) echo "the first error in \"$3\" is: $said"; status=1 ;;
  esac
}

# evaluating SCALAR POINT PATTERN
evaluating() {
  expect "$3" domains/bspline/curve_evaluation.hpp \
    "void use(const bspline::vector_curve<$1, $2>& c) { evaluate(c, 0); }"
}

evaluating double 'std::array<double, 2>' ''
evaluating double bare '*galbe: a point needs size() and*galbe::point_traits*'
evaluating double 'std::array<int, 2>' '*galbe: *cannot be integers*'
evaluating int 'std::array<double, 2>' '*galbe: the scalar must have*'
expect '*galbe: *own their data*' views/curve.hpp '
using window = bspline::curve<double, linalg::window<double>, linalg::points_window<double>>;
auto twice(const Curve<double, window>& c) { return 2 * c; }'
exit $status
