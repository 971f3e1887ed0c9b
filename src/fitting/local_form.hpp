#pragma once

#include <cmath>
#include <galbe/domains/bspline/nurbs.hpp>
#include <galbe/modules/bspline/de_boor.hpp>

namespace galbe::bspline {

/// Calls `work(degree, dimension)`, with constants for the common cubics so that loops unroll.
template <class Work>
auto with_sizes(const dynamic_curve& c, const Work& work) {
  using three = std::integral_constant<int, 3>;
  if (c.degree_ == 3 && dimension(c) == 2) return work(three(), std::integral_constant<int, 2>());
  if (c.degree_ == 3 && dimension(c) == 3) return work(three(), three());
  return work(c.degree_, int(dimension(c)));
}

/// A curve with simple knots, as Taylor series about the middles of its spans. It is cheap to build
/// and gives three derivatives at once, which suits a search that changes the curve at every step.
template <class Degree, class Dimension>
class local_form {
 public:
  local_form(const dynamic_curve& c, bool closed, Degree degree, Dimension dimension)
      : knots_(c.nodes_),
        range_(domain(c)),
        closed_(closed),
        degree_(degree),
        dimension_(dimension),
        span_(degree),
        jet_(3 * dimension) {
    linalg::point term(dimension);
    series_.reserve(c.points_.size() * (degree + 1) * dimension);
    for (index_t span = degree; span < length(c.points_); ++span) {
      double factorial = 1;
      for (int order = 0; order <= degree; factorial *= ++order) {
        BSPLINE::de_boor(degree, knots_, c.points_, span, middle(span), term, order);
        for (const double x : term) series_.push_back(x / factorial);
      }
    }
  }

  /// Moves to `u`; a closed curve takes any.
  void visit(double u) {
    parameter_ = closed_ && (u < range_.first || u > range_.last) ? wrapped(u, range_) : u;
    if (parameter_ < knots_[span_] || parameter_ > knots_[span_ + 1]) {
      span_ = BSPLINE::find_span(degree_, knots_, parameter_);
    }
    const double x = parameter_ - middle(span_);
    const double* terms = &series_[(span_ - degree_) * (degree_ + 1) * dimension_];
    const int axes = dimension_;
#pragma GCC unroll 3
    for (int axis = 0; axis < axes; ++axis) {
      double value = terms[degree_ * dimension_ + axis];
      double slope = 0;
      double bend = 0;
#pragma GCC unroll 3
      for (int order = degree_ - 1; order >= 0; --order) {
        bend = bend * x + slope;
        slope = slope * x + value;
        value = value * x + terms[order * dimension_ + axis];
      }
      jet_[3 * axis] = value;
      jet_[3 * axis + 1] = slope;
      jet_[3 * axis + 2] = 2 * bend;
    }
  }

  /// At the last parameter visited.
  double parameter() const { return parameter_; }
  index_t span() const { return span_; }
  double position(int axis) const { return jet_[3 * axis]; }
  double velocity(int axis) const { return jet_[3 * axis + 1]; }

  /// Slides `u`, within `limits`, to the nearby foot of `target` by Newton's method, and returns
  /// the distance to it. Distances below `negligible` need no polish.
  double slide_to_foot(const double* target, double& u, const interval<double>& limits,
                       double negligible) {
    double best = HUGE_VAL;
    double trial = u = std::clamp(u, limits.first, limits.last);
    for (int round = 0; round < 10; ++round) {
      visit(trial);
      double squared = 0, along = 0, speed = 0, bending = 0;
      const int axes = dimension_;
#pragma GCC unroll 3
      for (int axis = 0; axis < axes; ++axis) {
        const double gap = position(axis) - target[axis];
        squared += gap * gap;
        along += gap * velocity(axis);
        speed += velocity(axis) * velocity(axis);
        bending += gap * jet_[3 * axis + 2];
      }
      if (squared >= best) {
        trial = (trial + u) / 2;
        continue;
      }
      best = squared;
      u = trial;
      if (!(along * along > speed * (1e-4 * squared + negligible * negligible))) break;
      const double reach = knots_[span_ + 1] - knots_[span_];
      const double step =
          std::clamp(along / (speed + std::max(bending, -speed / 2)), -reach, reach);
      trial = std::clamp(u - step, limits.first, limits.last);
      if (trial == u) break;
    }
    return std::sqrt(best);
  }

 private:
  double middle(index_t span) const { return (knots_[span] + knots_[span + 1]) / 2; }

  const std::vector<double>& knots_;
  interval<double> range_;
  bool closed_;
  Degree degree_;
  Dimension dimension_;
  std::vector<double> series_;
  index_t span_;
  double parameter_ = 0;
  scratch<double> jet_;
};

}  // namespace galbe::bspline
