#pragma once

#include <galbe/domains/bspline/fit.hpp>

namespace galbe::bspline {

/// The knots for `count` control points (distinct ones, if closed) on increasing `parameters`.
std::vector<double> knots_for(int degree, const std::vector<double>& parameters, index_t count,
                              bool closed);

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
