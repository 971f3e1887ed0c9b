#include <galbe/domains/bspline/arc_length.hpp>
#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/flatten.hpp>
#include <galbe/domains/bspline/tolerance.hpp>
#include <galbe/domains/gsl/quadrature.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/geometry/arc_length.hpp>

#include "pieces.hpp"

namespace galbe::bspline {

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

}  // namespace galbe::bspline
