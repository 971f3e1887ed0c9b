#pragma once

#include <galbe/modules/bspline/basis.hpp>
#include <galbe/modules/point/arithmetic.hpp>
#include <vector>

namespace galbe::BSPLINE {

/// The blossom of a product is the mean, over the ways to deal its arguments to the two factors, of
/// the product of their blossoms (Mørken). The arguments are dealt one at a time: table k holds the
/// mean weights of the pairs of control points, over the ways that gave k of them to the first.
template <class Factor>
class product_weights {
 public:
  product_weights(int degree_a, int degree_b)
      : degree_a_(degree_a),
        degree_b_(degree_b),
        tables_(degree_a + 1, table(index_t(degree_a + 1) * (degree_b + 1), Factor(0))) {}

  /// `argument(n)`, for n from 1 to the sum of the degrees, does not decrease.
  template <class KnotsA, class KnotsB, class Argument>
  void compute(const KnotsA& a, index_t span_a, const KnotsB& b, index_t span_b,
               const Argument& argument) {
    tables_[0][0] = Factor(1);
    for (int n = 1; n <= degree_a_ + degree_b_; ++n) {
      for (int k = std::min(n, degree_a_); k >= std::max(0, n - degree_b_); --k) {
        for (int i = 0; i <= k && k < n; ++i) {
          Factor* row = &tables_[k][cell(i, 0)];
          raise_row(b, span_b, n - k, argument(n), row);
        }
        if (k > 0) deal_to_first(a, span_a, k, n, argument(n));
      }
    }
  }

  /// The weight of the points span_a - degree_a + i and span_b - degree_b + j.
  const Factor& operator()(int i, int j) const { return tables_[degree_a_][cell(i, j)]; }

 private:
  using table = std::vector<Factor>;

  index_t cell(int i, int j) const { return index_t(i) * (degree_b_ + 1) + j; }

  /// Mixes in the ways that give argument n to the first factor: a share k / n of them.
  template <class Knots, class C>
  void deal_to_first(const Knots& knots, index_t span, int k, int n, const C& u) {
    const Factor share = Factor(k) / Factor(n);
    column_.resize(k + 1, Factor(0));
    for (int j = 0; j <= n - k; ++j) {
      for (int i = 0; i < k; ++i) column_[i] = tables_[k - 1][cell(i, j)];
      raise_row(knots, span, k, u, column_);
      for (int i = 0; i <= k; ++i) {
        Factor& weight = tables_[k][cell(i, j)];
        weight = k == n ? column_[i] : Factor(weight + Factor(column_[i] - weight) * share);
      }
    }
  }

  int degree_a_;
  int degree_b_;
  std::vector<table> tables_;
  table column_;
};

/// `out` receives the control points, on `new_knots` from `common_knots`, of the spline `points`
/// times the scalar spline `values`. Every weight is in [0, 1].
template <class Knots, class Points, class ValueKnots, class Values, class NewKnots, class Out>
void product(int degree, const Knots& knots, const Points& points, int value_degree,
             const ValueKnots& value_knots, const Values& values, const NewKnots& new_knots,
             Out&& out) {
  using K = coordinate_t<element_t<Points>>;
  product_weights<factor_t<element_t<Knots>, K>> weights(degree, value_degree);
  for (index_t n = 0; n < length(out); ++n) {
    const index_t span = find_span(degree, knots, new_knots[n]);
    const index_t value_span = find_span(value_degree, value_knots, new_knots[n]);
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
