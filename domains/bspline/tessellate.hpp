#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <galbe/domains/mesh/polygon_mesh.hpp>

namespace galbe::bspline {

inline constexpr index_t max_tessellation_triangles = 10'000'000;

/// Triangles whose every point is within `tolerance` of the surface's point of the same parameters;
/// the bound is rigorous. They turn about Su x Sv, and their texture coordinates are (u, v). There
/// is no crack: seams and collapsed edges are welded. The dimension is at most 3.
GALBE_API mesh::polygon_mesh<> tessellate(const any_surface& s, double tolerance);

/// One mesh, with a part for each surface. Surfaces are stitched along the edges whose control
/// points and weights they share.
GALBE_API mesh::polygon_mesh<> tessellate(const std::vector<nurbs_surface>& surfaces,
                                          double tolerance);

}  // namespace galbe::bspline
