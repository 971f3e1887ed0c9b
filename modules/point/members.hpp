#pragma once

#include <array>
#include <galbe/modules/point/traits.hpp>

namespace galbe {

/// The whole of `point_traits` for a struct whose coordinates are data members:
///
///     template <>
///     struct galbe::point_traits<vertex> : galbe::point_members<&vertex::x, &vertex::y> {};
template <auto First, auto... Others>
struct point_members;

template <class P, class K, K P::*First, auto... Others>
struct point_members<First, Others...> {
  using coordinate = K;
  static constexpr index_t dimension(const P&) { return 1 + sizeof...(Others); }
  template <class MaybeConst>
  static auto& at(MaybeConst& point, index_t axis) {
    constexpr std::array<K P::*, 1 + sizeof...(Others)> members{First, Others...};
    return point.*members[axis];
  }
};

}  // namespace galbe
