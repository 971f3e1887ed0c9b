#include <galbe/domains/mesh/vertex_limits.hpp>

#include "atlas.hpp"

namespace galbe::mesh {
namespace {

/// A place in the quad that one step makes at a corner; it may lie outside that quad.
struct corner_place {
  id corner;
  double s;
  double t;
};

place to_place(const limit_surface::atlas& mesh, const corner_place& at) {
  const id f = mesh.face_of[at.corner];
  const int k = at.corner - mesh.level.faces.first_corner(f);
  const double s = std::clamp(at.s, 0.0, 1.0);
  const double t = std::clamp(at.t, 0.0, 1.0);
  if (mesh.level.faces[f].size() != 4) return {f, s, t, k};
  const auto [u, v] = turned(k, s / 2, t / 2);
  return {f, (k == 1 || k == 2 ? 1 : 0) + u, (k >= 2 ? 1 : 0) + v};
}

/// Crosses the side of the quad that the place is furthest beyond. False if it is inside.
bool cross_side(const limit_surface::atlas& mesh, corner_place& at) {
  const auto [c, s, t] = at;
  const id first = mesh.level.faces.first_corner(mesh.face_of[c]);
  const id previous = c > first ? c - 1 : mesh.level.faces.first_corner(mesh.face_of[c] + 1) - 1;
  const auto& twins = mesh.edges.twins;
  const double beyond = std::max({-t, s - 1, t - 1, -s});
  if (beyond <= 0) return false;
  if (beyond == s - 1) {
    at = {mesh.edges.next[c], t, 2 - s};
  } else if (beyond == t - 1) {
    at = {previous, 2 - t, s};
  } else if (beyond == -t) {
    at = twins[c] < 0 ? corner_place{c, s, 0} : corner_place{mesh.edges.next[twins[c]], -t, s};
  } else {
    at = twins[previous] < 0 ? corner_place{c, 0, t} : corner_place{twins[previous], t, -s};
  }
  return true;
}

}  // namespace

limit_surface::limit_surface(const face_list& faces, index_t vertex_count,
                             const sharp_features& sharp)
    : atlas_(std::make_shared<atlas>(faces, vertex_count, sharp)) {}

limit_stencil limit_surface::stencil(const place& at) const {
  atlas_->check(at);
  const region& root = atlas_->root(at.face);
  const bool quad = atlas_->level.faces[at.face].size() == 4;
  const region& chart = quad ? root : root.child(at.corner);
  jet_weights weights = chart.weights_at(at.u, at.v);
  if (!quad) weights = pull_back(chart.from_parent(), weights);
  limit_stencil found{atlas_->supports[at.face], {}, {}, {}};
  int k = 0;
  for (std::vector<double>* column : {&found.position, &found.du, &found.dv}) {
    column->resize(weights.size());
    for (index_t i = 0; i < length(weights); ++i) (*column)[i] = weights[i][k];
    ++k;
  }
  return found;
}

limit_point limit_surface::evaluate(const std::vector<point3>& points, const place& at) const {
  atlas_->check(points);
  const limit_stencil weights = stencil(at);
  limit_point found{};
  for (index_t i = 0; i < length(weights.vertices); ++i) {
    const point3& point = points[weights.vertices[i]];
    POINT::add_scaled(found.position, weights.position[i], point);
    POINT::add_scaled(found.du, weights.du[i], point);
    POINT::add_scaled(found.dv, weights.dv[i], point);
  }
  found.normal = unit_normal(found.du, found.dv);
  return found;
}

place limit_surface::place_of(id vertex) const {
  if (vertex < 0 || vertex >= atlas_->level.vertex_count || atlas_->corners_at[vertex].empty()) {
    fail<parameter_error>("no face of the mesh has a vertex ", vertex);
  }
  return to_place(*atlas_, {atlas_->corners_at[vertex][0], 0, 0});
}

place limit_surface::moved(const place& from, double du, double dv) const {
  atlas_->check(from);
  const double u = from.u + du;
  const double v = from.v + dv;
  if (!std::isfinite(2 * u + 2 * v)) {
    fail<parameter_error>("the move (", du, ", ", dv, ") is not finite");
  }
  if (u >= 0 && u <= 1 && v >= 0 && v <= 1) return {from.face, u, v, from.corner};
  corner_place at{atlas_->level.faces.first_corner(from.face) + from.corner, u, v};
  if (atlas_->level.faces[from.face].size() == 4) {
    const int corner = nearest_corner(u, v);
    const auto [s, t] = in_child(corner, u, v);
    at = {at.corner + corner, s, t};
  }
  int crossings_left = 1000;
  while (crossings_left > 0 && cross_side(*atlas_, at)) --crossings_left;
  return to_place(*atlas_, at);
}

}  // namespace galbe::mesh
