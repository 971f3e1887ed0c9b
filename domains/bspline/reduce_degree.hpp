#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <optional>

// Approximate conversion to a lower degree, within a proved distance. See doc/reduction.md.
namespace galbe::bspline {

enum class reduction_method {
  smooth,  ///< one B-spline as smooth as the input, on knots that spread the error evenly
  split    ///< Bézier pieces, subdivided and reduced by least squares, then joined
};

struct reduction_options {
  /// The highest degree of the result, in each direction; at least 1.
  int degree = 3;
  /// The most that a point may move, at the same parameters.
  double tolerance = 1e-6;
  /// The most that a curve's tangent or a surface's normal may turn, in radians.
  std::optional<double> angle_tolerance = {};
  /// The most that a curvature (on a surface, a principal one) may change.
  std::optional<double> curvature_tolerance = {};
  /// The order of the derivatives that stay continuous where the input's are; below `degree`.
  /// By default `degree` - 1 for `smooth`, and 1 for `split` (0 below degree 3). `split` allows at
  /// most (`degree` - 1) / 2.
  std::optional<int> continuity = {};
  /// Whether to remove the weights, even from a spline whose degree is low enough.
  bool polynomial = false;
  reduction_method method = reduction_method::smooth;
};

template <class Shape>
struct reduction {
  Shape shape;
  /// Proved: no point of `shape` is further than this from the input's at the same parameters.
  /// Never above the tolerance.
  double error_bound = 0;
  /// False if the input needed no conversion and is returned as it came.
  bool converted = false;
};

/// The most control points that a result may have in one direction, and in all.
inline constexpr index_t max_reduced_length = 100'000;
inline constexpr index_t max_reduced_points = 1'000'000;
/// A converted direction gets this degree if a higher one is asked for.
inline constexpr int max_reduced_degree = 25;

/// Throws `argument_error` unless the options are sound.
GALBE_API void validate(const reduction_options& options);

/// Whether `reduce_degree` would change the spline.
template <class Spline>
bool needs_reduction(const nurbs<Spline>& shape, const reduction_options& options) {
  return max_degree(shape) > options.degree || (shape.rational_ && options.polynomial);
}

/// The spline in a lower degree, on the same domain. A converted direction has clamped knots. End
/// points and corners stay in place, and a closed spline stays closed. Throws `numeric_error` if a
/// tolerance cannot be met.
GALBE_API reduction<nurbs_curve> reduce_degree(const nurbs_curve& c,
                                               const reduction_options& options);
GALBE_API reduction<nurbs_surface> reduce_degree(const nurbs_surface& s,
                                                 const reduction_options& options);

}  // namespace galbe::bspline
