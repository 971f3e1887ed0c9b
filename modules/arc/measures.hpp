#pragma once

#include <galbe/modules/bspline/basis.hpp>
#include <galbe/modules/core/scratch.hpp>
#include <galbe/modules/point/arithmetic.hpp>
#include <vector>

/// Integrals along a spline, and their gradients with respect to its control points.
namespace galbe::ARC {

template <class C>
struct rule {
  std::vector<C> nodes;
  std::vector<C> weights;
};

/// Simpson's rule on [0, 1], cut into `panels` pairs of intervals.
template <class C>
rule<C> simpson(int panels) {
  rule<C> unit;
  for (int i = 0; i <= 2 * panels; ++i) {
    unit.nodes.push_back(C(i) / C(2 * panels));
    unit.weights.push_back(C(i % 2 == 1 ? 4 : i % (2 * panels) == 0 ? 1 : 2) / C(6 * panels));
  }
  return unit;
}

/// Simpson's rule on `panels` panels, a power of two, with Richardson's extrapolation from the
/// coarser ones. It takes the same nodes and keeps its weights positive. A minimiser finds and
/// exploits the plain rule's error, and would report a length that no curve has.
template <class C>
rule<C> extrapolated_simpson(int panels) {
  rule<C> result = simpson<C>(panels);
  std::vector<std::vector<C>> estimates;  // the weights of each rule, from the finest
  for (int stride = 1; stride <= panels; stride *= 2) {
    const std::vector<C> coarse = simpson<C>(panels / stride).weights;
    estimates.emplace_back(result.nodes.size(), C(0));
    for (index_t i = 0; i < length(coarse); ++i) estimates.back()[i * stride] = coarse[i];
  }
  for (C gain(16); estimates.size() > 1; gain = gain * C(4), estimates.pop_back()) {
    for (index_t level = 0; level + 1 < length(estimates); ++level) {
      POINT::blend(estimates[level], C(C(1) / (C(1) - gain)), estimates[level],
                   estimates[level + 1]);
    }
  }
  result.weights = estimates.front();
  return result;
}

/// The rule `unit`, with `nodes` and `weights` on [0, 1], repeated on each span between `breaks`.
/// `just_before(b)` stands for the end of a span, so that the span's own piece is evaluated there.
template <class Unit, class C, class JustBefore>
rule<C> on_each_span(const Unit& unit, const std::vector<C>& breaks, JustBefore just_before) {
  rule<C> whole;
  for (index_t span = 0; span + 1 < length(breaks); ++span) {
    const C width = breaks[span + 1] - breaks[span];
    const C end = just_before(breaks[span + 1]);
    for (index_t i = 0; i < length(unit.nodes); ++i) {
      whole.nodes.push_back(std::min(C(breaks[span] + width * unit.nodes[i]), end));
      whole.weights.push_back(C(width * unit.weights[i]));
    }
  }
  return whole;
}

/// The chain rule from samples to control points. For each node k, calls `add(k, i, share)` for the
/// control points i that bear on it; `share` is its weight times the derivative of order `order` of
/// basis function i.
template <class Knots, class C, class Add>
void spread(int degree, const Knots& knots, const rule<C>& samples, int order, Add add) {
  scratch<C> row(degree + 1);
  for (index_t k = 0; k < length(samples.nodes); ++k) {
    const index_t span = BSPLINE::find_span(degree, knots, samples.nodes[k]);
    BSPLINE::basis_functions(degree, knots, span, samples.nodes[k], row, order);
    for (int j = 0; j <= degree; ++j) add(k, span - degree + j, C(samples.weights[k] * row[j]));
  }
}

}  // namespace galbe::ARC
