#pragma once

#include <array>
#include <galbe/modules/core/sequence.hpp>
#include <initializer_list>
#include <vector>

namespace galbe::linalg {

/// A point of doubles whose dimension is known at run time. Up to four coordinates need no
/// allocation. (Boost's small_vector would weigh on the compile time of every user.)
class point {
 public:
  using value_type = double;

  point() = default;
  /// The origin.
  explicit point(index_t dimension) { resize(dimension); }
  point(std::initializer_list<double> coordinates) : point(length(coordinates)) {
    std::copy(coordinates.begin(), coordinates.end(), begin());
  }

  index_t size() const { return heap_.empty() ? local_size_ : length(heap_); }

  /// Keeps the coordinates that fit; new ones are zero.
  void resize(index_t dimension) {
    if (dimension > length(local_)) {
      if (heap_.empty()) heap_.assign(local_.begin(), local_.begin() + local_size_);
      heap_.resize(dimension);
      return;
    }
    for (index_t k = 0; k < length(local_); ++k) local_[k] = k < size() ? (*this)[k] : 0;
    local_size_ = dimension;
    heap_.clear();
  }

  double* data() { return heap_.empty() ? local_.data() : heap_.data(); }
  const double* data() const { return heap_.empty() ? local_.data() : heap_.data(); }
  double& operator[](index_t axis) { return data()[axis]; }
  const double& operator[](index_t axis) const { return data()[axis]; }
  double* begin() { return data(); }
  double* end() { return data() + size(); }
  const double* begin() const { return data(); }
  const double* end() const { return data() + size(); }

  friend bool operator==(const point& a, const point& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }
  friend bool operator!=(const point& a, const point& b) { return !(a == b); }

 private:
  std::array<double, 4> local_{};
  index_t local_size_ = 0;
  std::vector<double> heap_;
};

}  // namespace galbe::linalg
