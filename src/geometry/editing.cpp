#include <galbe/domains/bspline/nurbs_editing.hpp>
#include <galbe/domains/bspline/offset.hpp>
#include <galbe/modules/geometry/frames.hpp>
#include <galbe/modules/geometry/offset.hpp>

#include "pieces.hpp"

// The operations that make a new spline within a tolerance.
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

/// The axes of the plane in which a curve is offset; the tangent stands for "up".
using plane_axes = GEOMETRY::frame<std::array<double, 3>>;

/// Rewrites the pieces in the plane's axes, without their height, and returns the greatest height.
double lay_flat(std::vector<GEOMETRY::piece<detail::point4>>& pieces, const plane_axes& plane) {
  double height = 0;
  for (auto& arc : pieces) {
    for (detail::point4& point : arc.points) {
      auto place = GEOMETRY::times(-point[3], plane.position);
      POINT::add_scaled(place, 1.0, point);
      height = std::max(height, std::abs(POINT::dot(place, plane.tangent)) / point[3]);
      point = {POINT::dot(place, plane.normal), POINT::dot(place, plane.binormal), 0, point[3]};
    }
  }
  return height;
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

nurbs_curve offset(const any_curve& c, double distance, double tolerance,
                   const std::array<double, 3>& up) {
  detail::measures scale = detail::measure(c);
  const index_t size = dimension(c);
  if (size != 2 && size != 3) fail("an offset needs dimension 2 or 3, not ", size);
  if (!(std::abs(distance) <= max_query_coordinate)) {
    fail("the distance of an offset must be at most ", max_query_coordinate, ", not ", distance);
  }
  detail::check_query(up.data(), 3, 3, "the direction up");
  if (POINT::norm(up) == 0) fail("the direction up is zero");
  const double resolution = scale.resolution;
  scale.resolution = 4 * (resolution + 256 * GEOMETRY::epsilon<double>() * std::abs(distance));
  scale.check(tolerance);

  auto pieces = detail::pieces_of<detail::point4>(c);
  const std::array<double, 3> vertical =
      size == 2 ? std::array<double, 3>{0, 0, 1} : GEOMETRY::unit(up);
  const detail::point4 start = pieces[0].start();
  const double level = POINT::dot(vertical, start);
  const plane_axes plane =
      GEOMETRY::frame_towards(GEOMETRY::times(level, vertical), vertical, {}, 0);
  const double height = lay_flat(pieces, plane);
  if (8 * height > tolerance) {
    fail("the curve is not planar: its control points stray ", height, " along (", up[0], ", ",
         up[1], ", ", up[2], ")");
  }
  const double spare = tolerance / 8;
  std::vector<dynamic_curve> cubics;
  for (const auto& cubic :
       GEOMETRY::offset(pieces, distance, tolerance - spare - height, resolution)) {
    std::vector<linalg::point> points;
    for (const detail::point4& p : cubic.points) {
      const auto along_x = GEOMETRY::along(plane.position, p[0], plane.normal);
      points.push_back(detail::drop(GEOMETRY::along(along_x, p[1], plane.binormal), size));
    }
    cubics.push_back(bezier_curve(std::move(points), cubic.span.first, cubic.span.last));
  }
  nurbs_curve result{join(cubics)};
  remove_knots(result, spare);
  return result;
}

}  // namespace galbe::bspline
