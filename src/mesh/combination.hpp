#pragma once

#include <galbe/domains/mesh/stencils.hpp>

namespace galbe::mesh {

/// A sparse combination of control points. Subdividing these in place of points gives the stencils.
struct combination {
  struct term {
    id vertex;
    double weight;
  };
  /// In increasing order of vertex.
  std::vector<term> terms;

  /// The only constant is zero.
  explicit combination(int = 0) {}
};

combination operator+(const combination& a, const combination& b);
combination operator*(combination a, double factor);

/// Each of `count` control points by itself.
std::vector<combination> control_combinations(index_t count);

stencil_table tabulate(const std::vector<combination>& rows, index_t control_count);

/// Throws if sound faces pass `max_stencil_valence`.
void check_valences(const face_list& faces, index_t vertex_count);

}  // namespace galbe::mesh
