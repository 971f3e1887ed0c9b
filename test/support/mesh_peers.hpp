#pragma once

#include <functional>
#include <galbe/domains/mesh/polygon_mesh.hpp>

// OpenSubdiv and CGAL behind plain functions, so that they are compiled once for the tests and the
// benchmark. Each is defined only if configure found its library.
namespace peers {

using galbe::mesh::point3;
using galbe::mesh::polygon_mesh;

/// Catmull-Clark. With `limit`, the points are on the surface and there is a normal per vertex.
polygon_mesh<> opensubdiv_subdivide(const polygon_mesh<>& m, int steps, bool limit = false);

/// These return the work to be timed, whose input is already in the peer's own form.
std::function<void()> opensubdiv_subdivision(const polygon_mesh<>& m, int steps);
std::function<void()> opensubdiv_stencil_update(const polygon_mesh<>& m, int steps);
std::function<void()> cgal_subdivision(const polygon_mesh<>& m, int steps, bool doo_sabin);

polygon_mesh<> cgal_doo_sabin(const polygon_mesh<>& m, int steps);

}  // namespace peers
