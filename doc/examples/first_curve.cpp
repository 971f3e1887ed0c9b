// A curve, its exact operations and the tuned path.
#include <galbe/bspline.hpp>
#include <galbe/modules/point/metric.hpp>
#include <iostream>

int main() {
  using point = std::array<double, 3>;
  galbe::bspline::curve<double, std::vector<double>, std::vector<point>> c;
  c.degree_ = 3;
  c.nodes_ = {0, 0, 0, 0, 1, 1, 1, 1};
  c.points_ = {{0, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, 0, 0}};
  const point p = evaluate(c, 0.5);  // de Boor: any scalar, any container
  insert_knot(c, 0.25);              // the same shape, with one more control point
  const galbe::bspline::evaluator fast(elevate_degree(c));
  std::vector<double> u{0, 0.5, 1}, xyz(3 * u.size());
  fast.evaluate(u.data(), u.size(), xyz.data());  // vector kernels: x0 y0 z0 x1 ...

  std::cout << p[0] << ' ' << p[1] << ' ' << p[2] << '\n';
  const point again{xyz[3], xyz[4], xyz[5]};
  return p == point{0.5, 0.75, 0} && galbe::POINT::distance(p, again) < 1e-15 ? 0 : 1;
}
