// Spline algebra, NURBS, influence functions, and splines on one's own data.
#include <galbe/containers.hpp>
#include <galbe/influence.hpp>
#include <galbe/nurbs.hpp>
#include <iostream>

struct vertex {
  double x, y;
};
template <>
struct galbe::point_traits<vertex> : galbe::point_members<&vertex::x, &vertex::y> {};

namespace {

bool near(double a, double b) { return std::abs(a - b) < 1e-13; }

bool algebra() {
  const galbe::Curve<double> arch({2, {{0, 0}, {1, 2}, {2, 0}}, {0, 0, 0, 1, 1, 1}});
  const galbe::Curve<double> ramp({1, {{0, 0}, {0, 1}, {0, 1}}, {0, 0, 0.5, 1, 1}});
  const auto sum = arch + 2 * ramp;  // unlike degrees and knots

  const auto x = component(arch, 0);  // a SplineFunction
  const auto y = component(arch, 1);
  const double area = (y * x.derivative()).integral();
  const std::vector<double> crossings = (y - 0.75).roots();  // 0.25 and 0.75

  return near(sum(0.5)[1], 3) && near(area, 4.0 / 3) && crossings.size() == 2 &&
         near(crossings[0], 0.25);
}

bool nurbs() {
  using point = std::array<double, 3>;
  auto ring = galbe::ellipse(point{3, 0, 0}, {1, 0, 0}, {0, 0, 1});
  const double knot = ring.insert_control_point_at({4, 0, 0.5});  // Piegl's refinement
  const auto torus = revolved(ring, {0, 0, 0}, {0, 0, 1});
  const galbe::bspline::surface_evaluator fast(torus);  // the vector kernels

  return near(knot, (2 - std::sqrt(2)) / 4) && near(fast.grid({0.5}, {0.25})(0, 0)[1], 2);
}

bool influence() {
  const galbe::influence::cardinal_family catmull_rom(5);
  const bool overshoots = !examine(catmull_rom).positive;

  const std::vector<vertex> stops{{0, 0}, {1, 2}, {4, 3}, {5, 0}, {7, 1}};
  const galbe::GeneralCurve path(catmull_rom, stops);
  const auto joint = continuity_at(path, 0.5);  // parametric and geometric are 1

  return overshoots && joint.parametric == 1 && joint.geometric == 1 && near(path(0.5).y, 3);
}

bool in_place() {
  const double knots[] = {0, 0, 0, 1, 1, 1};
  const double planes[] = {0, 1, 2, 0, 2, 0};  // all the x, then all the y
  const galbe::linalg::points_window<const double> points(planes, 3, 2, 1, 3);
  const galbe::bspline::window_curve<double> c{2, points, {knots, 6}};

  return near(evaluate(c, 0.5)[1], 1);
}

}  // namespace

int main() try {
  return algebra() && nurbs() && influence() && in_place() ? 0 : 1;
} catch (const galbe::error& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
