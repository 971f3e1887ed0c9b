#pragma once

#include <galbe/domains/mesh/edges.hpp>
#include <galbe/domains/mesh/execution.hpp>
#include <galbe/modules/subdivision/doo_sabin_weights.hpp>

namespace galbe::mesh {

/// All that a Doo-Sabin step needs to know of a mesh, apart from its points. Any edge that is not
/// interior is a border of each of its faces.
struct paired_faces {
  face_list faces;
  /// For each corner, the one that runs the other way along its edge; on border number b, ~b.
  std::vector<id> twins;
  id border_count = 0;
  /// The runs of faces around a vertex: one per vertex on a manifold.
  id fan_count = 0;
};

/// The faces are sound.
inline paired_faces pair_faces(const face_list& faces, index_t vertex_count) {
  const edge_table table(faces, vertex_count);
  paired_faces level{faces, table.twins};
  for (id& twin : level.twins) {
    if (twin < 0) twin = ~level.border_count++;
  }
  for (const auto& at : take_census(faces, table, vertex_count)) level.fan_count += at.fans;
  return level;
}

/// The counts of a Doo-Sabin level; a vertex of two faces makes its child's slightly smaller.
struct doo_sabin_counts {
  index_t faces;
  index_t corners;
  index_t borders;
  index_t fans;

  explicit doo_sabin_counts(const paired_faces& level)
      : faces(level.faces.size()),
        corners(length(level.faces.vertices_)),
        borders(level.border_count),
        fans(level.fan_count) {}

  doo_sabin_counts child() const {
    doo_sabin_counts next = *this;
    next.faces = faces + (corners + borders) / 2 + fans;
    next.corners = 4 * (corners + borders);
    next.borders = 2 * borders;
    next.fans = corners + 2 * borders;
    return next;
  }
};

/// The faces after one step. Those of a `last` step have no `twins`, and cannot be refined.
template <class Execution = plain_execution>
paired_faces refined(const paired_faces& parent, bool last = false, const Execution& run = {}) {
  const doo_sabin_counts counts = doo_sabin_counts(parent).child();
  paired_faces child;
  child.fan_count = id(counts.fans);
  child.faces.vertices_ = run.zeros(counts.corners, id(0));
  child.faces.starts_ = run.zeros(counts.faces + 1, id(0));
  if (!last) child.twins = run.zeros(counts.corners, id(0));
  auto next = run.zeros(length(parent.twins), id(0));
  SUBDIVISION::next_corners(parent.faces, next);
  SUBDIVISION::doo_sabin_faces(parent, next, child);
  return child;
}

/// The points after one step, with weights of type `S`.
template <class S, class Point, class Execution = plain_execution>
std::vector<Point> refined_points(const paired_faces& parent, const std::vector<Point>& points,
                                  const Execution& run = {}) {
  auto child = run.zeros(doo_sabin_counts(parent).child().fans, POINT::zero_like(points[0]));
  SUBDIVISION::doo_sabin_points<S>(parent, SUBDIVISION::corner_points(parent.faces, points), child);
  return child;
}

/// Moves the points of `m`, whose faces are those of `level`, to their limits.
template <class S, class Point>
void move_to_limit(const paired_faces& level, polygon_mesh<Point>& m) {
  SUBDIVISION::doo_sabin_limits<S>(level, refined_points<S>(level, m.points_), m.points_);
}

}  // namespace galbe::mesh
