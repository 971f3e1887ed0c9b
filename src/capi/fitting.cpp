#include <galbe/domains/bspline/fit.hpp>
#include <galbe/domains/bspline/fit_surface.hpp>

#include "spline.hpp"

using namespace galbe;
using namespace galbe::capi;

namespace {

void check_fit_goal(bool has_size, double tolerance) {
  if (has_size && tolerance != 0) fail("give a number of control points or a tolerance, not both");
}

remark judge_fit(double reached, double tolerance, double* max_error) {
  if (max_error != nullptr) *max_error = reached;
  if (tolerance == 0 || reached <= tolerance) return {};
  return {GALBE_MISSED_TARGET, text("the fit is within ", reached, ", not ", tolerance)};
}

}  // namespace

galbe_status galbe_fit_curve(const galbe_points* points, int degree, int closed, int control_points,
                             double tolerance, galbe_spline* result, double* max_error,
                             galbe_error* error) {
  return making(result, error, [&](galbe_spline& made) {
    const std::vector<linalg::point> data = points_of(points);
    check_fit_goal(control_points != 0, tolerance);
    bspline::fit_options options;
    options.degree = degree;
    options.closed = closed != 0;
    const bspline::fit_result found = control_points != 0 ? fit(data, control_points, options)
                                      : tolerance != 0
                                          ? fit_to_tolerance(data, tolerance, options)
                                          : measure_fit(interpolate(data, options), data);
    remark verdict = judge_fit(found.max_error, tolerance, max_error);
    made = hand_over(bspline::nurbs_curve{found.curve}, points->order);
    return verdict;
  });
}

galbe_status galbe_fit_surface(const galbe_points* points, int grid_u, int degree,
                               int control_points_u, int control_points_v, double tolerance,
                               galbe_spline* result, double* max_error, galbe_error* error) {
  return making(result, error, [&](galbe_spline& made) {
    const std::vector<linalg::point> data = points_of(points, grid_u);
    const bool has_size = control_points_u != 0 || control_points_v != 0;
    check_fit_goal(has_size, tolerance);
    bspline::surface_fit_options options;
    options.degrees = {degree, degree};
    const auto approximate = [&](const auto& arranged) {
      if (!has_size) return fit_surface_to_tolerance(arranged, tolerance, options);
      return measure_fit(least_squares(arranged, {control_points_u, control_points_v}, options),
                         data);
    };
    bspline::surface_fit_result found;
    if (grid_u > 0) {
      linalg::rep2d<linalg::point> grid(grid_u, length(data) / grid_u);
      std::copy(data.begin(), data.end(), grid.begin());
      found = has_size || tolerance != 0 ? approximate(grid)
                                         : measure_fit(interpolate(grid, options), data);
    } else {
      found = approximate(data);
    }
    remark verdict = judge_fit(found.max_error, tolerance, max_error);
    made = hand_over(bspline::nurbs_surface{found.surface}, points->order);
    return verdict;
  });
}
