#pragma once

#include "table.hpp"

namespace galbe::bspline::reducing {

/// A rational Bézier patch: each row of `net` holds degree2 + 1 homogeneous points of `size`
/// numbers. A curve has one point a row.
struct patch {
  table net;
  index_t size = 0;

  int degree1() const { return int(net.count - 1); }
  int degree2() const { return int(net.width / size - 1); }
};

/// `out` receives the Bézier points of a spline over [first, last], which lies within `span`. Each
/// is a mean of `points` whose factors are all positive and carry 10 `degree` roundings at most.
void cut_span(int degree, const std::vector<double>& knots, const table& points, index_t span,
              double first, double last, table& out);

/// Encloses the greatest distance between pairs of patches, by the convex hull of their difference.
/// Rounding is not allowed for here, only counted.
class separation {
 public:
  /// The hull is subdivided until it is within the share `slack` of a distance that is reached,
  /// plus `noise`; and further while it straddles `ceiling`.
  separation(double slack, double noise, double ceiling)
      : slack_(slack), noise_(noise), ceiling_(ceiling) {}

  void add(const patch& a, const patch& b);
  void clear() { reached_ = upper_ = 0; }

  double upper() const { return upper_; }
  /// The most roundings that subdivision put between the difference and a coefficient in `upper`.
  int subdivision_roundings() const { return roundings_; }

 private:
  void subtract(const patch& a, const patch& b);
  void enclose(int level, int depth, int roundings);
  double hull(const patch& difference);
  bool bends_most_along_rows(const patch& difference) const;

  static constexpr int max_depth = 24;

  double slack_;
  double noise_;
  double ceiling_;
  double reached_ = 0;
  double upper_ = 0;
  int roundings_ = 0;
  std::array<patch, max_depth + 1> stack_;
  std::array<std::vector<double>, 3> binomials_;
  std::array<int, 4> degrees_{-1, -1, -1, -1};
};

}  // namespace galbe::bspline::reducing
