#pragma once

#include <functional>
#include <galbe/domains/bspline/nurbs.hpp>

/// The problem of report RR-4968: the best plane arc from (0, 0) to (1, 0) that starts upwards.
namespace galbe::arc {

/// The derivatives of a number with respect to each control point.
using gradient = std::vector<linalg::point>;

/// What to minimise. A value that is not finite rejects the curve.
struct criterion {
  std::function<double(const bspline::dynamic_curve&)> value;
  /// Without it, solvers that want a gradient take differences.
  std::function<gradient(const bspline::dynamic_curve&)> exact_gradient = {};
};

/// The length of a plane curve, by Simpson's rule with Richardson's extrapolation. `slopes`, if
/// given, receives the exact gradient of that sum.
GALBE_API double perimeter(const bspline::dynamic_curve& c, gradient* slopes = nullptr);

/// The integral of y dx, by a Gauss-Legendre rule that is exact for it.
GALBE_API double area(const bspline::dynamic_curve& c, gradient* slopes = nullptr);

/// J = perimeter² / area, whose minimum is 2π, for the half circle.
GALBE_API criterion isoperimetric_ratio();

}  // namespace galbe::arc
