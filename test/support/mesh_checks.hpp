#pragma once

#include <galbe/domains/mesh/polygon_mesh.hpp>
#include <galbe/modules/point/metric.hpp>

namespace samples {

/// The largest distance from a point of `a` to the nearest of `b`, over the size of `b`; 1 if that
/// passes 1e-6.
inline double gap(const std::vector<galbe::mesh::point3>& a,
                  const std::vector<galbe::mesh::point3>& b) {
  const double size = galbe::POINT::extent(b);
  const auto key = [](const auto& p) { return 0.61 * p[0] + 0.53 * p[1] + 0.47 * p[2]; };
  std::vector<std::pair<double, std::size_t>> sorted;
  for (std::size_t i = 0; i < b.size(); ++i) sorted.emplace_back(key(b[i]), i);
  std::sort(sorted.begin(), sorted.end());
  double worst = 0;
  for (const auto& p : a) {
    double nearest = size;
    const std::pair<double, std::size_t> low{key(p) - 1e-6 * size, 0};
    for (auto q = std::lower_bound(sorted.begin(), sorted.end(), low);
         q != sorted.end() && q->first <= key(p) + 1e-6 * size; ++q) {
      nearest = std::min(nearest, galbe::POINT::distance(p, b[q->second]));
    }
    worst = std::max(worst, nearest / size);
  }
  return worst;
}

/// A point for each corner that also depends on the next two, and so on the faces and their
/// winding.
inline std::vector<galbe::mesh::point3> corner_marks(const galbe::mesh::polygon_mesh<>& m) {
  std::vector<galbe::mesh::point3> marks;
  for (galbe::index_t f = 0; f < m.faces_.size(); ++f) {
    const auto face = m.faces_[f];
    for (galbe::index_t k = 0; k < face.size(); ++k) {
      auto& mark = marks.emplace_back();
      for (const int i : {0, 1, 2}) {
        galbe::POINT::add_scaled(mark, (4 >> i) / 7.0, m.points_[face[(k + i) % face.size()]]);
      }
    }
  }
  return marks;
}

/// How far two meshes are from being the same, however they are numbered.
inline double mesh_gap(const galbe::mesh::polygon_mesh<>& a, const galbe::mesh::polygon_mesh<>& b) {
  if (a.points_.size() != b.points_.size() || a.faces_.size() != b.faces_.size()) return 1;
  return std::max({gap(a.points_, b.points_), gap(b.points_, a.points_),
                   gap(corner_marks(a), corner_marks(b))});
}

}  // namespace samples
