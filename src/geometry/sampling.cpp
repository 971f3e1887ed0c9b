#include <galbe/domains/bspline/arc_length.hpp>
#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/flatten.hpp>
#include <galbe/domains/bspline/normals.hpp>
#include <galbe/domains/bspline/tolerance.hpp>
#include <galbe/domains/gsl/quadrature.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/geometry/arc_length.hpp>
#include <galbe/modules/geometry/flatten.hpp>

#include "pieces.hpp"

// Points along a curve, by the error of their chords or by arc length, and normals in batches.
namespace galbe::bspline {
namespace {

void check_vertex_count(double count, double tolerance) {
  if (count > max_polyline_vertices) {
    fail("the tolerance ", tolerance, " needs more than ", max_polyline_vertices,
         " vertices, which is the limit");
  }
}

}  // namespace

namespace detail {

/// Measures a curve with one Gauss-Legendre rule.
class speed_gauge {
 public:
  explicit speed_gauge(const nurbs_curve& c) : fast_(c), rule_(gsl::gauss_legendre(nodes)) {}

  double speed(double u) const {
    linalg::point velocity(fast_.dimension());
    fast_.derivative(1, &u, 1, velocity.data());
    return POINT::norm(velocity);
  }

  double length(double first, double last) const {
    std::array<double, nodes> u{};
    for (int i = 0; i < nodes; ++i) u[i] = GEOMETRY::range<double>{first, last}.at(rule_.nodes[i]);
    const index_t size = fast_.dimension();
    scratch<double> velocities(nodes * size);
    fast_.derivative(1, u.data(), nodes, velocities.data());
    double sum = 0;
    for (int i = 0; i < nodes; ++i) {
      const double* velocity = &velocities[i * size];
      sum += rule_.weights[i] *
             std::sqrt(std::inner_product(velocity, velocity + size, velocity, 0.0));
    }
    return sum * (last - first);
  }

 private:
  static constexpr int nodes = 8;
  evaluator fast_;
  gsl::quadrature_rule rule_;
};

}  // namespace detail

polyline flatten(const any_curve& c, double tolerance) {
  const detail::measures scale = detail::measure(c);
  scale.check(tolerance);
  polyline line;
  const auto add = [&, size = dimension(c)](double u, const auto& position) {
    check_vertex_count(double(line.points.size() + 1), tolerance);
    line.parameters.push_back(u);
    line.points.push_back(detail::drop(position, size));
  };
  detail::with_pieces(c, [&](const auto& pieces) {
    // A bulge of height h takes about sqrt(h / tolerance) chords: far too many are refused at once.
    double foreseen = 0;
    for (const auto& arc : pieces) {
      const auto axis = GEOMETRY::nearest_on_segment(arc.start(), arc.end(), position(arc, 0.5));
      foreseen += std::sqrt(POINT::distance(axis, position(arc, 0.5)) / tolerance);
    }
    check_vertex_count(foreseen / 2, tolerance);
    for (index_t i = 0; i < length(pieces); ++i) {
      if (i == 0 || POINT::distance(pieces[i - 1].end(), pieces[i].start()) > scale.resolution) {
        add(pieces[i].span.first, pieces[i].start());
      }
      GEOMETRY::flatten(pieces[i], tolerance, add);
    }
  });
  return line;
}

class arc_length_table::state {
 public:
  interval<double> range;
  GEOMETRY::length_table<double, detail::speed_gauge> table;
};

arc_length_table::arc_length_table(const any_curve& c, double accuracy) {
  check_tolerance(accuracy);
  const double noise = detail::measure(c).resolution / 16;
  const std::vector<double> breaks =
      detail::with_pieces(c, [](const auto& pieces) { return GEOMETRY::smooth_breaks(pieces); });
  state_ = std::make_shared<state>(
      state{domain(c.spline_), {detail::speed_gauge(c), breaks, accuracy, noise}});
}

double arc_length_table::total() const { return state_->table.total(); }

double arc_length_table::length_at(double u) const {
  return state_->table.length_at(admit(u, state_->range, outside::error));
}

double arc_length_table::parameter_at(double arc_length) const {
  if (!(0 <= arc_length && arc_length <= total() * (1 + 1e-12))) {
    fail<parameter_error>("the length ", arc_length, " is outside [0, ", total(), "]");
  }
  return state_->table.parameter_at(arc_length);
}

std::vector<double> arc_length_table::equal_spacing(index_t count) const {
  if (count < 2 || count > max_polyline_vertices) {
    fail("equal spacing takes from 2 to ", max_polyline_vertices, " points, not ", count);
  }
  std::vector<double> values = BSPLINE::evenly_spaced(0.0, total(), count);
  for (double& value : values) value = state_->table.parameter_at(value);
  values.back() = state_->range.last;
  return values;
}

void unit_normals(const any_surface& s, const double* u, const double* v, std::size_t count,
                  double* out) {
  const nurbs_surface& shape = s;
  if (dimension(shape) != 3) fail("a normal needs dimension 3, not ", dimension(shape));
  const detail::measures scale = detail::measure(shape);
  // Doubts on the derivatives that are at least those of `unit_normal`, in any span.
  const auto doubt = [&](direction along) {
    const auto breaks = BSPLINE::breakpoints(degree(s.spline_, along), knots(s.spline_, along));
    double narrowest = HUGE_VAL;
    for (index_t i = 1; i < length(breaks); ++i)
      narrowest = std::min(narrowest, breaks[i] - breaks[i - 1]);
    return (2e-8 * scale.size + max_degree(shape) * scale.resolution) / narrowest;
  };
  const double doubt_u = doubt(direction::u);
  const double doubt_v = doubt(direction::v);
  const surface_evaluator fast(shape);
  constexpr std::size_t batch = 4096;
  std::vector<double> in_v(3 * batch);
  for (std::size_t start = 0; start < count; start += batch) {
    const std::size_t size = std::min(batch, count - start);
    fast.derivative(1, 0, u + start, v + start, size, out + 3 * start);
    fast.derivative(0, 1, u + start, v + start, size, in_v.data());
    for (std::size_t i = 0; i < size; ++i) {
      double* result = out + 3 * (start + i);
      const std::array<double, 3> du{result[0], result[1], result[2]};
      const std::array<double, 3> dv{in_v[3 * i], in_v[3 * i + 1], in_v[3 * i + 2]};
      std::array<double, 3> normal = POINT::cross(du, dv);
      if (POINT::norm(normal) > doubt_u * POINT::norm(dv) + doubt_v * POINT::norm(du)) {
        normal = GEOMETRY::unit(normal);
      } else {
        POINT::assign(normal, unit_normal(shape, u[start + i], v[start + i]));
      }
      std::copy(normal.begin(), normal.end(), result);
    }
  }
}

}  // namespace galbe::bspline
