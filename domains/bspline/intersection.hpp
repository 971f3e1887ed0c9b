#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <galbe/modules/geometry/contact.hpp>

// Where shapes come within a tolerance of each other; 0 stands for 1e-9 of the curves' size. Each
// contact is reported once, in the order of the first curve, be it at a knot, at an end or on the
// seam of a closed curve. It is tangent if the sine of its angle is below the square root of the
// tolerance over the size.
namespace galbe::bspline {

using GEOMETRY::contact;

/// In dimension 2, a line.
struct hyperplane {
  linalg::point origin;
  linalg::point normal;
};

/// The ends of `u` differ for an overlap only; `position` is at `u.first`.
struct plane_intersection {
  contact kind;
  interval<double> u;
  linalg::point position;
};

/// `u` is on the first curve and `v` on the second, with `v.first` at `u.first`: it decreases along
/// an overlap of curves that run opposite ways. An overlap stops at a seam.
struct curve_intersection {
  contact kind;
  interval<double> u;
  interval<double> v;
  linalg::point position;
};

/// In any dimension. No contact is missed.
GALBE_API std::vector<plane_intersection> intersect(const any_curve& c, const hyperplane& plane,
                                                    double tolerance = 0);

/// In dimension up to 3. No approach within half the tolerance is missed; whether two approaches
/// are one contact, and whether a stretch is an overlap, is judged from samples.
GALBE_API std::vector<curve_intersection> intersect(const any_curve& a, const any_curve& b,
                                                    double tolerance = 0);

}  // namespace galbe::bspline
