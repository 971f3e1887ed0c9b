#pragma once

#include <galbe/domains/bspline/parameter.hpp>

namespace galbe::bspline {

enum class zero_tolerance { refused, allowed };

template <class K>
void check_tolerance(const K& tolerance, zero_tolerance zero = zero_tolerance::refused) {
  const bool allowed = zero == zero_tolerance::allowed;
  if (!is_finite(tolerance) || tolerance < K(0) || (!allowed && !(K(0) < tolerance))) {
    fail("the tolerance must be finite and ", allowed ? "not negative" : "positive", ", not ",
         tolerance);
  }
}

}  // namespace galbe::bspline
