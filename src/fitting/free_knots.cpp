#include <cfloat>
#include <numeric>

#include "descent.hpp"
#include "drafting.hpp"
#include "knot_choice.hpp"

namespace galbe::bspline {
namespace {

constexpr int max_rounds = 30;
constexpr index_t most_regrown = 200;
constexpr int steps_per_round = 5;
constexpr double most_polishing_effort = 2e9;

/// The weighted root mean square of the distances to the data, without the guides.
double data_error(const draft& d) {
  double sum = 0;
  double total = 0;
  for (index_t k = 0; k < length(d.route->chosen); ++k) {
    const index_t i = d.route->station_of(k);
    sum += d.weights[i] * d.distances[i] * d.distances[i];
    total += d.weights[i];
  }
  return std::sqrt(sum / total);
}

/// Gives the data their weights, scaled to a mean of 1; the guides stay constraints.
void weigh(draft& d, const std::vector<double>& weights) {
  const double mean = std::accumulate(weights.begin(), weights.end(), 0.0) / double(weights.size());
  d.weights.assign(d.distances.size(), -1);
  for (index_t k = 0; k < length(weights); ++k)
    d.weights[d.route->station_of(k)] = weights[k] / mean;
}

draft linear_draft(const drafting& work, index_t count) {
  curve_data fitted = work.data;
  dynamic_curve c = fitted.least_squares(count);
  draft d =
      work.start(fitted, std::move(c), 1e-3 * POINT::extent(fitted.points), length(fitted.points));
  d.project();
  weigh(d, fitted.options.weights);
  return d;
}

/// Leaves the draft at its least error without a detour; as it was, if no step gets there.
void polish(draft& d, drafting& work, int rounds) {
  const double resolution = 4 * DBL_EPSILON * POINT::extent(work.data.points);
  draft moved = d;
  for (int round = 0; round < rounds && work.effort < most_polishing_effort; ++round) {
    const double before = data_error(moved);
    if (!(before > resolution)) break;
    moved.tolerance = 3 * before;
    moved.project();
    descent slope(moved, work.data, work.effort);
    for (int step = 0; step < steps_per_round && work.effort < most_polishing_effort; ++step)
      slope.step();
    if (data_error(moved) < data_error(d) && !moved.has_detour()) d = moved;
    if (data_error(moved) > 0.998 * before) break;
  }
}

/// Where the spacing of the data jumps, a linear fit overshoots. One with fewer control points may
/// not, and knots added to it keep its shape.
void regrow(draft& d, drafting& work) {
  const index_t count = d.distinct_points();
  const index_t fewest = std::max(d.curve.degree_ + 1, 4);
  draft small = d;
  for (index_t size = count; small.has_detour();) {
    size = size * 3 / 4;
    if (size < fewest) return;
    small = linear_draft(work, size);
  }
  while (small.distinct_points() < count) {
    const index_t size = small.distinct_points();
    polish(small, work, 3);
    work.move_to(small, finer_breaks(small));
    if (small.distinct_points() == size) return;
  }
  while (small.distinct_points() > count) {
    work.move_to(small, coarser_breaks(small.curve, small.distinct_points() - count, 0));
  }
  d = std::move(small);
}

}  // namespace

fit_result fit(const std::vector<linalg::point>& points, index_t count,
               const fit_options& options) {
  const curve_data data(points, options);
  drafting work(data);
  draft d = linear_draft(work, count);
  polish(d, work, max_rounds);
  if (d.has_detour() && options.fixed.empty() && count <= most_regrown) {
    regrow(d, work);
    polish(d, work, max_rounds);
  }
  return measure_fit(std::move(d.curve), points);
}

}  // namespace galbe::bspline
