#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/core/scratch.hpp>
#include <galbe/modules/point/arithmetic.hpp>

namespace galbe::BSPLINE {
namespace detail {

/// `Degree` is an int, or a constant that lets the compiler unroll the triangle into registers.
/// `column` holds degree + 1 coordinates and `factors` one number per cell of the triangle.
template <class Degree, class Knots, class Points, class C, class Out, class Column, class Factors>
void de_boor_triangle(Degree degree, const Knots& knots, const Points& points, index_t span,
                      const C& u, int order, Out& out, Column& column, Factors& factors) {
  using K = element_t<Column>;
  using Factor = element_t<Factors>;
  const int count = degree + 1;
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
  for (index_t axis = 0; axis < POINT::dimension(out); ++axis) {
#pragma GCC unroll 4
    for (int j = 0; j < count; ++j) column[j] = POINT::at(points[span - degree + j], axis);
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
  using K = coordinate_t<element_t<Points>>;
  using Factor = factor_t<C, K>;
  if (order > degree) return POINT::set_zero(out);
  if constexpr (std::is_floating_point_v<K> && std::is_floating_point_v<C>) {
    if (degree == 3 && order == 0) {
      std::array<K, 4> column{};
      std::array<Factor, 6> factors{};
      return detail::de_boor_triangle(std::integral_constant<int, 3>(), knots, points, span, u, 0,
                                      out, column, factors);
    }
  }
  scratch<K> column(degree + 1);
  scratch<Factor> factors(index_t(degree) * (degree + 1) / 2);
  detail::de_boor_triangle(degree, knots, points, span, u, order, out, column, factors);
}

}  // namespace galbe::BSPLINE
