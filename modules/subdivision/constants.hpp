#pragma once

#include <array>
#include <cmath>
#include <galbe/modules/core/sequence.hpp>

// The weights of subdivision that are not plain fractions, in any scalar.
namespace galbe::SUBDIVISION {
namespace trigonometry {
using std::acos;
using std::cos;

template <class S>
auto cosine_of_half_turns(const S& x) -> decltype(S(cos(S(acos(x))))) {
  return S(cos(S(x * S(acos(S(-1))))));
}

template <class S>
using available = decltype(cosine_of_half_turns(std::declval<const S&>()));
}  // namespace trigonometry

/// `x`, from -1 to 1, built from integers to 60 binary places.
template <class S>
S from_double(double x) {
  if constexpr (std::is_floating_point_v<S>) {
    return S(x);
  } else {
    constexpr int unit = 1 << 30;
    const int high = int(x * unit);
    const int low = int((x * unit - high) * unit);
    return S((S(high) + S(low) / S(unit)) / S(unit));
  }
}

/// cos(2 pi k / n), for 0 <= k < n. It is exact where it is rational; elsewhere a scalar without
/// `cos` and `acos` receives the double.
template <class S>
S cosine_of_turn(index_t k, index_t n) {
  constexpr int irrational = 9;
  constexpr std::array<int, 7> halves{2, irrational, 1, 0, -1, irrational, -2};
  k = std::min(k, n - k);
  if (12 * k % n == 0 && halves[12 * k / n] != irrational) return S(S(halves[12 * k / n]) / S(2));
  if constexpr (detected<trigonometry::available, S>) {
    return trigonometry::cosine_of_half_turns(S(S(int(2 * k)) / S(int(n))));
  } else {
    return from_double<S>(cosine_of_turn<double>(k, n));
  }
}

}  // namespace galbe::SUBDIVISION
