#pragma once

#include <galbe/modules/core/error.hpp>
#include <galbe/modules/geometry/homogeneous.hpp>

namespace galbe::GEOMETRY {

/// Covers [0, 1] with few steps. `error_of(first, last)` judges a step, and `accept(last)` follows
/// if it is within `tolerance`. An error that goes as the step's length to the power `order`
/// predicts the longest step that will pass.
template <class C, class Error, class Accept>
void march(const C& tolerance, int order, Error error_of, Accept accept) {
  using std::ceil;
  using std::pow;
  const C caution = C(99) / 100;
  C step(1);
  for (C t(0); t < 1;) {
    const C steps_left = ceil((1 - t) / step);
    const C next = steps_left > 1 ? C(t + (1 - t) / steps_left) : C(1);
    if (next - t < epsilon<C>()) {
      fail<numeric_error>("the curve turns too fast for its parameter to reach the tolerance");
    }
    const C error = error_of(t, next);
    const C growth = error > 0 ? C(pow(tolerance / error, C(1) / order)) : C(4);
    step = caution * std::clamp(growth, C(C(1) / 8), C(4)) * (next - t);
    if (error <= tolerance) {
      accept(next);
      t = next;
    }
  }
}

}  // namespace galbe::GEOMETRY
