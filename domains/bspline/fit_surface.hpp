#pragma once

#include <galbe/domains/bspline/fit.hpp>

// Surfaces through and near points of doubles: a grid, whose row i goes with u and column j with v,
// or scattered points. Each pair of options is for u, then v.
namespace galbe::bspline {

/// Where scattered points of space get their parameters from, unless the caller gives them.
enum class footprint {
  xy,       ///< x and y: the data are heights
  plane,    ///< the principal axes of the plane nearest to the data
  cylinder  ///< the angle about the vertical through their middle, and z; closed in u
};

struct surface_fit_options {
  std::array<int, 2> degrees{3, 3};
  std::array<bool, 2> closed{};
  /// On a grid, as for a curve in each direction. For scattered points it takes the mixed
  /// differences too, and divides them by the spacing of the net, so that order 2 spares planes.
  FITTING::penalty<double> smoothing = {};
  /// On a grid, one for each row or column, as for a curve. For scattered points, one for each;
  /// a closed direction then has the period 1.
  std::array<std::vector<double>, 2> parameters = {};

  /// For a grid.
  spacing parameter_spacing = spacing::centripetal;
  bool fixed_ends = true;  ///< the corners are met, and each edge depends on its own data alone

  /// For scattered points.
  footprint over = footprint::xy;
  std::vector<double> weights = {};
};

struct surface_fit_result {
  dynamic_surface surface;
  /// For each data point (on a grid, row by row), the distance to the surface.
  std::vector<double> errors = {};
  double max_error = 0;
  double rms_error = 0;
};

/// The numbers of control points in u and v; distinct ones, in a closed direction.
using net_counts = std::array<index_t, 2>;

/// The most control points of a fit to scattered points, whose time grows as their square.
inline constexpr index_t max_scattered_net = 16384;

/// The surface through all the points. A row or column that repeats the one before it (or, if
/// closed, the first) is merged; with too few for a degree, that degree is lower.
GALBE_API dynamic_surface interpolate(const linalg::rep2d<linalg::point>& grid,
                                      const surface_fit_options& options = {});

/// Linear least squares: on a grid one direction after the other, in time linear in the data.
GALBE_API dynamic_surface least_squares(const linalg::rep2d<linalg::point>& grid, net_counts counts,
                                        const surface_fit_options& options = {});

/// On evenly spaced knots. Throws a `numeric_error` that names the place if a hole in the data
/// leaves a control point undetermined; smoothing fills holes.
GALBE_API dynamic_surface least_squares(const std::vector<linalg::point>& scattered,
                                        net_counts counts, const surface_fit_options& options = {});

/// Least squares on a net that grows, in the direction that helps more, until every point is within
/// `tolerance`. A grid ends at its interpolant; for scattered points, look at `max_error`.
GALBE_API surface_fit_result fit_surface_to_tolerance(const linalg::rep2d<linalg::point>& grid,
                                                      double tolerance,
                                                      const surface_fit_options& options = {});
GALBE_API surface_fit_result fit_surface_to_tolerance(const std::vector<linalg::point>& scattered,
                                                      double tolerance,
                                                      const surface_fit_options& options = {});

/// The distances from `points` to the whole of `s`.
GALBE_API surface_fit_result measure_fit(dynamic_surface s,
                                         const std::vector<linalg::point>& points);

}  // namespace galbe::bspline
