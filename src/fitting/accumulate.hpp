#pragma once

#include <galbe/domains/bspline/fit.hpp>

namespace galbe::bspline {

/// `FITTING::add_samples`, tuned for doubles. No weights stand for equal ones.
FITTING::normal_equations<double> accumulate(const samples& data,
                                             const std::vector<double>& weights, int degree,
                                             const std::vector<double>& knots);

/// A point in someone else's array: a `linalg::window` without the checks, for the inner loops.
struct point_window {
  using owning_type = linalg::point;

  const double* coordinates;
  index_t dimension;

  index_t size() const { return dimension; }
  double operator[](index_t axis) const { return coordinates[axis]; }
};

inline point_window point_of(const samples& data, index_t i) {
  return {data.coordinates + i * data.dimension, data.dimension};
}

inline std::vector<double> packed(const std::vector<linalg::point>& points) {
  std::vector<double> coordinates;
  coordinates.reserve(points.empty() ? 0 : points.size() * points[0].size());
  for (const linalg::point& p : points) coordinates.insert(coordinates.end(), p.begin(), p.end());
  return coordinates;
}

}  // namespace galbe::bspline
