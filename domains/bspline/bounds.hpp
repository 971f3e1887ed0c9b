#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

// Bounds that are proved from convex hulls, with rounding allowed for. See doc/reduction.md.
namespace galbe::bspline {

/// At least the distance between the points of `a` and `b` at any one parameter. They have the same
/// domain and dimension; their degrees, knots and weights are free.
GALBE_API double distance_bound(const nurbs_curve& a, const nurbs_curve& b);
GALBE_API double distance_bound(const nurbs_surface& a, const nurbs_surface& b);

/// At least the length of the first partial derivative `along`, anywhere. So a step (du, dv) moves
/// a point of a continuous surface by at most hypot(bound in u, bound in v) * hypot(du, dv).
GALBE_API double derivative_bound(const nurbs_surface& s, direction along);

}  // namespace galbe::bspline
