#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <galbe/views.hpp>
#include <random>

#include "views/refused.hpp"

/// Seeded splines over rationals, on which every identity holds with ==.
namespace exact {

using Q = boost::multiprecision::number<boost::multiprecision::cpp_rational_backend,
                                        boost::multiprecision::et_off>;
using point = std::vector<Q>;
using curve = galbe::bspline::curve<Q>;
using surface = galbe::bspline::surface<Q>;

inline Q q(int numerator, int denominator = 1) { return Q(numerator) / denominator; }

class splines {
 public:
  explicit splines(unsigned seed) : engine_(seed) {}

  int between(int low, int high) { return low + int(engine_() % unsigned(high - low + 1)); }

  /// The domain is [0, 1]. Knots repeat at random, even past degree + 1; half are unclamped.
  std::vector<Q> knots(int degree) {
    std::vector<Q> all{0, 1};
    const int overhang = between(0, 1) * 3;
    for (int i = between(0, 3); i > 0; --i) all.push_back(q(between(0, 4), 4));
    for (int i = 0; i < degree; ++i) {
      all.push_back(q(-between(0, overhang), 2));
      all.push_back(1 + q(between(0, overhang), 2));
    }
    std::sort(all.begin(), all.end());
    return all;
  }

  point any_point(int dimension) {
    point p(dimension);
    for (Q& coordinate : p) coordinate = between(-9, 9);
    return p;
  }

  curve any_curve(int degree, int dimension = 2) {
    curve c{degree, {}, knots(degree)};
    c.points_.resize(c.nodes_.size() - degree - 1);
    for (point& p : c.points_) p = any_point(dimension);
    return c;
  }

  surface any_surface(int degree1, int degree2, int dimension = 2) {
    surface s{degree1, degree2, {}, knots(degree1), knots(degree2)};
    s.points_.resize(galbe::length(s.nodes1_) - degree1 - 1,
                     galbe::length(s.nodes2_) - degree2 - 1);
    for (point& p : s.points_) p = any_point(dimension);
    return s;
  }

  std::vector<Q> weights(std::size_t count) {
    std::vector<Q> all(count);
    for (Q& weight : all) weight = q(between(1, 6), 2);
    return all;
  }

 private:
  std::mt19937 engine_;
};

/// The ends, a possible knot, and a parameter inside each possible span.
inline std::vector<Q> probes() { return {0, q(1, 7), q(1, 3), q(1, 2), q(3, 5), q(8, 9), 1}; }

}  // namespace exact
