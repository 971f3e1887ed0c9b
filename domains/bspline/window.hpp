#pragma once

#include <galbe/domains/bspline/surface.hpp>
#include <galbe/domains/linalg/window.hpp>

// Splines that read a caller's arrays in place. An operation that returns a spline returns one that
// owns its data: over doubles, a `dynamic_curve` or a `dynamic_surface`.
namespace galbe::bspline {

/// `window_curve<double> c{degree, {xyz, count, 3}, {knots, count + degree + 1}};`
template <class C>
using window_curve = curve<C, linalg::window<const C>, linalg::points_window<const C>>;

template <class C>
using window_surface = surface<C, linalg::window<const C>, linalg::net_window<const C>>;

}  // namespace galbe::bspline
