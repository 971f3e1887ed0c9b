#pragma once

#include "piece_table.hpp"

namespace galbe::kernels {

/// The basis functions of one direction at a list of parameters.
struct basis_samples {
  std::vector<std::int32_t> first;
  std::vector<double> values;
  int order = 0;

  /// Replaces the samples from number `start` on.
  void assign(index_t start, const piece_table& basis, const double* u, int count);
  basis_rows rows() const { return {first.data(), values.data(), order}; }
};

/// A surface in the kernels' form: its net as quads, and its two bases as polynomial pieces.
/// Patches in local form would take (degree + 1)^2 times the memory, and fall out of the cache.
class patch_table {
 public:
  /// If `rational`, the surface is projected.
  patch_table(const bspline::dynamic_surface& s, bool rational);

  /// At the pairs (u[i], v[i]); `along_u` and `along_v` are working memory.
  void evaluate(const double* u, const double* v, int count, basis_samples& along_u,
                basis_samples& along_v, double* out) const;
  void evaluate_grid(const double* u, index_t count1, const double* v, index_t count2,
                     double* out) const;

 private:
  quad_groups groups_;
  index_t rows_;
  index_t cols_;
  piece_table basis1_;
  piece_table basis2_;
  std::vector<quad> net_;  // group by group, then row by row
};

}  // namespace galbe::kernels
