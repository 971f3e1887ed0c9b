#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <vector>

#include "kernels.hpp"

namespace galbe::kernels {

/// How the coordinates of a point are dealt into quads: four at a time, or three and the weight.
class quad_groups {
 public:
  /// `size` counts the weight.
  quad_groups(index_t size, bool rational)
      : dimension_(size - (rational ? 1 : 0)), step_(rational ? 3 : 4), rational_(rational) {}

  index_t size() const { return (dimension_ + step_ - 1) / step_; }
  index_t dimension() const { return dimension_; }
  quad pack(const linalg::point& point, index_t group) const;
  sink into(double* out, index_t group) const {
    return {out + group * step_, dimension_, width(group), rational_};
  }

 private:
  int width(index_t group) const { return int(std::min(step_, dimension_ - group * step_)); }

  index_t dimension_;
  index_t step_;
  bool rational_;
};

/// A spline as polynomial pieces in the kernels' form. One more piece starts at the domain's end:
/// the last one, run backwards, so that the end point comes out exactly like every other joint.
class piece_table {
 public:
  /// The curve; if `rational`, projected.
  piece_table(const bspline::dynamic_curve& c, bool rational);
  /// The degree + 1 basis functions that live on each piece, as coordinates.
  piece_table(int degree, const std::vector<double>& knots);

  index_t dimension() const { return groups_.dimension(); }
  void evaluate(const double* u, int count, double* out) const;
  /// The index of the first control point that bears on each parameter.
  void first_points(const double* u, int count, std::int32_t* first) const;

 private:
  piece_table(int degree, const std::vector<double>& knots, quad_groups groups);
  template <class PointsOn>
  void fill(int degree, const std::vector<double>& knots, PointsOn points_on);
  piece_index index() const;

  quad_groups groups_;
  int terms_;
  std::vector<double> starts_;
  std::vector<std::int32_t> first_point_;
  std::vector<std::int32_t> first_piece_;
  double buckets_per_unit_;
  std::vector<quad> records_;  // group by group, then piece by piece
};

}  // namespace galbe::kernels
