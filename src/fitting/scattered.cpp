#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/gsl/least_squares.hpp>
#include <galbe/modules/fitting/net_equations.hpp>

#include "accumulate.hpp"
#include "surface_data.hpp"

namespace galbe::bspline {
namespace {

/// The most cells of the banded matrix: half a gigabyte.
constexpr double max_cells = 1 << 26;

/// The unit vector across `known` (unless that is zero) along which `offsets` spread most, by
/// repeated squaring of their covariance.
linalg::point widest_direction(const std::vector<linalg::point>& offsets,
                               const linalg::point& known) {
  std::array<linalg::point, 3> rows{linalg::point(3), linalg::point(3), linalg::point(3)};
  for (linalg::point offset : offsets) {
    POINT::add_scaled(offset, -POINT::dot(offset, known), known);
    for (int i = 0; i < 3; ++i) POINT::add_scaled(rows[i], offset[i], offset);
  }
  for (int round = 0; round < 40; ++round) {
    const double trace = rows[0][0] + rows[1][1] + rows[2][2];
    if (!(trace > 0)) fail("the points lie on one line, and span no surface");
    for (linalg::point& row : rows) POINT::scale(row, 1 / trace, row);
    const std::array<linalg::point, 3> old = rows;
    for (int cell = 0; cell < 9; ++cell) {
      rows[cell / 3][cell % 3] = POINT::dot(old[cell / 3], old[cell % 3]);
    }
  }
  const int best = rows[0][0] > std::max(rows[1][1], rows[2][2]) ? 0
                   : rows[1][1] > rows[2][2]                     ? 1
                                                                 : 2;
  POINT::scale(rows[best], 1 / POINT::norm(rows[best]), rows[best]);
  return rows[best];
}

FITTING::net_axis<double> even_axis(int degree, index_t count, bool closed,
                                    const interval<double>& range) {
  check_point_count(degree, count, closed);
  const auto breaks =
      BSPLINE::evenly_spaced(range.first, range.last, closed ? count + 1 : count - degree + 1);
  return {degree, knots_on(degree, breaks, closed), {count, closed}};
}

}  // namespace

scattered_data::scattered_data(const std::vector<linalg::point>& points,
                               const surface_fit_options& given)
    : options(given), points_(points), dimension_(check_data(points)) {
  check_weights(options.weights, length(points));
  check_smoothing(options.smoothing);
  if (options.parameters[0].empty() && options.parameters[1].empty()) project();
  for (const int k : {0, 1}) {
    std::vector<double>& values = options.parameters[k];
    check_count(length(points), length(points), length(values), "parameters in each direction");
    check_inside(values, interval<double>{-1e300, 1e300});
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    if (!(*high - *low > 1e-12 * std::max(std::abs(*low), std::abs(*high)))) {
      fail("all the points have the same parameter ", k == 0 ? 'u' : 'v', ", and span no surface");
    }
    ranges_[k] = options.closed[k] ? interval<double>{0, 1} : interval<double>{*low, *high};
    for (double& value : values) value = admit(value, ranges_[k], outside::wrap);
  }
}

void scattered_data::project() {
  if (dimension_ != 3)
    fail("scattered points need 3 coordinates or parameters, not ", dimension_, " coordinates");
  const bool round = options.over == footprint::cylinder;
  if (options.closed[1] || (options.closed[0] && !round)) {
    fail("scattered points close only in u, over a cylinder, unless they come with parameters");
  }
  options.closed[0] = round;
  linalg::point middle(3);
  for (const linalg::point& p : points_) POINT::add_scaled(middle, 1 / double(points_.size()), p);
  std::vector<linalg::point> offsets = points_;
  std::array<linalg::point, 2> axes{linalg::point{1, 0, 0}, linalg::point{0, 1, 0}};
  if (options.over != footprint::xy) {
    for (linalg::point& p : offsets) POINT::subtract(p, p, middle);
  }
  if (options.over == footprint::plane) {
    axes[0] = widest_direction(offsets, linalg::point(3));
    axes[1] = widest_direction(offsets, axes[0]);
  }
  for (index_t i = 0; i < length(offsets); ++i) {
    const linalg::point& p = offsets[i];
    options.parameters[0].push_back(round ? std::atan2(p[1], p[0]) / (2 * M_PI)
                                          : POINT::dot(p, axes[0]));
    options.parameters[1].push_back(round ? points_[i][2] : POINT::dot(p, axes[1]));
  }
}

net_fit scattered_data::least_squares(net_counts counts) const {
  const double size = double(counts[0]) * double(counts[1]);
  const double width =
      double(std::max({options.degrees[0], options.degrees[1], options.smoothing.order})) *
      double(std::min(counts[0], counts[1]) + 1) * (options.closed[0] && options.closed[1] ? 2 : 1);
  if (size > max_scattered_net || 3 * size * std::min(width, size) > max_cells) {
    fail("a net of ", counts[0], " by ", counts[1],
         " is too large for scattered points: the limit is ", max_scattered_net,
         " control points, and less at high degrees");
  }
  const auto u = even_axis(options.degrees[0], counts[0], options.closed[0], ranges_[0]);
  const auto v = even_axis(options.degrees[1], counts[1], options.closed[1], ranges_[1]);
  const auto& [us, vs] = options.parameters;
  FITTING::net_equations<double> net(u, v, dimension_, options.smoothing.order);
  // Offsets from the first point keep their digits where map coordinates would lose them.
  for (index_t i = 0; i < length(points_); ++i) {
    net.add_sample(us[i], vs[i], POINT::difference(points_[i], points_[0]),
                   options.weights.empty() ? 1 : options.weights[i]);
  }
  net.add_penalty(options.smoothing);
  const gsl::band_solver solver(net.equations().gram);
  if (const auto unknown = solver.undetermined()) {
    const index_t i = net.point_of(*unknown, 0);
    const index_t j = net.point_of(*unknown, 1);
    fail<numeric_error>("too few data in (", u.knots[i], ", ", u.knots[i + u.degree + 1], ") x (",
                        v.knots[j], ", ", v.knots[j + v.degree + 1],
                        ") to determine control point (", i, ", ", j,
                        "); use fewer control points, or smoothing");
  }
  const linalg::rep2d<double> solution = solver.solve_columns(net.equations().moments, dimension_);
  dynamic_surface s{
      u.degree,
      v.degree,
      {BSPLINE::basis_size(u.degree, u.knots), BSPLINE::basis_size(v.degree, v.knots), points_[0]},
      u.knots,
      v.knots};
  for (index_t cell = 0; cell < length(s.points_); ++cell) {
    const index_t row = net.unknown(cell / s.points_.cols(), cell % s.points_.cols());
    POINT::add_scaled(s.points_[cell], 1.0, point_window{&solution(row, 0), dimension_});
  }
  std::vector<double> fitted(points_.size() * dimension_);
  surface_evaluator(s).evaluate(us.data(), vs.data(), us.size(), fitted.data());
  double gap = 0;
  for (index_t i = 0; i < length(points_); ++i) {
    gap = std::max(gap,
                   POINT::distance(points_[i], point_window{&fitted[i * dimension_], dimension_}));
  }
  return {std::move(s), gap};
}

dynamic_surface least_squares(const std::vector<linalg::point>& scattered, net_counts counts,
                              const surface_fit_options& options) {
  return scattered_data(scattered, options).least_squares(counts).surface;
}

}  // namespace galbe::bspline
