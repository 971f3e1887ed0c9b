#pragma once

#include <cmath>
#include <galbe/domains/bspline/evaluator.hpp>

#include "table.hpp"

namespace galbe::bspline::reducing {

enum class weights { none, kept, removed };

/// A derivative of one order, at one side of a parameter.
struct site {
  double at;
  side from;
  int order;
};

/// Curves on the same knots that are approximated together: a single one, or a surface seen along
/// one direction. Their values are strung into one row, homogeneous while the weights are kept.
class bundle {
 public:
  /// Each control point of `spline` strings together those of the curves.
  bundle(dynamic_curve spline, index_t dimension, weights mode);

  const dynamic_curve& spline() const { return spline_; }
  index_t dimension() const { return dimension_; }
  bool keeps_weights() const { return mode_ == weights::kept; }
  /// The numbers in a value of one curve, and of all.
  index_t size() const { return dimension_ + (keeps_weights() ? 1 : 0); }
  index_t width() const { return curves_ * size(); }

  table values(const std::vector<double>& parameters) const;
  table derivatives(const std::vector<site>& sites) const;
  /// The derivatives of orders 0 to `highest.order` of the curves in space.
  table spatial_jet(const site& highest) const;

  /// The greatest distance in space between two values of a curve.
  double distance(const double* a, const double* b) const;
  /// The most that adding `change` to `value` can move a point; a weight moves it by `extent`.
  double effect(const double* change, const double* value, double extent) const;
  /// Whether every weight in a control point is safely positive.
  bool has_sound_weights(const double* point) const;

  /// The knots, and more parameters where the weights change too fast for a few samples.
  const std::vector<double>& probes() const { return probes_; }

 private:
  void add_probes(const table& points, index_t span, double first, double last, int depth);

  dynamic_curve spline_;
  index_t dimension_;
  weights mode_;
  index_t curves_;
  evaluator fast_;
  double lightest_ = HUGE_VAL;
  std::vector<double> probes_;
};

table as_table(const std::vector<linalg::point>& points);
std::vector<linalg::point> as_points(const table& rows);

}  // namespace galbe::bspline::reducing
