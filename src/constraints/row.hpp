#pragma once

#include <galbe/domains/constraints/problem.hpp>
#include <galbe/modules/geometry/vectors.hpp>

namespace galbe::constraints {

/// A point or a vector in space; in the plane, z is 0.
struct vec : std::array<double, 3> {};

inline vec operator+(const vec& a, const vec& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline vec operator-(const vec& a, const vec& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline vec operator*(double s, const vec& a) { return {s * a[0], s * a[1], s * a[2]}; }
using GEOMETRY::unit;
using POINT::cross;
using POINT::dot;
using POINT::norm;

/// A quarter turn to the left, in the plane.
inline vec left_of(const vec& a) { return {-a[1], a[0], 0}; }

inline vec to_vec(const point& p) {
  vec a{};
  std::copy_n(p.begin(), std::min<index_t>(p.size(), 3), a.begin());
  return a;
}

inline point to_point(const vec& a, index_t dimension) {
  point p(dimension);
  POINT::assign(p, a);
  return p;
}

/// One residual, with its gradient with respect to the few vertices that it depends on.
struct row {
  struct term {
    index_t vertex;
    vec gradient;
  };

  double value = 0;
  std::vector<term> terms;

  void clear() { value = 0, terms.clear(); }
};

/// One shape's part of the vertices of a whole problem, which move under it.
struct vertex_window {
  const vec* all;
  index_t first;
  index_t count;

  index_t size() const { return count; }
  /// The number in the whole problem; `i` may run once round a closed polygon.
  index_t number(index_t i) const { return first + (i < count ? i : i % count); }
  const vec& operator[](index_t i) const { return all[number(i)]; }
};

}  // namespace galbe::constraints
