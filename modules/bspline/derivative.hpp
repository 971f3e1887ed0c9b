#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {

/// `out` receives the n - 1 control points of the derivative, a spline of degree `degree` - 1 on
/// the same knots less the first and the last. `degree` is at least 1.
template <class Knots, class Points, class Out>
void derivative(int degree, const Knots& knots, const Points& points, Out&& out) {
  using Factor = factor_t<element_t<Knots>, coordinate_t<element_t<Points>>>;
  for (index_t i = 0; i + 1 < length(points); ++i) {
    if (knots[i + 1] < knots[i + degree + 1]) {
      POINT::subtract(out[i], points[i + 1], points[i]);
      POINT::scale(out[i], slope<Factor>(degree, knots[i + 1], knots[i + degree + 1]), out[i]);
    } else {
      POINT::set_zero(out[i]);
    }
  }
}

}  // namespace galbe::BSPLINE
