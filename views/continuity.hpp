#pragma once

#include <galbe/domains/bspline/tolerance.hpp>
#include <galbe/modules/influence/continuity.hpp>
#include <vector>

// The smoothness of `Curve`s, `RationalCurve`s, `SplineFunction`s and `GeneralCurve`s. The
// tolerance is relative; by default it is half of the scalar's digits, and 0 if that is exact.
namespace galbe {
namespace detail {

template <class Point, class View, class C>
INFLUENCE::jet<Point> jet_at(const View& c, const C& u, bspline::side from) {
  const auto derivative = [&](int order) {
    return POINT::convert<Point>(c.derivative_at(u, order, from));
  };
  return {{derivative(0), derivative(1), derivative(2)}, C(c.domain().last - c.domain().first)};
}

/// How far the control points reach from the first, in any coordinate.
template <class View>
auto control_reach(const View& c) {
  const auto& points = c.control_points();
  typename View::scalar_type reach(0);
  for (index_t i = 1; i < length(points); ++i) {
    reach = std::max(reach, INFLUENCE::largest_coordinate(POINT::difference(points[i], points[0])));
  }
  return reach;
}

template <class A, class B, class C>
INFLUENCE::continuity<C> joint_of(const A& a, const C& at_a, const B& b, const C& at_b,
                                  const C& tolerance) {
  bspline::check_tolerance(tolerance, bspline::zero_tolerance::allowed);
  const auto left = jet_at<std::vector<C>>(a, at_a, bspline::side::left);
  const auto right = jet_at<std::vector<C>>(b, at_b, bspline::side::right);
  if (length(left.derivatives[0]) != length(right.derivatives[0])) {
    fail("the dimensions differ: ", length(left.derivatives[0]), " and ",
         length(right.derivatives[0]));
  }
  C size = std::max(control_reach(a), control_reach(b));
  if (size == C(0)) size = INFLUENCE::largest_coordinate(left.derivatives[0]);
  return INFLUENCE::joint_continuity(left, right, size == C(0) ? C(1) : size, tolerance);
}

}  // namespace detail

/// At a knot, or any other parameter strictly inside the domain.
template <class View, class C = typename View::scalar_type>
INFLUENCE::continuity<C> continuity_at(
    const View& c, const non_deduced<C>& u,
    const non_deduced<C>& tolerance = SCALAR::half_precision<C>()) {
  if (u == c.domain().first || u == c.domain().last) {
    fail<parameter_error>("parameter ", u, " is an end of the domain; for the seam of a closed ",
                          "curve, use continuity_between(c, c)");
  }
  return detail::joint_of(c, u, c, u, tolerance);
}

/// Where the start of `b` follows the end of `a`. They may be views of different kinds.
template <class A, class B, class C = typename A::scalar_type>
INFLUENCE::continuity<C> continuity_between(
    const A& a, const B& b, const non_deduced<C>& tolerance = SCALAR::half_precision<C>()) {
  return detail::joint_of(a, a.domain().last, b, b.domain().first, tolerance);
}

}  // namespace galbe
