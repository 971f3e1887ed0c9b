#include "parameterization.hpp"

#include <galbe/domains/bspline/curve_operations.hpp>
#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/fit.hpp>

namespace galbe::arc {
namespace {

using bspline::dynamic_curve;
using path = std::vector<linalg::point>;

/// How much further from its samples than the closest fit a regular one may be.
constexpr double allowed_departure = 1.5;
/// The penalties tried, each four times the last.
constexpr double lightest_penalty = 1e-11;
constexpr int penalty_steps = 18;

bspline::fit_options arc_conditions(int degree, const path& points) {
  bspline::fit_options conditions;
  conditions.degree = degree;
  conditions.parameters = FITTING::parameters<double>(points, FITTING::spacing::chord);
  conditions.fixed = {{1, 0, 0.0}};
  return conditions;
}

path sample(const dynamic_curve& c, int count) {
  return bspline::evaluator(c).points(BSPLINE::evenly_spaced(0.0, 1.0, count));
}

/// `count` points at equal distances along a polyline.
path spread_evenly(path points, int count) {
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const auto distances = FITTING::parameters<double>(points, FITTING::spacing::chord);
  return sample({1, std::move(points), BSPLINE::clamped_knots(1, distances)}, count);
}

/// `points` moved, turned, scaled and if need be mirrored, to run from (0, 0) over to (1, 0).
path on_unit_chord(const path& points) {
  if (points.size() < 3) fail("a starting arc needs at least 3 points, not ", points.size());
  for (const linalg::point& p : points) {
    if (p.size() != 2) fail("the points of a starting arc have 2 coordinates, not ", p.size());
  }
  const linalg::point chord = POINT::difference(points.back(), points.front());
  const double squared = POINT::dot(chord, chord);
  if (!(squared > 0)) fail("the starting arc ends where it begins");
  path placed;
  double twice_area = 0;
  for (const linalg::point& p : points) {
    const linalg::point from = POINT::difference(p, points.front());
    const linalg::point next{POINT::dot(chord, from) / squared,
                             (chord[0] * from[1] - chord[1] * from[0]) / squared};
    if (!placed.empty()) twice_area += (next[0] - placed.back()[0]) * (next[1] + placed.back()[1]);
    placed.push_back(next);
  }
  if (!(std::abs(twice_area) > 1e-12)) fail("the starting arc encloses no area with its chord");
  for (linalg::point& p : placed) p[1] *= twice_area < 0 ? -1 : 1;
  placed.front() = {0, 0};
  placed.back() = {1, 0};
  return placed;
}

/// `points` are evenly spaced along the arc, and so are the knots.
dynamic_curve least_varying_fit(const path& points, int degree, index_t count) {
  bspline::fit_options conditions = arc_conditions(degree, points);
  const std::vector<double>& parameters = conditions.parameters;
  std::vector<double> coordinates;
  for (const linalg::point& p : points) coordinates.insert(coordinates.end(), p.begin(), p.end());
  const auto fit = [&](double penalty) {
    conditions.smoothing = {penalty, 1};
    return bspline::least_squares({parameters.data(), coordinates.data(), length(points), 2},
                                  degree, BSPLINE::uniform_knots<double>(degree, count),
                                  conditions);
  };
  const auto departure = [&](const dynamic_curve& fitted) {
    std::vector<double> reached(coordinates.size());
    bspline::evaluator(fitted).evaluate(parameters.data(), parameters.size(), reached.data());
    return POINT::distance(reached, coordinates);
  };
  // The heavier the penalty, the less the variation and the greater the departure.
  dynamic_curve best = fit(lightest_penalty);
  const double limit = allowed_departure * departure(best);
  for (int step = 1; step <= penalty_steps; ++step) {
    dynamic_curve smoother = fit(std::ldexp(lightest_penalty, 2 * step));
    if (departure(smoother) > limit) break;
    best = std::move(smoother);
  }
  return best;
}

}  // namespace

dynamic_curve uniform_arc(int degree, int count) {
  dynamic_curve c{degree, {{0, 0}}, BSPLINE::uniform_knots<double>(degree, count)};
  for (int i = 1; i < count; ++i) {
    const double along = double(i) / (count - 1);
    c.points_.push_back({double(i - 1) / (count - 2), 2 * along * (1 - along)});
  }
  return c;
}

dynamic_curve arc_along(const path& points, int degree, int count) {
  return least_varying_fit(spread_evenly(on_unit_chord(points), 20 * count), degree, count);
}

dynamic_curve refit(const dynamic_curve& c, int samples) {
  const path points = sample(c, samples);
  return least_squares(points, length(c.points_), arc_conditions(c.degree_, points));
}

dynamic_curve regular_refit(const dynamic_curve& c, int samples) {
  // The samples are evenly spaced along the shape, whatever its present parameterisation.
  const auto fine = BSPLINE::evenly_spaced(0.0, 1.0, 8 * samples);
  const bspline::evaluator fast(c);
  const auto lengths = FITTING::parameters<double>(fast.points(fine), FITTING::spacing::chord);
  dynamic_curve parameter_at_length{1, {}, BSPLINE::clamped_knots(1, lengths)};
  for (const double u : fine) parameter_at_length.points_.push_back({u});
  std::vector<double> even;
  for (const linalg::point& u : sample(parameter_at_length, samples))
    even.push_back(std::min(u[0], 1.0));
  return least_varying_fit(fast.points(even), c.degree_, length(c.points_));
}

dynamic_curve grown(const dynamic_curve& c, int degree) {
  if (c.degree_ < degree) return elevate_degree(c);
  const std::vector<double> breaks = BSPLINE::breakpoints(c.degree_, c.nodes_);
  std::size_t longest = 1;
  for (std::size_t i = 2; i < breaks.size(); ++i) {
    if (breaks[i] - breaks[i - 1] > breaks[longest] - breaks[longest - 1]) longest = i;
  }
  dynamic_curve finer = c;
  insert_knot(finer, (breaks[longest - 1] + breaks[longest]) / 2);
  return finer;
}

dynamic_curve halfway(const dynamic_curve& a, dynamic_curve b) {
  POINT::blend(b.nodes_, 0.5, a.nodes_, b.nodes_);
  for (std::size_t i = 0; i < b.points_.size(); ++i)
    POINT::blend(b.points_[i], 0.5, a.points_[i], b.points_[i]);
  return b;
}

}  // namespace galbe::arc
