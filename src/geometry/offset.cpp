#include <galbe/domains/bspline/nurbs_editing.hpp>
#include <galbe/domains/bspline/offset.hpp>
#include <galbe/modules/geometry/frames.hpp>
#include <galbe/modules/geometry/offset.hpp>

#include "pieces.hpp"

namespace galbe::bspline {
namespace {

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
