#include "atlas.hpp"

#include <galbe/domains/mesh/vertex_limits.hpp>

#include "combination.hpp"

namespace galbe::mesh {
namespace {

/// The uniform cubic B-splines on one span, and their derivatives.
std::array<cubic_weights, 2> cubic_basis(double t) {
  const double s = 1 - t;
  return {
      {{s * s * s / 6, (4 - 3 * t * t * (1 + s)) / 6, (4 - 3 * s * s * (1 + t)) / 6, t * t * t / 6},
       {-s * s / 2, t * (3 * t - 4) / 2, s * (4 - 3 * s) / 2, t * t / 2}}};
}

topology checked_topology(const face_list& faces, index_t vertex_count,
                          const sharp_features& sharp) {
  check_faces(faces, vertex_count);
  if (faces.empty()) fail("the mesh has no face");
  check_sharp_features(sharp, vertex_count);
  check_valences(faces, vertex_count);
  return make_topology(faces, vertex_count, sharp);
}

}  // namespace

region::region(excerpt surroundings, id face, stencil_table weights)
    : face_(surroundings.face(face)), from_parent_(std::move(weights)) {
  level_ = std::move(surroundings.level);
  const adjacency links(level_);
  const id first = level_.faces.first_corner(face_);
  net_ = regular_net::at(links, first);
  sector fan;
  links.find_sector(first, fan);
  if (!fan.settled || fan.regular()) return;
  at_first_corner_.resize(level_.vertex_count);
  const auto into = [&](int k) {
    return [this, k](id v, double w) { at_first_corner_[v][k] += w; };
  };
  limit_weights<double> limit;
  limit.position(links, fan, into(0));
  for (const int side : {0, 1}) limit.tangent(links, fan, fan.start, side, into(1 + side));
}

const region& region::child(int corner) const {
  std::call_once(split_, [&] {
    const topology finer = refined(level_);
    const auto rows = refined_points<double>(level_, control_combinations(level_.vertex_count));
    std::vector<std::unique_ptr<region>> children;
    for (id f = level_.faces.first_corner(face_); f < level_.faces.first_corner(face_ + 1); ++f) {
      excerpt near = around(finer, {4 * f, 4 * f + 1, 4 * f + 2, 4 * f + 3});
      stencil_table weights = tabulate(near.points_from(rows), level_.vertex_count);
      children.push_back(std::make_unique<region>(std::move(near), f, std::move(weights)));
    }
    children_ = std::move(children);
  });
  return *children_[corner];
}

jet_weights region::weights_at(double u, double v, int depth) const {
  if (net_) {
    jet_weights weights(level_.vertex_count);
    const auto in_u = cubic_basis(u);
    const auto in_v = cubic_basis(v);
    for (int k = 0; k < 3; ++k) {
      net_->combine(in_u[k % 2], in_v[k / 2], [&](id at, double w) { weights[at][k] += w; });
    }
    return weights;
  }
  if (!at_first_corner_.empty() && ((u == 0 && v == 0) || depth >= max_depth)) {
    return at_first_corner_;
  }
  const int corner = nearest_corner(u, v);
  const auto [s, t] = in_child(corner, u, v);
  const region& inner = child(corner);
  jet_weights weights = pull_back(inner.from_parent_, inner.weights_at(s, t, depth + 1));
  // A derivative's weights add up to 0. What rounding leaves would double at each level.
  auto& at_corner = weights[level_.faces[face_][corner]];
  std::array<double, 2> excess{};
  for (auto& jet : weights) {
    const auto [du, dv] = turned(corner, 2 * jet[1], 2 * jet[2]);
    jet = {jet[0], du, dv};
    excess = {excess[0] + du, excess[1] + dv};
  }
  for (const int k : {0, 1}) at_corner[1 + k] -= excess[k];
  return weights;
}

limit_surface::atlas::atlas(const face_list& faces, index_t vertex_count,
                            const sharp_features& sharp)
    : level(checked_topology(faces, vertex_count, sharp)),
      edges(faces, vertex_count),
      face_of(SUBDIVISION::corner_faces(faces)),
      corners_at(vertex_count),
      built_(faces.size()),
      roots_(faces.size()) {
  for (id c = 0; c < length(face_of); ++c) corners_at[faces.vertices_[c]].push_back(c);
  for (id f = 0; f < faces.size(); ++f) {
    std::vector<id> vertices;
    for (const id near : faces_around(f)) {
      vertices.insert(vertices.end(), faces[near].begin(), faces[near].end());
    }
    supports.push_back(rank_in_place(vertices));
  }
}

std::vector<id> limit_surface::atlas::faces_around(id face) const {
  std::vector<id> faces;
  for (const id v : level.faces[face]) {
    for (const id c : corners_at[v]) faces.push_back(face_of[c]);
  }
  return rank_in_place(faces);
}

const region& limit_surface::atlas::root(id face) const {
  std::call_once(built_[face], [&] {
    roots_[face] =
        std::make_unique<region>(excerpt(level, faces_around(face)), face, stencil_table());
  });
  return *roots_[face];
}

void limit_surface::atlas::check(const place& at) const {
  if (at.face < 0 || at.face >= level.faces.size()) {
    fail<parameter_error>("face ", at.face, " is not among the mesh's ", level.faces.size());
  }
  const index_t sides = level.faces[at.face].size();
  if (at.corner < 0 || at.corner >= (sides == 4 ? 1 : sides)) {
    fail<parameter_error>("face ", at.face, ", of ", sides, " sides, has no quad at corner ",
                          at.corner);
  }
  if (!(at.u >= 0 && at.u <= 1 && at.v >= 0 && at.v <= 1)) {
    fail<parameter_error>("the place (", at.u, ", ", at.v, ") is outside the unit square");
  }
}

void limit_surface::atlas::check(const std::vector<point3>& points) const {
  if (length(points) != level.vertex_count) {
    fail("the surface has ", level.vertex_count, " control points, not ", points.size());
  }
}

}  // namespace galbe::mesh
