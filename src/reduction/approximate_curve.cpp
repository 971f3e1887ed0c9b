#include <galbe/domains/bspline/curve_operations.hpp>
#include <galbe/modules/point/metric.hpp>

#include "approximate.hpp"
#include "gauge.hpp"
#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

/// Above this, the normal equations of the steps in between have no digit left in doubles.
constexpr int max_stepwise_degree = 25;

bool has_varying_weights(const nurbs_curve& c) {
  const auto& points = c.spline_.points_;
  return c.rational_ && c.spline_.degree_ > 0 &&
         std::any_of(points.begin(), points.end(),
                     [&](const linalg::point& p) { return weights_differ(points[0], p); });
}

nurbs_curve fitted_curve(const bundle& source, const goal& aim, weights mode) {
  const bool rational = mode == weights::kept;
  if (aim.options.method == reduction_method::smooth) {
    return as_nurbs(fit_on_even_knots(source, aim), rational);
  }
  const bool stepwise = mode != weights::removed && source.spline().degree_ <= max_stepwise_degree;
  return stepwise ? reduce_by_pieces(source, aim) : as_nurbs(fit_on_pieces(source, aim), rational);
}

}  // namespace

void weld(linalg::point& point, const linalg::point& model, bool rational, const goal& aim) {
  const double reach = std::min(4 * aim.noise(), aim.position / 8);
  if (!rational) {
    if (POINT::distance(point, model) <= reach) point = model;
  } else if (POINT::distance(projected(point), projected(model)) <= reach) {
    const index_t weight = point.size() - 1;
    const double ratio = point[weight] / model[weight];
    if (std::abs(ratio - 1) * aim.sizes.extent <= reach) point = model;
  }
}

nurbs_curve approximate(const nurbs_curve& c, const goal& aim) {
  dynamic_curve given = c.spline_;
  weights mode = aim.options.polynomial ? weights::removed : weights::kept;
  if (!has_varying_weights(c)) {
    mode = weights::none;
    if (c.rational_) given.points_ = control_points(c);
    if (given.degree_ <= aim.options.degree) return {given};
  }
  goal watched = aim;
  std::optional<curve_gauge> gauge;
  if (aim.options.angle_tolerance || aim.options.curvature_tolerance) {
    watched.gauge = &gauge.emplace(c, aim);
  }
  nurbs_curve result = fitted_curve(bundle(std::move(given), dimension(c), mode), watched, mode);
  weld(result.spline_.points_.back(), result.spline_.points_.front(), result.rational_, aim);
  return result;
}

}  // namespace galbe::bspline::reducing
