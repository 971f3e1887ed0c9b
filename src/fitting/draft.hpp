#pragma once

#include <memory>

#include "course.hpp"

namespace galbe::bspline {

/// What a strain costs. `slope` is half the derivative, over the strain; `stiffness` is half the
/// second derivative, as the model takes it.
struct loss {
  double value;
  double slope;
  double stiffness;
};

/// Almost nothing until the strain nears 1, so that all the weight goes to the largest errors. The
/// model stiffens a little earlier, lest a step run through the bend unawares.
inline loss constraint_loss(double strain) {
  constexpr double bend = 0.88;
  constexpr double base = 0.005;
  const double low = base * strain * strain;
  if (strain <= bend) return {low, base, strain > bend - 0.2 ? 0.3 : base};
  return {low + (strain - bend) * (strain - bend), base + 1 - bend / strain, base + 1};
}

/// A curve with simple knots, and how it follows a course.
struct draft {
  /// Slides each parameter to the foot of its station, and measures the distances.
  void project();

  enum class fault { detour, detour_or_turning };

  /// The spans on which the curve is much longer than the data's legs, or turns much more.
  std::vector<index_t> unfair_spans(fault sought = fault::detour_or_turning) const;

  bool has_detour() const { return !unfair_spans(fault::detour).empty(); }

  /// The distance to station `i`, as a share of what is allowed there.
  double strain(index_t i) const { return distances[i] / (tolerance + route->stations[i].slack); }
  double worst_strain() const;
  loss loss_at(index_t i) const;
  /// The mean loss.
  double energy() const;

  /// The parameters at the ends of leg `k`; those of a closed curve may lie past its domain.
  interval<double> leg_range(index_t k) const;

  index_t span_at(double u) const {
    return BSPLINE::find_span(curve.degree_, curve.nodes_, admit(u, domain(curve), outside::wrap));
  }

  index_t distinct_points() const {
    return length(curve.points_) - (route->closed ? curve.degree_ : 0);
  }

  std::shared_ptr<const course> route;
  double tolerance = 0;
  dynamic_curve curve;
  /// One of each for every station.
  std::vector<double> parameters;
  std::vector<double> distances;
  /// Empty if every station is a constraint. Else one whose weight is not negative costs its
  /// squared strain times that.
  std::vector<double> weights;
};

}  // namespace galbe::bspline
