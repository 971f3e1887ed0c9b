#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <galbe/domains/mesh/polygon_mesh.hpp>

namespace galbe::mesh {

inline constexpr int default_patch_depth = 2;
inline constexpr int max_patch_depth = 12;
/// The most faces that one level of `regular_patches` may hold.
inline constexpr index_t max_patch_faces = 2'000'000;

struct patch_set {
  /// Clamped bicubic B-splines that do not overlap, with one knot span per face, and normals that
  /// agree with the faces'.
  std::vector<bspline::nurbs_surface> patches;
  /// The faces of the last level that no patch covers.
  index_t faces_left = 0;
  /// What they amount to, from 0 to 1, if each face of the control mesh counts the same.
  double share_left = 0;
  /// The vertices of those faces at which the surface is no B-spline: those of unusual valence,
  /// those of faces that are not quads, and those on a crease that has not yet faded.
  index_t extraordinary_vertices = 0;
};

/// The regular regions of the Catmull-Clark limit surface, exact up to rounding, merged into large
/// rectangles. What is left is subdivided and searched again, `depth` times; each time shrinks the
/// gap around an extraordinary vertex to a quarter.
GALBE_API patch_set regular_patches(const polygon_mesh<>& m, int depth = default_patch_depth);

}  // namespace galbe::mesh
