// GiNaC expressions as coordinates, over exact knots.
#include <ginac/ginac.h>

#include <galbe/bspline.hpp>

int main() {
  using GiNaC::numeric;
  const GiNaC::symbol a("a");
  const GiNaC::symbol b("b");
  galbe::bspline::vector_curve<numeric, std::array<GiNaC::ex, 2>> c{
      2, {{0, a}, {b, a * b}, {1, sin(a)}}, {0, 0, 0, 1, 1, 1}};
  insert_knot(c, numeric(1, 5));
  const auto p = evaluate(elevate_degree(c), numeric(1, 3));
  const GiNaC::ex x = (4 * b + 1) / 9;
  const GiNaC::ex y = (4 * a + 4 * a * b + sin(a)) / 9;
  return (p[0] - x).expand().is_zero() && (p[1] - y).expand().is_zero() ? 0 : 1;
}
