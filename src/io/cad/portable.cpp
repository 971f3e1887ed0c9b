#include <galbe/domains/bspline/surface_operations.hpp>

#include "records.hpp"

namespace galbe::io::cad {
namespace {

/// The highest degree that OpenCASCADE, and most other systems, read.
constexpr int max_portable_degree = 25;

/// `c` clamped, with no inner knot repeated more than the degree: in several pieces if it jumps.
template <class Curve>
std::vector<Curve> continuous_pieces(Curve c) {
  if (c.degree_ == 0) c = elevate_degree(c);
  const std::vector<double> breaks = BSPLINE::breakpoints(c.degree_, c.nodes_);
  std::vector<Curve> pieces;
  double start = breaks[0];
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    if (i + 1 < breaks.size() && BSPLINE::multiplicity(c.nodes_, breaks[i]) <= c.degree_) continue;
    Curve piece = on_knots(c, BSPLINE::segment_knots(c.degree_, c.nodes_, start, breaks[i]));
    start = breaks[i];
    if (pieces.empty() || pieces.back().points_.back() != piece.points_[0]) {
      pieces.push_back(std::move(piece));
      continue;
    }
    Curve& joined = pieces.back();
    joined.nodes_.pop_back();
    joined.nodes_.insert(joined.nodes_.end(), piece.nodes_.begin() + c.degree_ + 1,
                         piece.nodes_.end());
    joined.points_.insert(joined.points_.end(), piece.points_.begin() + 1, piece.points_.end());
  }
  return pieces;
}

bool is_portable(int degree, const std::vector<double>& knots) {
  for (index_t i = 1; i + degree + 1 < length(knots); ++i) {
    if (knots[i] == knots[i + degree]) return false;
  }
  return BSPLINE::is_clamped(degree, knots) && degree > 0;
}

void add_pieces(std::vector<shape>& out, const nurbs_curve& c) {
  if (is_portable(c.spline_.degree_, c.spline_.nodes_)) {
    out.emplace_back(c);
    return;
  }
  for (auto& piece : continuous_pieces(c.spline_)) {
    out.emplace_back(nurbs_curve{std::move(piece), c.rational_});
  }
}

void add_pieces(std::vector<shape>& out, const nurbs_surface& s) {
  for (const direction along : {direction::u, direction::v}) {
    if (is_portable(degree(s.spline_, along), knots(s.spline_, along))) continue;
    for (const auto& piece : continuous_pieces(as_curve(s.spline_, along))) {
      add_pieces(out, {as_surface(piece, s.spline_, along), s.rational_});
    }
    return;
  }
  out.emplace_back(s);
}

template <class Nurbs>
Nurbs in_space(Nurbs spline, const char* format) {
  validate(spline);
  const index_t size = dimension(spline);
  if (size > 3) fail<file_error>(format, " cannot hold a spline of dimension ", size);
  for (linalg::point& p : spline.spline_.points_) {
    p.resize(spline.rational_ ? 4 : 3);
    if (spline.rational_) std::swap(p[size], p[3]);
  }
  return spline;
}

}  // namespace

std::vector<shape> portable(const model& splines, const char* format,
                            std::vector<std::string>& warnings) {
  std::vector<shape> out;
  int highest = 0;
  for (const shape& each : splines.shapes) {
    std::visit(
        [&](const auto& spline) {
          add_pieces(out, in_space(spline, format));
          highest = std::max(highest, bspline::max_degree(spline));
        },
        each);
  }
  if (out.empty()) fail<file_error>("there is no spline to write as ", format);
  if (out.size() > splines.shapes.size()) {
    warnings.push_back(text(format, " cannot hold a spline that jumps: ", splines.shapes.size(),
                            " became ", out.size(), " pieces"));
  }
  if (highest > max_portable_degree) {
    warnings.push_back(text("most CAD systems refuse degree ", highest, "; lower it to ",
                            max_portable_degree, " or less"));
  }
  return out;
}

}  // namespace galbe::io::cad
