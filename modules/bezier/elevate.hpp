#pragma once

#include <galbe/modules/point/arithmetic.hpp>

// A rational curve goes through the BEZIER module in homogeneous points (w x, w y, ..., w). The
// formulas on poles and weights are then the polynomial ones, applied to one more coordinate.
namespace galbe::BEZIER {

/// i / n as a number that scales the coordinates of `Points`.
template <class Points>
auto fraction(index_t i, index_t n) {
  using K = coordinate_t<element_t<Points>>;
  return K(K(static_cast<long>(i)) / K(static_cast<long>(n)));
}

/// `out`, one longer than `points`, receives the same curve one degree higher.
template <class Points, class Out>
void elevate_degree(const Points& points, Out&& out) {
  const index_t raised = length(points);
  POINT::assign(out[0], points[0]);
  for (index_t i = 1; i < raised; ++i) {
    POINT::blend(out[i], fraction<Points>(i, raised), points[i], points[i - 1]);
  }
  POINT::assign(out[raised], points[raised - 1]);
}

}  // namespace galbe::BEZIER
