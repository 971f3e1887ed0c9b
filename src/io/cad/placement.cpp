#include "placement.hpp"

#include <galbe/modules/point/metric.hpp>

namespace galbe::io {

placement operator*(const placement& outer, const placement& inner) {
  placement product;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 4; ++j) {
      double sum = j == 3 ? outer.rows[i][3] : 0;
      for (int k = 0; k < 3; ++k) sum += outer.rows[i][k] * inner.rows[k][j];
      product.rows[i][j] = sum;
    }
  }
  return product;
}

linalg::point placed(const placement& map, linalg::point position) {
  if (map == placement()) return position;
  position.resize(3);
  linalg::point image(3);
  for (int i = 0; i < 3; ++i) image[i] = POINT::dot(position, map.rows[i]) + map.rows[i][3];
  return image;
}

shape placed(const placement& map, shape spline) {
  if (map == placement()) return spline;
  const auto move_points = [&](auto& each) {
    for (linalg::point& p : each.spline_.points_) {
      p = each.rational_ ? bspline::homogeneous(placed(map, bspline::projected(p)), p[p.size() - 1])
                         : placed(map, p);
    }
  };
  std::visit(move_points, spline);
  return spline;
}

// Gershgorin's bound on the greatest eigenvalue of the matrix times its transpose.
double stretch(const placement& map) {
  double greatest = 0;
  for (const auto& a : map.rows) {
    double sum = 0;
    for (const auto& b : map.rows) sum += std::abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    greatest = std::max(greatest, sum);
  }
  return std::sqrt(greatest);
}

namespace cad {

placement translation(const linalg::point& shift) {
  placement map;
  for (int i = 0; i < 3; ++i) map.rows[i][3] = shift[i];
  return map;
}

placement scaling(double x, double y, double z) {
  return {{{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}}}};
}

placement frame(const linalg::point& origin, const linalg::point& z, const linalg::point& x) {
  const auto unit = [](linalg::point direction) {
    POINT::scale(direction, 1 / POINT::norm(direction), direction);
    return direction;
  };
  const linalg::point up = POINT::norm(z) > 0 ? unit(z) : linalg::point{0, 0, 1};
  linalg::point side;
  for (const linalg::point& lean : {x, linalg::point{1, 0, 0}, linalg::point{0, 1, 0}}) {
    side = POINT::cross(up, lean);
    if (POINT::norm(side) > 1e-12 * POINT::norm(lean)) break;
  }
  side = unit(side);
  const linalg::point ahead = POINT::cross(side, up);
  placement map;
  for (int i = 0; i < 3; ++i) map.rows[i] = {ahead[i], side[i], up[i], origin[i]};
  return map;
}

placement inverse_frame(const placement& map) {
  placement turn;
  for (int i = 0; i < 3; ++i) turn.rows[i] = {map.rows[0][i], map.rows[1][i], map.rows[2][i], 0};
  return turn * translation({-map.rows[0][3], -map.rows[1][3], -map.rows[2][3]});
}

}  // namespace cad
}  // namespace galbe::io
