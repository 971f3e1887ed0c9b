#pragma once

#include <galbe/bspline.hpp>
#include <galbe/constraints.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>
#include <random>

// Constraint problems with a planted solution. The targets are built on the curves' equations,
// which the solver never sees.
namespace planted {

using namespace galbe::constraints;
using galbe::index_t;

inline point shifted(const point& p, double amount, const point& direction) {
  return {p[0] + amount * direction[0], p[1] + amount * direction[1]};
}

class generator {
 public:
  static constexpr int kinds = 7;

  explicit generator(unsigned seed) : random_(seed) {}

  /// A convex shape of 6 to 10 vertices and of any kind, with three to five constraints, of which
  /// the first is of kind `number` % `kinds`. Each free vertex starts up to a tenth of the shape's
  /// diagonal from its place.
  problem small(int number) {
    problem task;
    const int count = 6 + number % 5;
    task.shapes.push_back(oval("A", count, number / kinds, {0, 0}, uniform(1.5, 2.5), 2));
    const int constraints = 3 + number % 3;
    const double phase = uniform(0, 1);
    for (int c = 0; c < constraints; ++c) {
      const int kind = c == 0 ? number % kinds : static_cast<int>(uniform(0, kinds));
      plant(task, kind, 0.05 + 0.9 * (c + 0.5 * phase + uniform(0, 0.4)) / constraints);
    }
    if (number % 4 == 0) task.shapes[0].fixed = {fixed_all, 0, 0, fixed_x};
    for (shape& each : task.shapes) displace(each, 0.1 * galbe::POINT::extent(each.vertices));
    return task;
  }

  /// One limit curve round a ring, with unit edges and 3 constraints for 5 vertices. Each vertex
  /// starts up to a tenth of an edge from its place.
  problem large(int count) {
    const double radius = count / (2 * M_PI);
    shape ring{"A", subdivided{}, {}};
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * M_PI * i / count;
      const double reach = radius + (i % 5 == 2 ? 0.6 : 0) + uniform(-0.05, 0.05);
      ring.vertices.push_back({reach * std::cos(angle), reach * std::sin(angle)});
    }
    problem task{{ring}, {}};
    const auto curve = as_curve(ring);
    for (int bump = 0; bump < count / 5; ++bump) {
      const std::array<int, 4> tangencies{2, 3, 5, 6};
      plant(task, curve, 0, 5 * bump + uniform(0, 0.3));
      plant(task, curve, tangencies[bump % 4], 5 * bump + uniform(1.4, 1.6));
      plant(task, curve, bump % 2, 5 * bump + uniform(3, 4));
    }
    displace(task.shapes[0], 0.1);
    return task;
  }

 private:
  double uniform(double low, double high) { return low + (high - low) * (random_() / 0x1p32); }

  /// By `form`: limit curves of degree 2 and 3, closed and open; 5 and 3 steps; a B-spline; a
  /// NURBS.
  shape oval(const char* name, int count, int form, const point& centre, double a, double b) {
    const std::array<subdivided, 6> schemes{{{}, {true, 5}, {true, {}, 3}, {false}, {true, 3}, {}}};
    shape made{name, schemes[form % 8 % 6], {}};
    const bool is_spline = form % 8 >= 6;
    const double sweep = is_spline || form % 8 == 3 ? 1.6 * M_PI : 2 * M_PI;
    for (int i = 0; i < count; ++i) {
      const double angle = sweep * (i + uniform(-0.2, 0.2)) / count;
      made.vertices.push_back({centre[0] + a * std::cos(angle), centre[1] + b * std::sin(angle)});
    }
    if (!is_spline) return made;
    spline form_of{3, galbe::BSPLINE::uniform_knots<double>(3, count)};
    for (int i = 0; i < count && form % 8 == 7; ++i) form_of.weights.push_back(uniform(0.7, 1.4));
    made.kind = form_of;
    return made;
  }

  void plant(problem& task, int kind, double share) {
    const auto curve = as_curve(task.shapes[0]);
    const auto [first, last] = domain(curve.spline_);
    const double u = first + share * (last - first);
    plant(task, curve, kind, curve.spline_.degree_ == 1 ? std::round(u) : u);
  }

  /// The shape turns left, so its outside is on the right.
  void plant(problem& task, const galbe::bspline::nurbs_curve& curve, int kind, double u) {
    const point p = evaluate(curve, u);
    const point before = derivative_at(curve, u, 1, galbe::bspline::side::left);
    point along = shifted(derivative_at(curve, u), 1, before);
    along = shifted({0, 0}, 1 / galbe::POINT::norm(along), along);
    const point outward{along[1], -along[0]};
    const double a = uniform(0.5, 1.2), b = uniform(0.5, 1.2);
    const point centre = shifted(p, b, outward);
    constraint made{0, through{p}};
    if (kind == 1 || kind == 3) made.at = {u};
    if (kind == 2 || kind == 3)
      made.demand = tangent_line{shifted(p, -a, along), shifted(p, b, along)};
    if (kind == 4) {
      made.demand = tangent_shape{galbe::length(task.shapes)};
      task.shapes.push_back(neighbour(p, outward, a));
    }
    if (kind == 5) {
      const auto ellipse = [=](double t) {
        return shifted(shifted(centre, a * std::cos(t), along), b * std::sin(t), outward);
      };
      made.demand = tangent_parametric{ellipse, 0, 2 * M_PI};
    }
    if (kind == 6) {
      made.demand = tangent_implicit{[=](double x, double y, double) {
        const point offset{x - centre[0], y - centre[1]};
        const double s = galbe::POINT::dot(offset, along) / a,
                     t = galbe::POINT::dot(offset, outward) / b;
        return s * s + t * t - 1;
      }};
    }
    task.constraints.push_back(made);
  }

  /// A Chaikin polygon that touches at `p` with the middle of its first edge.
  shape neighbour(const point& p, const point& outward, double size) {
    const point along{-outward[1], outward[0]};
    shape made{"B", subdivided{}, {}};
    if (uniform(0, 1) < 0.5) made.kind = subdivided{true, 4};
    for (const auto& [s, t] :
         {std::pair{-1.0, 0.0}, {1.0, 0.0}, {1.4, 1.5}, {0.0, 2.6}, {-1.4, 1.5}}) {
      made.vertices.push_back(shifted(shifted(p, s * size, along), t * size, outward));
    }
    return made;
  }

  void displace(shape& moved, double most) {
    moved.fixed.resize(moved.vertices.size());
    for (std::size_t i = 0; i < moved.vertices.size(); ++i) {
      const double angle = uniform(0, 2 * M_PI), amount = most * std::sqrt(uniform(0, 1));
      if ((moved.fixed[i] & fixed_x) == 0) moved.vertices[i][0] += amount * std::cos(angle);
      if ((moved.fixed[i] & fixed_y) == 0) moved.vertices[i][1] += amount * std::sin(angle);
    }
  }

  std::mt19937 random_;
};

}  // namespace planted
