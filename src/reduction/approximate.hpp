#pragma once

#include <cmath>

#include "goal.hpp"

namespace galbe::bspline::reducing {

/// A spline in the goal's degree whose sampled errors meet the goal.
nurbs_curve approximate(const nurbs_curve& c, const goal& aim);

/// Nothing if a weight comes out unsound; a tighter goal mends that.
std::optional<nurbs_surface> approximate(const nurbs_surface& s, const goal& aim);

/// Whether weights differ by more than their rounding.
inline bool weights_differ(const linalg::point& a, const linalg::point& b) {
  const double weight = a[a.size() - 1];
  return std::abs(weight - b[b.size() - 1]) > 4 * DBL_EPSILON * weight;
}

/// Makes `point` equal to `model` if only rounding parts them, so that a closed spline closes and a
/// collapsed edge collapses exactly.
void weld(linalg::point& point, const linalg::point& model, bool rational, const goal& aim);

}  // namespace galbe::bspline::reducing
