#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/bspline/unrolled.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {
namespace detail {

/// The first `order` levels of the triangle differentiate, and the others blend.
template <class Degree, class Knots, class Points, class C, class Out>
[[gnu::always_inline]] inline void de_boor_triangle(Degree given, const Knots& knots,
                                                    const Points& points, index_t span, const C& u,
                                                    int order, Out& out) {
  using K = coordinate_t<element_t<Points>>;
  using Factor = factor_t<C, K>;
  const int degree = given;
  auto factors = triangle_for<Factor>(given);
  int cell = 0;
#pragma GCC unroll 3
  for (int level = degree; level > 0; --level) {
#pragma GCC unroll 3
    for (int j = 0; j < level; ++j) {
      const auto& low = knots[span + j + 1 - level];
      const auto& high = knots[span + j + 1];
      factors[cell++] =
          level + order > degree ? slope<Factor>(level, low, high) : ratio<Factor>(u, low, high);
    }
  }
  auto column = row_for<K>(given);
  const index_t dimension = POINT::dimension(out);
#pragma GCC unroll 3
  for (index_t axis = 0; axis < dimension; ++axis) {
#pragma GCC unroll 4
    for (int j = 0; j <= degree; ++j) column[j] = POINT::at(points[span - degree + j], axis);
    cell = 0;
#pragma GCC unroll 3
    for (int level = degree; level > 0; --level) {
#pragma GCC unroll 3
      for (int j = 0; j < level; ++j) {
        const Factor& t = factors[cell++];
        column[j] = level + order > degree
                        ? K(K(column[j + 1] - column[j]) * t)
                        : K(column[j] * Factor(Factor(1) - t) + column[j + 1] * t);
      }
    }
    POINT::at(out, axis) = column[0];
  }
}

}  // namespace detail

/// De Boor's algorithm: `out` receives the derivative of order `order` at `u` of the polynomial
/// piece on `span`.
template <class Knots, class Points, class C, class Out>
void de_boor(int degree, const Knots& knots, const Points& points, index_t span, const C& u,
             Out&& out, int order = 0) {
  if (order > degree) return POINT::set_zero(out);
  with_degree<coordinate_t<element_t<Points>>>(degree, [&](auto known) {
    detail::de_boor_triangle(known, knots, points, span, u, order, out);
  });
}

}  // namespace galbe::BSPLINE
