#include "quadratic.hpp"

namespace galbe::simulation {
namespace {

constexpr double constant_variance = 10;
constexpr double slope_variance = 4;
/// Vectors are substituted in groups, which share each reading of the factor.
constexpr index_t group_size = 8;

double covariance(const roughness& assumed, double inner_product) {
  const double p = inner_product;
  return constant_variance + p * (slope_variance + p * (assumed.curvature + p * assumed.remainder));
}

void mirror_lower_half(rows& matrix) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    for (std::size_t l = 0; l < k; ++l) matrix[l][k] = matrix[k][l];
  }
}

}  // namespace

double quadratic::at(const design& s, design& slope) const {
  slope.assign(gradient.size(), 0);
  inners(s, hessian.data(), hessian.size(), slope.data());
  add_scaled(slope, 1.0, gradient);
  return constant + (inner(gradient, s) + inner(slope, s)) / 2;
}

double quadratic::at(const design& s) const {
  if (hessian.empty()) return constant + inner(gradient, s);
  design slope;
  return at(s, slope);
}

regression::regression(const rows& points, const design& heights, const roughness& assumed)
    : assumed_(assumed), coordinates_(points[0].size(), design(points.size())) {
  for (index_t i = 0; i < length(points); ++i) {
    design& row = cholesky_.emplace_back(i);
    inners(points[i], points.data(), i, row.data());
    for (double& entry : row) entry = covariance(assumed, entry);
  }
  for (index_t i = 0; i < length(points); ++i) {
    const design& point = points[i];
    design& row = cholesky_[i];
    const index_t group = i - i % group_size;
    if (i == group) substitute(&row, std::min(group_size, length(points) - i), 0, i);
    substitute(&row, 1, group, i);
    const double square = inner(point, point);
    const double cliff = assumed.cliffs * heights[i];
    const double misfit =
        assumed.noise + assumed.remainder * square * square * square + cliff * cliff;
    diagonal_.push_back(
        std::sqrt(std::max(covariance(assumed, square) - inner(row, row), 0.0) + misfit));
    evidence_ -= std::log(diagonal_.back());
    for (index_t k = 0; k < length(point); ++k) coordinates_[k][i] = point[k];
  }
  const design surprises = forward(heights);  // their common scale is left free
  evidence_ -= length(points) * std::log(std::max(norm(surprises), 1e-100));
}

void regression::substitute(design* values, index_t count, index_t first, index_t last) const {
  std::array<double, group_size> known{};
  for (index_t i = first; i < last; ++i) {
    inners(cholesky_[i], values, count, known.data());
    for (index_t n = 0; n < count; ++n) values[n][i] = (values[n][i] - known[n]) / diagonal_[i];
  }
}

design regression::forward(design values) const {
  substitute(&values, 1, 0, length(values));
  return values;
}

quadratic regression::fit(const design& values, bool with_hessian) const {
  design weights = forward(values);
  quadratic model;
  for (index_t i = length(weights) - 1; i >= 0; --i) {
    weights[i] /= diagonal_[i];
    add_scaled(weights, -weights[i], cholesky_[i]);
  }
  model.gradient = scaled(slope_variance, product(coordinates_, weights));
  if (!with_hessian) return model;
  model.hessian.assign(coordinates_.size(), design(coordinates_.size()));
  for (std::size_t k = 0; k < coordinates_.size(); ++k) {
    design weighted = coordinates_[k];
    for (std::size_t i = 0; i < weights.size(); ++i)
      weighted[i] *= 2 * assumed_.curvature * weights[i];
    inners(weighted, coordinates_.data(), k + 1, model.hessian[k].data());
  }
  mirror_lower_half(model.hessian);
  return model;
}

rows regression::gradient_uncertainty() const {
  rows solved = coordinates_;
  for (index_t k = 0; k < length(solved); k += group_size) {
    substitute(&solved[k], std::min(group_size, length(solved) - k), 0, length(diagonal_));
  }
  rows uncertainty(solved.size(), design(solved.size()));
  for (std::size_t k = 0; k < solved.size(); ++k) {
    design& row = uncertainty[k];
    inners(solved[k], solved.data(), k + 1, row.data());
    for (std::size_t l = 0; l <= k; ++l) row[l] = (k == l ? 1 : 0) - slope_variance * row[l];
  }
  mirror_lower_half(uncertainty);
  return uncertainty;
}

void regression::anticipate(rows& uncertainty, const design& s) {
  const design learnt = product(uncertainty, s);
  const double variance = inner(learnt, s) + 1e-3;
  for (std::size_t k = 0; k < s.size(); ++k)
    add_scaled(uncertainty[k], -learnt[k] / variance, learnt);
}

}  // namespace galbe::simulation
