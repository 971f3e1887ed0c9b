#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

// What the compiled geometric queries take: a `nurbs`, or a polynomial spline in any containers,
// which is copied into doubles.
namespace galbe::bspline {

/// The limits of the geometric queries. Within them, no product of lengths overflows or vanishes.
inline constexpr int max_query_degree = 100;
inline constexpr double max_query_coordinate = 1e60;

struct any_curve : nurbs_curve {
  any_curve(nurbs_curve c) : nurbs_curve(std::move(c)) {}
  template <class C, class N, class Pt>
  any_curve(const curve<C, N, Pt>& c) : nurbs_curve{curve_cast<dynamic_curve>(c)} {}
};

struct any_surface : nurbs_surface {
  any_surface(nurbs_surface s) : nurbs_surface(std::move(s)) {}
  template <class C, class N, class Pt>
  any_surface(const surface<C, N, Pt>& s) : nurbs_surface{surface_cast<dynamic_surface>(s)} {}
};

}  // namespace galbe::bspline
