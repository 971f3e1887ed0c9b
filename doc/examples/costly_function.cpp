// The shortest fence over a given area, found as if each measurement were a costly simulation.
#include <galbe/modules/point/metric.hpp>
#include <galbe/simulation.hpp>
#include <iostream>

namespace simulation = galbe::simulation;
using galbe::linalg::point;

simulation::evaluation measure(const std::vector<point>& fence) {
  double length = 0;
  double area = 0;
  for (std::size_t i = 1; i < fence.size(); ++i) {
    length += galbe::POINT::distance(fence[i - 1], fence[i]);
    area += (fence[i][0] - fence[i - 1][0]) * (fence[i][1] + fence[i - 1][1]) / 2;
  }
  return {length, {(M_PI - 2) / 8 - area}};  // the objective, and constraints to keep at most 0
}

int main() try {
  std::vector<point> line;
  for (int i = 0; i <= 100; ++i) line.push_back({i / 100.0, 0});

  const auto fence = simulation::deformation::along_polyline(line, 9);
  simulation::freedom allowed;
  allowed.moving.coordinates = {1};             // only y moves,
  allowed.limits.push_back({{{0, -1}}, 0, 0});  // and not at the ends
  simulation::problem task = fence.task(allowed);
  task.evaluate = [&](const simulation::candidate& next) { return measure(fence.points(next.x)); };

  simulation::search_options options;
  options.jobs = 4;
  const simulation::sample best = minimize(task, options).best;

  const double quarter_circle = M_PI / std::sqrt(8.0);
  std::cout << "length " << best.result.objective << ", against " << quarter_circle << '\n';
  const bool near = std::abs(best.result.objective - quarter_circle) < 1e-3;
  return near && violation(best.result) == 0 ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
