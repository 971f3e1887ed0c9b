#pragma once

#include <cfloat>
#include <galbe/domains/bspline/reduce_degree.hpp>

#include "proof.hpp"

namespace galbe::bspline::reducing {

class curve_gauge;

/// What one search aims at. Searches only sample their errors: the proof judges their results.
struct goal {
  const reduction_options& options;
  int degree;
  int continuity;
  scale sizes;
  double position;
  /// Null on a surface, and where only the position counts.
  const curve_gauge* gauge = nullptr;
  /// The most control points in the direction that is searched.
  index_t max_length = max_reduced_length;

  /// The highest derivative on which the search has a tolerance.
  int watched_order() const { return gauge == nullptr ? 0 : options.curvature_tolerance ? 2 : 1; }
  /// What a few operations leave of a zero.
  double noise() const { return 16 * DBL_EPSILON * sizes.magnitude; }
};

template <class... Reason>
[[noreturn]] void give_up(const goal& aim, const Reason&... reason) {
  const reduction_options& options = aim.options;
  const bool several = options.angle_tolerance || options.curvature_tolerance;
  fail<numeric_error>(several ? "the tolerances on shape and the tolerance " : "the tolerance ",
                      options.tolerance, " cannot be met in degree ", aim.degree, ": ", reason...);
}

inline void check_length(const goal& aim, double control_points) {
  if (control_points <= double(aim.max_length)) return;
  if (aim.max_length < max_reduced_length) {
    give_up(aim, "it takes a net of more than ", max_reduced_points, " control points");
  }
  give_up(aim, "it takes more than ", max_reduced_length, " control points in one direction");
}

[[noreturn]] inline void give_up_near(const goal& aim, double parameter) {
  give_up(aim, "no piece is short enough near the parameter ", parameter);
}

}  // namespace galbe::bspline::reducing
