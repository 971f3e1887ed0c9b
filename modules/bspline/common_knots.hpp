#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <vector>

namespace galbe::BSPLINE {

/// The fewest clamped knots on which degree `degree` is, at each point, no smoother than either of
/// two splines over one domain. They carry the sum if `degree` is the higher of the two degrees,
/// and the product if it is their sum.
template <class KnotsA, class KnotsB>
std::vector<element_t<KnotsA>> common_knots(int degree, int degree_a, const KnotsA& a, int degree_b,
                                            const KnotsB& b) {
  using C = element_t<KnotsA>;
  const C& last = a[basis_size(degree_a, a)];
  const auto pass = [degree](int own_degree, const auto& knots, index_t& next, const C& u) {
    const index_t first = next;
    while (!(u < knots[next])) ++next;
    return next == first ? 0 : std::min<index_t>(degree - own_degree + next - first, degree + 1);
  };
  std::vector<C> common(degree + 1, a[degree_a]);
  index_t i = count_up_to(a, common[0]);
  index_t j = count_up_to(b, common[0]);
  while (a[i] < last || b[j] < last) {
    const C u = std::min<C>(a[i], b[j]);
    common.insert(common.end(), std::max(pass(degree_a, a, i, u), pass(degree_b, b, j, u)), u);
  }
  common.insert(common.end(), degree + 1, last);
  return common;
}

}  // namespace galbe::BSPLINE
