#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/least_squares.hpp>
#include <galbe/domains/gsl/least_squares.hpp>

#include "accumulate.hpp"
#include "curve_data.hpp"

namespace galbe::bspline {
namespace {

using gsl_fit = linear_fit<double, gsl::band_solver>;

/// Where the residuals of `c` pull its control points.
std::vector<double> residual_pull(const dynamic_curve& c, const samples& data,
                                  const std::vector<double>& weights) {
  std::vector<double> residuals(data.count * data.dimension);
  evaluator(c, {outside::error, 1}).evaluate(data.parameters, data.count, residuals.data());
  for (index_t k = 0; k < length(residuals); ++k) residuals[k] = data.coordinates[k] - residuals[k];
  const samples left{data.parameters, residuals.data(), data.count, data.dimension};
  return accumulate(left, weights, c.degree_, c.nodes_).moments;
}

/// If the best place for an end's `neighbour` lies backwards along the tangent, asks instead for a
/// derivative that goes forwards, at the polygon's mean speed.
bool turn_forwards(end_condition<double>& wanted, const dynamic_curve& c, index_t leg) {
  if (follows_tangent(wanted, c, leg)) return false;
  const interval<double> range = domain(c);
  const double speed = POINT::extent(c.points_) / (range.last - range.first);
  POINT::scale(wanted.tangent, speed / POINT::norm(wanted.tangent), wanted.tangent);
  wanted.tangent.swap(wanted.derivative);
  return true;
}

}  // namespace

dynamic_curve least_squares(const samples& data, int degree, const std::vector<double>& knots,
                            const fit_conditions<double>& conditions) {
  if (data.count < 1) fail("there are no data points");
  if (data.dimension < 1) fail("the data points have no coordinates");
  check_weights(conditions.weights, data.count);
  check_fit(degree, knots, conditions, data.parameters[0], data.parameters[data.count - 1]);
  const auto equations = accumulate(data, conditions.weights, degree, knots);
  if (!std::all_of(equations.moments.begin(), equations.moments.end(), is_finite<double>)) {
    check_data(lazy_sequence(data.count, [&](index_t i) { return point_of(data, i); }));
    fail<numeric_error>("the data are so large that their sums overflow");
  }
  gsl_fit fit(degree, knots, equations, conditions, point_of(data, 0),
              point_of(data, data.count - 1));
  // The normal equations square the condition number; the residuals win the digits back.
  const double pivot = fit.solver().weakest_pivot();
  const int repairs = pivot < 1e-4 || degree > 12 ? 3 : pivot < 0.05 || degree > 5 ? 1 : 0;
  for (int pass = 0; pass < repairs; ++pass) {
    fit.improve(residual_pull(fit.curve<linalg::point>(), data, conditions.weights));
  }
  dynamic_curve c = fit.curve<linalg::point>();
  if (conditions.start.tangent.empty() && conditions.end.tangent.empty()) return c;
  fit_conditions<double> forwards = conditions;
  const bool turned =
      turn_forwards(forwards.start, c, 0) || turn_forwards(forwards.end, c, length(c.points_) - 2);
  return turned ? least_squares(data, degree, knots, forwards) : c;
}

dynamic_curve least_squares(const std::vector<linalg::point>& points, index_t count,
                            const fit_options& options) {
  curve_data data(points, options);
  return data.least_squares(count);
}

dynamic_curve interpolate(const std::vector<linalg::point>& points, const fit_options& options) {
  return curve_data(points, options).interpolant();
}

}  // namespace galbe::bspline
