#include <galbe/domains/bspline/surface_operations.hpp>
#include <galbe/domains/mesh/excerpt.hpp>
#include <galbe/domains/mesh/patches.hpp>

#include "rectangle.hpp"
#include "regular_net.hpp"

namespace galbe::mesh {
namespace {

std::vector<double> uniform_cubic_knots(index_t spans) {
  std::vector<double> knots(spans + 7);
  std::iota(knots.begin(), knots.end(), -3.0);
  return knots;
}

bspline::nurbs_surface make_patch(const adjacency& links, const rectangle& cells,
                                  const std::vector<point3>& points) {
  constexpr std::array<cubic_weights, 4> only{
      {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  const index_t rows = length(cells);
  const index_t cols = length(cells[0]);
  bspline::dynamic_surface patch{
      3, 3, {rows + 3, cols + 3}, uniform_cubic_knots(rows), uniform_cubic_knots(cols)};
  for (index_t i = 0; i < rows; ++i) {
    for (index_t j = 0; j < cols; ++j) {
      const std::optional<regular_net> net = regular_net::at(links, cells[i][j]);
      for (int k = 0; net && k < 16; ++k) {
        patch.points_(i + k / 4, j + k % 4) =
            POINT::convert<linalg::point>(net->point(only[k / 4], only[k % 4], points));
      }
    }
  }
  return {clamped(patch)};
}

/// Covers the regular faces among those that have a `share`, and returns the corners of the others.
std::vector<id> cover(const adjacency& links, const std::vector<point3>& points,
                      const std::vector<double>& shares, patch_set& found) {
  const face_list& faces = links.faces();
  std::vector<char> free(faces.size());
  std::vector<id> left;
  SUBDIVISION::for_each_face(faces, [&](id f, id first, id sides) {
    if (shares[f] == 0) return;
    free[f] = regular_net::at(links, first) ? 1 : 0;
    for (id k = 0; k < sides && free[f] == 0; ++k) left.push_back(first + k);
  });
  for (id f = 0; f < faces.size(); ++f) {
    if (free[f] == 0) continue;
    const rectangle cells = grow_rectangle(links, faces.first_corner(f), free);
    found.patches.push_back(make_patch(links, cells, points));
  }
  return left;
}

void count_left(const adjacency& links, const std::vector<id>& corners,
                const std::vector<double>& shares, patch_set& found) {
  std::vector<id> extraordinary;
  sector fan;
  for (const id c : corners) {
    links.find_sector(c, fan);
    if (!fan.regular()) extraordinary.push_back(links.vertex(c));
    if (links.rank(c) > 0) continue;
    ++found.faces_left;
    found.share_left += shares[links.face_of(c)];
  }
  found.share_left = std::min(found.share_left, 1.0);
  found.extraordinary_vertices = length(rank_in_place(extraordinary));
}

void cover_levels(const topology& level, const std::vector<point3>& points,
                  const std::vector<double>& shares, int depth, patch_set& found) {
  const adjacency links(level);
  const std::vector<id> left = cover(links, points, shares, found);
  if (depth == 0 || left.empty()) return count_left(links, left, shares, found);
  const excerpt rest = around(level, left);
  if (length(rest.level.edges) > max_patch_faces) {
    fail("the irregular regions would take ", rest.level.edges.size(),
         " faces, more than the limit of ", max_patch_faces, "; ask for less depth");
  }
  std::vector<double> child_shares(rest.level.edges.size());
  for (const id c : left) {
    child_shares[rest.corner(links, c)] = shares[links.face_of(c)] / links.sides(c);
  }
  cover_levels(refined(rest.level), refined_points<double>(rest.level, rest.points_from(points)),
               child_shares, depth - 1, found);
}

}  // namespace

patch_set regular_patches(const polygon_mesh<>& m, int depth) {
  validate(m);
  if (m.faces_.empty()) fail("the mesh has no face");
  if (depth < 0 || depth > max_patch_depth) {
    fail("the depth of patches runs from 0 to ", max_patch_depth, "; it is ", depth);
  }
  patch_set found;
  const std::vector<double> shares(m.faces_.size(), 1.0 / double(m.faces_.size()));
  cover_levels(make_topology(m.faces_, length(m.points_), m.sharp_), m.points_, shares, depth,
               found);
  return found;
}

}  // namespace galbe::mesh
