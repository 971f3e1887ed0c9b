// Rounds a cube with one sharp rim, then moves it until its limit surface reaches a given height.
#include <galbe/meshes.hpp>

int main() {
  using namespace galbe::mesh;

  polygon_mesh<> cube;
  cube.points_ = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                  {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  cube.faces_ = {{3, 2, 1, 0}, {4, 5, 6, 7}, {0, 1, 5, 4},
                 {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  cube.sharp_.creases = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};

  subdivision_options options;
  options.steps = 3;
  options.limit = true;
  const polygon_mesh<> smooth = subdivide(cube, options);

  const stencil_table stencils = make_stencils(cube, options);
  const limit_surface surface(cube);
  const place top = surface.extreme(cube.points_, {0, 0, 1});
  const double height = surface.evaluate(cube.points_, top).position[2];

  for (point3& point : cube.points_) point[2] *= 2 / height;
  std::vector<point3> moved;
  apply_stencils(stencils, cube.points_, moved);

  double highest = 0;
  for (const point3& point : moved) highest = std::max(highest, point[2]);
  return smooth.faces_.size() == 384 && std::abs(highest - 2) < 1e-12 ? 0 : 1;
}
