// Moves a Chaikin curve onto a point, a line and a circle; then minimises a black box.
#include <galbe/constraints.hpp>
#include <galbe/solvers.hpp>
#include <iostream>

bool solve_constraints() {
  using namespace galbe::constraints;
  problem task;
  task.shapes = {{"A", subdivided{}, {{0, 0}, {4, 0}, {4, 4}, {0, 4}}, {fixed_all}}};
  const auto circle = [](double x, double y, double) { return std::hypot(x + 1.2, y - 2) - 1; };
  task.constraints = {{0, through{{2, 4.3}}},
                      {0, tangent_line{{0, -0.2}, {1, -0.2}}},
                      {0, tangent_implicit{circle}}};
  options settings;
  settings.least_move = true;
  const solution found = solve(task, settings);
  std::cout << found.message << ", with a displacement of " << found.displacement << '\n';
  return found.solved && std::abs(found.constraints[1].contact[1] + 0.2) < 1e-8;
}

bool minimize_black_box() {
  using namespace galbe::optim;
  problem task;
  task.objective = [](const vector& x, const vector& u) {
    return std::pow(u[0] - x[0], 2) + u[1] * std::pow(x[1] - x[0] * x[0], 2);
  };
  task.start = {-1.2, 1};
  task.parameters = {1, 100};
  task.upper = {0.5, HUGE_VAL};
  const result found = minimize(task, {solver::torczon, 50000});
  std::cout << found.message << ", at " << found.x[0] << ' ' << found.x[1] << '\n';
  return std::hypot(found.x[0] - 0.5, found.x[1] - 0.25) < 1e-5;
}

int main() try {
  return solve_constraints() && minimize_black_box() ? 0 : 1;
} catch (const std::exception& fault) {
  std::cerr << fault.what() << '\n';
  return 1;
}
