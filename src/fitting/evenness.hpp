#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

namespace galbe::bspline {

/// A penalty that keeps a search away from cusps and kinks. It sums, for neighbouring legs of the
/// control polygon and for neighbouring spans, the squared logarithm of the ratio of their lengths,
/// and a measure of the legs' angle that soars as they fold back.
struct evenness {
  /// With `linearized`, also fills `rows`.
  evenness(const dynamic_curve& c, bool closed, bool linearized);

  /// The derivative with respect to a coordinate or, if `axis` is the dimension, to a knot.
  struct partial {
    index_t index;
    index_t axis;
    double slope;
  };

  /// A residual of the Gauss-Newton model; its derivatives end at `end` in `partials`.
  struct row {
    double residual;
    double weight;
    index_t end;
  };

  double value = 0;
  std::vector<row> rows;
  std::vector<partial> partials;

 private:
  void add_corner(const dynamic_curve& c, index_t count, index_t middle, bool linearized);
};

}  // namespace galbe::bspline
