#pragma once

#include <galbe/domains/bspline/data_checks.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/fitting/freedom.hpp>
#include <galbe/modules/fitting/normal_equations.hpp>
#include <optional>

namespace galbe::bspline {

/// One coordinate of one control point. A negative `point` counts from the end: -1 is the last.
template <class C>
struct fixed_coordinate {
  index_t point;
  index_t axis;
  C value;
};

/// What is asked of a fixed end, besides its place. At most one member is not empty.
template <class C>
struct end_condition {
  std::vector<C> tangent = {};     ///< the direction of travel; the fit chooses the speed
  std::vector<C> derivative = {};  ///< with respect to the parameter

  bool given() const { return !tangent.empty() || !derivative.empty(); }
};

/// What a least-squares curve must respect.
template <class C>
struct fit_conditions {
  /// Periodic knots, and `degree` control points that repeat the first. There are no ends.
  bool closed = false;
  /// The curve starts at the first data point and ends at the last.
  bool fixed_ends = true;
  end_condition<C> start = {};
  end_condition<C> end = {};
  /// These take precedence over `fixed_ends`.
  std::vector<fixed_coordinate<C>> fixed = {};
  /// The factors of the squared distances, one for each data point; none for equal ones.
  std::vector<C> weights = {};
  FITTING::penalty<C> smoothing = {};
};

template <class C>
void check_smoothing(const FITTING::penalty<C>& smoothing) {
  if (!is_finite(smoothing.weight) || smoothing.weight < C(0)) {
    fail("the smoothing must be finite and not negative: ", smoothing.weight);
  }
  if (smoothing.order < 1 || smoothing.order > 8) {
    fail("the order of the smoothing must be from 1 to 8, not ", smoothing.order);
  }
}

/// Checks `fit_conditions`, puts control points where they want them, and says how they may move.
template <class C>
class condition_setter {
 public:
  /// `moves` may have more axes than the points.
  condition_setter(int degree, const std::vector<C>& knots, index_t dimension,
                   std::vector<C>& coordinates, FITTING::freedom<C>& moves)
      : degree_(degree),
        knots_(knots),
        dimension_(dimension),
        coordinates_(coordinates),
        moves_(moves) {}

  /// `first` and `last` are the ends of the data.
  template <class Point>
  void impose(const fit_conditions<C>& conditions, const Point& first, const Point& last) {
    const bool has_ends = conditions.fixed_ends && !conditions.closed;
    const int steered = int(conditions.start.given()) + int(conditions.end.given());
    if (steered > 0 && !has_ends) fail("an end tangent needs an open curve with fixed ends");
    if (has_ends) {
      if (!BSPLINE::is_clamped(degree_, knots_)) fail("fixed ends need clamped knots");
      if (count() < 2 + steered) {
        fail("the conditions at the ends need ", 2 + steered, " control points, not ", count());
      }
      for (index_t axis = 0; axis < dimension_; ++axis) {
        fix(0, axis, C(POINT::at(first, axis)));
        fix(count() - 1, axis, C(POINT::at(last, axis)));
      }
    }
    for (const fixed_coordinate<C>& each : conditions.fixed) fix_one(each, conditions);
    steer(conditions.start, 0, 1, C(knots_[degree_ + 1] - knots_[degree_]));
    steer(conditions.end, count() - 1, count() - 2, C(knots_[count() - 1] - knots_[count()]));
  }

 private:
  index_t count() const { return moves_.order().distinct; }

  void fix(index_t point, index_t axis, const C& value) {
    for (index_t k = point * dimension_ + axis; k < length(coordinates_);
         k += count() * dimension_) {
      coordinates_[k] = value;
    }
    moves_.fix(point, axis);
  }

  void fix_one(const fixed_coordinate<C>& wanted, const fit_conditions<C>& conditions) {
    const index_t point = wanted.point < 0 ? wanted.point + count() : wanted.point;
    if (point < 0 || point >= count() || wanted.axis < 0 || wanted.axis >= dimension_) {
      fail("cannot fix coordinate ", wanted.axis, " of control point ", wanted.point,
           ": there are ", count(), " points of dimension ", dimension_);
    }
    if (!is_finite(wanted.value)) fail("a fixed coordinate is not finite: ", wanted.value);
    if ((point == 1 && conditions.start.given()) ||
        (point == count() - 2 && conditions.end.given())) {
      fail("control point ", point, " has a fixed coordinate, and an end tangent also sets it");
    }
    fix(point, wanted.axis, wanted.value);
  }

  /// Places the `neighbour` of an `end`; `step` is the signed length of the span between them.
  void steer(const end_condition<C>& wanted, index_t end, index_t neighbour, const C& step) {
    if (!wanted.given()) return;
    const bool sliding = !wanted.tangent.empty();
    const std::vector<C>& vector = sliding ? wanted.tangent : wanted.derivative;
    if (sliding && !wanted.derivative.empty()) fail("an end takes a tangent or a derivative");
    if (degree_ == 0) fail("a curve of degree 0 has no tangent");
    if (length(vector) != dimension_) {
      fail("an end tangent has ", length(vector), " coordinates, not ", dimension_);
    }
    C squared(0);
    C along(0);
    for (index_t axis = 0; axis < dimension_; ++axis) {
      squared = squared + vector[axis] * vector[axis];
      along = along + vector[axis] * (at(neighbour, axis) - at(end, axis));
    }
    if (!is_finite(squared)) fail("an end tangent is not finite");
    if (sliding && !(C(0) < squared)) fail("an end tangent cannot be zero");
    const C reach = sliding ? C(along / squared) : C(step / C(degree_));
    for (index_t axis = 0; axis < dimension_; ++axis) {
      fix(neighbour, axis, C(at(end, axis) + reach * vector[axis]));
    }
    if (sliding) moves_.slide(neighbour, vector);
  }

  const C& at(index_t point, index_t axis) const { return coordinates_[point * dimension_ + axis]; }

  int degree_;
  const std::vector<C>& knots_;
  index_t dimension_;
  std::vector<C>& coordinates_;
  FITTING::freedom<C>& moves_;
};

}  // namespace galbe::bspline
