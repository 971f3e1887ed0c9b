#include <galbe/domains/io/files.hpp>

#include "command.hpp"
#include "common.hpp"
#include "console.hpp"
#include "fit_request.hpp"

namespace galbe::cli {
namespace {

/// The most data points that a plot shows.
constexpr index_t max_drawn_points = 5000;

/// A fitted curve or surface. Control points that a closed spline repeats count once.
struct fitted_shape {
  io::shape spline;
  index_t control_points;
  std::vector<double> errors;
  double max_error;
  double rms_error;
};

fitted_shape fit_curve(const fit_request& request, const std::vector<linalg::point>& points) {
  const bspline::fit_options& options = request.curve;
  bspline::fit_result result;
  if (request.tolerance) {
    result = bspline::fit_to_tolerance(points, *request.tolerance, options);
  } else if (!request.counts) {
    result = bspline::measure_fit(bspline::interpolate(points, options), points);
  } else if (request.linear) {
    result =
        bspline::measure_fit(bspline::least_squares(points, (*request.counts)[0], options), points);
  } else {
    result = bspline::fit(points, (*request.counts)[0], options);
  }
  const int degree = result.curve.degree_;
  if (degree < options.degree)
    warn(text("too few points for degree ", options.degree, "; used ", degree));
  const index_t count = length(result.curve.points_) - (options.closed ? degree : 0);
  return {bspline::nurbs_curve{std::move(result.curve)}, count, std::move(result.errors),
          result.max_error, result.rms_error};
}

/// Holes in scattered data get a light smoothing, unless the user has chosen one.
bspline::dynamic_surface fit_scattered(const std::vector<linalg::point>& points,
                                       bspline::net_counts counts,
                                       bspline::surface_fit_options options, bool chosen) {
  try {
    return bspline::least_squares(points, counts, options);
  } catch (const numeric_error&) {
    if (chosen) throw;
  }
  options.smoothing.weight = 1e-3;
  warn("the data leave holes in the net; used --smooth 0.001");
  return bspline::least_squares(points, counts, options);
}

fitted_shape fit_surface(fit_request& request, const io::point_list& data, bool smoothing_chosen) {
  const bspline::surface_fit_options& options = request.surface;
  bspline::surface_fit_result result;
  if (request.kind == fit_request::shape::grid) {
    const auto grid = request.grid_of(data);
    result = request.tolerance
                 ? bspline::fit_surface_to_tolerance(grid, *request.tolerance, options)
                 : bspline::measure_fit(request.counts
                                            ? bspline::least_squares(grid, *request.counts, options)
                                            : bspline::interpolate(grid, options),
                                        data.points);
  } else if (request.counts) {
    result = bspline::measure_fit(
        fit_scattered(data.points, *request.counts, options, smoothing_chosen), data.points);
  } else {
    result = bspline::fit_surface_to_tolerance(data.points, request.tolerance.value_or(0), options);
  }
  const bspline::dynamic_surface& s = result.surface;
  const index_t count = (s.points_.rows() - (options.closed[0] ? s.degree1_ : 0)) *
                        (s.points_.cols() - (options.closed[1] ? s.degree2_ : 0));
  return {bspline::nurbs_surface{std::move(result.surface)}, count, std::move(result.errors),
          result.max_error, result.rms_error};
}

/// Of many points, the plot shows the worst of each run.
std::vector<io::panel> fit_panels(const std::string& title,
                                  const std::vector<linalg::point>& points,
                                  const fitted_shape& fitted, std::optional<double> tolerance) {
  using style = io::series::style;
  std::vector<linalg::point> shown;
  std::vector<linalg::point> distances;
  const index_t run = length(points) / max_drawn_points + 1;
  const auto errors = fitted.errors.begin();
  for (index_t first = 0; first < length(points); first += run) {
    const index_t i =
        std::max_element(errors + first, errors + std::min(first + run, length(points))) - errors;
    shown.push_back(points[i]);
    distances.push_back({double(i), errors[i]});
  }
  io::panel error{"Distance from the data to the fit",
                  io::panel::scale::free,
                  {{"distance", style::line, {distances}}},
                  "data point"};
  if (tolerance) {
    error.content.push_back(io::graph("tolerance", {0, double(points.size() - 1)},
                                      {*tolerance, *tolerance}, style::dashed));
  }
  return {{title,
           io::panel::scale::equal,
           {io::outline("fit", {fitted.spline}),
            io::control_outline(text(fitted.control_points, " control points"), {fitted.spline}),
            {"data", style::dots, {shown}}}},
          error};
}

status run_fit(const arguments& given) {
  fit_request request(given);
  check_model_output(given);
  check_plot_output(given);
  const std::string& path = given.operands()[0];
  const io::point_list data = request.load(path);
  const fitted_shape fitted = request.kind == fit_request::shape::curve
                                  ? fit_curve(request, data.points)
                                  : fit_surface(request, data, given.has("smooth"));
  save_model(given, {{fitted.spline}});
  if (given.has("plot")) {
    save_plot(given, fit_panels(data.title.empty() ? io::display_name(path) : data.title,
                                data.points, fitted, request.tolerance));
  }
  report("data_points", data.points.size());
  report("control_points", fitted.control_points);
  report("max_error", fitted.max_error);
  report("rms_error", fitted.rms_error);
  if (!request.tolerance || fitted.max_error <= *request.tolerance) return status::done;
  warn(text("the best fit found misses the tolerance ", *request.tolerance));
  return status::missed_target;
}

const registration fit_command(
    {"fit",
     "Fit a curve or a surface to points or to an airfoil file",
     "POINTS (--points N[,M] | --tol T | --interpolate) [OPTION...]",
     "galbe fit e387.dat --tol 2e-4 -o e387.g2 --plot e387.svg",
     {"POINTS"},
     {{"points", "N[,M]", "least squares with N control points; for a surface, N by M"},
      {"tol", "T", "few control points, with every data point within T"},
      {"interpolate", "", "pass through every point"},
      {"degree", "D[,E]", "the degree (default 3); for a surface, in u and in v"},
      {"closed", "", "a periodic curve; a surface periodic in u"},
      {"parameters", "RULE",
       "uniform, chord, centripetal (default), or given in the first column(s)"},
      {"linear", "", "with --points, one linear solve: the parameters and knots do not move"},
      {"weights", "", "the last column holds each point's weight"},
      {"smooth", "W", "the weight of a penalty on the control points' differences"},
      {"smooth-order", "K", "their order: 1 for variation, 2 for bending (default)"},
      {"free-ends", "", "the curve need not meet the first and the last point"},
      {"start-tangent", "X,Y[,Z]", "the direction in which the curve starts"},
      {"end-tangent", "X,Y[,Z]", "the direction in which it ends"},
      {"fix", "I,AXIS,VALUE...", "fix one coordinate of control point I; -1 is the last point"},
      {"grid", "", "fit a surface to rows of points that blank lines separate"},
      {"rows", "R", "the grid has R rows, whatever the blank lines"},
      {"scattered", "", "fit a surface to points in any order"},
      {"over", "SHAPE", "scattered points lie over xy (default), their own plane, or a cylinder"},
      {"closed-v", "", "a surface periodic in v"},
      output_option(),
      plot_option()},
     run_fit});

}  // namespace
}  // namespace galbe::cli
