#pragma once

#include <galbe/domains/bspline/surface.hpp>
#include <galbe/domains/linalg/point.hpp>

// The splines that files hold and compiled code takes: doubles, with the dimension and the presence
// of weights known at run time.
namespace galbe::bspline {

using dynamic_curve = vector_curve<double, linalg::point>;
using dynamic_surface = vector_surface<double, linalg::point>;

/// If `rational_`, the control points of `spline_` are homogeneous: (w x, w y, ..., w).
template <class Spline>
struct nurbs {
  Spline spline_;
  bool rational_ = false;
};

using nurbs_curve = nurbs<dynamic_curve>;
using nurbs_surface = nurbs<dynamic_surface>;

/// The dimension of the space, without the weight.
template <class Spline>
index_t dimension(const nurbs<Spline>& shape) {
  return dimension(shape.spline_) - (shape.rational_ ? 1 : 0);
}

inline int max_degree(const nurbs_curve& c) { return c.spline_.degree_; }
inline int max_degree(const nurbs_surface& s) {
  return std::max(s.spline_.degree1_, s.spline_.degree2_);
}

GALBE_API void validate(const nurbs_curve& c);
GALBE_API void validate(const nurbs_surface& s);

/// (w x, w y, ..., w), and back.
GALBE_API linalg::point homogeneous(const linalg::point& position, double weight);
GALBE_API linalg::point projected(const linalg::point& weighted);

/// The control points in space, without their weights; a surface's come row by row.
template <class Spline>
std::vector<linalg::point> control_points(const nurbs<Spline>& shape) {
  std::vector<linalg::point> points;
  for (const linalg::point& p : shape.spline_.points_) {
    points.push_back(shape.rational_ ? projected(p) : p);
  }
  return points;
}

GALBE_API linalg::point evaluate(const nurbs_curve& c, double u, outside rule = outside::error);
GALBE_API linalg::point evaluate(const nurbs_surface& s, double u, double v,
                                 outside rule = outside::error);

GALBE_API linalg::point derivative_at(const nurbs_curve& c, double u, int order = 1,
                                      side from = side::right, outside rule = outside::error);
GALBE_API linalg::point derivative_at(const nurbs_surface& s, double u, double v, int order1,
                                      int order2, side from1 = side::right,
                                      side from2 = side::right, outside rule = outside::error);

}  // namespace galbe::bspline
