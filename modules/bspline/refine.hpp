#pragma once

#include <galbe/modules/bspline/basis.hpp>
#include <galbe/modules/bspline/unrolled.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {

/// Builds each new control point as a combination of the old ones. `weigh(knots, span, i, row)`
/// gives the weights of the old points span - degree..span in the new point i. Old points beyond
/// the ends count as zero, which is what keeps every weight in [0, 1] on unclamped knots too.
template <class Degree, class Knots, class Points, class NewKnots, class Out, class Weigh>
void recombine(Degree given, const Knots& knots, const Points& points, const NewKnots& new_knots,
               Out&& out, Weigh weigh) {
  using K = coordinate_t<element_t<Points>>;
  const int degree = given;
  auto row = row_for<factor_t<element_t<Knots>, K>>(given);
  const auto combine = [&](index_t i, index_t span, int first, int last) {
    for (index_t axis = 0; axis < POINT::dimension(out[i]); ++axis) {
      K sum(POINT::at(points[span - degree + first], axis) * row[first]);
#pragma GCC unroll 3
      for (int j = first + 1; j <= last; ++j) {
        sum = K(sum + POINT::at(points[span - degree + j], axis) * row[j]);
      }
      POINT::at(out[i], axis) = sum;
    }
  };
  const index_t count = length(points);
  const index_t last_span = find_span(0, knots, knots[length(knots) - 1]);
  index_t span = find_span(0, knots, new_knots[0]);
  for (index_t i = 0; i < length(out); ++i) {
    while (span < last_span && !(new_knots[i] < knots[span + 1])) ++span;
    if (span >= degree && span < count) {
      weigh(knots, span, i, row);
      combine(i, span, 0, given);
    } else {
      weigh(with_repeated_ends(knots), span, i, row);
      combine(i, span, int(std::max<index_t>(degree - span, 0)),
              degree - int(std::max<index_t>(span + 1 - count, 0)));
    }
  }
}

/// The Oslo algorithm: `out` receives the control points of the same spline on `new_knots`. These
/// hold every old knot that lies strictly between their ends, at least as often. They may cover
/// just a part of the spline, so this also subdivides, clamps and extracts Bézier pieces.
template <class Knots, class Points, class NewKnots, class Out>
void refine(int degree, const Knots& knots, const Points& points, const NewKnots& new_knots,
            Out&& out) {
  with_degree<coordinate_t<element_t<Points>>>(degree, [&](auto known) {
    recombine(known, knots, points, new_knots, out,
              [&new_knots, known](const auto& old_knots, index_t span, index_t i, auto& row) {
                const int levels = known;
                row[0] = element_t<decltype(row)>(1);
#pragma GCC unroll 3
                for (int level = 1; level <= levels; ++level) {
                  raise_row(old_knots, span, level, new_knots[i + level], row);
                }
              });
  });
}

}  // namespace galbe::BSPLINE
