#pragma once

#include <cmath>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::POINT {

template <class A, class B>
coordinate_t<A> dot(const A& a, const B& b) {
  coordinate_t<A> sum(0);
  for (index_t k = 0; k < dimension(a); ++k) sum = sum + at(a, k) * at(b, k);
  return sum;
}

template <class A>
coordinate_t<A> norm(const A& a) {
  using std::sqrt;
  return sqrt(POINT::dot(a, a));
}

template <class A, class B>
coordinate_t<A> squared_distance(const A& a, const B& b) {
  coordinate_t<A> sum(0);
  for (index_t k = 0; k < dimension(a); ++k) {
    const coordinate_t<A> step = at(a, k) - at(b, k);
    sum = sum + step * step;
  }
  return sum;
}

template <class A, class B>
coordinate_t<A> distance(const A& a, const B& b) {
  using std::sqrt;
  return sqrt(POINT::squared_distance(a, b));
}

/// Both points have dimension 3.
template <class A, class B>
owning_t<A> cross(const A& a, const B& b) {
  owning_t<A> out = zero_like(a);
  for (index_t k = 0; k < 3; ++k) {
    const index_t i = (k + 1) % 3;
    const index_t j = (k + 2) % 3;
    at(out, k) = at(a, i) * at(b, j) - at(a, j) * at(b, i);
  }
  return out;
}

/// The diagonal of the bounding box of `points`: the size to which tolerances are relative.
template <class Points>
coordinate_t<element_t<Points>> extent(const Points& points) {
  if (length(points) == 0) return coordinate_t<element_t<Points>>(0);
  auto low = POINT::convert<owning_t<element_t<Points>>>(points[0]);
  auto high = low;
  for (index_t i = 1; i < length(points); ++i) {
    for (index_t k = 0; k < dimension(low); ++k) {
      if (at(points[i], k) < at(low, k)) at(low, k) = at(points[i], k);
      if (at(high, k) < at(points[i], k)) at(high, k) = at(points[i], k);
    }
  }
  return POINT::distance(low, high);
}

}  // namespace galbe::POINT
