#pragma once

#include "bundle.hpp"
#include "goal.hpp"

namespace galbe::bspline::reducing {

/// Where two pieces of the input meet, or where it ends. Pieces too small to matter are swallowed:
/// they lie between `before` and `after`.
struct joint {
  double at;
  double before;
  double after;
  /// The order of the derivatives that are continuous: -1 at a gap and at an end.
  int continuity;
  /// The result takes the input's derivatives here up to this order, on each side; -1 for none.
  int pinned = -1;
};

/// How small a jump of a derivative is taken for the rounding of a smooth spline.
enum class leeway {
  exact,     ///< in the last digits of a double
  practical  ///< too small to see, and well within the tolerances
};

/// All the joints and both ends, with their continuity measured up to order `highest`. Corners,
/// gaps and ends are pinned at order 0.
std::vector<joint> find_joints(const bundle& source, const goal& aim, int highest, leeway allowed);

/// Pins the derivatives that the knots cannot keep continuous: across the seam of a closed spline,
/// and where only the tangent's direction carries on.
void pin_smooth_cuts(const bundle& source, const goal& aim, std::vector<joint>& joints);

}  // namespace galbe::bspline::reducing
