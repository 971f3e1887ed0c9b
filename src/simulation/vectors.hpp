#pragma once

#include <cmath>
#include <galbe/domains/simulation/problem.hpp>
#include <galbe/modules/point/metric.hpp>
#include <random>

namespace galbe::simulation {

/// A dense matrix, as its rows.
using rows = std::vector<design>;

using POINT::add_scaled;
using POINT::difference;
using POINT::norm;

/// The product over the entries of `a`; `b` may be longer. Four sums keep the processor busy.
inline double inner(const design& a, const design& b) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= a.size(); i += 4) {
    for (std::size_t k = 0; k < 4; ++k) sums[k] += a[i + k] * b[i + k];
  }
  for (; i < a.size(); ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

inline design scaled(double factor, design a) {
  for (double& entry : a) entry *= factor;
  return a;
}

inline design product(const rows& matrix, const design& a) {
  design result(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) result[i] = inner(matrix[i], a);
  return result;
}

/// A unit vector. The standard's distributions differ from one library to the next; this does not.
inline design random_direction(std::mt19937_64& random, index_t size) {
  design direction(size);
  for (double& entry : direction) entry = (static_cast<double>(random() >> 12) + 0.5) * 0x1p-51 - 1;
  return scaled(1 / norm(direction), direction);
}

}  // namespace galbe::simulation
