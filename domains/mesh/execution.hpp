#pragma once

#include <galbe/modules/core/sequence.hpp>
#include <vector>

namespace galbe::mesh {

/// How a step of subdivision gets its memory and runs. The compiled library has a faster model.
struct plain_execution {
  /// `zero` gives the type, and the dimension of a point.
  template <class T>
  std::vector<T> zeros(index_t size, const T& zero) const {
    return std::vector<T>(size, zero);
  }

  /// Runs two tasks that share nothing they write.
  template <class First, class Second>
  void both(First first, Second second) const {
    first();
    second();
  }
};

}  // namespace galbe::mesh
