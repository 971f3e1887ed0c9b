#include "local_shape.hpp"

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

namespace galbe::bspline::reducing {

std::vector<local_shape> local_shapes(const evaluator& c, const std::vector<double>& u) {
  std::vector<linalg::point> first = c.points(u, 1);
  std::vector<linalg::point> second = c.points(u, 2);
  std::vector<local_shape> shapes;
  shapes.reserve(u.size());
  for (index_t i = 0; i < length(u); ++i) {
    const double speed = POINT::norm(first[i]);
    POINT::scale(first[i], 1 / speed, first[i]);
    POINT::add_scaled(second[i], -POINT::dot(first[i], second[i]), first[i]);
    POINT::scale(second[i], 1 / (speed * speed), second[i]);
    shapes.push_back({speed, std::move(first[i]), std::move(second[i])});
  }
  return shapes;
}

std::vector<local_shape> local_shapes(const surface_evaluator& s, const std::vector<double>& u,
                                      const std::vector<double>& v) {
  const auto partial = [&](int order1, int order2) {
    linalg::rep2d<linalg::point> net = s.grid(u, v, order1, order2);
    for (linalg::point& p : net) p.resize(3);
    return net;
  };
  const auto su = partial(1, 0), sv = partial(0, 1);
  const auto suu = partial(2, 0), suv = partial(1, 1), svv = partial(0, 2);
  std::vector<local_shape> shapes;
  shapes.reserve(su.size());
  for (index_t i = 0; i < length(su); ++i) {
    linalg::point normal = POINT::cross(su[i], sv[i]);
    const double area = POINT::norm(normal);
    POINT::scale(normal, 1 / area, normal);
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
    shapes.push_back({area, std::move(normal), {mean - spread, mean + spread}});
  }
  return shapes;
}

std::vector<double> within_piece(double first, double last, index_t count) {
  return BSPLINE::evenly_spaced(first, std::nextafter(last, first), count);
}

}  // namespace galbe::bspline::reducing
