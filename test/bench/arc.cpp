// How close each method comes to the half circle, with 11 control points and 8 iterations.
#include <galbe/arc.hpp>

#include "bench.hpp"

int main() try {
  using galbe::arc::method;
  std::printf("Arc: J - 2 pi (the report: 7e-4 at degree 3, divergence at degree 5)\n");
  for (const int degree : {3, 5}) {
    for (const auto& [name, strategy] : {std::pair{"report", method::report},
                                         {"adaptive", method::adaptive},
                                         {"multilevel", method::multilevel},
                                         {"joint", method::joint}}) {
      const galbe::arc::options settings{strategy, degree};
      galbe::arc::result found;
      const double time =
          bench::seconds([&] { found = optimize(galbe::arc::isoperimetric_ratio(), settings); }, 0);
      std::printf("  degree %d, %-10s %.2e in %td evaluations, %.0f ms\n", degree, name,
                  found.value - 2 * M_PI, found.evaluations, 1e3 * time);
    }
  }
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
}
