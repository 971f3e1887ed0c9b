#pragma once

#include <galbe/domains/bspline/any_spline.hpp>

namespace galbe::bspline {

/// A polynomial cubic within `tolerance` of the curve that runs `distance` to the left of `c`; the
/// bound is rigorous. In dimension 3, `c` lies in a plane across `up`, and is seen from there.
/// Corners and cusps are rounded. Up to the first of them the result has the parameters of `c`, and
/// each adds a range of its own. Loops are not trimmed.
GALBE_API nurbs_curve offset(const any_curve& c, double distance, double tolerance,
                             const std::array<double, 3>& up = {0, 0, 1});

}  // namespace galbe::bspline
