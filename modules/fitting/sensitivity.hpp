#pragma once

#include <galbe/modules/bspline/span.hpp>

namespace galbe::FITTING {

/// The room that `sensitivity` needs in `work`.
constexpr index_t sensitivity_work(index_t degree) { return (degree + 1) * (degree + 2); }

/// How the value at `u` of a spline function depends on what defines its piece on `span`: de Boor's
/// triangle, differentiated backwards. `work[0..degree]` holds the piece's coefficients.
/// `basis[0..degree]` receives the derivatives with respect to them, and `by_knot[0..2 degree - 1]`
/// those with respect to the knots from span - degree + 1 on.
template <class Degree, class Knots, class C, class Work, class Basis, class ByKnot>
void sensitivity(Degree given_degree, const Knots& knots, index_t span, const C& u, Work&& work,
                 Basis&& basis, ByKnot&& by_knot) {
  const int degree = given_degree;  // an int, or a constant that lets the loops unroll
  // Each cell of the triangle leaves its ratio, and its slope with respect to `u`.
  int cell = degree + 1;
#pragma GCC unroll 3
  for (int level = degree; level > 0; --level) {
#pragma GCC unroll 3
    for (int j = 0; j < level; ++j) {
      const C& low = knots[span + j + 1 - level];
      const C scale = C(1) / (knots[span + j + 1] - low);
      const C ratio = (u - low) * scale;
      const C rise = work[j + 1] - work[j];
      work[j] = work[j] + ratio * rise;
      work[cell++] = ratio;
      work[cell++] = rise * scale;
    }
  }
#pragma GCC unroll 6
  for (int k = 0; k < 2 * degree; ++k) by_knot[k] = C(0);
  basis[0] = C(1);
#pragma GCC unroll 3
  for (int level = 1; level <= degree; ++level) {
    basis[level] = C(0);
#pragma GCC unroll 3
    for (int j = level - 1; j >= 0; --j) {
      const C slope = work[--cell];
      const C right = basis[j] * work[--cell];
      basis[j] = basis[j] - right;
      basis[j + 1] = basis[j + 1] + right;
      by_knot[degree + j - level] = by_knot[degree + j - level] - basis[j] * slope;
      by_knot[degree + j] = by_knot[degree + j] - right * slope;
    }
  }
}

}  // namespace galbe::FITTING
