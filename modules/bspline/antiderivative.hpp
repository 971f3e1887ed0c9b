#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {

/// `out` receives the n + 1 control points of an antiderivative, a spline of degree `degree` + 1 on
/// the same knots with the first and the last once more. The first point is zero.
template <class Knots, class Points, class Out>
void antiderivative(int degree, const Knots& knots, const Points& points, Out&& out) {
  using Factor = factor_t<element_t<Knots>, coordinate_t<element_t<Points>>>;
  POINT::set_zero(out[0]);
  for (index_t i = 0; i < length(points); ++i) {
    const Factor support = Factor(knots[i + degree + 1]) - Factor(knots[i]);
    POINT::assign(out[i + 1], out[i]);
    POINT::add_scaled(out[i + 1], Factor(support / Factor(degree + 1)), points[i]);
  }
}

}  // namespace galbe::BSPLINE
