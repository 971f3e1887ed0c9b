#pragma once

#include <galbe/modules/bspline/bezier_knots.hpp>
#include <galbe/modules/bspline/power_form.hpp>
#include <galbe/modules/roots/monotone.hpp>
#include <galbe/modules/roots/sturm.hpp>

namespace galbe::BSPLINE {

/// Whether the coefficients that act on `span` all have the sign `sign`.
template <class Values>
bool all_of_sign(int degree, const Values& values, index_t span, int sign) {
  for (index_t i = span - degree; i <= span; ++i) {
    if (SCALAR::sign<element_t<Values>>(values[i]) != sign) return false;
  }
  return true;
}

/// Where a scalar spline vanishes, from left to right. At a jump, either side's limit counts.
template <class Knots, class Values, class C>
std::vector<ROOTS::enclosure<C>> real_zeros(int degree, const Knots& knots, const Values& values,
                                            const C& tolerance) {
  const lazy_sequence sizes(length(values),
                            [&](index_t i) { return SCALAR::magnitude<C>(values[i]); });
  const auto on_span = [&](const auto& coefficients, index_t span, const C& u, int order) {
    C value(0);
    de_boor(degree, knots, coefficients, span, u, value, order);
    return value;
  };
  ROOTS::zero_list<C> zeros;
  for (const index_t span : nonempty_spans(degree, knots)) {
    if (all_of_sign(degree, values, span, 1) || all_of_sign(degree, values, span, -1)) continue;
    const C first = knots[span];
    const C last = knots[span + 1];
    if constexpr (SCALAR::is_exact<C>) {
      std::vector<C> piece = power_piece(degree, knots, values, span);
      UNIVARIATE::taylor_shift(piece, C(-first));
      ROOTS::add_exact_zeros(zeros, piece, first, last,
                             ROOTS::exact_tolerance<C>(tolerance, last - first));
    } else {
      const auto f = [&](const C& u, int order) { return on_span(values, span, u, order); };
      const auto sign_at = [&](const C& u) {
        // One piece speaks for both at a joint, lest their roundings disagree.
        const bool joint = u == last && multiplicity(knots, u) <= degree;
        const index_t speaker = joint ? find_span(degree, knots, u) : span;
        const C error = on_span(sizes, speaker, u, 0) * SCALAR::roundings<C>(4 * degree);
        return ROOTS::sure_sign(on_span(values, speaker, u, 0), error);
      };
      ROOTS::add_rounded_zeros(zeros, degree, f, sign_at, first, last, tolerance);
    }
  }
  return zeros.found();
}

}  // namespace galbe::BSPLINE
