#pragma once

#include <galbe/domains/io/model.hpp>

namespace galbe::io {

/// An affine map of space: coordinate i of the image is `rows[i]` times (x, y, z, 1).
struct placement {
  std::array<std::array<double, 4>, 3> rows{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

  friend bool operator==(const placement& a, const placement& b) { return a.rows == b.rows; }
};

/// `inner`, then `outer`.
GALBE_API placement operator*(const placement& outer, const placement& inner);

/// A point or a spline of dimension 2 or 3, moved. Any map but the identity gives dimension 3.
GALBE_API linalg::point placed(const placement& map, linalg::point position);
GALBE_API shape placed(const placement& map, shape spline);

/// No length grows by more than this factor. It is sharp for a similarity.
GALBE_API double stretch(const placement& map);

}  // namespace galbe::io
