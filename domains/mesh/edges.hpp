#pragma once

#include <galbe/domains/mesh/polygon_mesh.hpp>
#include <numeric>

namespace galbe::mesh {

enum class edge_kind {
  interior,     ///< two faces run along it in opposite directions
  boundary,     ///< one face
  misoriented,  ///< two faces run along it in the same direction
  non_manifold  ///< three faces or more, or one face twice
};

struct edge {
  id low;
  id high;
  edge_kind kind;
};

/// How the faces of a sound mesh meet. It is found by sorting, in near-linear time.
struct edge_table {
  /// In increasing order of their ends.
  std::vector<edge> edges;
  /// For each corner: the next of its face, its edge, and the corner that runs the other way along
  /// that edge if it is interior, else -1.
  std::vector<id> next;
  std::vector<id> edge_of;
  std::vector<id> twins;

  edge_table(const face_list& faces, index_t vertex_count)
      : next(faces.vertices_.size()), edge_of(next.size()), twins(next.size(), -1) {
    SUBDIVISION::next_corners(faces, next);
    const auto& at = faces.vertices_;
    const auto ends = [&](id c) -> std::pair<id, id> { return std::minmax(at[c], at[next[c]]); };
    std::vector<id> bounds(vertex_count + 2);
    for (id c = 0; c < length(next); ++c) ++bounds[ends(c).first + 2];
    std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
    std::vector<id> order(next.size());
    for (id c = 0; c < length(next); ++c) order[bounds[ends(c).first + 1]++] = c;
    for (index_t v = 0; v < vertex_count; ++v) {
      std::sort(order.begin() + bounds[v], order.begin() + bounds[v + 1],
                [&](id a, id b) { return ends(a).second < ends(b).second; });
    }
    const std::vector<id> face_of = SUBDIVISION::corner_faces(faces);
    for (index_t first = 0, last = 0; first < length(order); first = last) {
      const id a = order[first];
      while (last < length(order) && ends(order[last]) == ends(a)) {
        edge_of[order[last++]] = id(edges.size());
      }
      const id b = order[last - 1];
      edge_kind kind = at[a] == at[b] ? edge_kind::misoriented : edge_kind::interior;
      if (last - first > 2 || face_of[a] == face_of[b]) kind = edge_kind::non_manifold;
      if (a == b) kind = edge_kind::boundary;
      if (kind == edge_kind::interior) twins[twins[a] = b] = a;
      edges.push_back({ends(a).first, ends(a).second, kind});
    }
  }

  /// The edge between two vertices, or -1.
  id find(id a, id b) const {
    const std::pair<id, id> ends = std::minmax(a, b);
    const auto found = std::partition_point(
        edges.begin(), edges.end(), [&](const edge& e) { return std::pair(e.low, e.high) < ends; });
    return found != edges.end() && std::pair(found->low, found->high) == ends
               ? id(found - edges.begin())
               : -1;
  }
};

/// What meets at a vertex.
struct vertex_census {
  id corners = 0;
  id edges = 0;
  id boundary_edges = 0;
  /// Misoriented or non-manifold.
  id faulty_edges = 0;
  /// Runs of faces joined by interior edges.
  id fans = 0;
};

inline std::vector<vertex_census> take_census(const face_list& faces, const edge_table& table,
                                              index_t vertex_count) {
  std::vector<vertex_census> census(vertex_count);
  for (const edge& e : table.edges) {
    for (const id v : {e.low, e.high}) {
      ++census[v].edges;
      if (e.kind == edge_kind::boundary) ++census[v].boundary_edges;
      if (e.kind > edge_kind::boundary) ++census[v].faulty_edges;
    }
  }
  std::vector<char> seen(table.next.size());
  const auto walk_fan = [&](id c) {
    if (seen[c] == 0) ++census[faces.vertices_[c]].fans;
    for (; c >= 0 && seen[c] == 0; c = table.twins[c] < 0 ? -1 : table.next[table.twins[c]]) {
      seen[c] = 1;
      ++census[faces.vertices_[c]].corners;
    }
  };
  for (id c = 0; c < length(seen); ++c) {
    if (table.twins[c] < 0) walk_fan(table.next[c]);
  }
  for (id c = 0; c < length(seen); ++c) walk_fan(c);
  return census;
}

/// Where a mesh is not an oriented surface.
struct defects {
  std::vector<edge> non_manifold_edges;
  std::vector<edge> misoriented_edges;
  /// Separate fans of faces meet there, although its edges are sound.
  std::vector<id> pinched_vertices;
  std::vector<id> unused_vertices;
};

template <class Point>
defects find_defects(const polygon_mesh<Point>& m) {
  check_faces(m.faces_, length(m.points_));
  const edge_table table(m.faces_, length(m.points_));
  defects found;
  for (const edge& e : table.edges) {
    if (e.kind == edge_kind::non_manifold) found.non_manifold_edges.push_back(e);
    if (e.kind == edge_kind::misoriented) found.misoriented_edges.push_back(e);
  }
  const auto census = take_census(m.faces_, table, length(m.points_));
  for (id v = 0; v < length(census); ++v) {
    if (census[v].fans > 1 && census[v].faulty_edges == 0) found.pinched_vertices.push_back(v);
    if (census[v].fans == 0) found.unused_vertices.push_back(v);
  }
  return found;
}

/// Vertices less edges plus faces. Unused vertices do not count.
template <class Point>
index_t euler_characteristic(const polygon_mesh<Point>& m) {
  const index_t used = length(m.points_) - length(find_defects(m).unused_vertices);
  return used - length(edge_table(m.faces_, length(m.points_)).edges) + m.faces_.size();
}

}  // namespace galbe::mesh
