#include <cfloat>
#include <numeric>

#include "descent.hpp"
#include "drafting.hpp"

namespace galbe::bspline {
namespace {

constexpr int most_rounds = 30;
constexpr int steps_per_round = 5;
constexpr double most_effort = 2e9;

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

}  // namespace

fit_result fit(const std::vector<linalg::point>& points, index_t count,
               const fit_options& options) {
  curve_data data(points, options);
  drafting work(data);
  const double extent = POINT::extent(data.points);
  dynamic_curve best = data.least_squares(count);
  if (length(BSPLINE::breakpoints(best.degree_, best.nodes_)) + best.degree_ <=
      length(best.points_)) {
    return measure_fit(std::move(best), points);  // repeated knots cannot move apart
  }
  draft d = work.start(data, best, 1e-3 * extent, length(data.points));
  d.project();
  weigh(d, data.options.weights);
  double least = data_error(d);
  for (int round = 0; round < most_rounds && work.effort < most_effort; ++round) {
    const double before = data_error(d);
    if (!(before > 4 * DBL_EPSILON * extent)) break;
    d.tolerance = 3 * before;
    d.project();
    descent slope(d, data, work.effort);
    for (int step = 0; step < steps_per_round && work.effort < most_effort; ++step) slope.step();
    const double after = data_error(d);
    if (after < least) {
      least = after;
      best = d.curve;
    }
    if (after > 0.998 * before) break;
  }
  return measure_fit(std::move(best), points);
}

}  // namespace galbe::bspline
