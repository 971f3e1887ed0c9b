#pragma once

#include <galbe/modules/bspline/knots.hpp>

namespace galbe::BSPLINE {

/// The parameters that cut each span between `breaks` into `steps` equal parts. Every break is
/// among them exactly, so no corner is missed.
template <class C>
std::vector<C> divided_spans(const std::vector<C>& breaks, index_t steps) {
  std::vector<C> parameters{breaks[0]};
  for (index_t i = 1; i < length(breaks); ++i) {
    const std::vector<C> span = evenly_spaced(breaks[i - 1], breaks[i], steps + 1);
    parameters.insert(parameters.end(), span.begin() + 1, span.end());
  }
  return parameters;
}

}  // namespace galbe::BSPLINE
