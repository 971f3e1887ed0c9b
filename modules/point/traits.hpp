#pragma once

#include <galbe/modules/core/sequence.hpp>

namespace galbe {
namespace detail {
template <class P>
using indexable = decltype(std::declval<const P&>().size(), void(std::declval<const P&>()[0]));
template <class T>
using resizable = decltype(std::declval<T&>().resize(1));
template <class T>
using fixed_by_eigen = std::enable_if_t<(T::SizeAtCompileTime > 0)>;
template <class T>
using gmp_rounding = decltype(std::declval<const T&>().get_d());
template <class T>
using quotient = decltype(std::declval<const T&>() / std::declval<const T&>());
template <class K, class Factor>
using combination = decltype(K(std::declval<const K&>() * std::declval<const Factor&>() +
                               (std::declval<const K&>() - std::declval<const K&>())));

template <class T>
using named_owner = typename T::owning_type;
template <class T>
using eigen_owner = typename T::PlainObject;

template <class T, bool = detected<named_owner, T>, bool = detected<eigen_owner, T>>
struct owner : same<T> {};
template <class T, bool Eigen>
struct owner<T, true, Eigen> : same<named_owner<T>> {};
template <class T>
struct owner<T, false, true> : same<eigen_owner<T>> {};
}  // namespace detail

/// How Galbe reaches a point's coordinates. Anything with `size()` and `[]` is a point, and any
/// other type is a point of dimension 1. Specialise these three members for a struct of your own.
template <class P, class = void>
struct point_traits {
  using coordinate = P;
  static constexpr index_t dimension(const P&) { return 1; }
  template <class MaybeConst>
  static MaybeConst& at(MaybeConst& point, index_t) {
    return point;
  }
};

template <class P>
struct point_traits<P, detail::indexable<P>> {
  using coordinate = element_t<P>;
  static constexpr index_t dimension(const P& point) { return length(point); }
  template <class MaybeConst>
  static decltype(auto) at(MaybeConst& point, index_t axis) {
    return point[axis];
  }
};

template <class P>
using coordinate_t = typename point_traits<std::decay_t<P>>::coordinate;

/// The type that holds a copy of `P`: itself, unless it is a window that names an `owning_type`
/// (or, as Eigen's maps and blocks do, a `PlainObject`).
template <class P>
using owning_t = typename detail::owner<std::decay_t<P>>::type;

/// Whether `resize` sets the dimension of a `P`. Eigen's fixed vectors have one that only asserts.
template <class P>
inline constexpr bool has_free_dimension =
    detected<detail::resizable, P> && !detected<detail::fixed_by_eigen, P> &&
    !std::is_same_v<coordinate_t<P>, P>;

/// `To(x)`; GMP's numbers, which convert to nothing, also reach the built-in ones.
template <class To, class From>
To scalar_cast(const From& x) {
  if constexpr (std::is_floating_point_v<To> && detected<detail::gmp_rounding, From>) {
    return To(x.get_d());
  } else {
    return To(x);
  }
}

/// The type in which the ratios of knots of type `C` are computed before they scale coordinates of
/// type `K`. A richer `K` takes over from a built-in `C`, so that intervals enclose the ratios'
/// rounding and rationals stay exact.
template <class C, class K>
using factor_t =
    std::conditional_t<std::is_arithmetic_v<C> && !std::is_arithmetic_v<K> &&
                           std::is_constructible_v<K, C> && detected<detail::quotient, K>,
                       K, C>;

/// Stops the compilation, readably, if points `P` cannot be blended over knots of type `C`.
template <class C, class P>
constexpr void require_point() {
  static_assert(!std::is_integral_v<C> && detected<detail::quotient, C>,
                "galbe: the scalar must have + - * / and <; an integer type will not do");
  using K = coordinate_t<P>;
  static_assert(!std::is_integral_v<K> && std::is_constructible_v<K, int> &&
                    detected<detail::combination, K, factor_t<C, K>>,
                "galbe: a point needs size() and [], or a specialisation of galbe::point_traits; "
                "its coordinates need a constructor from 0, +, - and a product by the scalar, "
                "and cannot be integers");
}

}  // namespace galbe
