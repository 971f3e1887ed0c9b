#pragma once

#include <galbe/modules/bspline/basis.hpp>
#include <galbe/modules/core/scratch.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {

/// Builds each new control point as a combination of the old ones. `weigh(knots, span, i, row)`
/// gives the weights of the old points span - degree..span in the new point i. Old points beyond
/// the ends count as zero, which is what keeps every weight in [0, 1] on unclamped knots too.
template <class Knots, class Points, class NewKnots, class Out, class Weigh>
void recombine(int degree, const Knots& knots, const Points& points, const NewKnots& new_knots,
               Out&& out, Weigh weigh) {
  using K = coordinate_t<element_t<Points>>;
  scratch<factor_t<element_t<Knots>, K>> row(degree + 1);
  const index_t count = length(points);
  const index_t last_span = find_span(0, knots, knots[length(knots) - 1]);
  index_t span = find_span(0, knots, new_knots[0]);
  for (index_t i = 0; i < length(out); ++i) {
    while (span < last_span && !(new_knots[i] < knots[span + 1])) ++span;
    if (span >= degree && span < count) {
      weigh(knots, span, i, row);
    } else {
      weigh(with_repeated_ends(knots), span, i, row);
    }
    const index_t first = std::max<index_t>(span - degree, 0);
    const index_t last = std::min(span, count - 1);
    for (index_t axis = 0; axis < POINT::dimension(out[i]); ++axis) {
      K sum(POINT::at(points[first], axis) * row[first + degree - span]);
      for (index_t j = first + 1; j <= last; ++j) {
        sum = K(sum + POINT::at(points[j], axis) * row[j + degree - span]);
      }
      POINT::at(out[i], axis) = sum;
    }
  }
}

/// The Oslo algorithm: `out` receives the control points of the same spline on `new_knots`. These
/// hold every old knot that lies strictly between their ends, at least as often. They may cover
/// just a part of the spline, so this also subdivides, clamps and extracts Bézier pieces.
template <class Knots, class Points, class NewKnots, class Out>
void refine(int degree, const Knots& knots, const Points& points, const NewKnots& new_knots,
            Out&& out) {
  recombine(degree, knots, points, new_knots, out,
            [&](const auto& old_knots, index_t span, index_t i, auto& row) {
              row[0] = element_t<decltype(row)>(1);
              for (int level = 1; level <= degree; ++level) {
                raise_row(old_knots, span, level, new_knots[i + level], row);
              }
            });
}

}  // namespace galbe::BSPLINE
