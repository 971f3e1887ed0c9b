#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <memory>

namespace galbe::bspline {

/// Converts between a curve's parameter and the length from its start. It never changes, and can be
/// shared between threads. `accuracy` is relative to the whole length; the error is estimated by
/// adaptive Gauss-Legendre quadrature, not bounded rigorously. A jump adds no length.
class GALBE_API arc_length_table {
 public:
  explicit arc_length_table(const any_curve& c, double accuracy = 1e-12);

  double total() const;
  double length_at(double u) const;
  double parameter_at(double arc_length) const;

  /// The parameters of `count` points at equal steps along the curve, from one end to the other.
  std::vector<double> equal_spacing(index_t count) const;

 private:
  class state;
  std::shared_ptr<const state> state_;
};

inline double arc_length(const any_curve& c) { return arc_length_table(c).total(); }

}  // namespace galbe::bspline
