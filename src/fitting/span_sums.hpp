#pragma once

#include "draft.hpp"

namespace galbe::bspline {

/// For each span, the normal equations of a draft's energy in the span's own variables (the
/// coordinates of its control points, then its knots): the upper triangle of JᵀJ, and in one more
/// column Jᵀr. `masses` are the sums of the squared basis functions.
struct span_sums {
  int width;
  std::vector<double> cells;
  std::vector<double> masses;
};

span_sums sum_by_span(const draft& d);

}  // namespace galbe::bspline
