#pragma once

#include <galbe/domains/bspline/any_spline.hpp>

namespace galbe::bspline {

inline constexpr index_t max_polyline_vertices = 2'000'000;

/// Points of a curve, and their parameters. Where the curve jumps, a parameter comes twice.
struct polyline {
  std::vector<double> parameters;
  std::vector<linalg::point> points;
};

/// A polyline with a vertex at every knot. Each chord and its part of the curve stay within
/// `tolerance` of each other; the bound is rigorous.
GALBE_API polyline flatten(const any_curve& c, double tolerance);

}  // namespace galbe::bspline
