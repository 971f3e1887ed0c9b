#include "draft.hpp"

#include "local_form.hpp"

namespace galbe::bspline {
namespace {

constexpr int samples_per_span = 16;

/// What a leg may turn beyond the data's own angles, in radians, however small the tolerance.
constexpr double spare_turning = 0.1;

/// The length and the absolute turning of a curve from its start, as functions of the parameter.
class odometer {
 public:
  struct reading {
    double length = 0;
    double turning = 0;
  };

  odometer(const dynamic_curve& c, bool closed) : curve_(c), range_(domain(c)) {
    readings_.reserve(c.points_.size() * samples_per_span);
    with_sizes(c, [&](auto degree, auto dimension) { walk(closed, degree, dimension); });
  }

  reading at(double u) const {
    const double laps = std::floor((u - range_.first) / (range_.last - range_.first));
    u -= laps * (range_.last - range_.first);
    const std::vector<double>& knots = curve_.nodes_;
    const index_t span = BSPLINE::find_span(curve_.degree_, knots, u);
    const double x = (u - knots[span]) / (knots[span + 1] - knots[span]) * samples_per_span;
    const int sample = std::clamp(int(x), 0, samples_per_span - 1);
    const reading* pair = &readings_[(span - curve_.degree_) * samples_per_span + sample];
    const auto between = [&](double reading::*field) {
      return pair[0].*field + (x - sample) * (pair[1].*field - pair[0].*field) +
             laps * readings_.back().*field;
    };
    return {between(&reading::length), between(&reading::turning)};
  }

 private:
  template <class Degree, class Dimension>
  void walk(bool closed, Degree degree, Dimension dimension) {
    local_form form(curve_, closed, degree, dimension);
    const std::vector<double>& knots = curve_.nodes_;
    std::vector<double> heading(dimension);
    const auto advance = [&](double u, double step) {
      form.visit(u);
      double speed = 0, squared = 0;
      for (int k = 0; k < dimension; ++k) speed += form.velocity(k) * form.velocity(k);
      speed = std::sqrt(speed);
      for (int k = 0; k < dimension && speed > 0; ++k) {
        const double before = std::exchange(heading[k], form.velocity(k) / speed);
        squared += (heading[k] - before) * (heading[k] - before);
      }
      return reading{speed * step, angle_from(squared)};
    };
    advance(closed ? range_.last : range_.first, 0);
    readings_.emplace_back();
    for (index_t span = degree; span < length(curve_.points_); ++span) {
      const double step = (knots[span + 1] - knots[span]) / samples_per_span;
      for (int sample = 1; sample <= samples_per_span; ++sample) {
        const reading added = advance(knots[span] + (sample - 1e-3) * step, step);
        const reading total = readings_.back();
        readings_.push_back({total.length + added.length, total.turning + added.turning});
      }
    }
  }

  const dynamic_curve& curve_;
  interval<double> range_;
  std::vector<reading> readings_;
};

}  // namespace

void draft::project() {
  const interval<double> range = domain(curve);
  const index_t last = length(parameters) - 1;
  distances.resize(parameters.size());
  with_sizes(curve, [&](auto degree, auto dimension) {
    local_form form(curve, route->closed, degree, dimension);
    for (index_t i = 0; i <= last; ++i) {
      interval<double> limits = route->closed ? interval<double>{-HUGE_VAL, HUGE_VAL} : range;
      // Stations keep their order, unless they are so close that noise may have swapped them.
      if (i > 0 && route->stations[i].chord > 4 * tolerance) limits.first = parameters[i - 1];
      if (!route->closed && i == 0) limits.last = range.first;
      if (!route->closed && i == last) limits.first = range.last;
      distances[i] =
          form.slide_to_foot(route->position(i), parameters[i], limits, 1e-3 * tolerance);
    }
  });
}

interval<double> draft::leg_range(index_t k) const {
  const interval<double> range = domain(curve);
  const bool seam = route->closed && k + 1 == length(route->legs);
  return {parameters[route->legs[k].start],
          seam ? parameters[0] + (range.last - range.first) : parameters[route->station_of(k + 1)]};
}

std::vector<index_t> draft::unfair_spans(fault sought) const {
  const odometer meter(curve, route->closed);
  std::vector<index_t> spans;
  odometer::reading end = meter.at(parameters[0]);
  for (index_t k = 0; k < length(route->legs); ++k) {
    const course::leg& leg = route->legs[k];
    const interval<double> part = leg_range(k);
    const odometer::reading start = std::exchange(end, meter.at(part.last));
    const double play = 2 * std::max(tolerance, distances[leg.start]);
    const double turning = leg.turning + spare_turning + std::min(play / (2 * leg.chord), 2.5);
    const double longest = leg.chord * (1.25 + leg.turning / 4) + 4 * play;
    const bool turns = sought == fault::detour_or_turning && end.turning - start.turning > turning;
    if (!turns && end.length - start.length <= longest) continue;
    const index_t last = span_at(part.last);
    for (index_t span = span_at(part.first);;
         span = span + 1 < length(curve.points_) ? span + 1 : curve.degree_) {
      if (spans.empty() || spans.back() != span) spans.push_back(span);
      if (span == last) break;
    }
  }
  return spans;
}

double draft::worst_strain() const {
  double worst = 0;
  for (index_t i = 0; i < length(distances); ++i) worst = std::max(worst, strain(i));
  return worst;
}

loss draft::loss_at(index_t i) const {
  const double s = strain(i);
  if (!weights.empty() && weights[i] >= 0) return {weights[i] * s * s, weights[i], weights[i]};
  return constraint_loss(s);
}

double draft::energy() const {
  double sum = 0;
  for (index_t i = 0; i < length(distances); ++i) sum += loss_at(i).value;
  return sum / double(distances.size());
}

}  // namespace galbe::bspline
