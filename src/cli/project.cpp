#include <galbe/domains/bspline/projector.hpp>
#include <galbe/domains/io/points.hpp>

#include "command.hpp"
#include "common.hpp"
#include "console.hpp"

namespace galbe::cli {
namespace {

bspline::projector projector_for(const bspline::nurbs_curve& c, double) {
  return bspline::projector(c);
}
bspline::surface_projector projector_for(const bspline::nurbs_surface& s, double tolerance) {
  return bspline::surface_projector(s, tolerance);
}

std::vector<double> row_of(const bspline::curve_projection& foot) {
  return {foot.u, foot.distance};
}
std::vector<double> row_of(const bspline::surface_projection& foot) {
  return {foot.u, foot.v, foot.distance};
}

/// Files often hold a planar shape in space, so dimension 2 is taken as z = 0 on either side.
template <class Spline>
void match_dimensions(bspline::nurbs<Spline>& shape, std::vector<linalg::point>& points) {
  const index_t of_shape = dimension(shape);
  const index_t of_points = points.empty() ? of_shape : points[0].size();
  if (of_points == 2 && of_shape == 3) {
    for (linalg::point& point : points) point.resize(3);
  } else if (of_points == 3 && of_shape == 2) {
    for (linalg::point& point : shape.spline_.points_) {
      point.resize(point.size() + 1);
      if (shape.rational_) std::swap(point[2], point[3]);
    }
  } else if (of_points != of_shape) {
    fail("the points have ", of_points, " coordinates, but the spline has dimension ", of_shape);
  }
}

template <class Spline>
void project_points(const arguments& given, Spline shape, std::vector<linalg::point> points,
                    double tolerance) {
  match_dimensions(shape, points);
  const auto prepared = projector_for(shape, tolerance);
  const bool drawn = given.has("plot");
  io::series links{"to the nearest point"};
  io::series distances{"", io::series::style::dots, {{}}};
  const progress_bar bar;
  std::string rows;
  for (index_t i = 0; i < length(points); ++i) {
    if (i % 4096 == 4095) bar.show(double(i) / double(points.size()), "projecting");
    try {
      const auto foot = prepared.nearest(points[i]);
      io::append_numbers(rows, row_of(foot));
      rows += '\n';
      if (!drawn) continue;
      links.strokes.push_back({points[i], foot.position});
      distances.strokes[0].push_back({double(i), foot.distance});
    } catch (const error& cause) {
      fail<error>("point ", i, ": ", cause.what());
    }
  }
  if (drawn) {
    save_plot(
        given,
        {{"galbe project",
          io::panel::scale::equal,
          {io::outline("spline", {shape}), links, {"points", io::series::style::dots, {points}}}},
         {"Distances", io::panel::scale::free, {distances}, "point", "distance"}});
  }
  print(rows);
}

status run_project(const arguments& given) {
  const std::vector<std::string>& paths = given.operands();
  if (paths[0] == "-" && paths[1] == "-") fail<usage_error>("only one file can be standard input");
  const double tolerance = given.positive("tol").value_or(0);
  check_plot_output(given);
  const io::model splines = load_model(paths[0]);
  const io::shape& chosen = splines.shapes[chosen_index(given, splines)];
  const io::point_list list = io::read_points(paths[1]);
  warn(list.warnings);
  std::visit([&](const auto& shape) { project_points(given, shape, list.points, tolerance); },
             chosen);
  return status::done;
}

const registration project_command(
    {"project",
     "Print the parameters and the distance of the point nearest to each given one",
     "FILE POINTS [OPTION...]",
     "galbe project wing.g2 probes.csv",
     {"FILE", "POINTS"},
     {index_option(),
      {"tol", "T", "on a surface, the error allowed in a distance (default 1e-9 of its size)"},
      plot_option()},
     run_project});

}  // namespace
}  // namespace galbe::cli
