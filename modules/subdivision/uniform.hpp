#pragma once

#include <galbe/modules/core/scratch.hpp>
#include <galbe/modules/point/arithmetic.hpp>

/// Uniform subdivision of a polygon: the halving of the knot spacing of a uniform B-spline.
/// Degree 2 is Chaikin's corner cutting. An open polygon has uniform knots too, so it shrinks
/// towards the curve's ends; an end vertex given `degree` times stays where it is. Nothing here
/// checks its arguments: the degree is at least 1, and an open polygon has more vertices than that.
namespace galbe::SUBDIVISION {

/// The number of vertices after one step.
constexpr index_t refined_size(int degree, index_t count, bool closed) {
  return closed ? 2 * count : 2 * count - degree;
}

/// `mask[k]` receives binomial(degree + 1, k) / 2^degree, for k in 0..degree+1: the doubling of
/// each vertex, followed by `degree` rounds of midpoints (Lane and Riesenfeld).
template <class Mask>
void uniform_mask(int degree, Mask& mask) {
  using C = element_t<Mask>;
  mask[0] = mask[1] = C(1);
  for (int round = 1; round <= degree; ++round) {
    mask[round + 1] = C(0);
    for (int k = round + 1; k > 0; --k) mask[k] = C(C(mask[k] + mask[k - 1]) / C(2));
    mask[0] = C(mask[0] / C(2));
  }
}

/// Calls `add(i, weight)` for each old vertex i that makes up the new vertex `j`, under any binary
/// `mask`. The first i is j / 2; on a closed polygon the caller wraps the others.
template <class Mask, class Add>
void for_each_weight(const Mask& mask, index_t j, Add add) {
  index_t i = j / 2;
  for (index_t k = length(mask) - 2 + j % 2; k >= 0; k -= 2) add(i++, mask[k]);
}

/// One step under `mask`. `out` has `refined_size` points of the right dimension already, and is
/// not `points`.
template <class Mask, class Points, class Out>
void apply_mask(const Mask& mask, const Points& points, bool closed, Out&& out) {
  const index_t count = length(points);
  const index_t refined = refined_size(static_cast<int>(length(mask)) - 2, count, closed);
  for (index_t j = 0; j < refined; ++j) {
    POINT::set_zero(out[j]);
    for_each_weight(mask, j, [&](index_t i, const auto& weight) {
      POINT::add_scaled(out[j], weight, points[i < count ? i : i % count]);
    });
  }
}

/// One step of uniform subdivision, with weights in the scalar `C`; `out` is as in `apply_mask`.
/// At degree 2, out[2k] = (3 P[k] + P[k+1]) / 4 and out[2k+1] = (P[k] + 3 P[k+1]) / 4.
template <class C, class Points, class Out>
void subdivide_uniform(int degree, const Points& points, bool closed, Out&& out) {
  scratch<C> mask(degree + 2);
  uniform_mask(degree, mask);
  apply_mask(mask, points, closed, out);
}

/// `points` after `steps` steps of `subdivide_uniform`; their container has `resize`.
template <class C, class Points>
Points after_steps(int degree, Points points, bool closed, int steps) {
  const auto origin = POINT::zero_like(points[0]);
  for (int step = 0; step < steps; ++step) {
    Points finer;
    finer.resize(refined_size(degree, length(points), closed));
    for (index_t i = 0; i < length(finer); ++i) finer[i] = origin;
    subdivide_uniform<C>(degree, points, closed, finer);
    points = std::move(finer);
  }
  return points;
}

}  // namespace galbe::SUBDIVISION
