#pragma once

#include <galbe/domains/mesh/adjacency.hpp>
#include <galbe/domains/mesh/excerpt.hpp>
#include <galbe/modules/point/metric.hpp>
#include <map>

// The Catmull-Clark limit at the vertices of a mesh.
namespace galbe::mesh {

/// The weights of the limit at the vertex of a settled sector, given to `add(vertex, weight)`. Each
/// mask is computed once.
template <class S>
class limit_weights {
 public:
  template <class Add>
  void position(const adjacency& links, const sector& fan, Add add) {
    const auto tag = links.tag(links.vertex(fan.corners[0]));
    if (tag.now.rule == vertex_rule::corner) return add(tag.vertex, S(1));
    if (tag.now.rule == vertex_rule::crease) {
      for (const id end : tag.now.ends) add(end, S(S(1) / S(6)));
      return add(tag.vertex, S(S(2) / S(3)));
    }
    const auto make = [&] { return SUBDIVISION::position_mask<S>(fan.rule, fan.size()); };
    links.apply(cached(positions_, {id(fan.rule), fan.size()}, make), fan, add);
  }

  /// A tangent along the edge that leaves (`side` 0) or reaches (1) the sector's corner number `i`.
  /// At a corner there may be no tangent plane, and it is that edge itself.
  template <class Add>
  void tangent(const adjacency& links, const sector& fan, id i, int side, Add add) {
    const id c = fan.corners[i];
    if (fan.rule == vertex_rule::corner) {
      add(links.vertex(c), -1.0);
      return add(links.vertex(side == 0 ? links.next(c) : links.previous(c)), 1.0);
    }
    const auto make = [&] { return SUBDIVISION::tangent_mask(fan.rule, fan.size(), i, side); };
    links.apply(cached(tangents_, {id(fan.rule), fan.size(), 2 * i + side}, make), fan, add);
  }

 private:
  using key = std::array<id, 3>;

  template <class Mask, class Make>
  static const Mask& cached(std::map<key, Mask>& masks, const key& wanted, Make make) {
    const auto found = masks.find(wanted);
    return (found != masks.end() ? found : masks.emplace(wanted, make()).first)->second;
  }

  std::map<key, SUBDIVISION::fan_mask<S>> positions_;
  std::map<key, SUBDIVISION::fan_mask<double>> tangents_;
};

/// Calls `visit(links, sector, points, origins)` for each sector of `level`, once it has settled:
/// those that have not are subdivided, alone, until they do. `origins` maps the corners that
/// `links` knows to those of the first level; -1 leaves one out.
template <class S, class Point, class Visit>
void for_each_settled_sector(const topology& level, const std::vector<Point>& points,
                             const std::vector<id>& origins, Visit& visit) {
  const adjacency links(level);
  std::vector<char> seen(origins.size());
  std::vector<id> unsettled;
  sector fan;
  for (id c = 0; c < length(origins); ++c) {
    if (seen[c] != 0 || origins[c] < 0) continue;
    links.find_sector(c, fan);
    for (const id corner : fan.corners) seen[corner] = 1;
    if (fan.settled) {
      visit(links, fan, points, origins);
    } else {
      unsettled.insert(unsettled.end(), fan.corners.begin(), fan.corners.end());
    }
  }
  if (unsettled.empty()) return;
  const excerpt rest = around(level, unsettled);
  std::vector<id> child_origins(4 * rest.level.edges.size(), -1);
  for (const id c : unsettled) child_origins[4 * rest.corner(links, c)] = origins[c];
  for_each_settled_sector<S>(refined(rest.level),
                             refined_points<S>(rest.level, rest.points_from(points)), child_origins,
                             visit);
}

/// The unit vector along a x b; zero if they are parallel.
inline point3 unit_normal(point3 a, point3 b) {
  const auto normalize = [](point3& vector) {
    const double size = std::hypot(vector[0], vector[1], vector[2]);
    for (double& part : vector) part = size > 0 ? part / size : 0;
  };
  normalize(a);
  normalize(b);
  point3 normal = POINT::cross(a, b);
  normalize(normal);
  return normal;
}

/// Moves the points of `m`, whose topology is `level`, to their limits. A mesh of `point3` also
/// receives its normals: one for each smooth side of a vertex.
template <class S, class Point>
void move_to_limit(const topology& level, polygon_mesh<Point>& m) {
  constexpr bool with_normals = std::is_same_v<Point, point3>;
  const std::vector<Point> control = m.points_;
  std::vector<id> all_corners(level.edges.size());
  std::iota(all_corners.begin(), all_corners.end(), 0);
  m.normals_ = {{}, std::vector<id>(with_normals ? all_corners.size() : 0)};
  limit_weights<S> weights;
  auto visit = [&](const adjacency& links, const sector& fan, const std::vector<Point>& points,
                   const std::vector<id>& origins) {
    Point& limit = m.points_[level.faces.vertices_[origins[fan.corners[0]]]];
    POINT::set_zero(limit);
    weights.position(links, fan, [&](id v, const S& w) { POINT::add_scaled(limit, w, points[v]); });
    if constexpr (with_normals) {
      const auto tangent = [&](id i, int side) {
        point3 sum{};
        weights.tangent(links, fan, i, side, [&](id v, double w) {
          POINT::add_scaled(sum, w, POINT::difference(points[v], limit));
        });
        return sum;
      };
      for (id i = 0; i < fan.size(); ++i) {
        if (i == 0 || fan.rule == vertex_rule::corner) {
          m.normals_.values.push_back(unit_normal(tangent(i, 0), tangent(i, 1)));
        }
        m.normals_.indices[origins[fan.corners[i]]] = id(m.normals_.values.size() - 1);
      }
    }
  };
  for_each_settled_sector<S>(level, control, all_corners, visit);
}

}  // namespace galbe::mesh
