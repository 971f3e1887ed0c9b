#pragma once

#include <galbe/modules/point/traits.hpp>

/// Arithmetic on any point type. Results go into `out`, which has the right dimension already and
/// may be one of the operands. Calls are qualified where a host may have a function of that name.
namespace galbe::POINT {

template <class P>
constexpr index_t dimension(const P& point) {
  return static_cast<index_t>(point_traits<P>::dimension(point));
}

template <class P>
decltype(auto) at(P&& point, index_t axis) {
  return point_traits<std::decay_t<P>>::at(point, axis);
}

template <class Out>
void set_zero(Out&& out) {
  for (index_t k = 0; k < dimension(out); ++k) at(out, k) = coordinate_t<Out>(0);
}

/// The origin. A type of fixed size ignores `size`.
template <class P>
P zero([[maybe_unused]] index_t size) {
  P point{};
  if constexpr (has_free_dimension<P>) point.resize(size);
  POINT::set_zero(point);
  return point;
}

/// The origin, in the type and dimension of `model`.
template <class P>
owning_t<P> zero_like(const P& model) {
  return zero<owning_t<P>>(dimension(model));
}

/// out = a, over the coordinates of `out`.
template <class Out, class A>
void assign(Out&& out, const A& a) {
  for (index_t k = 0; k < dimension(out); ++k)
    at(out, k) = scalar_cast<coordinate_t<Out>>(at(a, k));
}

/// `a` as another point type.
template <class P, class A>
P convert(const A& a) {
  P point = zero<P>(dimension(a));
  POINT::assign(point, a);
  return point;
}

/// out = s a
template <class Out, class S, class A>
void scale(Out&& out, const S& s, const A& a) {
  for (index_t k = 0; k < dimension(out); ++k) at(out, k) = coordinate_t<Out>(at(a, k) * s);
}

/// out += s a
template <class Out, class S, class A>
void add_scaled(Out&& out, const S& s, const A& a) {
  for (index_t k = 0; k < dimension(out); ++k) {
    at(out, k) = coordinate_t<Out>(at(out, k) + at(a, k) * s);
  }
}

/// out = (1 - t) a + t b; exactly a at 0 and b at 1.
template <class Out, class S, class A, class B>
void blend(Out&& out, const S& t, const A& a, const B& b) {
  const S rest = S(1) - t;
  for (index_t k = 0; k < dimension(out); ++k) {
    at(out, k) = coordinate_t<Out>(at(a, k) * rest + at(b, k) * t);
  }
}

/// out = a - b
template <class Out, class A, class B>
void subtract(Out&& out, const A& a, const B& b) {
  for (index_t k = 0; k < dimension(out); ++k) at(out, k) = coordinate_t<Out>(at(a, k) - at(b, k));
}

template <class A, class B>
owning_t<A> difference(const A& a, const B& b) {
  owning_t<A> out = zero_like(a);
  POINT::subtract(out, a, b);
  return out;
}

template <class A, class B>
bool equal(const A& a, const B& b) {
  if (dimension(a) != dimension(b)) return false;
  for (index_t k = 0; k < dimension(a); ++k) {
    if (!(at(a, k) == at(b, k))) return false;
  }
  return true;
}

}  // namespace galbe::POINT
