#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {

/// Boehm's algorithm, in place. `u` lies on `span`; `knots` and `points` each end with one spare
/// element, which the insertion fills.
template <class Knots, class Points, class C>
void insert_knot(int degree, Knots& knots, Points& points, index_t span, const C& u) {
  using Factor = factor_t<C, coordinate_t<element_t<Points>>>;
  for (index_t i = length(points) - 1; i > span; --i) POINT::assign(points[i], points[i - 1]);
  for (index_t i = span; i > span - degree; --i) {
    POINT::blend(points[i], ratio<Factor>(u, knots[i], knots[i + degree]), points[i - 1],
                 points[i]);
  }
  for (index_t i = length(knots) - 1; i > span + 1; --i) knots[i] = knots[i - 1];
  knots[span + 1] = u;
}

}  // namespace galbe::BSPLINE
