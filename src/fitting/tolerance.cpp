
#include "descent.hpp"
#include "drafting.hpp"
#include "knot_choice.hpp"

namespace galbe::bspline {
namespace {

/// The effort, as `descent` counts it, after which the search stops looking for a smaller curve;
/// the share that each data point adds to it; and the effort after which it gives up.
constexpr double pruning_effort = 5e7;
constexpr double pruning_effort_per_point = 1e5;
constexpr double max_pruning_effort = 1e9;
constexpr double max_effort = 4e9;

/// The part of the energy that is due to strains above 1.
double excess_energy(const draft& d) {
  double sum = 0;
  for (index_t i = 0; i < length(d.distances); ++i) {
    if (d.strain(i) > 1) sum += d.loss_at(i).value - constraint_loss(1).value;
  }
  return sum / double(d.distances.size());
}

/// Adds knots until the curve is within the tolerance, then takes away as many as it can.
class tolerance_search {
 public:
  tolerance_search(const curve_data& data, double tolerance)
      : work_(data), data_(data), tolerance_(tolerance), size_(length(data.points)) {}

  /// The interpolant stands in if no curve is found, or if it is smaller and about as fair.
  dynamic_curve run() {
    draft best = first_draft(0);
    best.project();
    bool found = grow(best);
    if (!found) {
      best = first_draft(size_);
      found = grow_linearly(best);
    }
    if (found) prune(best);
    const fit_options& options = data_.options;
    const bool has_tangent = options.start.given() || options.end.given();
    const bool can_interpolate = options.fixed.empty() && !(has_tangent && options.degree == 1);
    if ((found && best.distinct_points() <= size_) || !can_interpolate) return best.curve;
    curve_data fitted = data_;
    dynamic_curve through = fitted.interpolant();
    if (!found) return through;
    draft rival = work_.start(fitted, through, tolerance_, size_);
    rival.project();
    return rival.worst_strain() <= 2 ? through : best.curve;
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

  /// A linear fit that is near enough for the feet to be the right ones; it is not yet projected.
  draft first_draft(index_t subset) {
    const double near = std::max(0.02 * POINT::extent(data_.points), tolerance_);
    for (index_t count = fewest_points();; count += 1 + count / 4) {
      curve_data fitted = data_;
      fitted.options.weights.assign(size_, 1);
      fitted.options.smoothing.weight = faint_smoothing;
      dynamic_curve c = fitted.least_squares(count);
      draft d = work_.start(fitted, std::move(c), tolerance_, subset);
      draft projected = d;
      projected.project();
      work_.effort += 100 * double(size_);
      const auto& legs = d.route->legs;
      const bool close = std::all_of(legs.begin(), legs.end(), [&](const course::leg& leg) {
        return projected.distances[leg.start] <= near;
      });
      if (close || 2 * count > size_) return d;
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
    return d.worst_strain() <= 1 && slope.unfair_spans() <= allowed_unfair_ &&
           (allowed_unfair_ == 0 || !d.has_detour());
  }

  /// The same for all the data.
  bool settle(draft& d, int steps) {
    while (tighten(d, steps)) {
      if (!work_.take_in_missed_points(d)) return true;
    }
    return false;
  }

  bool overgrown(const draft& d) const {
    return d.distinct_points() > size_ + std::min<index_t>(2 * size_ + 20, 300);
  }

  /// Adds knots, and moves everything after each addition. It gives up where that stops helping.
  bool grow(draft& d) {
    double record = HUGE_VAL;
    std::size_t stations = 0;
    for (int idle = 0; !settle(d, work_.effort < max_pruning_effort ? 25 : 4);) {
      if (d.distances.size() != stations || d.energy() < 0.9 * record) {
        stations = d.distances.size();
        record = d.energy();
        idle = 0;
      }
      const bool unfair = d.worst_strain() <= 1;  // more knots would keep the fault
      if (unfair || ++idle > 6 || overgrown(d) || work_.effort > max_effort) return false;
      if (4 * d.distinct_points() > length(d.route->chosen)) work_.take_in_missed_points(d);
      work_.move_to(d, finer_breaks(d));
    }
    return true;
  }

  /// Adds knots to a linear fit at the data's first parameters. That takes more of them, but
  /// nothing can trap it.
  bool grow_linearly(draft& d) {
    const std::vector<double> parameters = d.parameters;
    for (d.project(); d.worst_strain() > 1 || d.has_detour();) {
      const index_t count = d.distinct_points();
      work_.refit(d, finer_breaks(d), parameters);
      if (d.distinct_points() == count || overgrown(d) || work_.effort > 2 * max_effort)
        return false;
    }
    allowed_unfair_ = d.unfair_spans().size();
    return true;
  }

  /// Tries to do without `batch` of the knots, the least needed from number `skipped` on.
  bool shed(draft& best, index_t batch, index_t skipped) {
    draft trial = best;
    work_.move_to(trial, coarser_breaks(best.curve, batch, skipped));
    if (!settle(trial, 40)) return false;
    best = std::move(trial);
    allowed_unfair_ = best.unfair_spans().size();
    return true;
  }

  void prune(draft& best) {
    const double limit =
        work_.effort +
        std::min(pruning_effort + pruning_effort_per_point * double(size_), max_pruning_effort);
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
  std::size_t allowed_unfair_ = 0;
};

}  // namespace

fit_result fit_to_tolerance(const std::vector<linalg::point>& points, double tolerance,
                            const fit_options& options) {
  const curve_data data(points, options);
  check_resolution(points, tolerance);
  // The margin covers the rounding between the search's distances and the final ones.
  return measure_fit(tolerance_search(data, 0.9999 * tolerance).run(), points);
}

}  // namespace galbe::bspline
