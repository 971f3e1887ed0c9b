#pragma once

#include <galbe/domains/mesh/adjacency.hpp>
#include <optional>

namespace galbe::mesh {

/// Weights on four control points in a row.
using cubic_weights = std::array<double, 4>;

/// The 4 by 4 control vertices of a quad whose limit is a uniform bicubic B-spline patch. Past a
/// sharp edge, the row of points is the mirror image of the inner row.
class regular_net {
 public:
  /// Nothing unless the face is regular. u runs along the edge of `corner`, and v into the face.
  static std::optional<regular_net> at(const adjacency& links, id corner) {
    constexpr std::array<int, 4> inner{5, 9, 10, 6};
    constexpr std::array<int, 4> steps{4, 1, -4, -1};
    regular_net net;
    sector fan;
    for (int k = 0; k < 4; ++k, corner = links.next(corner)) {
      links.find_sector(corner, fan);
      if (!fan.regular()) return std::nullopt;
      net.sharp_[k] = links.twin(corner) < 0;
      for (id i = 0; i < fan.size(); ++i) {
        const int along = steps[(k + 4 + i - fan.start) % 4];
        const int across = steps[(k + 5 + i - fan.start) % 4];
        id c = fan.corners[i];
        for (const int offset : {0, along, along + across, across}) {
          net.vertices_[inner[k] + offset] = links.vertex(c);
          c = links.next(c);
        }
      }
    }
    return net;
  }

  /// Calls `add(vertex, weight)` for the tensor product of the weights in u and in v.
  template <class Add>
  void combine(cubic_weights in_u, cubic_weights in_v, Add add) const {
    fold(in_u, sharp_[3], sharp_[1]);
    fold(in_v, sharp_[0], sharp_[2]);
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4 && in_u[i] != 0; ++j) {
        if (in_v[j] != 0) add(vertices_[4 * i + j], in_u[i] * in_v[j]);
      }
    }
  }

  point3 point(const cubic_weights& in_u, const cubic_weights& in_v,
               const std::vector<point3>& points) const {
    point3 sum{};
    combine(in_u, in_v, [&](id v, double weight) { POINT::add_scaled(sum, weight, points[v]); });
    return sum;
  }

 private:
  static void fold(cubic_weights& w, bool first, bool last) {
    if (first) w = {0, w[1] + 2 * w[0], w[2] - w[0], w[3]};
    if (last) w = {w[0], w[1] - w[3], w[2] + 2 * w[3], 0};
  }

  std::array<id, 16> vertices_{};
  std::array<bool, 4> sharp_{};
};

}  // namespace galbe::mesh
