#include <galbe/domains/bspline/nurbs_editing.hpp>
#include <galbe/modules/geometry/homogeneous.hpp>

namespace galbe::bspline {
namespace {

template <class Spline>
point_form form_of(const nurbs<Spline>& shape) {
  return shape.rational_ ? point_form::homogeneous : point_form::plain;
}

/// Scales the weights of `next` so that it starts with that of the end of `before`, and makes the
/// two ends one if they are within `tolerance`. Both are clamped and homogeneous.
void match_joint(dynamic_curve& before, dynamic_curve& next, double tolerance) {
  linalg::point& end = before.points_.back();
  const double scale = NURBS::weight_of(end) / NURBS::weight_of(next.points_[0]);
  for (linalg::point& point : next.points_) POINT::scale(point, scale, point);
  const double rounding = 16 * GEOMETRY::epsilon<double>() * POINT::norm(projected(end));
  if (POINT::distance(projected(end), projected(next.points_[0])) <= tolerance + rounding) {
    next.points_[0] = end = GEOMETRY::between(end, next.points_[0], 0.5);
  }
}

}  // namespace

removal_report<double> remove_knots(nurbs_curve& c, double tolerance) {
  return remove_knots(c.spline_, tolerance, form_of(c));
}

removal_report<double> remove_knots(nurbs_surface& s, double tolerance) {
  return remove_knots(s.spline_, tolerance, form_of(s));
}

removal_report<double> remove_knots(nurbs_surface& s, direction along, double tolerance) {
  return remove_knots(s.spline_, along, tolerance, form_of(s));
}

nurbs_curve join(const std::vector<nurbs_curve>& pieces, double tolerance) {
  check_tolerance(tolerance, zero_tolerance::allowed);
  int degree = 0;
  bool rational = false;
  for (index_t i = 0; i < length(pieces); ++i) {
    validate(pieces[i]);
    detail::check_same_dimension(i, dimension(pieces[i]), dimension(pieces[0]));
    degree = std::max(degree, max_degree(pieces[i]));
    rational = rational || pieces[i].rational_;
  }
  std::vector<dynamic_curve> weighted;
  for (const nurbs_curve& piece : pieces) {
    dynamic_curve next = elevate_degree(clamped(piece.spline_), degree - max_degree(piece));
    if (!piece.rational_) {
      for (linalg::point& point : next.points_) point = homogeneous(point, 1);
    }
    if (!weighted.empty() && degree > 0) match_joint(weighted.back(), next, tolerance);
    weighted.push_back(std::move(next));
  }
  nurbs_curve whole{join(weighted), rational};
  if (!rational) {
    for (linalg::point& point : whole.spline_.points_) point.resize(point.size() - 1);
  }
  return whole;
}

}  // namespace galbe::bspline
