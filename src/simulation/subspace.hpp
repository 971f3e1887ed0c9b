#pragma once

#include "vectors.hpp"

namespace galbe::simulation {

/// The moves that one stage of a search may make, as orthogonal axes. A move of length 1 along an
/// axis of the coarsest level shifts the variables by up to about the problem's step; the axes
/// that finer levels add are shorter, as small features call for small moves.
class subspace {
 public:
  /// Spans the given levels, coarsest first, less the fixed variables. `task` has its bounds.
  subspace(const problem& task, const std::vector<int>& levels, const design* adapt_to);

  index_t dimension() const { return length(axes_); }
  const rows& axes() const { return axes_; }

  /// The coordinates of the nearest move.
  design coordinates(const design& move) const;
  /// Whether the subspace nearly holds `move`.
  bool holds(const design& move) const;
  /// `x` after a move, then within the bounds.
  design moved(design x, const design& coordinates) const;

 private:
  void add_level(rows directions, double reach);

  const problem* task_;
  rows axes_;
  design squared_lengths_;
};

}  // namespace galbe::simulation
