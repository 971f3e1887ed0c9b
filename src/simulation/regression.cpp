

#include "quadratic.hpp"

namespace galbe::simulation {
namespace {

constexpr double constant_variance = 10;
constexpr double slope_variance = 4;

double covariance(const roughness& assumed, double inner_product) {
  const double p = inner_product;
  return constant_variance + p * (slope_variance + p * (assumed.curvature + p * assumed.remainder));
}

}  // namespace

double quadratic::at(const design& s, design& slope) const {
  slope = gradient;
  for (std::size_t i = 0; i < hessian.size(); ++i) slope[i] += inner(hessian[i], s);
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
    const design& point = points[i];
    design column(i);
    for (index_t j = 0; j < i; ++j) column[j] = covariance(assumed, inner(point, points[j]));
    design row = forward(column);
    const double square = inner(point, point);
    const double cliff = assumed.cliffs * heights[i];
    const double misfit =
        assumed.noise + assumed.remainder * square * square * square + cliff * cliff;
    diagonal_.push_back(
        std::sqrt(std::max(covariance(assumed, square) - inner(row, row), 0.0) + misfit));
    evidence_ -= std::log(diagonal_.back());
    cholesky_.push_back(std::move(row));
    for (index_t k = 0; k < length(point); ++k) coordinates_[k][i] = point[k];
  }
  const design surprises = forward(heights);  // their common scale is left free
  evidence_ -= length(points) * std::log(std::max(norm(surprises), 1e-100));
}

design regression::forward(const design& values) const {
  design solved(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    solved[i] = (values[i] - inner(cholesky_[i], solved)) / diagonal_[i];
  }
  return solved;
}

quadratic regression::fit(const design& values, bool with_hessian) const {
  design weights = forward(values);
  quadratic model;
  for (index_t i = length(weights) - 1; i >= 0; --i) {
    weights[i] /= diagonal_[i];
    for (index_t j = 0; j < i; ++j) weights[j] -= cholesky_[i][j] * weights[i];
  }
  model.gradient = scaled(slope_variance, product(coordinates_, weights));
  if (!with_hessian) return model;
  model.hessian.assign(coordinates_.size(), design(coordinates_.size()));
  for (std::size_t k = 0; k < coordinates_.size(); ++k) {
    design weighted = coordinates_[k];
    for (std::size_t i = 0; i < weights.size(); ++i)
      weighted[i] *= 2 * assumed_.curvature * weights[i];
    for (std::size_t l = 0; l <= k; ++l) {
      model.hessian[k][l] = model.hessian[l][k] = inner(weighted, coordinates_[l]);
    }
  }
  return model;
}

rows regression::gradient_uncertainty() const {
  rows solved;
  for (const design& coordinate : coordinates_) solved.push_back(forward(coordinate));
  rows uncertainty(solved.size(), design(solved.size()));
  for (std::size_t k = 0; k < solved.size(); ++k) {
    for (std::size_t l = 0; l <= k; ++l) {
      uncertainty[k][l] = uncertainty[l][k] =
          (k == l ? 1 : 0) - slope_variance * inner(solved[k], solved[l]);
    }
  }
  return uncertainty;
}

void regression::anticipate(rows& uncertainty, const design& s) {
  const design learnt = product(uncertainty, s);
  const double variance = inner(learnt, s) + 1e-3;
  for (std::size_t k = 0; k < s.size(); ++k)
    add_scaled(uncertainty[k], -learnt[k] / variance, learnt);
}

}  // namespace galbe::simulation
