#pragma once

#include "vectors.hpp"

namespace galbe::simulation {

/// constant + gradient . s + s . hessian s / 2; linear if `hessian` is empty.
struct quadratic {
  double constant = 0;
  design gradient;
  rows hessian = {};

  /// Also gives the gradient at `s`.
  double at(const design& s, design& slope) const;
  double at(const design& s) const;
};

/// What a function is taken to be like, for values that change by about 1 over a distance of 1.
struct roughness {
  double curvature;  ///< the variance of the quadratic terms
  double remainder;  ///< that of the cubic terms, which a model leaves out
  double noise;      ///< that of each value
  double cliffs;     ///< a value's further error, as a part of its height above the origin's
};

/// Quadratic models of noisy values, from any number of points around the origin, in units of the
/// trust radius. The coefficients have a Gaussian prior, so few points give the model of least
/// curvature and many give a least-squares fit. A point counts for less the farther out it lies.
class regression {
 public:
  /// `heights` are the objective's at `points`, in units of a typical change.
  regression(const rows& points, const design& heights, const roughness& assumed);

  /// The logarithm of the likelihood of the heights, less a constant: which roughness fits best.
  double evidence() const { return evidence_; }

  /// The model of changes from the origin, so its constant is 0. Its gradient alone is cheap.
  quadratic fit(const design& values, bool with_hessian) const;

  /// The covariance of the gradient, as a part of the prior's: 1 along a direction that no point
  /// has tried.
  rows gradient_uncertainty() const;

  /// What a value at `s` would take from `uncertainty`.
  static void anticipate(rows& uncertainty, const design& s);

 private:
  /// Forward substitution in `count` vectors, for their entries from `first` up to `last`.
  void substitute(design* values, index_t count, index_t first, index_t last) const;
  design forward(design values) const;

  roughness assumed_;
  rows coordinates_;  ///< a row for each axis
  rows cholesky_;     ///< row i holds its i entries left of the diagonal
  design diagonal_;
  double evidence_ = 0;
};

/// A local minimum of `objective` in the unit ball where every limit is at most 0, or else a point
/// that comes near to meeting them.
design minimise_in_ball(const quadratic& objective, const std::vector<quadratic>& limits);

}  // namespace galbe::simulation
