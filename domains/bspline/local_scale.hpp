#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <galbe/modules/point/metric.hpp>

// What lets one template serve a polynomial spline and a `nurbs`.
namespace galbe::bspline::detail {

template <class Spline>
const Spline& spline_of(const Spline& shape) {
  return shape;
}
template <class Spline>
const Spline& spline_of(const nurbs<Spline>& shape) {
  return shape.spline_;
}

template <class Spline, class Point>
owning_t<Point> position_of(const Spline&, const Point& point) {
  return POINT::convert<owning_t<Point>>(point);
}
template <class Spline>
linalg::point position_of(const nurbs<Spline>& shape, const linalg::point& point) {
  return shape.rational_ ? projected(point) : point;
}

template <class K>
struct local_scale {
  K size;
  K rounding;  ///< a length that the coordinates' rounding can explain
};

/// The scale of `count` control points of `shape`.
template <class Shape, class ControlPoint>
auto scale_of(const Shape& shape, index_t count, ControlPoint control_point) {
  const lazy_sequence positions(count,
                                [&](index_t i) { return position_of(shape, control_point(i)); });
  using K = coordinate_t<element_t<decltype(positions)>>;
  const auto first = positions[0];
  K size(0);
  for (index_t i = 1; i < count; ++i) {
    check_dimension(control_point(i), POINT::dimension(control_point(0)), "near this parameter");
    size = std::max(size, POINT::distance(positions[i], first));
  }
  return local_scale<K>{size,
                        K(8 * std::numeric_limits<K>::epsilon() * (size + POINT::norm(first)))};
}

}  // namespace galbe::bspline::detail
