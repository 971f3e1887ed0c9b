#pragma once

#include "draft.hpp"

namespace galbe::bspline {

/// Enough to settle the control points that no data reach, and too little to move the others.
inline constexpr double faint_smoothing = 1e-10;

/// What the searches for a better curve share: drafts on a subset of the data, and their effort.
class drafting {
 public:
  explicit drafting(const curve_data& data);

  /// A draft, not yet projected, of `c`, which has simple knots and suits the parameters of
  /// `fitted`. Its course takes at least `subset` of the points.
  draft start(const curve_data& fitted, dynamic_curve c, double tolerance,
              index_t subset = 0) const;

  /// Puts the draft on other breakpoints, as near to its shape as they allow.
  void move_to(draft& d, const std::vector<double>& breaks);

  /// Replaces the curve by the linear fit on `breaks` to the stations at `parameters`.
  void refit(draft& d, const std::vector<double>& breaks, const std::vector<double>& parameters);

  /// Brings into the course the points that the draft misses by more than its tolerance (the worst
  /// of each leg), and others if the control points have outgrown it. False if it added none.
  bool take_in_missed_points(draft& d);

  const curve_data& data;
  /// See `descent`.
  double effort = 0;

 private:
  void follow(draft& d, std::vector<index_t> chosen, const std::vector<double>& parameters) const;
};

}  // namespace galbe::bspline
