// Lowers a rational curve of degree 8 to a C2 cubic, and draws the error and the curvature.
#include <galbe/domains/io/files.hpp>
#include <galbe/reduction.hpp>
#include <iostream>

int main() try {
  using namespace galbe::bspline;
  const std::array heights{0.0, 60.0, 90.0, 20.0, 10.0, 80.0, 100.0, 30.0, 0.0};
  const std::array weights{1.0, 1.2, 0.8, 1.0, 0.5, 1.0, 0.8, 1.2, 1.0};
  nurbs_curve c{{8, {}, galbe::BSPLINE::uniform_knots<double>(8, 9)}, true};
  for (int i = 0; i < 9; ++i) {
    c.spline_.points_.push_back(homogeneous({12.5 * i, heights[i]}, weights[i]));
  }

  reduction_options options;
  options.degree = 3;
  options.tolerance = 0.01;
  const reduction<nurbs_curve> cubic = reduce_degree(c, options);
  std::cout << cubic.shape.spline_.points_.size() << " poles, within " << cubic.error_bound << '\n';

  const auto figure = galbe::io::reduction_panels({c}, {cubic.shape}, options.tolerance);
  galbe::io::write_file("reduce_degree.svg", galbe::io::format_svg(figure));
  return max_degree(cubic.shape) == 3 && distance_bound(c, cubic.shape) < 0.0102 ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
