#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <galbe/modules/point/arithmetic.hpp>
#include <vector>

namespace galbe::BSPLINE {

/// The blossom of a product is the mean, over the ways to deal its arguments to the two factors, of
/// the product of their blossoms (Mørken). The arguments are dealt one at a time: table k holds the
/// weights of the pairs of control points, over the ways that gave k of them to the first factor.
template <class Factor>
class product_weights {
 public:
  product_weights(int degree_a, int degree_b)
      : degree_a_(degree_a), degree_b_(degree_b), cells_(cell(degree_a + 1, 0, 0), Factor(0)) {
    for (int n = 1; n <= degree_a + degree_b; ++n) reciprocals_.push_back(Factor(1) / Factor(n));
  }

  /// `argument(n)`, for n from 1 to the sum of the degrees, does not decrease.
  template <class KnotsA, class KnotsB, class Argument>
  void compute(const KnotsA& a, index_t span_a, const KnotsB& b, index_t span_b,
               const Argument& argument) {
    std::fill(cells_.begin(), cells_.end(), Factor(0));
    cells_[0] = Factor(1);
    for (int n = 1; n <= degree_a_ + degree_b_; ++n) {
      for (int k = std::min(n, degree_a_); k >= std::max(0, n - degree_b_); --k) {
        // Argument n goes to the second factor in a share (n - k) / n of the ways, in place...
        for (int j = n - k - 1; j >= 0; --j) {
          const auto [stays, moves] = shares(b, span_b + j + 1, n - k, n, argument(n));
          for (int i = 0; i <= k; ++i) {
            Factor* pair = &cells_[cell(k, i, j)];
            pair[1] = pair[1] + pair[0] * moves;
            pair[0] = pair[0] * stays;
          }
        }
        // ... and to the first in the others, which come from the table before.
        for (int i = 0; i < k; ++i) {
          const auto [stays, moves] = shares(a, span_a + i + 1, k, n, argument(n));
          add_row(cell(k, i, 0), stays, cell(k - 1, i, 0), n - k);
          add_row(cell(k, i + 1, 0), moves, cell(k - 1, i, 0), n - k);
        }
      }
    }
  }

  /// The weight of the points span_a - degree_a + i and span_b - degree_b + j.
  const Factor& operator()(int i, int j) const { return cells_[cell(degree_a_, i, j)]; }

 private:
  index_t cell(index_t table, int i, int j) const {
    return (table * (degree_a_ + 1) + i) * (degree_b_ + 1) + j;
  }

  /// How the Cox-de Boor recurrence splits a weight at `level`, times `level` / `n`.
  template <class Knots, class C>
  std::pair<Factor, Factor> shares(const Knots& knots, index_t end, int level, int n,
                                   const C& u) const {
    const Factor whole = Factor(level) * reciprocals_[n - 1];
    const Factor moves = whole * ratio<Factor>(u, knots[end - level], knots[end]);
    return {whole - moves, moves};
  }

  void add_row(index_t to, const Factor& share, index_t from, int last) {
    for (int j = 0; j <= last; ++j) cells_[to + j] = cells_[to + j] + cells_[from + j] * share;
  }

  int degree_a_;
  int degree_b_;
  std::vector<Factor> cells_;
  std::vector<Factor> reciprocals_;
};

/// `out` receives the control points, on `new_knots` from `common_knots`, of the spline `points`
/// times the scalar spline `values`. Every weight is in [0, 1].
template <class Knots, class Points, class ValueKnots, class Values, class NewKnots, class Out>
void product(int degree, const Knots& knots, const Points& points, int value_degree,
             const ValueKnots& value_knots, const Values& values, const NewKnots& new_knots,
             Out&& out) {
  using K = coordinate_t<element_t<Points>>;
  product_weights<factor_t<element_t<Knots>, K>> weights(degree, value_degree);
  index_t span = degree;
  index_t value_span = value_degree;
  for (index_t n = 0; n < length(out); ++n) {
    while (!(new_knots[n] < knots[span + 1])) ++span;
    while (!(new_knots[n] < value_knots[value_span + 1])) ++value_span;
    weights.compute(knots, span, value_knots, value_span,
                    [&](int k) -> decltype(auto) { return new_knots[n + k]; });
    POINT::set_zero(out[n]);
    for (int i = 0; i <= degree; ++i) {
      K factor(0);
      for (int j = 0; j <= value_degree; ++j) {
        factor = factor + K(values[value_span - value_degree + j]) * weights(i, j);
      }
      POINT::add_scaled(out[n], factor, points[span - degree + i]);
    }
  }
}

}  // namespace galbe::BSPLINE
