#pragma once

#include <cmath>
#include <galbe/domains/mesh/grid.hpp>
#include <random>

namespace samples {

using galbe::mesh::polygon_mesh;

inline polygon_mesh<> cube() {
  return {{{-1, -1, -1},
           {1, -1, -1},
           {1, 1, -1},
           {-1, 1, -1},
           {-1, -1, 1},
           {1, -1, 1},
           {1, 1, 1},
           {-1, 1, 1}},
          {{3, 2, 1, 0}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}};
}

inline polygon_mesh<> torus(int rows, int cols) {
  const galbe::mesh::uniform_rule closed{3, galbe::mesh::polygon_ends::closed};
  galbe::mesh::grid<> g{{rows, cols}, closed, closed};
  const double turn = 2 * std::acos(-1.0);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < cols; ++j) {
      const double radius = 3 + std::cos(turn * j / cols);
      g.points_(i, j) = {radius * std::cos(turn * i / rows), radius * std::sin(turn * i / rows),
                         std::sin(turn * j / cols)};
    }
  }
  return to_mesh(g);
}

/// A wavy open sheet of `size` by `size` vertices.
inline polygon_mesh<> sheet(int size) {
  galbe::mesh::grid<> g{{size, size}};
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j)
      g.points_(i, j) = {1.0 * i, 1.0 * j, std::sin(i + 0.7 * j * j) / 2};
  }
  return to_mesh(g);
}

/// Triangles, quads and a pentagon; closed.
inline polygon_mesh<> house() {
  return {{{2, 0, 0},
           {1, 2, 0},
           {-1, 1, 0},
           {-1, -1, 0},
           {1, -2, 0},
           {2, 0, 2},
           {1, 2, 2},
           {-1, 1, 2},
           {-1, -1, 2},
           {1, -2, 2},
           {0, 0, 4}},
          {{4, 3, 2, 1, 0},
           {0, 1, 6, 5},
           {1, 2, 7, 6},
           {2, 3, 8, 7},
           {3, 4, 9, 8},
           {4, 0, 5, 9},
           {5, 6, 10},
           {6, 7, 10},
           {7, 8, 10},
           {8, 9, 10},
           {9, 5, 10}}};
}

/// `m` with its points shaken, and about a third of its edges and a tenth of its vertices tagged.
/// The sharpnesses are exact in single precision, in which OpenSubdiv holds them.
inline polygon_mesh<> with_random_tags(polygon_mesh<> m, unsigned seed) {
  constexpr std::array<double, 8> sharpnesses{0.25, 0.75, 1, 1.25, 2.75, 10, 10, 10};
  std::mt19937 random(seed);
  for (galbe::index_t f = 0; f < m.faces_.size(); ++f) {
    const auto face = m.faces_[f];
    for (galbe::index_t k = 0; k < face.size(); ++k) {
      const int next = face[(k + 1) % face.size()];
      if (face[k] > next || random() % 3 != 0) continue;
      m.sharp_.creases.push_back({face[k], next, sharpnesses[random() % 8]});
    }
  }
  for (int v = 0; v < galbe::length(m.points_); ++v) {
    for (double& part : m.points_[v]) part += double(random() % 100) / 400;
    if (random() % 10 == 0) m.sharp_.corners.push_back({v, sharpnesses[random() % 8]});
  }
  if (seed % 2 == 1) m.sharp_.boundary = galbe::mesh::boundary_rule::edge_and_corner;
  return m;
}

/// Each of the defects that a file may have.
inline std::vector<polygon_mesh<>> defective_meshes() {
  const std::vector<galbe::mesh::point3> points{{0, 0, 0}, {1, 0, 0},  {0, 1, 0}, {0, -1, 0},
                                                {0, 0, 1}, {-1, 1, 1}, {2, 2, 3}};
  polygon_mesh<> flipped = cube();
  std::reverse(flipped.faces_.vertices_.begin(), flipped.faces_.vertices_.begin() + 4);
  polygon_mesh<> partitioned = torus(4, 4);
  partitioned.faces_.push_back({0, 1, 2, 3});
  return {{points, {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}}},  // three faces on an edge
          {points, {{0, 1, 2}, {0, 3, 4}}},             // a pinched vertex
          {points, {{0, 1, 2, 5}, {5, 2, 1, 0}}},       // valence 2 throughout
          {points, {{0, 1, 2}, {0, 1, 2}}},             // a face given twice
          flipped,
          partitioned};
}

}  // namespace samples
