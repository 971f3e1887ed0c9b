#pragma once

#include <type_traits>
#include <utility>

namespace galbe {
namespace detail {
template <class Void, template <class...> class Expression, class... T>
struct detector : std::false_type {};
template <template <class...> class Expression, class... T>
struct detector<std::void_t<Expression<T...>>, Expression, T...> : std::true_type {};

template <class T>
struct same {
  using type = T;
};
}  // namespace detail

/// Whether `Expression<T...>` names a type.
template <template <class...> class Expression, class... T>
inline constexpr bool detected = detail::detector<void, Expression, T...>::value;

/// `T`, kept out of deduction, so that `evaluate(c, 1)` converts 1 to the curve's scalar.
template <class T>
using non_deduced = typename detail::same<T>::type;

/// The element type of anything with `[]`.
template <class Sequence>
using element_t = std::decay_t<decltype(std::declval<const Sequence&>()[0])>;

}  // namespace galbe
