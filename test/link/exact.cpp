// GMP rationals as the scalar: the results are compared with ==.
#include <gmpxx.h>

#include <galbe/bspline.hpp>

int main() {
  using point = std::array<mpq_class, 2>;
  const mpq_class third(1, 3);
  // The parabola (u, u^2).
  galbe::bspline::vector_curve<mpq_class, point> c{
      2, {{0, 0}, {mpq_class(1, 2), 0}, {1, 1}}, {0, 0, 0, 1, 1, 1}};
  insert_knot(c, mpq_class(1, 7));
  const auto part = split(elevate_degree(c, 3), mpq_class(2, 9)).second;
  const auto rounded = galbe::bspline::evaluator(part).points({0.5});
  if (std::abs(rounded[0][1] - 0.25) > 1e-15) return 2;
  return evaluate(part, third) == point{third, third * third} &&
                 evaluate(derivative(part), third) == point{1, 2 * third}
             ? 0
             : 1;
}
