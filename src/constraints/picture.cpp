#include <galbe/domains/constraints/solve.hpp>
#include <galbe/modules/bspline/knots.hpp>

#include "sheet.hpp"

namespace galbe::constraints {
namespace {

using stroke = std::vector<point>;
using strokes = std::vector<stroke>;

/// The part of space in which endless targets are drawn.
struct frame {
  vec low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  vec high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void include(const vec& p, double margin) {
    for (index_t axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], p[axis] - margin);
      high[axis] = std::max(high[axis], p[axis] + margin);
    }
  }
};

/// Lines along the edges of the patches of a surface.
void draw_surface(const shape& surface, const vertex_window& vertices, strokes& out) {
  sheet limit(surface, vertices);
  limit.survey();
  const index_t count = std::clamp<index_t>(8000 / length(limit.samples()), 2, 13);
  const std::vector<double> steps = BSPLINE::evenly_spaced(0.0, 1.0, count);
  for (const sheet::spot& patch : limit.samples()) {
    for (const double across :
         BSPLINE::evenly_spaced(0.0, 1.0, limit.samples().size() < 50 ? 4 : 2)) {
      stroke along_u, along_v;
      for (const double t : steps) {
        along_u.push_back(
            to_point(limit.at({patch.where.face, t, across, patch.where.corner}).position, 3));
        along_v.push_back(
            to_point(limit.at({patch.where.face, across, t, patch.where.corner}).position, 3));
      }
      out.insert(out.end(), {along_u, along_v});
    }
  }
}

stroke drawn(const track& curve, index_t dimension) {
  const double last = curve.course().last;
  const double spacing = curve.faceted() && curve.course().grain >= 1.0 / 32 ? curve.course().grain
                         : last > 1000                                       ? 1.0 / 4
                                                                             : 1.0 / 32;
  stroke points;
  for (index_t i = 0; (i - 1) * spacing < last; ++i) {
    points.push_back(to_point(curve.at(std::min(i * spacing, last)), dimension));
  }
  return points;
}

strokes drawn(const std::vector<shape>& shapes) {
  strokes out;
  for (const shape& each : shapes) {
    std::vector<vec> vertices;
    for (const point& p : each.vertices) vertices.push_back(to_vec(p));
    const vertex_window window{vertices.data(), 0, length(vertices)};
    if (std::holds_alternative<catmull_clark>(each.kind)) {
      draw_surface(each, window, out);
    } else {
      out.push_back(drawn(*make_track(each, window), each.vertices[0].size()));
    }
  }
  return out;
}

strokes control_polygons(const std::vector<shape>& shapes) {
  strokes out;
  for (const shape& each : shapes) {
    const auto* surface = std::get_if<catmull_clark>(&each.kind);
    const auto* scheme = std::get_if<subdivided>(&each.kind);
    if (surface == nullptr) out.push_back(each.vertices);
    if (scheme != nullptr && scheme->closed) out.back().push_back(each.vertices[0]);
    for (index_t f = 0; surface != nullptr && f < surface->control.faces_.size(); ++f) {
      stroke& outline = out.emplace_back();
      for (const mesh::id vertex : surface->control.faces_[f])
        outline.push_back(each.vertices[vertex]);
      outline.push_back(point(outline[0]));
    }
  }
  return out;
}

/// Follows the zero set both ways from near `from`, until it closes or leaves the frame. In space,
/// it follows the section square to `axis`.
stroke traced(const field& target, const vec& from, const vec& axis, const frame& view,
              index_t dimension) {
  const double step = norm(view.high - view.low) / 600;
  const auto settled = [&](vec p) {
    for (int round = 0; round < 20; ++round) {
      const level found = target.near(p, 0);
      p = p - found.distance * found.normal;
      if (std::abs(found.distance) < step / 100) return std::optional(p);
    }
    return std::optional<vec>();
  };
  const auto inside = [&](const vec& p) {
    const vec below = p - view.low, above = view.high - p;
    return std::min({below[0], below[1], below[2], above[0], above[1], above[2]}) >= 0;
  };
  const std::optional<vec> origin = settled(from);
  stroke points;
  for (const double heading : {step, -step}) {
    std::reverse(points.begin(), points.end());
    std::optional<vec> p = origin;
    vec last_move{};
    for (int taken = 0; p && taken < 4000 && (taken == 0 || inside(*p)); ++taken) {
      points.push_back(to_point(*p, dimension));
      if (taken > 2 && norm(*p - *origin) < step) {
        points.push_back(points[0]);
        return points;
      }
      const vec move = heading * unit(cross(axis, target.near(*p, 0).normal));
      last_move = dot(move, last_move) < 0 ? -1 * move : move;  // the gradient flips at a node
      p = settled(*p + last_move);
    }
  }
  return points;
}

/// Two directions square to `normal`, and to each other.
std::array<vec, 2> square_to(const vec& normal) {
  const vec first =
      unit(cross(normal, std::abs(unit(normal)[2]) < 0.9 ? vec{0, 0, 1} : vec{1, 0, 0}));
  return {first, unit(cross(normal, first))};
}

void draw_target(const constraint& demand, const point& contact, double size, strokes& out) {
  const vec near = to_vec(contact);
  if (const auto* line = std::get_if<tangent_line>(&demand.demand)) {
    const vec along = unit(to_vec(line->b) - to_vec(line->a));
    const vec foot = to_vec(line->a) + dot(near - to_vec(line->a), along) * along;
    out.push_back({to_point(foot - size / 2 * along, 2), to_point(foot + size / 2 * along, 2)});
  } else if (const auto* plane = std::get_if<tangent_plane>(&demand.demand)) {
    const vec normal = unit(to_vec(plane->normal));
    const vec foot = near - dot(near - to_vec(plane->origin), normal) * normal;
    const auto [a, b] = square_to(normal);
    out.emplace_back();
    for (const vec& corner : {a + b, a - b, -1 * (a + b), b - a, a + b}) {
      out.back().push_back(to_point(foot + size / 4 * corner, 3));
    }
  } else if (const auto* parametric = std::get_if<tangent_parametric>(&demand.demand)) {
    out.push_back(drawn(*make_track(*parametric), 2));
  } else if (const auto* implicit = std::get_if<tangent_implicit>(&demand.demand)) {
    const auto target = implicit_field(*implicit, contact.size(), size / 10);
    frame view;
    view.include(near, size * 0.75);
    if (contact.size() == 2) return out.push_back(traced(*target, near, {0, 0, 1}, view, 2));
    for (const vec& axis : square_to(target->near(near, 0).normal)) {
      out.push_back(traced(*target, near, axis, view, 3));
    }
  }
}

}  // namespace

io::panel picture(const problem& task, const solution& found) {
  validate(problem{found.shapes, task.constraints});
  validate(task);
  if (found.constraints.size() != task.constraints.size())
    fail("the solution is of another problem");
  using style = io::series::style;
  io::series targets{"targets"}, passages{"points to pass", style::dots, {{}}};
  io::series contacts{"contacts", style::dots, {{}}};
  for (std::size_t c = 0; c < task.constraints.size(); ++c) {
    const constraint& demand = task.constraints[c];
    const point& contact = found.constraints[c].contact;
    const auto* passage = std::get_if<through>(&demand.demand);
    if (passage != nullptr) passages.strokes[0].push_back(passage->target);
    if (passage == nullptr || !found.solved) contacts.strokes[0].push_back(contact);
    draw_target(demand, contact, POINT::extent(task.shapes[demand.shape].vertices),
                targets.strokes);
  }
  for (io::series* marks : {&passages, &contacts}) {
    if (marks->strokes[0].empty()) marks->label.clear();
  }
  if (targets.strokes.empty()) targets.label.clear();
  return {text(found.solved ? "Solved" : "Not solved", ": residual ",
               static_cast<float>(found.residual)),
          io::panel::scale::equal,
          {{"solution", style::line, drawn(found.shapes)},
           targets,
           {"start", style::dashed, drawn(task.shapes)},
           passages,
           {"control polygon", style::polygon, control_polygons(found.shapes)},
           contacts}};
}

}  // namespace galbe::constraints
