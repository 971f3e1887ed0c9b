#include <cmath>
#include <memory>

#include "step_file.hpp"

namespace galbe::io {
namespace cad {
namespace {

/// The subtypes of B_SPLINE_CURVE and B_SPLINE_SURFACE, by the knots that they imply.
enum class knot_rule { listed, bezier, uniform, quasi_uniform };

/// The attributes of a B-spline instance, simple or complex.
struct step_spline {
  bool surface = false;
  std::optional<knot_rule> rule = {};
  step_values common = {};  ///< those of B_SPLINE_CURVE or B_SPLINE_SURFACE
  step_values knots = {};   ///< the multiplicities in each direction, then the values
  std::string_view weights = {};
  step_spline_frame frame = {};
};

std::optional<knot_rule> rule_of(std::string_view name) {
  if (name == "B_SPLINE_CURVE_WITH_KNOTS" || name == "B_SPLINE_SURFACE_WITH_KNOTS") {
    return knot_rule::listed;
  }
  if (name == "BEZIER_CURVE" || name == "BEZIER_SURFACE") return knot_rule::bezier;
  if (name == "UNIFORM_CURVE" || name == "UNIFORM_SURFACE") return knot_rule::uniform;
  if (name == "QUASI_UNIFORM_CURVE" || name == "QUASI_UNIFORM_SURFACE") {
    return knot_rule::quasi_uniform;
  }
  return std::nullopt;
}

bool is_step_spline(const step_instance& instance) {
  if (instance.complex()) return instance.is("B_SPLINE_CURVE") || instance.is("B_SPLINE_SURFACE");
  return rule_of(instance.type()).has_value();
}

step_spline simple_spline(const step_file& file, const step_instance& instance) {
  step_spline found{instance.type().find("SURFACE") != std::string_view::npos,
                    rule_of(instance.type())};
  const int common = found.surface ? 7 : 5;
  const int knots = found.rule != knot_rule::listed ? 0 : found.surface ? 4 : 2;
  const step_values values = file.attributes(instance, 1 + common + knots);
  found.frame.name = values[0];
  found.common.assign(values.begin() + 1, values.begin() + 1 + common);
  found.knots.assign(values.begin() + 1 + common, values.end());
  return found;
}

step_spline complex_spline(const step_file& file, const step_instance& instance) {
  step_spline found{instance.is("B_SPLINE_SURFACE")};
  const std::string kind = found.surface ? "SURFACE" : "CURVE";
  for (const step_part& part : instance.parts()) {
    const auto values = [&](std::size_t least) {
      return file.attributes(instance, least, part.name);
    };
    if (part.attributes.empty()) fail("the part ", quote(part.name), " has no attributes");
    if (const auto rule = rule_of(part.name)) {
      if (found.rule != knot_rule::listed) found.rule = rule;
      if (rule == knot_rule::listed) found.knots = values(found.surface ? 4 : 2);
    } else if (part.name == "B_SPLINE_" + kind) {
      found.common = values(found.surface ? 7 : 5);
    } else if (part.name == "RATIONAL_B_SPLINE_" + kind) {
      found.weights = values(1)[0];
    } else if (part.name == "REPRESENTATION_ITEM") {
      found.frame.name = values(1)[0];
    } else if (part.name != kind && part.name != "BOUNDED_" + kind &&
               part.name != "GEOMETRIC_REPRESENTATION_ITEM") {
      found.frame.other_parts.push_back(part);
    }
  }
  return found;
}

int step_degree(std::string_view value) {
  const auto degree = whole_number(value);
  if (!degree || *degree < 1 || *degree > max_degree) {
    fail("the degree is ", quote(value), "; the limits are 1 and ", max_degree);
  }
  return static_cast<int>(*degree);
}

std::vector<double> listed_knots(std::string_view multiplicities, std::string_view values,
                                 index_t needed) {
  const std::vector<double> repeats = step_numbers(multiplicities);
  const std::vector<double> distinct = step_numbers(values);
  if (repeats.size() != distinct.size()) {
    fail(distinct.size(), " knots have ", repeats.size(), " multiplicities");
  }
  double total = 0;
  for (const double times : repeats) {
    if (times < 1 || times != std::floor(times)) fail("a knot has multiplicity ", times);
    total += times;
  }
  if (total != static_cast<double>(needed)) {
    fail("the multiplicities add up to ", total, ", but the control points need ", needed);
  }
  std::vector<double> knots;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    knots.insert(knots.end(), static_cast<std::size_t>(repeats[i]), distinct[i]);
  }
  return knots;
}

/// The knots of direction `axis`, 0 or 1; implied ones are 1 apart, and the domain starts at 0.
std::vector<double> step_knots(const step_spline& found, int axis, int degree, index_t count) {
  if (!found.rule) fail("the B-spline has no knots, and no subtype that implies them");
  if (count <= degree) fail("degree ", degree, " needs more than ", count, " control points");
  if (found.rule == knot_rule::listed) {
    return listed_knots(found.knots[axis], found.knots[axis + (found.surface ? 2 : 1)],
                        count + degree + 1);
  }
  if (found.rule == knot_rule::bezier && (count - 1) % degree != 0) {
    fail(count, " control points do not make Bézier pieces of degree ", degree);
  }
  std::vector<double> knots;
  for (index_t i = -degree; i <= count; ++i) {
    const index_t inside = std::clamp<index_t>(i, 0, count - degree);
    const index_t piece = (inside + degree - 1) / degree;
    knots.push_back(static_cast<double>(found.rule == knot_rule::uniform  ? i
                                        : found.rule == knot_rule::bezier ? piece
                                                                          : inside));
  }
  return knots;
}

nurbs_curve read_step_curve(const step_file& file, step_spline& found) {
  bspline::dynamic_curve c;
  c.degree_ = step_degree(found.common[0]);
  found.frame.points = step_list(found.common[1]);
  for (const std::string_view each : found.frame.points) c.points_.push_back(file.point(each));
  c.nodes_ = step_knots(found, 0, c.degree_, length(c.points_));
  return weighted(std::move(c),
                  found.weights.empty() ? std::vector<double>() : step_numbers(found.weights));
}

/// The cells of a list of lists, row by row; `rows` receives the number of rows.
step_values step_table(std::string_view value, index_t& rows) {
  step_values cells;
  rows = 0;
  for (const std::string_view each : step_list(value)) {
    const step_values row = step_list(each);
    if (rows * row.size() != cells.size()) {
      fail("row ", rows, " has ", row.size(), " items, unlike those before it");
    }
    cells.insert(cells.end(), row.begin(), row.end());
    ++rows;
  }
  return cells;
}

nurbs_surface read_step_surface(const step_file& file, step_spline& found) {
  bspline::dynamic_surface s;
  s.degree1_ = step_degree(found.common[0]);
  s.degree2_ = step_degree(found.common[1]);
  index_t rows = 0;
  const step_values& points = found.frame.points = step_table(found.common[2], rows);
  s.points_.resize(rows, length(points) / std::max<index_t>(rows, 1));
  for (index_t i = 0; i < length(points); ++i) s.points_[i] = file.point(points[i]);
  s.nodes1_ = step_knots(found, 0, s.degree1_, s.points_.rows());
  s.nodes2_ = step_knots(found, 1, s.degree2_, s.points_.cols());
  std::vector<double> weights;
  if (!found.weights.empty()) {
    for (const auto each : step_table(found.weights, rows)) weights.push_back(step_number(each));
    if (rows != s.points_.rows())
      fail(s.points_.rows(), " rows of points have ", rows, " of weights");
  }
  return weighted(std::move(s), weights);
}

}  // namespace
}  // namespace cad

document parse_step(std::string_view content, const std::string& name) {
  const auto file = std::make_shared<const cad::step_file>(content, name);
  document result{{}, name, spline_format::step};
  std::map<std::size_t, std::size_t> spline_of;
  std::vector<cad::step_spline_frame> frames;
  for (const cad::step_instance& instance : file->instances()) {
    if (!cad::is_step_spline(instance)) continue;
    spline_of[file->index(instance)] = result.splines.size();
    file->reading(instance, [&] {
      auto found = (instance.complex() ? cad::complex_spline : cad::simple_spline)(*file, instance);
      result.splines.push_back({found.surface ? shape(cad::read_step_surface(*file, found))
                                              : shape(cad::read_step_curve(*file, found)),
                                instance.place()});
      const auto flags = found.common.begin() + (found.surface ? 4 : 3);
      found.frame.flags.assign(flags, flags + (found.surface ? 3 : 2));
      frames.push_back(std::move(found.frame));
    });
  }
  cad::read_step_structure(*file, spline_of, result);
  result.rewrite = [file, spline_of, frames = std::move(frames),
                    check = cad::replacement_check(result)](const replacements& changes) {
    check(changes);
    std::vector<cad::step_replacement> replaced;
    for (const auto& [instance, index] : spline_of) {
      const std::optional<shape>& change = changes[index];
      if (change) replaced.push_back({instance, &frames[index], &*change});
    }
    return cad::rewrite_step(*file, replaced);
  };
  return result;
}

}  // namespace galbe::io
