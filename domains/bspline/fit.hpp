#pragma once

#include <galbe/domains/bspline/fit_conditions.hpp>
#include <galbe/domains/bspline/nurbs.hpp>
#include <galbe/modules/fitting/parameters.hpp>

// Curves through and near points of doubles. Unless the caller gives parameters, they run from 0 to
// 1, and a point that repeats the one before it (or, on a closed curve, the first) is merged.
namespace galbe::bspline {

using FITTING::spacing;

struct fit_options : fit_conditions<double> {
  int degree = 3;
  spacing parameter_spacing = spacing::centripetal;
  /// One for each point, not decreasing, instead of the spacing. Closed data have one more, the
  /// end of the period.
  std::vector<double> parameters = {};
};

struct fit_result {
  dynamic_curve curve;
  /// For each data point, the parameter of the nearest point of the curve, and the distance to it.
  std::vector<double> parameters = {};
  std::vector<double> errors = {};
  double max_error = 0;
  double rms_error = 0;
};

/// Data in someone else's arrays, read in place.
struct samples {
  const double* parameters;   ///< in any order; sorted ones are fastest
  const double* coordinates;  ///< x0 y0 x1 y1 ...
  index_t count;
  index_t dimension;
};

/// The curve on `knots` that minimises the weighted sum of |C(parameter) - point|², plus the
/// penalty: one banded solve by GSL, in time linear in the data. Throws a `numeric_error` that
/// names the interval if the data leave a control point undetermined.
GALBE_API dynamic_curve least_squares(const samples& data, int degree,
                                      const std::vector<double>& knots,
                                      const fit_conditions<double>& conditions = {});

/// The same with `count` control points (distinct ones, if closed) on averaged knots.
GALBE_API dynamic_curve least_squares(const std::vector<linalg::point>& points, index_t count,
                                      const fit_options& options = {});

/// The curve through all the points. With too few of them for the degree, the degree is lower.
GALBE_API dynamic_curve interpolate(const std::vector<linalg::point>& points,
                                    const fit_options& options = {});

/// The highest degree at which parameters and knots are moved.
inline constexpr int max_search_degree = 25;

/// `least_squares` with `count` control points, improved by moving the parameters and the knots so
/// that the distances to the curve are least. It takes no smoothing and no end derivative.
GALBE_API fit_result fit(const std::vector<linalg::point>& points, index_t count,
                         const fit_options& options = {});

/// A curve with few control points that passes within `tolerance` of every point, whatever its
/// weight, and neither loops nor swings out between them. If the search finds none, the result is
/// the interpolant; fixed coordinates, or a tangent at degree 1, rule that out, so with those, look
/// at `max_error`. The search counts its work, not time, and so repeats exactly.
GALBE_API fit_result fit_to_tolerance(const std::vector<linalg::point>& points, double tolerance,
                                      const fit_options& options = {});

/// The distances from `points` to the whole of `c`.
GALBE_API fit_result measure_fit(dynamic_curve c, const std::vector<linalg::point>& points);

}  // namespace galbe::bspline
