#pragma once

#include <galbe/domains/bspline/weights.hpp>
#include <galbe/modules/geometry/vectors.hpp>

// Conics as quadratic splines of homogeneous points, over [0, 1]. Angles are in radians.
namespace galbe::bspline {

template <class Point>
using conic_curve = vector_curve<coordinate_t<Point>, weighted_t<Point>>;

template <class C>
using plane_conic = vector_curve<C, std::array<C, 3>>;

/// Knots for `count` quadratic pieces that share their ends.
template <class C>
std::vector<C> conic_knots(int count) {
  std::vector<C> knots{C(0)};
  for (int i = 0; i <= count; ++i) knots.insert(knots.end(), 2, C(C(i) / C(count)));
  knots.push_back(C(1));
  return knots;
}

/// The unit circle on nine control points: the corners of a square and the middles of its sides.
/// The corners weigh sqrt(2)/2. An exact scalar has no such number, so there the points (0, 1) and
/// (0, -1) weigh 2 and all the others 1.
template <class C>
plane_conic<C> unit_circle() {
  constexpr std::array<int, 9> x{1, 1, 0, -1, -1, -1, 0, 1, 1};
  plane_conic<C> circle{2, {}, conic_knots<C>(4)};
  for (int i = 0; i < 9; ++i) {
    C weight(SCALAR::is_exact<C> && i % 4 == 2 ? 2 : 1);
    if constexpr (!SCALAR::is_exact<C>) {
      using std::sqrt;
      if (i % 2 == 1) weight = sqrt(C(2)) / C(2);
    }
    circle.points_.push_back({C(C(x[i]) * weight), C(C(x[(i + 6) % 8]) * weight), weight});
  }
  return circle;
}

/// The arc of the unit circle from the angle `start` through `sweep`, of either sign and at most a
/// turn, in equal pieces of at most a quarter turn.
template <class C>
plane_conic<C> unit_arc(const C& start, const C& sweep) {
  using std::atan;
  using std::cos;
  using std::sin;
  const C quarters = SCALAR::magnitude(sweep) / C(C(2) * atan(C(1)));
  const C slack = SCALAR::roundings<C>(16);
  if (!is_finite(start)) fail("the start angle is not finite: ", start);
  if (!(C(0) < quarters && quarters <= C(4) + slack)) {
    fail("an arc sweeps more than 0 and at most 2 pi, not ", sweep);
  }
  int count = 1;
  while (C(count) + slack < quarters) ++count;
  const C step = sweep / C(2 * count);
  plane_conic<C> arc{2, {}, conic_knots<C>(count)};
  for (int i = 0; i <= 2 * count; ++i) {
    const C angle = start + C(i) * step;
    arc.points_.push_back({C(cos(angle)), C(sin(angle)), i % 2 == 1 ? C(cos(step)) : C(1)});
  }
  if (C(4) - slack <= quarters) arc.points_.back() = arc.points_.front();
  return arc;
}

/// The image of a homogeneous point of the plane under (x, y) -> centre + x `axis1` + y `axis2`.
template <class C, class Point>
weighted_t<Point> placed_point(const std::array<C, 3>& point, const Point& centre,
                               const Point& axis1, const Point& axis2) {
  auto weighted = NURBS::with_weight(centre, point[2]);
  for (index_t k = 0; k < POINT::dimension(centre); ++k) {
    POINT::at(weighted, k) += C(point[0] * POINT::at(axis1, k) + point[1] * POINT::at(axis2, k));
  }
  return weighted;
}

/// Whether rounding cannot tell the directions of two vectors apart; zero is parallel to all.
template <class Point>
bool nearly_parallel(const Point& a, const Point& b) {
  using C = coordinate_t<Point>;
  if (!(C(0) < POINT::dot(a, a))) return true;
  const Point rest = GEOMETRY::rejection(b, a);
  const C noise = SCALAR::roundings<C>(8);
  return !(C(noise * noise * POINT::dot(b, b)) < POINT::dot(rest, rest));
}

/// The image of a conic of the plane. The axes need not be perpendicular: they are conjugate.
template <class C, class Point>
conic_curve<Point> placed_conic(const plane_conic<C>& conic, const Point& centre,
                                const Point& axis1, const Point& axis2) {
  const index_t size = POINT::dimension(centre);
  check_vector(centre, size, "the centre");
  check_vector(axis1, size, "the first axis");
  check_vector(axis2, size, "the second axis");
  if (nearly_parallel(axis1, axis2)) fail("the axes of the conic are parallel, or one is zero");
  return with_points(
      conic, [&](index_t i) { return placed_point(conic.points_[i], centre, axis1, axis2); });
}

/// The arc from `start` to `end` whose end tangents meet at `apex`: of an ellipse if `weight` is
/// below 1, of a parabola at 1, and of a hyperbola above.
template <class Point, class C = coordinate_t<Point>>
conic_curve<Point> bezier_conic(const Point& start, const Point& apex, const Point& end,
                                const non_deduced<C>& weight) {
  return with_weights(vector_curve<C, Point>{2, {start, apex, end}, conic_knots<C>(1)},
                      std::array<C, 3>{C(1), weight, C(1)});
}

/// (cosh t, sinh t) for t from `first` to `last`.
template <class C>
plane_conic<C> unit_hyperbola(const C& first, const C& last) {
  using std::cosh;
  using std::sinh;
  if (!is_finite(first) || !is_finite(last) || first == last) {
    fail("a hyperbola's arc cannot run from ", first, " to ", last);
  }
  const auto at = [](const C& t, const C& weight) {
    return std::array<C, 3>{C(cosh(t)), C(sinh(t)), weight};
  };
  const C half = (last - first) / C(2);
  return {2, {at(first, C(1)), at(first + half, cosh(half)), at(last, C(1))}, conic_knots<C>(1)};
}

/// `v`, which is not zero, at length 1. An exact scalar has no square root: there, `v` must have
/// length 1 already.
template <class Point>
Point unit_vector(Point v, const char* role) {
  using C = coordinate_t<Point>;
  const C square = POINT::dot(v, v);
  if (!(C(0) < square)) fail(role, " is zero");
  if constexpr (SCALAR::is_exact<C>) {
    if (!(square == C(1))) fail("over an exact scalar, ", role, " must have length 1");
  } else {
    POINT::scale(v, C(C(1) / POINT::norm(v)), v);
  }
  return v;
}

/// The circular arc from `start` to `end` that passes through `inner`.
template <class Point>
conic_curve<Point> three_point_arc(const Point& start, const Point& inner, const Point& end) {
  using C = coordinate_t<Point>;
  using std::atan2;
  for (const Point* p : {&start, &inner, &end}) {
    check_vector(*p, POINT::dimension(start), "a point of the arc");
  }
  const Point chord = POINT::difference(end, start);
  const Point before = POINT::difference(inner, start);
  if (nearly_parallel(chord, before)) fail("the three points of the arc are on one line");
  // The polygon turns at `inner` by half of the angle that the arc sweeps.
  const Point bulge = GEOMETRY::rejection(before, chord);
  const Point after = POINT::difference(end, inner);
  const C sides = POINT::norm(before) * POINT::norm(after);
  const C sine = POINT::norm(chord) * POINT::norm(bulge) / sides;
  const C cosine = POINT::dot(before, after) / sides;
  const C radius = POINT::norm(chord) / C(C(2) * sine);
  Point up = unit_vector(bulge, "the bulge");
  Point ahead = unit_vector(chord, "the chord");
  POINT::scale(up, radius, up);
  POINT::scale(ahead, radius, ahead);
  Point anchor = start;
  POINT::blend(anchor, C(C(1) / C(2)), start, end);
  if (sine < cosine) {  // one piece, built without the centre, which may be very far
    POINT::add_scaled(anchor, C(sine * sine / cosine), up);
    return bezier_conic(start, anchor, end, cosine);
  }
  POINT::add_scaled(anchor, C(-cosine), up);
  const C half = atan2(sine, cosine);
  auto arc = placed_conic(unit_arc<C>(-half, half + half), anchor, up, ahead);
  arc.points_.front() = NURBS::with_weight(start, C(1));
  arc.points_.back() = NURBS::with_weight(end, C(1));
  return arc;
}

}  // namespace galbe::bspline
