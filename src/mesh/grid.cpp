#include <galbe/domains/mesh/grid.hpp>

#include "rectangle.hpp"

namespace galbe::mesh {
namespace {

[[noreturn]] void fail_as_grid(const std::string& cause) {
  fail("the mesh is not a grid, since ", cause, "; Catmull-Clark and Doo-Sabin take any mesh");
}

/// The vertices of the cells, with both copies of a seam.
linalg::rep2d<id> lattice_of(const adjacency& links, const rectangle& cells) {
  linalg::rep2d<id> lattice(length(cells) + 1, length(cells[0]) + 1, -1);
  for (index_t i = 0; i < length(cells); ++i) {
    for (index_t j = 0; j < length(cells[i]); ++j) {
      id c = cells[i][j];
      for (id* vertex :
           {&lattice(i, j), &lattice(i + 1, j), &lattice(i + 1, j + 1), &lattice(i, j + 1)}) {
        if (*vertex >= 0 && *vertex != links.vertex(c)) {
          fail_as_grid(text("its rows do not line up at vertex ", *vertex));
        }
        *vertex = links.vertex(c);
        c = links.next(c);
      }
    }
  }
  return lattice;
}

}  // namespace

grid<> to_grid(const polygon_mesh<>& m) {
  validate(m);
  if (m.faces_.empty() || !m.faces_.all_quads()) fail_as_grid("it is not made of quads");
  const topology level = make_topology(m.faces_, length(m.points_), {});
  const adjacency links(level);
  std::vector<char> free(m.faces_.size(), 1);
  const auto lattice = lattice_of(links, grow_rectangle(links, 0, free));
  if (const auto left = std::find(free.begin(), free.end(), 1); left != free.end()) {
    fail_as_grid(text("face ", left - free.begin(), " lies outside its rows and columns"));
  }
  const bool closed_u = lattice(0, 0) == lattice(lattice.rows() - 1, 0);
  const bool closed_v = lattice(0, 0) == lattice(0, lattice.cols() - 1);
  const auto rule = [](bool closed) {
    return uniform_rule{3, closed ? polygon_ends::closed : polygon_ends::open};
  };
  const index_t rows = lattice.rows() - int(closed_u);
  const index_t cols = lattice.cols() - int(closed_v);
  grid<> found{{rows, cols}, rule(closed_u), rule(closed_v)};
  std::vector<char> used(m.points_.size());
  for (index_t i = 0; i < lattice.rows(); ++i) {
    for (index_t j = 0; j < lattice.cols(); ++j) {
      const id v = lattice(i, j);
      if (i < rows && j < cols ? used[v]++ > 0 : v != lattice(i % rows, j % cols)) {
        fail_as_grid(text("its sides meet out of line at vertex ", v));
      }
      found.points_(i % rows, j % cols) = m.points_[v];
    }
  }
  return found;
}

}  // namespace galbe::mesh
