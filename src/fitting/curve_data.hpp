#pragma once

#include <galbe/domains/bspline/fit.hpp>

namespace galbe::bspline {

/// Throws if `count` control points (distinct ones, if closed) are too few for the degree.
void check_point_count(int degree, index_t count, bool closed);

inline std::vector<double> knots_on(int degree, const std::vector<double>& breaks, bool closed) {
  return closed ? BSPLINE::periodic_knots(degree, breaks) : BSPLINE::clamped_knots(degree, breaks);
}

/// Whether `leg` of the control polygon goes the way of the tangent, if one is `wanted`.
inline bool follows_tangent(const end_condition<double>& wanted, const dynamic_curve& c,
                            index_t leg) {
  return wanted.tangent.empty() ||
         POINT::dot(POINT::difference(c.points_[leg + 1], c.points_[leg]), wanted.tangent) > 0;
}

/// Throws unless doubles can resolve `tolerance` at these points.
void check_resolution(const std::vector<linalg::point>& points, double tolerance);

/// The data of a curve fit, checked, with repeated points merged and a parameter for each.
struct curve_data {
  curve_data(const std::vector<linalg::point>& given, const fit_options& given_options);

  /// Each of these may shift the parameters that it chose, to keep the domain at [0, 1].
  dynamic_curve least_squares(index_t count);
  dynamic_curve interpolant();

  std::vector<linalg::point> points;
  /// Holds the weights and parameters of `points`; closed data have one more parameter.
  fit_options options;
  /// For each given point, its place in `points`.
  std::vector<index_t> places;

 private:
  void merge(const std::vector<linalg::point>& given, const fit_options& given_options);
  std::optional<linalg::point> end_derivative(const end_condition<double>& wanted,
                                              index_t leg) const;
  void start_at_zero(dynamic_curve& c);

  bool own_parameters_;
};

}  // namespace galbe::bspline
