#pragma once

#include <galbe/modules/subdivision/faces.hpp>
#include <initializer_list>
#include <vector>

namespace galbe::mesh {

using SUBDIVISION::id;

/// The vertices of one face, in order: a window on a `face_list`.
struct face {
  const id* first_;
  const id* last_;

  index_t size() const { return last_ - first_; }
  id operator[](index_t k) const { return first_[k]; }
  const id* begin() const { return first_; }
  const id* end() const { return last_; }
};

/// Polygons, stored end to end. A corner is one use of a vertex by a face.
struct face_list {
  /// The vertex at each corner.
  std::vector<id> vertices_;
  /// The first corner of each face, then the number of corners. Empty if all faces are quads.
  std::vector<id> starts_;

  face_list() = default;
  face_list(std::initializer_list<std::initializer_list<id>> faces) {
    for (const auto& vertices : faces) push_back(vertices);
  }

  index_t size() const { return starts_.empty() ? length(vertices_) / 4 : length(starts_) - 1; }
  bool empty() const { return size() == 0; }
  id first_corner(index_t f) const { return starts_.empty() ? id(4 * f) : starts_[f]; }

  face operator[](index_t f) const {
    return {vertices_.data() + first_corner(f), vertices_.data() + first_corner(f + 1)};
  }

  template <class Vertices = std::initializer_list<id>>
  void push_back(const Vertices& vertices) {
    if (starts_.empty() && length(vertices) != 4) {
      for (id corner = 0; corner <= length(vertices_); corner += 4) starts_.push_back(corner);
    }
    for (const auto vertex : vertices) vertices_.push_back(id(vertex));
    if (!starts_.empty()) starts_.push_back(id(vertices_.size()));
  }

  friend bool operator==(const face_list& a, const face_list& b) {
    if (a.vertices_ != b.vertices_ || a.size() != b.size()) return false;
    return a.starts_.empty() != b.starts_.empty() ? a.all_quads() && b.all_quads()
                                                  : a.starts_ == b.starts_;
  }

  bool all_quads() const {
    for (index_t f = 0; f < length(starts_); ++f) {
      if (starts_[f] != 4 * f) return false;
    }
    return true;
  }
};

}  // namespace galbe::mesh
