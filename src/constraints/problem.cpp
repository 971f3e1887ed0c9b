#include <galbe/domains/subdivision/polygon.hpp>

#include "track.hpp"

namespace galbe::constraints {
namespace {

template <class... Handlers>
struct cases : Handlers... {
  using Handlers::operator()...;
};
template <class... Handlers>
cases(Handlers...) -> cases<Handlers...>;

using control_polygon = subdivision::polygon<double, std::vector<point>>;

/// With no step to take, the degree plays no part.
control_polygon polygon_of(const shape& curve, const subdivided& scheme) {
  return {curve.vertices, scheme.closed, scheme.steps == 0 ? 1 : scheme.degree};
}

void check_degree(int degree) {
  if (degree < 1 || degree > max_degree)
    fail("the degree is from 1 to ", max_degree, ", not ", degree);
}

void check_coordinates(const point& p, index_t dimension, const std::string& what) {
  if (p.size() != dimension) fail(what, " has ", p.size(), " coordinates, not ", dimension);
  for (const double x : p) {
    if (!(std::abs(x) <= max_coordinate)) {
      fail(what, " has the coordinate ", x, "; the limit is ", max_coordinate);
    }
  }
}

void check_kind(const shape& curve, const subdivided& scheme) {
  check_degree(scheme.degree);
  if (scheme.steps && (*scheme.steps < 0 || *scheme.steps > max_steps)) {
    fail("the number of steps is from 0 to ", max_steps, ", not ", *scheme.steps);
  }
  validate(polygon_of(curve, scheme));
}

void check_kind(const shape& curve, const spline& form) {
  check_degree(form.degree);
  if (!form.weights.empty() && form.weights.size() != curve.vertices.size()) {
    fail(curve.vertices.size(), " control points need as many weights, not ", form.weights.size());
  }
  for (const double weight : form.weights) {
    if (!(weight > 0)) fail("a weight must be positive, not ", weight);
  }
  validate(as_curve(curve));
  for (index_t i = form.degree + 1; i + form.degree < length(curve.vertices); ++i) {
    const double knot = form.knots[i];
    if (knot == form.knots[i + form.degree] && knot > form.knots[form.degree] &&
        knot < form.knots[curve.vertices.size()]) {
      fail("the curve breaks at the knot ", knot, ", which is repeated more than its degree");
    }
  }
}

void check_kind(const shape& surface, const catmull_clark& form) {
  if (form.control.faces_.empty()) fail("a mesh needs a face");
  validate(as_mesh(surface));
}

void check_range(const char* what, double value, double low, double high, bool whole) {
  if (value >= low && value <= high && (!whole || value == std::floor(value))) return;
  fail("\"at\" takes ", what, " from ", low, " to ", high, ", not ", value);
}

void check_place(const shape& subject, const std::vector<double>& at) {
  const auto* surface = std::get_if<catmull_clark>(&subject.kind);
  if (surface ? at.size() != 3 && at.size() != 4 : at.size() != 1) {
    fail("\"at\" takes ", surface ? "a face, u and v" : "one number", " on ", subject.name);
  }
  if (surface) {
    check_range("the number of a face", at[0], 0, surface->control.faces_.size() - 1, true);
    check_range("u", at[1], 0, 1, false);
    check_range("v", at[2], 0, 1, false);
    const index_t sides = surface->control.faces_[static_cast<index_t>(at[0])].size();
    if (at.size() > 3) check_range("a corner", at[3], 0, sides == 4 ? 0 : sides - 1, true);
    return;
  }
  const index_t count = length(subject.vertices);
  if (const auto* form = std::get_if<spline>(&subject.kind)) {
    return check_range("a parameter", at[0], form->knots[form->degree], form->knots[count], false);
  }
  const auto& scheme = std::get<subdivided>(subject.kind);
  const int lost = scheme.closed ? 0 : scheme.degree;
  if (!scheme.steps) return check_range("a place", at[0], 0, count - lost, false);
  const double vertices = std::ldexp(count - lost, *scheme.steps) + lost;
  check_range("the number of a vertex", at[0], 0, vertices - 1, true);
}

void require_dimension(const shape& subject, index_t dimension, const char* target) {
  if (subject.vertices[0].size() == dimension) return;
  fail("tangency to ", target, " needs a shape in ", dimension == 2 ? "the plane" : "space", "; ",
       subject.name,
       dimension == 2 ? " is in space, where it can touch a plane or an implicit surface"
                      : " is in the plane, where it can touch a line");
}

}  // namespace

shape shape_of(std::string name, const bspline::nurbs_curve& c) {
  validate(c);
  spline form{c.spline_.degree_, c.spline_.nodes_};
  for (const point& p : c.spline_.points_) {
    if (c.rational_) form.weights.push_back(p[p.size() - 1]);
  }
  return {std::move(name), std::move(form), control_points(c)};
}

shape shape_of(std::string name, const mesh::polygon_mesh<>& m) {
  shape surface{std::move(name), catmull_clark{m}, {}};
  for (const mesh::point3& p : m.points_) surface.vertices.push_back({p[0], p[1], p[2]});
  return surface;
}

bspline::nurbs_curve as_curve(const shape& curve) {
  if (const auto* scheme = std::get_if<subdivided>(&curve.kind)) {
    control_polygon p = subdivide(polygon_of(curve, *scheme), scheme->steps.value_or(0));
    if (scheme->steps) p.degree_ = 1;
    return {limit_curve(p)};
  }
  const auto* form = std::get_if<spline>(&curve.kind);
  if (form == nullptr) fail(curve.name, " is a surface, not a curve");
  bspline::nurbs_curve c{{form->degree, curve.vertices, form->knots}, !form->weights.empty()};
  for (std::size_t i = 0; i < std::min(form->weights.size(), curve.vertices.size()); ++i) {
    c.spline_.points_[i] = bspline::homogeneous(curve.vertices[i], form->weights[i]);
  }
  return c;
}

mesh::polygon_mesh<> as_mesh(const shape& surface) {
  const auto* form = std::get_if<catmull_clark>(&surface.kind);
  if (form == nullptr) fail(surface.name, " is a curve, not a surface");
  mesh::polygon_mesh<> m = form->control;
  const std::vector<mesh::point3> before = std::exchange(m.points_, {});
  for (const point& p : surface.vertices) m.points_.push_back(to_vec(p));
  if (m.points_ != before) m.normals_ = {};
  return m;
}

void validate(const shape& subject) try {
  if (subject.vertices.empty()) fail("it has no vertices");
  const bool flat =
      subject.vertices[0].size() < 3 && !std::holds_alternative<catmull_clark>(subject.kind);
  for (index_t i = 0; i < length(subject.vertices); ++i) {
    check_coordinates(subject.vertices[i], flat ? 2 : 3, text("vertex ", i));
  }
  if (subject.fixed.size() > subject.vertices.size()) fail("it fixes more vertices than it has");
  std::visit([&](const auto& kind) { check_kind(subject, kind); }, subject.kind);
  if (POINT::extent(subject.vertices) == 0) fail("all its vertices coincide");
} catch (const argument_error& fault) {
  fail("shape ", subject.name, ": ", fault.what());
}

void validate(const constraint& subject, const std::vector<shape>& shapes) {
  const auto numbered = [&](index_t i) -> const shape& {
    if (i < 0 || i >= length(shapes)) fail("there is no shape number ", i);
    if (shapes[i].vertices.empty()) fail("shape ", shapes[i].name, " has no vertices");
    return shapes[i];
  };
  const shape& moved = numbered(subject.shape);
  std::visit(cases{[&](const through& c) {
                     check_coordinates(c.target, moved.vertices[0].size(), "the point");
                   },
                   [&](const tangent_line& c) {
                     require_dimension(moved, 2, "a line");
                     for (const point& p : {c.a, c.b})
                       check_coordinates(p, 2, "a point of the line");
                     if (POINT::distance(c.a, c.b) == 0)
                       fail("the two points of the line coincide");
                   },
                   [&](const tangent_plane& c) {
                     require_dimension(moved, 3, "a plane");
                     check_coordinates(c.origin, 3, "the point of the plane");
                     check_coordinates(c.normal, 3, "the normal");
                     if (POINT::norm(c.normal) == 0) fail("the normal of the plane is zero");
                   },
                   [&](const tangent_shape& c) {
                     if (c.other == subject.shape) fail(moved.name, " cannot be tangent to itself");
                     require_dimension(moved, 2, "another shape");
                     require_dimension(numbered(c.other), 2, "another shape");
                   },
                   [&](const tangent_parametric& c) {
                     require_dimension(moved, 2, "a parametric curve");
                     if (!c.curve) fail("the parametric curve has no function");
                     if (!(c.first < c.last && std::isfinite(c.last - c.first))) {
                       fail("the range of the parameter is empty or endless: ", c.first, " to ",
                            c.last);
                     }
                     make_track(c);  // samples it
                   },
                   [&](const tangent_implicit& c) {
                     if (!c.function) fail("the implicit curve has no function");
                   }},
             subject.demand);
  if (!subject.at.empty()) check_place(moved, subject.at);
}

void validate(const problem& subject) {
  for (const shape& each : subject.shapes) validate(each);
  for (index_t i = 0; i < length(subject.constraints); ++i) {
    try {
      validate(subject.constraints[i], subject.shapes);
    } catch (const argument_error& fault) {
      fail("constraint ", i, ": ", fault.what());
    }
  }
}

}  // namespace galbe::constraints
