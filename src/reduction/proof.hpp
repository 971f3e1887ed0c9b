#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

namespace galbe::bspline::reducing {

/// `distance_bound`, for splines that are known to be sound. It exceeds the true distance by about
/// the share `slack`, or by less if that keeps it within `ceiling`.
double proved_distance(const nurbs_curve& a, const nurbs_curve& b, double slack, double ceiling);
double proved_distance(const nurbs_surface& a, const nurbs_surface& b, double slack,
                       double ceiling);

/// The sizes that set what rounding does to a spline.
struct scale {
  double magnitude;  ///< of the largest coordinate
  double extent;     ///< of the diagonal of the box round the control points
  double allowance;  ///< about what the proof adds for rounding, against a spline of `degree`
};

scale scale_of(const nurbs_curve& c, int degree);
scale scale_of(const nurbs_surface& s, int degree);

/// The breakpoints of two splines on one domain, together.
std::vector<double> common_breaks(int degree_a, const std::vector<double>& knots_a, int degree_b,
                                  const std::vector<double>& knots_b);

}  // namespace galbe::bspline::reducing
