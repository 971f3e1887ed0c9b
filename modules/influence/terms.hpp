#pragma once

#include <galbe/modules/point/arithmetic.hpp>
#include <vector>

/// Algorithms on a family of influence functions F_0 ... F_n, which is any type with
///
///     scalar_type
///     size()                 the number of functions
///     breaks()               a vector: the ends of the domain and the joints of the pieces
///     terms(t, order, side)  a vector of `term`: the derivatives at t, from that side, of the
///                            functions that may not vanish there, the same for every order
namespace galbe::INFLUENCE {

template <class C>
struct term {
  index_t index;
  C value;
};

/// out = the sum of F_k P_k
template <class Out, class C, class Points>
void combine(Out& out, const std::vector<term<C>>& terms, const Points& points) {
  using Factor = factor_t<C, coordinate_t<Out>>;
  POINT::set_zero(out);
  for (const term<C>& f : terms) POINT::add_scaled(out, Factor(f.value), points[f.index]);
}

/// out = the sum of F_i G_j P_ij
template <class Out, class C, class Net>
void combine(Out& out, const std::vector<term<C>>& terms1, const std::vector<term<C>>& terms2,
             const Net& net) {
  const lazy_sequence rows(index_t(net.rows()), [&](index_t i) {
    Out row = out;
    const lazy_sequence line(index_t(net.cols()),
                             [&](index_t j) -> decltype(auto) { return net(i, j); });
    INFLUENCE::combine(row, terms2, line);
    return row;
  });
  INFLUENCE::combine(out, terms1, rows);
}

}  // namespace galbe::INFLUENCE
