#pragma once

#include <galbe/domains/bspline/evaluator.hpp>

namespace galbe::bspline::reducing {

/// A spline at one parameter, up to the second order.
struct local_shape {
  /// The length of a curve's derivative, or a surface's element of area. Where it vanishes, the
  /// rest is not a number.
  double stretch;
  /// A curve's unit tangent, or a surface's unit normal.
  linalg::point direction;
  /// A curve's curvature vector, or a surface's two principal curvatures in order.
  linalg::point curvature = {};
};

/// The last field of a `local_shape` that is wanted.
enum class shape_detail { direction, curvature };

std::vector<local_shape> local_shapes(const evaluator& c, const std::vector<double>& u,
                                      shape_detail detail = shape_detail::curvature);

/// On a grid, row by row. The surface has at most three dimensions.
std::vector<local_shape> local_shapes(const surface_evaluator& s, const std::vector<double>& u,
                                      const std::vector<double>& v,
                                      shape_detail detail = shape_detail::curvature);

/// `count` parameters from `first` to just short of `last`, where the next piece takes over.
std::vector<double> within_piece(double first, double last, index_t count);

}  // namespace galbe::bspline::reducing
