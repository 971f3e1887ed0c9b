#pragma once

#include <exception>
#include <vector>

namespace galbe::kernels {

/// Calls `work(part)` for each part, on a thread each where OpenMP is there. Of several exceptions,
/// that of the earliest part comes through.
template <class Work>
void side_by_side(int parts, const Work& work) {
  std::vector<std::exception_ptr> failures(parts);
#ifdef _OPENMP
#pragma omp parallel for num_threads(parts)
#endif
  for (int part = 0; part < parts; ++part) {
    try {
      work(part);
    } catch (...) {
      failures[part] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace galbe::kernels
