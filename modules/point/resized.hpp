#pragma once

#include <array>
#include <galbe/modules/point/traits.hpp>
#include <vector>

namespace galbe {
namespace detail {
template <class P, int Change>
struct resized : std::conditional<has_free_dimension<P>, P, std::vector<coordinate_t<P>>> {};

template <class K, std::size_t Size, int Change>
struct resized<std::array<K, Size>, Change> : same<std::array<K, int(Size) + Change>> {};

// The shape of Eigen's column vectors; a negative size is a free one.
template <template <class, int, int, int, int, int> class Matrix, class K, int Size, int Options,
          int Change>
struct resized<Matrix<K, Size, 1, Options, Size, 1>, Change> {
  static constexpr int size = Size < 0 ? Size : Size + Change;
  using type = Matrix<K, size, 1, Options, size, 1>;
};
}  // namespace detail

/// The point types with one coordinate more than `P`, for a weight, and one fewer. They are of the
/// family of `P` if it has one, and else standard vectors.
template <class P>
using weighted_t = typename detail::resized<owning_t<P>, 1>::type;
template <class P>
using unweighted_t = typename detail::resized<owning_t<P>, -1>::type;

}  // namespace galbe
