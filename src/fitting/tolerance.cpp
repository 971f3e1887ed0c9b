#include <galbe/modules/bspline/de_boor.hpp>

#include "descent.hpp"
#include "drafting.hpp"

namespace galbe::bspline {
namespace {

/// The effort, as `descent` counts it, after which the search stops looking for a smaller curve;
/// the share that each data point adds to it; and the effort after which it gives up.
constexpr double pruning_effort = 8e7;
constexpr double pruning_effort_per_point = 1e5;
constexpr double most_pruning_effort = 2e9;
constexpr double most_effort = 1e10;

/// The part of the energy that is due to strains above 1.
double excess_energy(const draft& d) {
  double sum = 0;
  for (index_t i = 0; i < length(d.distances); ++i) {
    if (d.strain(i) > 1) sum += d.loss_at(i).value - constraint_loss(1).value;
  }
  return sum / double(d.distances.size());
}

/// The breakpoints with the worst spans cut in two: those of each run of spans out of tolerance.
std::vector<double> finer_breaks(const draft& d) {
  const std::vector<double> breaks = BSPLINE::breakpoints(d.curve.degree_, d.curve.nodes_);
  const index_t spans = length(breaks) - 1;
  std::vector<double> worst(spans);
  std::vector<double> load(spans);
  for (index_t i = 0; i < length(d.parameters); ++i) {
    const double u = admit(d.parameters[i], domain(d.curve), outside::wrap);
    const index_t span = BSPLINE::find_span(0, breaks, u);
    worst[span] = std::max(worst[span], d.strain(i));
    load[span] += d.loss_at(i).value;
  }
  const index_t heaviest = std::max_element(load.begin(), load.end()) - load.begin();
  const index_t apart = spans < 16 ? spans : d.curve.degree_;
  std::vector<double> finer{breaks[0]};
  for (index_t span = 0; span < spans; ++span) {
    const auto first = load.begin() + std::max<index_t>(span - apart, 0);
    const auto end = load.begin() + std::min(span + apart + 1, spans);
    const bool peak = std::max_element(first, end) == load.begin() + span;
    const bool far_off = spans >= 16 && worst[span] > 8;
    const double middle = (breaks[span] + breaks[span + 1]) / 2;
    const bool has_room = middle - breaks[span] > 1e-11 * (breaks.back() - breaks[0]);
    if (has_room && (span == heaviest || far_off || (peak && worst[span] > 1)))
      finer.push_back(middle);
    finer.push_back(breaks[span + 1]);
  }
  return finer;
}

/// The interior breakpoints, by their index, from the one that the shape needs least.
std::vector<index_t> breaks_by_need(const dynamic_curve& c) {
  const std::vector<double>& knots = c.nodes_;
  std::vector<std::pair<double, index_t>> needs;
  linalg::point before(dimension(c)), jump(dimension(c));
  for (index_t k = c.degree_ + 1; k < length(c.points_); ++k) {
    BSPLINE::de_boor(c.degree_, knots, c.points_, k - 1, knots[k], before, c.degree_);
    BSPLINE::de_boor(c.degree_, knots, c.points_, k, knots[k], jump, c.degree_);
    POINT::subtract(jump, jump, before);
    const index_t reach = (c.degree_ + 1) / 2;
    const double left = knots[k] - knots[k - reach], right = knots[k + reach] - knots[k];
    needs.emplace_back(POINT::norm(jump) * std::pow(left * right / (left + right), c.degree_),
                       k - c.degree_);
  }
  std::sort(needs.begin(), needs.end());
  std::vector<index_t> order(needs.size());
  std::transform(needs.begin(), needs.end(), order.begin(), [](auto need) { return need.second; });
  return order;
}

/// Adds knots until the curve is within the tolerance, then takes away as many as it can.
class tolerance_search {
 public:
  tolerance_search(const curve_data& data, double tolerance)
      : work_(data), data_(data), tolerance_(tolerance), size_(length(data.points)) {}

  /// The smallest fair curve found within the tolerance; failing that, the last one tried.
  std::pair<dynamic_curve, bool> run() {
    draft best = first_draft(fewest_points());
    if (!grow(best)) return {best.curve, false};
    prune(best);
    return {best.curve, true};
  }

 private:
  index_t fewest_points() const {
    const fit_options& options = data_.options;
    index_t from_start = options.start.given() ? 2 : 1;
    index_t from_end = options.end.given() ? 2 : 1;
    for (const fixed_coordinate<double>& each : options.fixed) {
      from_start = std::max(from_start, std::min(each.point, size_) + 1);
      from_end = std::max(from_end, -std::max(each.point, -size_));
    }
    return std::max<index_t>({options.degree + 1, from_start + from_end, options.closed ? 3 : 2});
  }

  /// A linear fit with `count` control points or more: enough for the feet to be the right ones.
  draft first_draft(index_t count) {
    const double near = std::max(0.02 * POINT::extent(data_.points), tolerance_);
    for (;; count += 1 + count / 4) {
      curve_data fitted = data_;
      fitted.options.weights.assign(size_, 1);
      fitted.options.smoothing.weight = 1e-10;  // there may be more control points than data
      dynamic_curve c = fitted.least_squares(count);
      draft d = work_.start(fitted, std::move(c), tolerance_);
      work_.effort += 100 * double(size_);
      double worst = 0;
      for (const course::leg& leg : d.route->legs) worst = std::max(worst, d.distances[leg.start]);
      if (worst <= near || 2 * count > size_ || work_.effort > most_effort / 4) return d;
    }
  }

  /// Whether at most `steps` steps bring the draft within the tolerance of its course.
  bool tighten(draft& d, int steps) {
    descent slope(d, data_, work_.effort);
    int slow = 0;
    for (int step = 0; step < steps && slow < 3 && d.worst_strain() > 1; ++step) {
      const double before = d.energy();
      const bool moved = slope.step();
      // Slow means that at this pace the remaining steps would not do.
      slow = !moved || (before - d.energy()) * (steps - step) < excess_energy(d) ? slow + 1 : 0;
    }
    return d.worst_strain() <= 1 && slope.fair();
  }

  /// The same for all the data.
  bool settle(draft& d, int steps) {
    while (tighten(d, steps)) {
      if (!work_.take_in_missed_points(d)) return true;
    }
    return false;
  }

  bool grow(draft& d) {
    while (!settle(d, work_.effort < most_pruning_effort ? 25 : 4)) {
      const index_t count = d.distinct_points();
      if (count > size_ + std::min<index_t>(2 * size_ + 20, 300)) return false;
      if (work_.effort > most_effort) return false;
      if (d.worst_strain() <= 1) {  // close enough, but unfair: more knots would keep the fault
        d = first_draft(std::max(count, restart_) + 1);
        restart_ = d.distinct_points() + count / 8;
        continue;
      }
      if (4 * count > length(d.route->chosen)) work_.take_in_missed_points(d);
      work_.move_to(d, finer_breaks(d));
      if (d.distinct_points() == count) return false;
    }
    return true;
  }

  /// Tries to do without `batch` of the knots, the least needed from number `skipped` on.
  bool shed(draft& best, index_t batch, index_t skipped) {
    std::vector<double> breaks = BSPLINE::breakpoints(best.curve.degree_, best.curve.nodes_);
    const std::vector<index_t> order = breaks_by_need(best.curve);
    std::vector<bool> dropped(breaks.size());
    for (index_t k = skipped; k < length(order) && batch > 0; ++k) {
      if (dropped[order[k] - 1] || dropped[order[k] + 1]) continue;
      dropped[order[k]] = true;
      --batch;
    }
    std::vector<double> kept;
    for (index_t k = 0; k < length(breaks); ++k) {
      if (!dropped[k]) kept.push_back(breaks[k]);
    }
    draft trial = best;
    work_.move_to(trial, kept);
    if (!settle(trial, 40)) return false;
    best = std::move(trial);
    return true;
  }

  void prune(draft& best) {
    const double limit = std::min(pruning_effort + pruning_effort_per_point * double(size_),
                                  work_.effort + most_pruning_effort);
    index_t batch = std::max<index_t>(best.distinct_points() / 10, 1);
    for (index_t skipped = 0; work_.effort < limit;) {
      const index_t spare = best.distinct_points() - fewest_points();
      if (spare <= 0 || skipped + 1 + best.curve.degree_ >= length(best.curve.points_)) return;
      if (shed(best, std::min(batch, spare), skipped)) {
        skipped = 0;
      } else if (batch > 1) {
        batch /= 2;
      } else {
        ++skipped;
      }
    }
  }

  drafting work_;
  const curve_data& data_;
  double tolerance_;
  index_t size_;
  index_t restart_ = 0;
};

}  // namespace

fit_result fit_to_tolerance(const std::vector<linalg::point>& points, double tolerance,
                            const fit_options& options) {
  curve_data data(points, options);
  check_resolution(points, tolerance);
  auto [found, within] = tolerance_search(data, 0.9999 * tolerance).run();
  if (!within && options.fixed.empty()) found = data.interpolant();
  return measure_fit(std::move(found), points);
}

}  // namespace galbe::bspline
