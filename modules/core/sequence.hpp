#pragma once

#include <algorithm>
#include <cstddef>
#include <galbe/modules/core/detect.hpp>

namespace galbe {

/// Signed, because the formulas subtract indices.
using index_t = std::ptrdiff_t;

namespace detail {
struct length_function {
  template <class Sequence>
  constexpr index_t operator()(const Sequence& sequence) const {
    return static_cast<index_t>(sequence.size());
  }
};
}  // namespace detail

/// The number of elements. An object, so that argument-dependent lookup cannot replace it with a
/// host's `length(vector)`, which is usually a norm.
inline constexpr detail::length_function length{};

/// A sequence of `size` elements that are computed, or reached, by `at(i)`.
template <class At>
class lazy_sequence {
 public:
  lazy_sequence(index_t size, At at) : size_(size), at_(std::move(at)) {}
  index_t size() const { return size_; }
  decltype(auto) operator[](index_t i) const { return at_(i); }

 private:
  index_t size_;
  At at_;
};

/// `sequence` with its first and last elements repeated for ever: any index is valid.
template <class Sequence>
auto with_repeated_ends(const Sequence& sequence) {
  return lazy_sequence(length(sequence), [&sequence](index_t i) -> decltype(auto) {
    return sequence[std::clamp<index_t>(i, 0, length(sequence) - 1)];
  });
}

/// Copies between sequences of unlike types; `Target` has `resize`.
template <class Target, class Source>
Target copy_as(const Source& source) {
  Target target;
  target.resize(source.size());
  for (index_t i = 0; i < length(source); ++i) target[i] = source[i];
  return target;
}

}  // namespace galbe
