#include "fit_request.hpp"

#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/model.hpp>

#include "console.hpp"

namespace galbe::cli {
namespace {

bool is_whole(double value, double low, double high) {
  return low <= value && value <= high && value == std::floor(value);
}

/// "N", or for a surface "N,M".
std::optional<bspline::net_counts> whole_pair(const arguments& given, const std::string& name,
                                              bool surface, int low, int high) {
  if (!given.has(name)) return std::nullopt;
  const std::vector<double> listed = given.numbers(name);
  if (listed.empty() || listed.size() > (surface ? 2U : 1U) ||
      !is_whole(listed.front(), low, high) || !is_whole(listed.back(), low, high)) {
    fail<usage_error>("--", name, " takes a whole number from ", low, " to ", high,
                      "; with --grid or --scattered, one or two");
  }
  return bspline::net_counts{index_t(listed.front()), index_t(listed.back())};
}

void refuse(const arguments& given, std::initializer_list<const char*> names, const char* why) {
  for (const char* name : names) {
    if (given.has(name)) fail<usage_error>("--", name, ' ', why);
  }
}

void check_combination(const arguments& given) {
  if (given.one_of({"points", "tol", "interpolate"}) != "points") {
    refuse(given, {"smooth", "weights", "linear"}, "goes with --points");
  }
  if (given.has("interpolate"))
    refuse(given, {"fix", "free-ends", "scattered"}, "does not go with --interpolate");
  if (!given.has("smooth")) refuse(given, {"smooth-order"}, "goes with --smooth");
  if (!given.has("grid")) refuse(given, {"rows"}, "goes with --grid");
  if (!given.has("scattered")) refuse(given, {"over"}, "goes with --scattered");
  if (given.has("grid")) refuse(given, {"scattered", "weights"}, "does not go with --grid");
  if (given.has("grid") || given.has("scattered")) {
    refuse(given, {"start-tangent", "end-tangent", "fix"}, "is for curves");
  } else {
    refuse(given, {"closed-v"}, "goes with --grid or --scattered");
  }
  if (given.has("closed") || given.has("free-ends")) {
    refuse(given, {"start-tangent", "end-tangent"}, "needs an open curve with fixed ends");
  }
}

/// The parameters of the rows (or columns) of a grid, from those of its points. Those of a closed
/// direction end with the period, 1.
std::vector<double> line_parameters(const std::vector<double>& all, index_t cols, int direction,
                                    bool closed) {
  const index_t count = direction == 0 ? length(all) / cols : cols;
  std::vector<double> lines;
  for (index_t k = 0; k < count; ++k) lines.push_back(all[direction == 0 ? k * cols : k]);
  for (index_t cell = 0; cell < length(all); ++cell) {
    if (all[cell] != lines[direction == 0 ? cell / cols : cell % cols]) {
      fail("point ", cell, " is off the grid: u must be the same along a row, and v down a column");
    }
  }
  if (closed) lines.push_back(lines.front() + 1);
  return lines;
}

}  // namespace

fit_request::fit_request(const arguments& given)
    : kind(given.has("grid")        ? shape::grid
           : given.has("scattered") ? shape::scattered
                                    : shape::curve),
      counts(whole_pair(given, "points", kind != shape::curve, 1, max_fit_points)),
      tolerance(given.positive("tol")),
      has_weights_(given.has("weights")),
      rows_(given.integer("rows", 2, max_fit_points)) {
  using bspline::spacing;
  check_combination(given);
  const auto degrees = whole_pair(given, "degree", kind != shape::curve, 0, io::max_degree)
                           .value_or(bspline::net_counts{3, 3});
  const auto rule =
      given
          .choice<std::optional<spacing>>("parameters", {{"uniform", spacing::uniform},
                                                         {"chord", spacing::chord},
                                                         {"centripetal", spacing::centripetal},
                                                         {"given", std::nullopt}})
          .value_or(spacing::centripetal);
  has_parameters_ = !rule;
  surface.degrees = {int(degrees[0]), int(degrees[1])};
  surface.closed = {given.has("closed"), given.has("closed-v")};
  surface.parameter_spacing = rule.value_or(spacing::centripetal);
  surface.fixed_ends = !given.has("free-ends");
  surface.smoothing = {given.number("smooth").value_or(0),
                       given.integer("smooth-order", 1, 8).value_or(2)};
  if (surface.smoothing.weight < 0) fail<usage_error>("--smooth cannot be negative");
  surface.over =
      given
          .choice<bspline::footprint>("over", {{"xy", bspline::footprint::xy},
                                               {"plane", bspline::footprint::plane},
                                               {"cylinder", bspline::footprint::cylinder}})
          .value_or(surface.closed[0] ? bspline::footprint::cylinder : bspline::footprint::xy);
  if (surface.over == bspline::footprint::cylinder) surface.closed[0] = true;
  read_curve_options(given);
}

void fit_request::read_curve_options(const arguments& given) {
  curve.degree = surface.degrees[0];
  curve.closed = surface.closed[0];
  curve.parameter_spacing = surface.parameter_spacing;
  curve.fixed_ends = surface.fixed_ends;
  curve.smoothing = surface.smoothing;
  curve.start.tangent = given.numbers("start-tangent");
  curve.end.tangent = given.numbers("end-tangent");
  for (const std::string& word : given.words("fix")) {
    const std::vector<double> parts = parse_list("fix", word);
    if (parts.size() != 3 || !is_whole(parts[0], -max_fit_points, max_fit_points) ||
        !is_whole(parts[1], 0, io::max_dimension)) {
      fail<usage_error>("--fix takes POINT,AXIS,VALUE, such as 1,0,0.5; not ", io::quote(word));
    }
    curve.fixed.push_back({index_t(parts[0]), index_t(parts[1]), parts[2]});
  }
  linear = given.has("linear") || given.has("smooth") || has_parameters_ || curve.degree == 0 ||
           curve.degree > bspline::max_search_degree;
}

io::point_list fit_request::load(const std::string& path) {
  const index_t leading = !has_parameters_ ? 0 : kind == shape::curve ? 1 : 2;
  const index_t extra = leading + (has_weights_ ? 1 : 0);
  io::point_list data = extra > 0 ? io::read_all_columns(path) : io::read_points(path);
  warn(data.warnings);
  const index_t dimension = data.points[0].size() - extra;
  if (dimension < 2 || (kind != shape::curve && dimension > 3)) {
    fail<file_error>(io::display_name(path), ": a point needs ",
                     kind == shape::curve ? "2 coordinates or more" : "2 or 3 coordinates",
                     ", not ", std::max<index_t>(dimension, 0),
                     extra > 0 ? " (after its parameters and weight)" : "");
  }
  for (linalg::point& p : data.points) {
    for (index_t k = 0; k < leading; ++k) surface.parameters[k].push_back(p[k]);
    if (has_weights_) surface.weights.push_back(p[p.size() - 1]);
    for (index_t axis = 0; axis < dimension; ++axis) p[axis] = p[axis + leading];
    p.resize(dimension);
  }
  if (kind == shape::curve) {
    curve.weights = std::move(surface.weights);
    curve.parameters = std::move(surface.parameters[0]);
    if (has_parameters_ && curve.closed) curve.parameters.push_back(curve.parameters.front() + 1);
  }
  return data;
}

linalg::rep2d<linalg::point> fit_request::grid_of(const io::point_list& data) {
  const index_t rows = rows_ ? *rows_ : length(data.blocks);
  if (rows < 2) fail<usage_error>("--grid needs blank lines between the rows, or --rows");
  for (index_t i = 1; !rows_ && i < rows; ++i) {
    if (data.blocks[i] != data.blocks[0]) {
      fail("row ", i, " of the grid has ", data.blocks[i], " points, but row 0 has ",
           data.blocks[0]);
    }
  }
  if (length(data.points) % rows != 0) {
    fail(data.points.size(), " points do not make ", rows, " equal rows");
  }
  linalg::rep2d<linalg::point> grid(rows, length(data.points) / rows);
  std::copy(data.points.begin(), data.points.end(), grid.begin());
  for (int k = 0; k < 2 && has_parameters_; ++k) {
    surface.parameters[k] =
        line_parameters(surface.parameters[k], grid.cols(), k, surface.closed[k]);
  }
  return grid;
}

}  // namespace galbe::cli
