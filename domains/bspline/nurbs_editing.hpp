#pragma once

#include <galbe/domains/bspline/bezier_pieces.hpp>
#include <galbe/domains/bspline/knot_removal.hpp>
#include <galbe/domains/bspline/nurbs.hpp>

// Knot removal and joining for splines that may have weights. Tolerances are distances in space.
namespace galbe::bspline {

GALBE_API removal_report<double> remove_knots(nurbs_curve& c, double tolerance);
GALBE_API removal_report<double> remove_knots(nurbs_surface& s, double tolerance);
GALBE_API removal_report<double> remove_knots(nurbs_surface& s, direction along, double tolerance);

/// As for polynomial curves. If any has weights the result does, and those of each curve are scaled
/// to agree at the joint. Ends that differ by rounding only always meet.
GALBE_API nurbs_curve join(const std::vector<nurbs_curve>& pieces, double tolerance = 0);

}  // namespace galbe::bspline
