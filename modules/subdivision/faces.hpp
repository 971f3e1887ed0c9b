#pragma once

#include <cstdint>
#include <galbe/modules/core/sequence.hpp>
#include <vector>

// The mesh algorithms take `faces` with `size()`, `first_corner(f)` and, in `vertices_`, the vertex
// at each corner. A corner also stands for the edge that runs from it to the next of its face.
namespace galbe::SUBDIVISION {

/// The number of a vertex, an edge, a face or a corner, from 0.
using id = std::int32_t;

/// Calls `visit(face, first corner, sides)`. For a quad `sides` is a constant, so loops unroll.
template <class Faces, class Visit>
void for_each_face(const Faces& faces, Visit visit) {
  const id count = id(faces.size());
  for (id f = 0, first = 0; f < count; ++f) {
    const id sides = faces.first_corner(f + 1) - first;
    if (sides == 4) {
      visit(f, first, std::integral_constant<id, 4>());
    } else {
      visit(f, first, sides);
    }
    first += sides;
  }
}

constexpr id after(id k, id sides) { return k + 1 == sides ? 0 : k + 1; }
constexpr id before(id k, id sides) { return k == 0 ? sides - 1 : k - 1; }

/// `next[c]` receives the corner that follows c in its face.
template <class Faces, class Ids>
void next_corners(const Faces& faces, Ids& next) {
  for_each_face(faces, [&](id, id first, auto sides) {
    for (id k = 0; k < sides; ++k) next[first + k] = first + after(k, sides);
  });
}

/// The face of each corner.
template <class Faces>
std::vector<id> corner_faces(const Faces& faces) {
  std::vector<id> owners;
  owners.reserve(faces.vertices_.size());
  for_each_face(faces, [&](id f, id, id sides) { owners.insert(owners.end(), sides, f); });
  return owners;
}

}  // namespace galbe::SUBDIVISION
