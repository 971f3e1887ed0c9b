#pragma once

#include <galbe/modules/core/sequence.hpp>

/// Algorithms on a degree d, non-decreasing knots u[0..n+d] and n control points. The domain is
/// [u[d], u[n]], and is not empty. Nothing here checks its arguments: the domains do.
namespace galbe::BSPLINE {

/// Which polynomial piece speaks at a knot. At an end of the domain only one exists.
enum class side { left, right };

/// The number of control points that go with `knots`.
template <class Knots>
index_t basis_size(int degree, const Knots& knots) {
  return length(knots) - degree - 1;
}

/// The last k in [first, last] for which `reached(knots[k])` holds, or `first`.
template <class Knots, class Predicate>
index_t last_reached(const Knots& knots, index_t first, index_t last, Predicate reached) {
  // Branches while the range is wide, where ordered parameters let them be predicted; then a count,
  // which random parameters cannot mispredict.
  constexpr index_t narrow = 7;
  index_t count = last - first;
  if (count <= 0) return first;
  while (count > narrow) {
    const index_t half = count >> 1;
    if (reached(knots[first + half + 1])) {
      first += half + 1;
      count -= half + 1;
    } else {
      count = half;
    }
  }
  index_t passed = 0;
#pragma GCC unroll 7
  for (index_t i = 1; i <= narrow; ++i) passed += reached(knots[std::min(first + i, last)]) ? 1 : 0;
  return first + std::min(passed, count);
}

/// The k for which [knots[k], knots[k+1]] holds `u` and is not empty. Outside the domain, the
/// nearest such span. With degree 0, the search covers all the knots.
template <class Knots, class C>
index_t find_span(int degree, const Knots& knots, const C& u, side from = side::right) {
  const index_t last = basis_size(degree, knots) - 1;
  index_t span = from == side::right
                     ? last_reached(knots, degree, last, [&](const auto& k) { return !(u < k); })
                     : last_reached(knots, degree, last, [&](const auto& k) { return k < u; });
  if (knots[span] < knots[span + 1]) return span;
  const index_t inwards = span == last ? -1 : 1;
  while (!(knots[span] < knots[span + 1])) span += inwards;
  return span;
}

/// The number of knots below `u`.
template <class Knots, class C>
index_t count_below(const Knots& knots, const C& u) {
  return 1 + last_reached(knots, -1, length(knots) - 1, [&](const auto& k) { return k < u; });
}

/// The number of knots that do not exceed `u`.
template <class Knots, class C>
index_t count_up_to(const Knots& knots, const C& u) {
  return 1 + last_reached(knots, -1, length(knots) - 1, [&](const auto& k) { return !(u < k); });
}

template <class Knots, class C>
index_t multiplicity(const Knots& knots, const C& u) {
  return count_up_to(knots, u) - count_below(knots, u);
}

/// Where `u` stands between `a` (0) and `b` (1), computed in `Factor`.
template <class Factor, class U, class C>
Factor ratio(const U& u, const C& a, const C& b) {
  if constexpr (std::is_same_v<Factor, C> && std::is_same_v<Factor, U>) {
    return (u - a) / (b - a);
  } else {
    return ratio<Factor>(Factor(u), Factor(a), Factor(b));
  }
}

/// `count` / (b - a), computed in `Factor`: what a derivative multiplies a difference by.
template <class Factor, class C>
Factor slope(int count, const C& a, const C& b) {
  return Factor(count) / Factor(Factor(b) - Factor(a));
}

}  // namespace galbe::BSPLINE
