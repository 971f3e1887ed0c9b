#include <cstdlib>
#include <galbe/domains/bspline/evaluator.hpp>

#include "kernels.hpp"

namespace galbe {
namespace kernels {
namespace {

/// From the narrowest to the widest.
std::vector<const kernel_set*> supported_sets() {
  std::vector<const kernel_set*> sets{&baseline};
#ifdef GALBE_X86_KERNELS
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(&avx2);
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back(&avx512);
  }
#endif
  return sets;
}

const kernel_set& choose() {
  const std::vector<const kernel_set*> sets = supported_sets();
  const char* asked = std::getenv("GALBE_ISA");
  if (asked == nullptr || *asked == 0) return *sets.back();
  std::string names;
  for (const kernel_set* set : sets) {
    if (std::string_view(asked) == set->name) return *set;
    names += text(names.empty() ? "" : ", ", set->name);
  }
  fail("GALBE_ISA is \"", asked, "\", but this processor and build offer only ", names);
}

}  // namespace

const kernel_set& chosen() {
  static const kernel_set& set = choose();
  return set;
}

}  // namespace kernels

const char* bspline::instruction_set() { return kernels::chosen().name; }

}  // namespace galbe
