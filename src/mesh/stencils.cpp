#include <galbe/domains/mesh/subdivide.hpp>

#include "combination.hpp"

namespace galbe::mesh {

combination operator+(const combination& a, const combination& b) {
  combination sum;
  sum.terms.reserve(std::max(a.terms.size(), b.terms.size()) + 4);
  auto other = b.terms.begin();
  for (const auto& term : a.terms) {
    while (other != b.terms.end() && other->vertex < term.vertex) sum.terms.push_back(*other++);
    sum.terms.push_back(term);
    if (other != b.terms.end() && other->vertex == term.vertex) {
      sum.terms.back().weight += other++->weight;
    }
  }
  sum.terms.insert(sum.terms.end(), other, b.terms.end());
  return sum;
}

combination operator*(combination a, double factor) {
  if (factor == 0) a.terms.clear();
  for (auto& term : a.terms) term.weight *= factor;
  return a;
}

std::vector<combination> control_combinations(index_t count) {
  std::vector<combination> units(count);
  for (id v = 0; v < count; ++v) units[v].terms = {{v, 1}};
  return units;
}

stencil_table tabulate(const std::vector<combination>& rows, index_t control_count) {
  stencil_table table{control_count};
  for (const combination& row : rows)
    table.starts.push_back(table.starts.back() + length(row.terms));
  table.vertices.reserve(table.starts.back());
  table.weights.reserve(table.starts.back());
  for (const combination& row : rows) {
    for (const auto& [vertex, weight] : row.terms) {
      table.vertices.push_back(vertex);
      table.weights.push_back(weight);
    }
  }
  return table;
}

void check_valences(const face_list& faces, index_t vertex_count) {
  std::vector<id> valences(vertex_count);
  for (index_t f = 0; f < faces.size(); ++f) {
    if (faces[f].size() > max_stencil_valence) {
      fail("face ", f, " has ", faces[f].size(), " sides; stencils allow ", max_stencil_valence);
    }
    for (const id v : faces[f]) {
      if (++valences[v] > max_stencil_valence) {
        fail("vertex ", v, " has more than the ", max_stencil_valence,
             " faces that stencils allow");
      }
    }
  }
}

stencil_table make_stencils(const polygon_mesh<>& m, const subdivision_options& options) {
  const index_t count = length(m.points_);
  check_faces(m.faces_, count);
  check_valences(m.faces_, count);
  subdivision_options limited = options;
  limited.max_faces = std::min(options.max_faces, max_stencil_faces);
  const polygon_mesh<combination> control{control_combinations(count), m.faces_, m.sharp_};
  return tabulate(detail::subdivide_with<double>(control, limited, plain_execution()).points_,
                  count);
}

}  // namespace galbe::mesh
