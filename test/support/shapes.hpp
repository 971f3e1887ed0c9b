#pragma once

#include <galbe/geometry.hpp>
#include <random>

// Splines whose geometry is known, and random ones.
namespace shapes {

using galbe::index_t;
using galbe::bspline::direction;
using galbe::bspline::nurbs_curve;
using galbe::bspline::nurbs_surface;
using galbe::linalg::point;

inline const double pi = std::acos(-1.0);

inline nurbs_curve clamped_curve(int degree, std::vector<point> points) {
  auto knots = galbe::BSPLINE::uniform_knots<double>(degree, galbe::length(points));
  return {{degree, std::move(points), std::move(knots)}};
}

inline nurbs_curve bezier(const std::vector<point>& points) {
  return clamped_curve(int(points.size()) - 1, points);
}

/// Anticlockwise over [0, 4], from the angle `start`.
inline nurbs_curve circle(double radius = 1, double x = 0, double y = 0, double start = 0) {
  nurbs_curve c{{2, {}, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}, true};
  for (int i = 0; i < 9; ++i) {
    const double weight = i % 2 == 0 ? 1 : std::sqrt(0.5);
    const double angle = start + (i % 8) * pi / 4;
    c.spline_.points_.push_back(galbe::bspline::homogeneous(
        {x + radius / weight * std::cos(angle), y + radius / weight * std::sin(angle)}, weight));
  }
  return c;
}

/// The surface that a rational profile (radius, z) sweeps about the z axis, in u.
inline nurbs_surface revolved(const nurbs_curve& profile) {
  const auto turn = circle().spline_;
  const auto& side = profile.spline_;
  nurbs_surface s{{2, side.degree_, {9, galbe::length(side.points_)}, turn.nodes_, side.nodes_},
                  true};
  for (index_t i = 0; i < 9; ++i) {
    for (index_t j = 0; j < galbe::length(side.points_); ++j) {
      const point& a = turn.points_[i];
      const point& b = side.points_[j];
      s.spline_.points_(i, j) = {a[0] * b[0], a[1] * b[0], a[2] * b[1], a[2] * b[2]};
    }
  }
  return s;
}

/// Of radius 1, with its normals outwards, and its poles at v = 0 and v = 2.
inline nurbs_surface sphere() {
  return revolved({segment(circle(1, 0, 0, -pi / 2).spline_, 0, 2), true});
}
inline nurbs_surface torus() { return revolved(circle(1, 3, 0)); }
inline nurbs_surface cylinder() {
  return revolved({{1, {{1, 0, 1}, {1, 5, 1}}, {0, 0, 1, 1}}, true});
}

class random_source {
 public:
  explicit random_source(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * double(engine_()) / 0x1p32;
  }

  point in_cube(index_t dimension, double half = 1) {
    point p(dimension);
    for (double& x : p) x = between(-half, half);
    return p;
  }

  /// A scribble over [0, 1] on uneven knots that are not clamped.
  nurbs_curve curve(int degree, index_t count, index_t dimension, bool rational) {
    nurbs_curve c{{degree, {}, knots(degree, count)}, rational};
    for (index_t i = 0; i < count; ++i) {
      c.spline_.points_.push_back(weighted(in_cube(dimension), rational));
    }
    return c;
  }

  /// A crumpled sheet over [0, 1] x [0, 1], of about that size.
  nurbs_surface surface(int degree1, int degree2, index_t count, bool rational) {
    nurbs_surface s{
        {degree1, degree2, {count, count}, knots(degree1, count), knots(degree2, count)}, rational};
    for (index_t i = 0; i < count; ++i) {
      for (index_t j = 0; j < count; ++j) {
        point p = in_cube(3, 1.5 / double(count));
        p[0] += double(i) / double(count);
        p[1] += double(j) / double(count);
        s.spline_.points_(i, j) = weighted(p, rational);
      }
    }
    return s;
  }

 private:
  point weighted(const point& p, bool rational) {
    return rational ? galbe::bspline::homogeneous(p, std::exp(between(-1, 1))) : p;
  }

  std::vector<double> knots(int degree, index_t count) {
    std::vector<double> values{0};
    while (galbe::length(values) <= count + degree)
      values.push_back(values.back() + between(0.2, 1));
    const double first = values[degree];
    const double width = values[count] - first;
    for (double& u : values) u = (u - first) / width;
    return values;
  }

  std::mt19937 engine_;
};

inline std::vector<double> samples(const galbe::bspline::interval<double>& range, index_t count) {
  return galbe::BSPLINE::evenly_spaced(range.first, range.last, count);
}

inline std::vector<point> sample_points(const nurbs_curve& c, index_t count) {
  return galbe::bspline::evaluator(c).points(samples(domain(c.spline_), count));
}

inline std::vector<point> sample_points(const nurbs_surface& s, index_t count) {
  const auto net =
      galbe::bspline::surface_evaluator(s).grid(samples(domain(s.spline_, direction::u), count),
                                                samples(domain(s.spline_, direction::v), count));
  return {net.begin(), net.end()};
}

/// The greatest distance between the points of the same parameters.
template <class Spline>
double deviation(const Spline& a, const Spline& b, index_t count) {
  const std::vector<point> of_a = sample_points(a, count);
  const std::vector<point> of_b = sample_points(b, count);
  double worst = 0;
  for (std::size_t i = 0; i < of_a.size(); ++i) {
    worst = std::max(worst, galbe::POINT::distance(of_a[i], of_b[i]));
  }
  return worst;
}

}  // namespace shapes
