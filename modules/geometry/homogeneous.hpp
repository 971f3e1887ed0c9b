#pragma once

#include <galbe/modules/point/metric.hpp>
#include <limits>
#include <utility>

/// Metric algorithms on rational Bézier pieces, over any floating-point scalar. One point type `H`
/// serves throughout, with the weight last: a control point is (w x, w y, ..., w), a position has
/// weight 1 and a vector has weight 0. Weights are positive; a polynomial has them all equal.
namespace galbe::GEOMETRY {

template <class C>
C epsilon() {
  return std::numeric_limits<C>::epsilon();
}

template <class H>
decltype(auto) weight(H&& point) {
  return POINT::at(point, POINT::dimension(point) - 1);
}

/// s a
template <class H>
H times(const coordinate_t<H>& s, H a) {
  POINT::scale(a, s, a);
  return a;
}

/// a + s b
template <class H>
H along(H a, const coordinate_t<H>& s, const H& b) {
  POINT::add_scaled(a, s, b);
  return a;
}

/// (1 - t) a + t b
template <class H>
H between(H a, const H& b, const coordinate_t<H>& t) {
  POINT::blend(a, t, a, b);
  return a;
}

/// The position of a control point.
template <class H>
H located(H point) {
  const coordinate_t<H> w = weight(point);
  if (w == 1) return point;
  for (index_t k = 0; k < POINT::dimension(point); ++k) POINT::at(point, k) /= w;
  return point;
}

/// The point without its weight.
template <class H>
H as_vector(H point) {
  weight(point) = 0;
  return point;
}

/// The control points in a frame whose origin is the position `origin`.
template <class Points, class H>
Points seen_from(Points points, const H& origin) {
  const H shift = as_vector(origin);
  for (H& point : points) point = along(point, -weight(point), shift);
  return points;
}

/// The vector at length 1, or zero.
template <class H>
H unit(const H& vector) {
  const coordinate_t<H> size = POINT::norm(vector);
  return size > 0 ? times(1 / size, vector) : vector;
}

/// The part of `vector` that is perpendicular to `direction`.
template <class H>
H rejection(const H& vector, const H& direction) {
  const coordinate_t<H> square = POINT::dot(direction, direction);
  return square > 0 ? along(vector, -POINT::dot(vector, direction) / square, direction) : vector;
}

/// A quarter turn to the left, in the plane of the first two axes.
template <class H>
H turned_left(H vector) {
  POINT::at(vector, 1) = std::exchange(POINT::at(vector, 0), -POINT::at(vector, 1));
  return vector;
}

/// The least and the greatest weight.
template <class Points, class C = coordinate_t<element_t<Points>>>
std::pair<C, C> weight_range(const Points& points) {
  std::pair<C, C> range(weight(points[0]), weight(points[0]));
  for (const auto& point : points) {
    range = {std::min(range.first, weight(point)), std::max(range.second, weight(point))};
  }
  return range;
}

/// The derivative of a position, from the `derivative` of its homogeneous `point`.
template <class H>
H quotient_rule(const H& point, const H& derivative) {
  return times(1 / weight(point), along(derivative, -weight(derivative), located(point)));
}

}  // namespace galbe::GEOMETRY
