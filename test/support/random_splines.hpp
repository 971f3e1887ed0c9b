#pragma once

#include <algorithm>
#include <cmath>
#include <galbe/domains/bspline/nurbs.hpp>
#include <random>

namespace testing {

/// Seeded splines of doubles, with control points in the unit cube and weights in [0.5, 1.5].
class random_splines {
 public:
  enum class spacing {
    uneven,  ///< clamped, with gaps within a factor of 10
    wild     ///< clamped or not, with gaps over 12 decades, some of them zero
  };

  explicit random_splines(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(engine_);
  }

  std::vector<double> knots(int degree, int count, spacing gaps) {
    const bool clamped = gaps == spacing::uneven || between(0, 1) < 0.5;
    std::vector<double> result{0};
    for (int i = 1; i <= count + degree; ++i) {
      double gap = gaps == spacing::uneven ? between(0.1, 1) : std::pow(10.0, between(-9, 3));
      if (gaps == spacing::wild && i != count && between(0, 1) < 0.15) gap = 0;
      if (clamped && (i <= degree || i > count)) gap = 0;
      result.push_back(result.back() + gap);
    }
    return result;
  }

  galbe::linalg::point point(int dimension, bool rational) {
    galbe::linalg::point result(dimension);
    for (double& coordinate : result) coordinate = between(0, 1);
    return rational ? galbe::bspline::homogeneous(result, between(0.5, 1.5)) : result;
  }

  galbe::bspline::nurbs_curve curve(int degree, int count, int dimension, bool rational,
                                    spacing gaps = spacing::uneven) {
    galbe::bspline::nurbs_curve c{{degree, {}, knots(degree, count, gaps)}, rational};
    for (int i = 0; i < count; ++i) c.spline_.points_.push_back(point(dimension, rational));
    return c;
  }

  galbe::bspline::nurbs_surface surface(int degree1, int degree2, int rows, int cols, int dimension,
                                        bool rational, spacing gaps = spacing::uneven) {
    galbe::bspline::nurbs_surface s{
        {degree1, degree2, {rows, cols}, knots(degree1, rows, gaps), knots(degree2, cols, gaps)},
        rational};
    for (auto& each : s.spline_.points_) each = point(dimension, rational);
    return s;
  }

  template <class T>
  void shuffle(std::vector<T>& values) {
    std::shuffle(values.begin(), values.end(), engine_);
  }

 private:
  std::mt19937 engine_;
};

}  // namespace testing
