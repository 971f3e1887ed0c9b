#pragma once

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>
#include <galbe/reduction.hpp>
#include <random>

// Inputs for degree reduction, and the sampled distance against which its bounds are checked.
namespace samples {

using galbe::index_t;
using galbe::bspline::nurbs_curve;
using galbe::bspline::nurbs_surface;

/// The same numbers with every standard library.
inline double uniform(std::mt19937& random, double low, double high) {
  return low + (high - low) * (double(random()) / 0x1p32);
}

inline galbe::linalg::point weighted(const galbe::linalg::point& p, std::mt19937& random,
                                     bool rational) {
  return rational ? galbe::bspline::homogeneous(p, uniform(random, 0.5, 1.5)) : p;
}

/// x = 12.5 i, y in 0..100, z in 0..30, and weights in 0.5..1.5.
inline nurbs_curve random_curve(std::mt19937& random, int degree, std::vector<double> knots,
                                bool rational) {
  nurbs_curve c{{degree, {}, std::move(knots)}, rational};
  for (index_t i = 0; i < galbe::BSPLINE::basis_size(degree, c.spline_.nodes_); ++i) {
    c.spline_.points_.push_back(weighted(
        {12.5 * double(i), uniform(random, 0, 100), uniform(random, 0, 30)}, random, rational));
  }
  return c;
}

inline nurbs_curve random_bezier(std::mt19937& random, int degree, bool rational = true) {
  return random_curve(random, degree, galbe::BSPLINE::uniform_knots<double>(degree, degree + 1),
                      rational);
}

/// A bumpy sheet of `rows` by `cols` control points, 10 apart.
inline nurbs_surface random_surface(std::mt19937& random, int degree1, int degree2, index_t rows,
                                    index_t cols, bool rational) {
  nurbs_surface s{{degree1,
                   degree2,
                   {rows, cols},
                   galbe::BSPLINE::uniform_knots<double>(degree1, rows),
                   galbe::BSPLINE::uniform_knots<double>(degree2, cols)},
                  rational};
  for (index_t i = 0; i < rows; ++i) {
    for (index_t j = 0; j < cols; ++j) {
      s.spline_.points_(i, j) =
          weighted({10 * double(i), 10 * double(j), uniform(random, 0, 10)}, random, rational);
    }
  }
  return s;
}

/// `per_span` parameters in each span of either knot sequence.
inline std::vector<double> dense(int degree, const std::vector<double>& knots,
                                 std::vector<double> others, index_t per_span) {
  const std::vector<double> own = galbe::BSPLINE::breakpoints(degree, knots);
  others.insert(others.end(), own.begin(), own.end());
  std::sort(others.begin(), others.end());
  std::vector<double> u;
  for (std::size_t i = 1; i < others.size(); ++i) {
    if (others[i - 1] == others[i] || others[i - 1] < own.front() || own.back() < others[i])
      continue;
    const auto inside = galbe::BSPLINE::evenly_spaced(others[i - 1], others[i], per_span + 1);
    u.insert(u.end(), inside.begin(), inside.end() - 1);
  }
  u.push_back(own.back());
  return u;
}

inline double farthest(const std::vector<double>& a, const std::vector<double>& b, index_t size) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); i += size) {
    double sum = 0;
    for (std::size_t k = i; k < i + size; ++k) sum += (a[k] - b[k]) * (a[k] - b[k]);
    most = std::isnan(sum) ? HUGE_VAL : std::max(most, sum);
  }
  return std::sqrt(most);
}

inline double sampled_distance(const nurbs_curve& a, const nurbs_curve& b, index_t per_span = 64) {
  const auto u = dense(a.spline_.degree_, a.spline_.nodes_, b.spline_.nodes_, per_span);
  const auto values = [&](const nurbs_curve& c) {
    std::vector<double> out(u.size() * dimension(c));
    galbe::bspline::evaluator(c).evaluate(u.data(), u.size(), out.data());
    return out;
  };
  return farthest(values(a), values(b), dimension(a));
}

inline double sampled_distance(const nurbs_surface& a, const nurbs_surface& b,
                               index_t per_span = 10) {
  const auto u = dense(a.spline_.degree1_, a.spline_.nodes1_, b.spline_.nodes1_, per_span);
  const auto v = dense(a.spline_.degree2_, a.spline_.nodes2_, b.spline_.nodes2_, per_span);
  const auto values = [&](const nurbs_surface& s) {
    std::vector<double> out(u.size() * v.size() * dimension(s));
    galbe::bspline::surface_evaluator(s).evaluate_grid(u.data(), u.size(), v.data(), v.size(),
                                                       out.data());
    return out;
  };
  return farthest(values(a), values(b), dimension(a));
}

}  // namespace samples
