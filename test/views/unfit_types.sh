#!/bin/sh
# A type that cannot serve stops the compiler, and the first error says why.
status=0

# first_error SCALAR POINT: empty if a curve of these types can be evaluated.
first_error() {
  ${CXX:-c++} -std=c++17 -fsyntax-only -I.layers -x c++ - 2>&1 <<END | grep -m 1 error
#include <galbe/domains/bspline/curve_evaluation.hpp>
struct bare { double x, y; };
void use(const galbe::bspline::vector_curve<$1, $2>& c) { evaluate(c, 0); }
END
}

# expect SCALAR POINT PATTERN
expect() {
  said=$(first_error "$1" "$2")
  case $said in
    $3) ;;
    *) echo "with $1 and $2, the first error is: $said"; status=1 ;;
  esac
}

expect double 'std::array<double, 2>' ''
expect double bare '*galbe: a point needs size() and*galbe::point_traits*'
expect double 'std::array<int, 2>' '*galbe: *cannot be integers*'
expect int 'std::array<double, 2>' '*galbe: the scalar must have*'
exit $status
