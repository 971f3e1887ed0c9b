// A C++98 caller, whose callback throws.
#include <galbe.h>

#include <cstring>
#include <stdexcept>
#include <vector>

extern "C" int refuse(int, const double*, double*, void*) {
  throw std::runtime_error("no licence");
}

// NOLINTBEGIN(modernize-use-nullptr): C++98 has none.
int main() {
  const double knots[] = {0, 0, 2, 2};
  const double ends[] = {10, 30};
  const galbe_spline line = galbe_curve(1, 2, 1, GALBE_ROW_MAJOR, knots, ends, 0);
  std::vector<double> u(1000, 0.5);
  std::vector<double> values(u.size());
  galbe_error error;
  if (galbe_evaluate(&line, 0, 0, int(u.size()), &u[0], 0, &values[0], &error) != GALBE_OK)
    return 1;
  if (values.back() != 15) return 2;
  if (galbe_minimize(refuse, 0, 2, &u[0], 0, 0, "nelder-mead", 0, 1, 0, &error) != GALBE_FAILURE)
    return 3;
  return std::strcmp(error.message, "no licence") == 0 ? 0 : 4;
}
// NOLINTEND(modernize-use-nullptr)
