#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <vector>

namespace galbe::BSPLINE {

/// The knots on which the control points of a spline are those of its Bézier pieces: clamped, each
/// inner knot `degree` times, and once more where the spline may jump.
template <class Knots>
std::vector<element_t<Knots>> bezier_knots(int degree, const Knots& knots) {
  const index_t count = basis_size(degree, knots);
  std::vector<element_t<Knots>> full;
  index_t repeats = 0;
  for (index_t span = degree; span < count; ++span) {
    ++repeats;
    if (!(knots[span] < knots[span + 1])) continue;
    full.insert(full.end(), full.empty() || repeats > degree ? degree + 1 : degree, knots[span]);
    repeats = 0;
  }
  full.insert(full.end(), degree + 1, knots[count]);
  return full;
}

/// The k for which [knots[k], knots[k+1]] is a piece of the domain, in order. The piece depends on
/// the control points k - degree..k.
template <class Knots>
std::vector<index_t> nonempty_spans(int degree, const Knots& knots) {
  std::vector<index_t> spans;
  for (index_t span = degree; span < basis_size(degree, knots); ++span) {
    if (knots[span] < knots[span + 1]) spans.push_back(span);
  }
  return spans;
}

}  // namespace galbe::BSPLINE
