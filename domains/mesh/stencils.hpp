#pragma once

#include <galbe/domains/mesh/polygon_mesh.hpp>
#include <galbe/domains/mesh/subdivision_options.hpp>

namespace galbe::mesh {

/// Weights on control vertices grow with the square of a valence or of a face's sides, so both have
/// a limit wherever such weights are kept.
inline constexpr id max_stencil_valence = 256;
/// The most faces of a result whose stencils are kept.
inline constexpr index_t max_stencil_faces = 5'000'000;

/// Points as fixed, sparse combinations of control points: a matrix, stored row by row.
struct stencil_table {
  index_t control_count = 0;
  /// Stencil i is made of the entries from `starts[i]` up to `starts[i + 1]`.
  std::vector<index_t> starts = {0};
  std::vector<id> vertices = {};
  std::vector<double> weights = {};

  index_t size() const { return length(starts) - 1; }
};

/// The weights of each vertex of `subdivide(m, options)`. They do not depend on the points of `m`.
GALBE_API stencil_table make_stencils(const polygon_mesh<>& m,
                                      const subdivision_options& options = {});

/// `out` receives the points that the stencils make of `control`; its memory serves again.
template <class Points, class Point>
void apply_stencils(const stencil_table& table, const Points& control, std::vector<Point>& out) {
  if (length(control) != table.control_count) {
    fail("the stencils need ", table.control_count, " control points, not ", control.size());
  }
  out.resize(table.size());
  for (index_t i = 0; i < table.size(); ++i) {
    auto sum = POINT::zero<Point>(POINT::dimension(control[0]));
    for (index_t k = table.starts[i]; k < table.starts[i + 1]; ++k) {
      POINT::add_scaled(sum, table.weights[k], control[table.vertices[k]]);
    }
    out[i] = std::move(sum);
  }
}

/// The same, compiled.
GALBE_API void apply_stencils(const stencil_table& table, const std::vector<point3>& control,
                              std::vector<point3>& out);

/// The transpose: turns a gradient with respect to the results into one on the control points.
template <class Point>
std::vector<Point> pull_back(const stencil_table& table, const std::vector<Point>& gradient) {
  if (gradient.empty() || length(gradient) != table.size()) {
    fail("the stencils make ", table.size(), " points, and the gradient has ", gradient.size());
  }
  std::vector<Point> out(table.control_count, POINT::zero_like(gradient[0]));
  for (index_t i = 0; i < table.size(); ++i) {
    for (index_t k = table.starts[i]; k < table.starts[i + 1]; ++k) {
      POINT::add_scaled(out[table.vertices[k]], table.weights[k], gradient[i]);
    }
  }
  return out;
}

}  // namespace galbe::mesh
