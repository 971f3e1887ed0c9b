#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <memory>

// The globally nearest point. A projector is prepared once for many queries, never changes, and can
// be shared between threads. Of points that are equally near, it gives any one.
namespace galbe::bspline {

struct curve_projection {
  double u;
  double distance;
  linalg::point position;
};

struct surface_projection {
  double u;
  double v;
  double distance;
  linalg::point position;
};

/// For a curve of any dimension. No minimum is missed: the result is right up to rounding.
class GALBE_API projector {
 public:
  explicit projector(const any_curve& c);

  index_t dimension() const;

  curve_projection nearest(const linalg::point& query) const;
  template <class Point>
  curve_projection nearest(const Point& query) const {
    return nearest(POINT::convert<linalg::point>(query));
  }

  /// `points` holds x0 y0 z0 x1 ...; `u` and `distances` receive `count` numbers each.
  void nearest(const double* points, std::size_t count, double* u, double* distances) const;

 private:
  class state;
  std::shared_ptr<const state> state_;
};

/// For a surface of dimension up to 3. It proves that no point is nearer than its result by more
/// than `tolerance`, or throws a `numeric_error`; 0 stands for 1e-9 of the surface's size.
class GALBE_API surface_projector {
 public:
  explicit surface_projector(const any_surface& s, double tolerance = 0);

  index_t dimension() const;

  surface_projection nearest(const linalg::point& query) const;
  template <class Point>
  surface_projection nearest(const Point& query) const {
    return nearest(POINT::convert<linalg::point>(query));
  }

  void nearest(const double* points, std::size_t count, double* u, double* v,
               double* distances) const;

 private:
  class state;
  std::shared_ptr<const state> state_;
};

}  // namespace galbe::bspline
