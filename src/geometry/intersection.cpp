#include <galbe/domains/bspline/intersection.hpp>
#include <galbe/modules/geometry/intersect_curves.hpp>
#include <galbe/modules/geometry/intersect_plane.hpp>

#include "pieces.hpp"

namespace galbe::bspline {
namespace {

GEOMETRY::contact_tolerance<double> tolerances(const detail::measures& scale, double tolerance) {
  const double distance = scale.or_default(tolerance);
  return {distance, scale.size > distance ? std::sqrt(distance / scale.size) : 1};
}

}  // namespace

std::vector<plane_intersection> intersect(const any_curve& c, const hyperplane& plane,
                                          double tolerance) {
  const auto allowed = tolerances(detail::measure(c), tolerance);
  const index_t size = dimension(c);
  detail::check_query(plane.origin.data(), plane.origin.size(), size, "the plane's origin");
  detail::check_query(plane.normal.data(), plane.normal.size(), size, "the plane's normal");
  if (POINT::norm(plane.normal) == 0) fail("the plane's normal is zero");
  const linalg::point normal = GEOMETRY::unit(plane.normal);
  std::vector<plane_intersection> found;
  detail::with_pieces(c, [&](const auto& pieces) {
    using H = decltype(pieces[0].start());
    for (const auto& each :
         GEOMETRY::intersect(pieces, detail::lift<H>(plane.origin.data(), size, 1),
                             detail::lift<H>(normal.data(), size, 0), allowed)) {
      found.push_back({each.kind, {each.u.first, each.u.last}, detail::drop(each.position, size)});
    }
  });
  return found;
}

std::vector<curve_intersection> intersect(const any_curve& a, const any_curve& b,
                                          double tolerance) {
  const detail::measures of_a = detail::measure(a);
  const detail::measures of_b = detail::measure(b);
  const index_t size = dimension(a);
  if (dimension(b) != size) fail("the curves have dimensions ", size, " and ", dimension(b));
  detail::check_spatial(size, "an intersection of curves");
  const auto allowed = tolerances(
      {std::max(of_a.size, of_b.size), std::max(of_a.resolution, of_b.resolution)}, tolerance);
  const auto first = detail::pieces_of<detail::point4>(a);
  std::vector<curve_intersection> found;
  for (const auto& each :
       GEOMETRY::intersect(first, detail::pieces_of<detail::point4>(b), allowed)) {
    found.push_back({each.kind,
                     {each.u.first, each.u.last},
                     {each.v.first, each.v.last},
                     detail::drop(jet_at(first, each.u.first).position, size)});
  }
  return found;
}

}  // namespace galbe::bspline
