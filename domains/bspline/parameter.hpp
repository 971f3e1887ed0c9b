#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/core/error.hpp>
#include <limits>

namespace galbe::bspline {

using BSPLINE::side;

/// What evaluation does with a parameter outside the domain. NaN and infinity are always errors.
enum class outside {
  error,
  clamp,       ///< take the nearer end
  wrap,        ///< shift by whole periods, for a closed spline
  extrapolate  ///< continue the end piece
};

template <class C>
struct interval {
  C first;
  C last;
};

template <class C>
bool is_finite(const C& x) {
  if constexpr (std::numeric_limits<C>::has_infinity) {
    return x < std::numeric_limits<C>::infinity() && -std::numeric_limits<C>::infinity() < x;
  } else {
    return true;
  }
}

/// `u` shifted by whole periods into `domain`, by a long division that needs no `floor`.
template <class C>
C wrapped(const C& u, const interval<C>& domain) {
  const C period = domain.last - domain.first;
  const bool below = u < domain.first;
  C excess = below ? C(domain.first - u) : C(u - domain.first);
  C step = period;
  while (!(excess < step + step)) step = step + step;
  for (; !(step < period); step = step / C(2)) {
    if (!(excess < step)) excess = excess - step;
  }
  return std::clamp(below ? C(domain.last - excess) : C(domain.first + excess), domain.first,
                    domain.last);
}

/// The parameter at which to evaluate for `u`, under `rule`.
template <class C>
C admit(const C& u, const interval<C>& domain, outside rule) {
  if (domain.first <= u && u <= domain.last) return u;
  if (rule == outside::error || !is_finite(u)) {
    fail<parameter_error>("parameter ", u, " is outside the domain [", domain.first, ", ",
                          domain.last, "]");
  }
  if (rule == outside::wrap) return wrapped(u, domain);
  return rule == outside::clamp ? std::clamp(u, domain.first, domain.last) : u;
}

inline void check_order(int order) {
  if (order < 0) fail("the order of a derivative cannot be negative: ", order);
}

}  // namespace galbe::bspline
