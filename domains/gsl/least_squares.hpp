#pragma once

#include <galbe/domains/linalg/rep2d.hpp>
#include <galbe/modules/core/error.hpp>
#include <galbe/modules/fitting/normal_equations.hpp>
#include <optional>

// Linear least squares by GSL. Several right-hand sides are the columns of a table.
namespace galbe::gsl {

/// The FITTING module's `Solver` for a symmetric positive semi-definite matrix of doubles.
class GALBE_API band_solver {
 public:
  explicit band_solver(FITTING::band_matrix<double> matrix);

  /// The first unknown that the matrix leaves open, to working precision.
  std::optional<index_t> undetermined() const { return undetermined_; }

  /// The smallest pivot once the diagonal is scaled to 1. Far below 1, it warns of lost digits.
  double weakest_pivot() const { return weakest_pivot_; }

  /// Replaces the right-hand side by the solution. Throws if an unknown is undetermined.
  void solve(std::vector<double>& values) const;

  /// The solutions for `count` right-hand sides, given unknown by unknown.
  linalg::rep2d<double> solve_columns(const std::vector<double>& values, index_t count) const;

 private:
  FITTING::band_matrix<double> lu_;
  std::vector<double> scales_;
  std::vector<unsigned> pivots_;
  std::optional<index_t> undetermined_;
  double weakest_pivot_ = 1;
};

/// The X that minimises |A X - Q|, for a banded A whose rows were given to `equations.add_row`.
/// Time and memory are linear in the unknowns. Throws a `numeric_error` if one is undetermined.
GALBE_API linalg::rep2d<double> least_squares(const FITTING::normal_equations<double>& equations);

/// The X that minimises |A X - Q|, and the shortest one if A lacks rank. It factors A itself, so
/// it loses half as many digits as the normal equations.
GALBE_API linalg::rep2d<double> least_squares(const linalg::rep2d<double>& a,
                                              const linalg::rep2d<double>& q);

}  // namespace galbe::gsl
