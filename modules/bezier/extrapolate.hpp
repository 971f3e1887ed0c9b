#pragma once

#include <galbe/modules/bezier/elevate.hpp>
#include <vector>

// Degree elevation run backwards. From the n + 1 `points` of a curve of degree n, `out` receives n
// points of degree n - 1: the same curve, if it was only elevated.
namespace galbe::BEZIER {

/// Forrest's extrapolation from the start: the first `count` points of `out`. They give it the
/// curve's derivatives at 0, up to order `count` - 1.
template <class Points, class Out>
void extrapolate_from_start(const Points& points, index_t count, Out&& out) {
  const index_t n = length(points) - 1;
  if (count > 0) POINT::assign(out[0], points[0]);
  for (index_t i = 1; i < count; ++i) {
    POINT::subtract(out[i], points[i], out[i - 1]);
    POINT::scale(out[i], fraction<Points>(i, n - i), out[i]);
    POINT::add_scaled(out[i], fraction<Points>(1, 1), points[i]);
  }
}

/// The same from the end: the last `count` points of `out`.
template <class Points, class Out>
void extrapolate_from_end(const Points& points, index_t count, Out&& out) {
  const index_t n = length(points) - 1;
  extrapolate_from_start(
      lazy_sequence(n + 1, [&](index_t i) -> decltype(auto) { return points[n - i]; }), count,
      lazy_sequence(n, [&](index_t i) -> decltype(auto) { return out[n - 1 - i]; }));
}

/// Farin's mean polygon, which passes from one extrapolation to the other. n is at least 2.
template <class Points, class Out>
void mean_polygon(const Points& points, Out&& out) {
  const index_t n = length(points) - 1;
  std::vector from_end(n, POINT::zero_like(points[0]));
  extrapolate_from_start(points, n, out);
  extrapolate_from_end(points, n, from_end);
  for (index_t i = 0; i < n; ++i) {
    POINT::blend(out[i], fraction<Points>(i, n - 1), out[i], from_end[i]);
  }
}

}  // namespace galbe::BEZIER
