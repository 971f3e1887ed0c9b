#include "batch.hpp"

#include <galbe/modules/nurbs/quotient.hpp>

#include "kernels.hpp"
#include "threads.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace galbe::kernels {
namespace {

/// About a tenth of a millisecond of work: less does not repay waking a thread.
constexpr index_t points_per_thread = 65536;

int default_threads() {
#ifdef _OPENMP
  return omp_get_max_threads();
#else
  return 1;
#endif
}

}  // namespace

void share_out(index_t count, index_t points, int threads,
               const std::function<void(index_t, index_t)>& work) {
  const index_t allowed = threads > 0 ? threads : default_threads();
  const index_t blocks = (count + block_size - 1) / block_size;
  const int parts = int(std::min({allowed, blocks, points / points_per_thread}));
  if (parts <= 1) return work(0, count);
  // Parts start where blocks do, so that the number of threads changes no rounding.
  const auto start = [&](int part) { return std::min(blocks * part / parts * block_size, count); };
  side_by_side(parts, [&](int part) { work(start(part), start(part + 1)); });
}

const double* admission::operator()(const double* u, int count) {
  if (chosen().all_within(u, count, domain_.first, domain_.last)) return u;
  copy_.resize(count);
  for (int i = 0; i < count; ++i) copy_[i] = bspline::admit(u[i], domain_, rule_);
  return copy_.data();
}

void project_batch(int order1, int order2, index_t size, index_t count, double* out,
                   const std::function<void(int, int, double*)>& homogeneous) {
  const index_t orders = (index_t(order1) + 1) * (index_t(order2) + 1);
  std::vector<double> values(orders * count * size);
  for (index_t k = 0; k < orders; ++k) {
    homogeneous(int(k / (order2 + 1)), int(k % (order2 + 1)), values.data() + k * count * size);
  }
  for (index_t i = 0; i < count; ++i) {
    const lazy_sequence table(orders, [&](index_t k) {
      double* point = &values[(k * count + i) * size];
      return lazy_sequence(size, [point](index_t axis) -> double& { return point[axis]; });
    });
    NURBS::project_derivatives(table, order1, order2);
    for (index_t axis = 0; axis + 1 < size; ++axis) *out++ = table[orders - 1][axis];
  }
}

}  // namespace galbe::kernels
