#include "curve_data.hpp"

#include <cfloat>
#include <galbe/domains/bspline/interpolate.hpp>
#include <galbe/domains/bspline/tolerance.hpp>

#include "accumulate.hpp"

namespace galbe::bspline {
namespace {

/// The squares of larger coordinates overflow.
constexpr double largest_coordinate = 1e150;

void check_given_parameters(const fit_options& options, index_t count) {
  const std::vector<double>& u = options.parameters;
  check_count(count, count + (options.closed ? 1 : 0), length(u), "parameters");
  for (index_t i = 0; i < length(u); ++i) {
    if (!is_finite(u[i])) fail("parameter ", i, " is not finite: ", u[i]);
    if (i > 0 && u[i] < u[i - 1]) {
      fail("the parameters decrease: parameter ", i, " is ", u[i], ", after ", u[i - 1]);
    }
  }
}

}  // namespace

void check_point_count(int degree, index_t count, bool closed) {
  if (degree < 0) fail("the degree cannot be negative: ", degree);
  const index_t needed = closed ? std::min<index_t>(index_t(degree) + 1, 3) : index_t(degree) + 1;
  if (count < needed) {
    fail("degree ", degree, " needs at least ", needed, " control points, not ", count);
  }
}

void check_resolution(const std::vector<linalg::point>& points, double tolerance) {
  check_tolerance(tolerance);
  double largest = 0;
  for (const linalg::point& p : points) {
    for (const double x : p) largest = std::max(largest, std::abs(x));
  }
  if (tolerance < 32 * DBL_EPSILON * largest) {
    fail("the tolerance ", tolerance, " is below what doubles resolve at coordinates as large as ",
         largest, ": ask for ", 32 * DBL_EPSILON * largest, " or more");
  }
}

curve_data::curve_data(const std::vector<linalg::point>& given, const fit_options& given_options)
    : options(given_options), own_parameters_(given_options.parameters.empty()) {
  check_data(given);
  check_weights(options.weights, length(given));
  if (options.degree < 0) fail("the degree cannot be negative: ", options.degree);
  if (!own_parameters_) check_given_parameters(options, length(given));
  if (!(POINT::extent(given) < largest_coordinate)) {
    fail("the data spread over more than ", largest_coordinate, "; scale them down");
  }
  merge(given, given_options);
  if (length(points) < 2) fail("a curve needs at least 2 distinct data points, not 1");
  if (own_parameters_) {
    options.parameters =
        FITTING::parameters<double>(points, options.parameter_spacing, options.closed);
  } else if (options.closed) {
    options.parameters.push_back(given_options.parameters.back());
  }
}

void curve_data::merge(const std::vector<linalg::point>& given, const fit_options& given_options) {
  // Points that only rounding tells apart would get parameters that it does not.
  const double near = 1e-14 * POINT::extent(given) * std::max(1.0, double(length(given)) / 100);
  const auto repeats = [&](index_t i, const linalg::point& other, double parameter) {
    return POINT::distance(given[i], other) <= near &&
           (own_parameters_ || given_options.parameters[i] == parameter);
  };
  index_t end = length(given);
  const double period_end = own_parameters_ ? 0 : given_options.parameters.back();
  while (options.closed && end > 1 && repeats(end - 1, given[0], period_end)) --end;
  options.parameters.clear();
  options.weights.clear();
  for (index_t i = 0; i < length(given); ++i) {
    const double previous = options.parameters.empty() ? 0 : options.parameters.back();
    if (i == 0 || (i < end && !repeats(i, points.back(), previous))) {
      points.push_back(given[i]);
      options.weights.push_back(0);
      if (!own_parameters_) options.parameters.push_back(given_options.parameters[i]);
    }
    places.push_back(i < end ? length(points) - 1 : 0);
    options.weights[places[i]] += given_options.weights.empty() ? 1 : given_options.weights[i];
  }
}

dynamic_curve curve_data::least_squares(index_t count) {
  check_point_count(options.degree, count, options.closed);
  std::vector<double> sites = options.parameters;
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  const index_t distinct = length(sites) - (options.closed ? 1 : 0);
  const index_t given = distinct + index_t(options.start.given()) + index_t(options.end.given());
  if (count > given && !(options.smoothing.weight > 0)) {
    fail(distinct, " distinct data points cannot determine ", count,
         " control points; use fewer, or smoothing");
  }
  if (count > distinct && count <= given && !options.closed && options.degree > 1) {
    if (options.start.given()) sites.insert(sites.begin(), double(sites.front()));
    if (options.end.given()) sites.push_back(double(sites.back()));
  }
  const std::vector<double> knots = options.closed
                                        ? FITTING::closed_knots(options.degree, sites, count)
                                        : FITTING::averaged_knots(options.degree, sites, count);
  const interval<double> range{knots[options.degree], knots[length(knots) - 1 - options.degree]};
  std::vector<double>& u = options.parameters;
  for (index_t i = 0; options.closed && i < length(points); ++i) u[i] = wrapped(u[i], range);
  const std::vector<double> coordinates = packed(points);
  dynamic_curve c =
      bspline::least_squares({u.data(), coordinates.data(), length(points), points[0].size()},
                             options.degree, knots, options);
  start_at_zero(c);
  return c;
}

std::optional<linalg::point> curve_data::end_derivative(const end_condition<double>& wanted,
                                                        index_t leg) const {
  if (!wanted.given()) return std::nullopt;
  if (wanted.tangent.empty()) return POINT::convert<linalg::point>(wanted.derivative);
  if (!wanted.derivative.empty()) fail("an end takes a tangent or a derivative");
  auto derivative = POINT::convert<linalg::point>(wanted.tangent);
  const double norm = POINT::norm(derivative);
  if (!(norm > 0 && is_finite(norm))) fail("an end tangent must be finite, and cannot be zero");
  const double speed = POINT::distance(points[leg], points[leg + 1]) /
                       (options.parameters[leg + 1] - options.parameters[leg]);
  POINT::scale(derivative, speed / norm, derivative);
  return derivative;
}

dynamic_curve curve_data::interpolant() {
  if (!options.fixed.empty() || options.smoothing.weight != 0) {
    fail("interpolation leaves no freedom for fixed coordinates or smoothing");
  }
  const index_t steered = index_t(options.start.given()) + index_t(options.end.given());
  if (options.closed) {
    if (steered > 0) fail("an end tangent needs an open curve with fixed ends");
    dynamic_curve c = interpolate_closed(points, options.parameters, options.degree);
    start_at_zero(c);
    return c;
  }
  const int degree = int(std::min<index_t>(options.degree, length(points) + steered - 1));
  return interpolate(points, options.parameters, degree, end_derivative(options.start, 0),
                     end_derivative(options.end, length(points) - 2));
}

void curve_data::start_at_zero(dynamic_curve& c) {
  const double shift = domain(c).first;
  if (!own_parameters_ || shift == 0) return;
  std::vector<double> breaks = BSPLINE::breakpoints(c.degree_, c.nodes_);
  for (double& knot : breaks) knot -= shift;
  breaks.back() = 1;
  c.nodes_ = BSPLINE::periodic_knots(c.degree_, breaks);
  for (index_t i = 0; i < length(points); ++i) {
    options.parameters[i] = std::clamp(options.parameters[i] - shift, 0.0, 1.0);
  }
}

}  // namespace galbe::bspline
