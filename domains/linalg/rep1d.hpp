#pragma once

#include <galbe/modules/core/sequence.hpp>
#include <vector>

namespace galbe::linalg {

/// A dense sequence: what `VectDse` and `UPolDse` hold unless told otherwise.
template <class T>
class rep1d {
 public:
  using value_type = T;

  rep1d() = default;
  explicit rep1d(index_t size, const T& fill = T()) : cells_(size, fill) {}
  rep1d(std::initializer_list<T> cells) : cells_(cells) {}

  std::size_t size() const { return cells_.size(); }
  /// Keeps the elements that fit.
  void resize(index_t size) { cells_.resize(size); }

  T* data() { return cells_.data(); }
  const T* data() const { return cells_.data(); }
  T& operator[](index_t i) { return cells_[i]; }
  const T& operator[](index_t i) const { return cells_[i]; }

  T* begin() { return data(); }
  T* end() { return data() + size(); }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size(); }

 private:
  std::vector<T> cells_;
};

}  // namespace galbe::linalg
