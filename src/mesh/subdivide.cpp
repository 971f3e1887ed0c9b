#include <sys/mman.h>

#include <exception>
#include <galbe/domains/mesh/stencils.hpp>
#include <galbe/domains/mesh/subdivide.hpp>
#include <memory>

namespace galbe::mesh {
namespace {

/// Page faults cost more than the arithmetic of a step, so large arrays ask for large pages. It is
/// only advice: a system may decline.
void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096;
  if (bytes < 512 * page || std::align(page, page, memory, bytes) == nullptr) return;
  ::madvise(memory, bytes / page * page, MADV_HUGEPAGE);
#endif
}

/// One copy of a task, with all that it calls inlined: the points then stay in registers.
template <class Task>
[[gnu::flatten, gnu::noinline]] void run_inlined(Task& task) {
  task();
}

struct fast_execution {
  int threads;

  template <class T>
  std::vector<T> zeros(index_t size, const T&) const {
    std::vector<T> values;
    values.reserve(size);
    prefer_large_pages(values.data(), size * sizeof(T));
    values.resize(size);
    return values;
  }

  template <class First, class Second>
  void both(First first, Second second) const {
    const auto run = [&](int task) { task == 0 ? run_inlined(first) : run_inlined(second); };
    if (threads < 2) {
      run(0);
      run(1);
      return;
    }
    std::array<std::exception_ptr, 2> failures;
#ifdef _OPENMP
#pragma omp parallel for num_threads(2)
#endif
    for (int task = 0; task < 2; ++task) {
      try {
        run(task);
      } catch (...) {
        failures[task] = std::current_exception();
      }
    }
    for (const auto& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }
};

}  // namespace

polygon_mesh<> subdivide(const polygon_mesh<>& m, const subdivision_options& options) {
  return detail::subdivide_with<double>(m, options, fast_execution{options.threads});
}

void apply_stencils(const stencil_table& table, const std::vector<point3>& control,
                    std::vector<point3>& out) {
  apply_stencils<std::vector<point3>, point3>(table, control, out);
}

}  // namespace galbe::mesh
