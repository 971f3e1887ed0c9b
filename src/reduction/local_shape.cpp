#include "local_shape.hpp"

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

namespace galbe::bspline::reducing {
namespace {

local_shape pointing_along(linalg::point vector) {
  const double stretch = POINT::norm(vector);
  POINT::scale(vector, 1 / stretch, vector);
  return {stretch, std::move(vector)};
}

}  // namespace

std::vector<local_shape> local_shapes(const evaluator& c, const std::vector<double>& u,
                                      shape_detail detail) {
  std::vector<local_shape> shapes;
  shapes.reserve(u.size());
  for (linalg::point& velocity : c.points(u, 1))
    shapes.push_back(pointing_along(std::move(velocity)));
  if (detail == shape_detail::direction) return shapes;
  std::vector<linalg::point> second = c.points(u, 2);
  for (index_t i = 0; i < length(u); ++i) {
    auto& [speed, tangent, curvature] = shapes[i];
    curvature = std::move(second[i]);
    POINT::add_scaled(curvature, -POINT::dot(tangent, curvature), tangent);
    POINT::scale(curvature, 1 / (speed * speed), curvature);
  }
  return shapes;
}

std::vector<local_shape> local_shapes(const surface_evaluator& s, const std::vector<double>& u,
                                      const std::vector<double>& v, shape_detail detail) {
  const auto partial = [&](int order1, int order2) {
    linalg::rep2d<linalg::point> net = s.grid(u, v, order1, order2);
    for (index_t i = 0; i < length(net) && s.dimension() < 3; ++i) net[i].resize(3);
    return net;
  };
  const auto su = partial(1, 0), sv = partial(0, 1);
  std::vector<local_shape> shapes;
  shapes.reserve(su.size());
  for (index_t i = 0; i < length(su); ++i)
    shapes.push_back(pointing_along(POINT::cross(su[i], sv[i])));
  if (detail == shape_detail::direction) return shapes;
  const auto suu = partial(2, 0), suv = partial(1, 1), svv = partial(0, 2);
  for (index_t i = 0; i < length(su); ++i) {
    auto& [area, normal, curvatures] = shapes[i];
    // The second fundamental form in an orthonormal frame whose first axis follows u.
    const double e = POINT::dot(su[i], su[i]);
    const double skew = POINT::dot(su[i], sv[i]) / e;
    const double l = POINT::dot(suu[i], normal);
    const double m = POINT::dot(suv[i], normal);
    const double n = POINT::dot(svv[i], normal);
    const double along = l / e;
    const double twist = (m - skew * l) / area;
    const double across = (n - 2 * skew * m + skew * skew * l) * e / (area * area);
    const double mean = (along + across) / 2;
    const double spread = std::hypot((along - across) / 2, twist);
    curvatures = {mean - spread, mean + spread};
  }
  return shapes;
}

std::vector<double> within_piece(double first, double last, index_t count) {
  return BSPLINE::evenly_spaced(first, std::nextafter(last, first), count);
}

}  // namespace galbe::bspline::reducing
