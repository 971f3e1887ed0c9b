#pragma once

#include <galbe/modules/point/arithmetic.hpp>

/// Algorithms on homogeneous points (w x, w y, ..., w): the weight comes last.
namespace galbe::NURBS {

/// Leibniz's rule for a quotient, in place. `table[i * (order2 + 1) + j]` holds the homogeneous
/// derivative of orders (i, j), for i in 0..order1 and j in 0..order2; a curve has `order2` = 0.
/// All coordinates but the last become the derivatives of the projected point.
template <class Table>
void project_derivatives(Table& table, int order1, int order2 = 0) {
  using K = coordinate_t<element_t<Table>>;
  const index_t weight = POINT::dimension(table[0]) - 1;
  const auto entry = [&](int i, int j, index_t axis) -> decltype(auto) {
    return POINT::at(table[index_t(i) * (order2 + 1) + j], axis);
  };
  const auto lower_terms = [&](int i, int j, index_t axis) {
    K sum(0);
    K i_choose_a(1);
    for (int a = 0; a <= i; ++a) {
      K binomials = i_choose_a;
      for (int b = 0; b <= j; ++b) {
        if (a + b > 0) sum = sum + binomials * entry(a, b, weight) * entry(i - a, j - b, axis);
        binomials = binomials * K(j - b) / K(b + 1);
      }
      i_choose_a = i_choose_a * K(i - a) / K(a + 1);
    }
    return sum;
  };
  for (int i = 0; i <= order1; ++i) {
    for (int j = 0; j <= order2; ++j) {
      for (index_t axis = 0; axis < weight; ++axis) {
        entry(i, j, axis) = K((entry(i, j, axis) - lower_terms(i, j, axis)) / entry(0, 0, weight));
      }
    }
  }
}

}  // namespace galbe::NURBS
