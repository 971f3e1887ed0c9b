#pragma once

#include <galbe/domains/mesh/excerpt.hpp>
#include <galbe/domains/mesh/limit_stencil.hpp>
#include <mutex>

#include "regular_net.hpp"

namespace galbe::mesh {

/// For each control vertex, its weight in the position and in the two derivatives.
using jet_weights = std::vector<std::array<double, 3>>;

/// A face at some level of subdivision, with the faces around it, which decide its limit. Unless it
/// is regular, it has one child per corner; they are made when first needed.
class region {
 public:
  /// Past this depth, a place is its extraordinary vertex up to rounding.
  static constexpr int max_depth = 90;

  /// `surroundings` holds the face and all that touch it; `weights` gives its vertices from the
  /// parent's.
  region(excerpt surroundings, id face, stencil_table weights);

  const std::optional<regular_net>& net() const { return net_; }
  const stencil_table& from_parent() const { return from_parent_; }
  const region& child(int corner) const;

  /// The limit at the first corner, if that is extraordinary and has settled; else empty.
  const jet_weights& at_first_corner() const { return at_first_corner_; }

  /// On this region's vertices. The face is a quad.
  jet_weights weights_at(double u, double v, int depth = 0) const;

 private:
  topology level_;
  id face_;
  stencil_table from_parent_;
  std::optional<regular_net> net_;
  jet_weights at_first_corner_;
  mutable std::once_flag split_;
  mutable std::vector<std::unique_ptr<region>> children_;
};

struct limit_surface::atlas {
  atlas(const face_list& faces, index_t vertex_count, const sharp_features& sharp);

  const region& root(id face) const;
  void check(const place& at) const;
  void check(const std::vector<point3>& points) const;

  topology level;
  edge_table edges;
  std::vector<id> face_of;
  /// For each vertex, its corners.
  std::vector<std::vector<id>> corners_at;
  /// For each face, the vertices of its root, in increasing order.
  std::vector<std::vector<id>> supports;

 private:
  std::vector<id> faces_around(id face) const;

  mutable std::vector<std::once_flag> built_;
  mutable std::vector<std::unique_ptr<region>> roots_;
};

/// The parameters in the child at `corner` of a quad. Doubling is exact, so no depth loses digits.
inline std::array<double, 2> in_child(int corner, double u, double v) {
  const std::array<double, 4> from_edge{v, 1 - u, 1 - v, u};
  return {2 * from_edge[(corner + 3) % 4], 2 * from_edge[corner]};
}

inline int nearest_corner(double u, double v) { return v < 0.5 ? int(u >= 0.5) : 2 + int(u < 0.5); }

/// A vector of a child's axes, in the axes of its parent: `corner` quarter turns further.
inline std::array<double, 2> turned(int corner, double s, double t) {
  const std::array<double, 4> cycle{s, -t, -s, t};
  return {cycle[corner], cycle[(corner + 3) % 4]};
}

}  // namespace galbe::mesh
