#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

// Ways to give an arc its knots and control points. Each keeps the report's conditions: the arc
// runs from (0, 0) to (1, 0), and its second control point stands above the first.
namespace galbe::arc {

/// Evenly spaced knots and abscissas, under a parabola.
bspline::dynamic_curve uniform_arc(int degree, int count);

/// A fit to any path, which is first placed on the arc's ends.
bspline::dynamic_curve arc_along(const std::vector<linalg::point>& path, int degree, int count);

/// The report's system 13: least squares on `samples` points, with chord-length parameters.
bspline::dynamic_curve refit(const bspline::dynamic_curve& c, int samples);

/// Of the curves that are nearly as close to the samples as `refit`, the one whose control polygon
/// varies least.
bspline::dynamic_curve regular_refit(const bspline::dynamic_curve& c, int samples);

/// The same shape with one more control point: a degree higher while it is a Bézier curve below
/// `degree`, and then with its longest span halved.
bspline::dynamic_curve grown(const bspline::dynamic_curve& c, int degree);

/// The curve whose knots and control points are halfway between those of two of the same size.
bspline::dynamic_curve halfway(const bspline::dynamic_curve& a, bspline::dynamic_curve b);

}  // namespace galbe::arc
