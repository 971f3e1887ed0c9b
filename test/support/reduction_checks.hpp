#pragma once

#include "support/reduction_samples.hpp"
#include "support/testing.hpp"

namespace samples {

using galbe::bspline::reduction_method;
using galbe::bspline::reduction_options;

inline constexpr std::array both_methods{reduction_method::smooth, reduction_method::split};

inline reduction_options options_for(int degree, double tolerance,
                                     reduction_method method = reduction_method::smooth,
                                     bool polynomial = false) {
  return {degree, tolerance, {}, {}, {}, polynomial, method};
}

/// Reduces the degree, and checks what every result promises.
template <class Shape>
Shape checked_reduction(const Shape& shape, const reduction_options& options) {
  const auto result = reduce_degree(shape, options);
  validate(result.shape);
  BOOST_TEST(result.converted);
  BOOST_TEST(!needs_reduction(result.shape, options));
  BOOST_TEST(result.error_bound <= options.tolerance);
  BOOST_TEST(sampled_distance(shape, result.shape) <= result.error_bound);
  return result.shape;
}

/// The greatest multiplicity of a knot inside the domain; 0 if there is none.
inline index_t highest_multiplicity(const std::vector<double>& knots) {
  index_t highest = 0;
  for (const double u : knots) {
    if (knots.front() < u && u < knots.back()) {
      highest = std::max(highest, galbe::BSPLINE::multiplicity(knots, u));
    }
  }
  return highest;
}

inline double angle_between(const galbe::linalg::point& a, const galbe::linalg::point& b) {
  using namespace galbe::POINT;
  return std::atan2(norm(cross(a, b)), dot(a, b));
}

/// The unit circle in the plane z = 0, as four quadratic arcs over [0, 4].
inline nurbs_curve circle() {
  nurbs_curve c{{2, {}, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}, true};
  const std::array<double, 11> x{1, 1, 0, -1, -1, -1, 0, 1, 1, 1, 0};
  for (int i = 0; i < 9; ++i) {
    c.spline_.points_.push_back(
        galbe::bspline::homogeneous({x[i], -x[i + 2], 0}, i % 2 == 0 ? 1 : std::sqrt(0.5)));
  }
  return c;
}

}  // namespace samples
