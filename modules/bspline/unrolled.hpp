#pragma once

#include <galbe/modules/core/scratch.hpp>

namespace galbe::BSPLINE {

/// The commonest degree, as a constant.
using cubic = std::integral_constant<int, 3>;

/// Calls `run(degree)`. A cubic over a built-in scalar `T` is passed as `cubic`, so that the same
/// algorithm is compiled a second time, unrolled into registers.
template <class T, class Run>
void with_degree(int degree, Run run) {
  if constexpr (std::is_floating_point_v<T>) {
    if (degree == cubic::value) return run(cubic());
  }
  [&]() __attribute__((noinline)) { run(degree); }
  ();
}

/// Working memory for `degree` + 1 values.
template <class T>
scratch<T> row_for(int degree) {
  return scratch<T>(degree + 1);
}

template <class T>
std::array<T, 4> row_for(cubic) {
  return {};
}

/// Working memory for the cells of de Boor's triangle.
template <class T>
scratch<T> triangle_for(int degree) {
  return scratch<T>(index_t(degree) * (degree + 1) / 2);
}

template <class T>
std::array<T, 6> triangle_for(cubic) {
  return {};
}

}  // namespace galbe::BSPLINE
