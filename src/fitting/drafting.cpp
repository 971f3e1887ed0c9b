#include "drafting.hpp"

#include <galbe/domains/bspline/evaluator.hpp>

#include "local_form.hpp"

namespace galbe::bspline {
namespace {

/// A search starts on this many points, or on `points_per_control` for each control point.
constexpr index_t first_subset = 400;
constexpr index_t points_per_control = 4;

/// The options without the data's weights.
fit_conditions<double> shape_conditions(const fit_options& options) {
  return {options.closed, options.fixed_ends, options.start, options.end, options.fixed};
}

}  // namespace

drafting::drafting(const curve_data& fitted) : data(fitted) {
  const fit_options& options = data.options;
  if (options.degree < 1 || options.degree > max_search_degree) {
    fail("moving the knots needs a degree from 1 to ", max_search_degree, ", not ", options.degree);
  }
  if (data.points[0].size() < 2) fail("distances to a curve need at least 2 coordinates, not 1");
  if (!options.start.derivative.empty() || !options.end.derivative.empty()) {
    fail("an end derivative cannot hold while the parameters move; give a tangent");
  }
  if (options.smoothing.weight != 0) fail("smoothing applies to linear least squares only");
}

draft drafting::start(const curve_data& fitted, dynamic_curve c, double tolerance,
                      index_t subset) const {
  const index_t size = length(data.points);
  const index_t count =
      std::min(size, std::max({subset, first_subset, 2 * points_per_control * length(c.points_)}));
  std::vector<index_t> chosen;
  std::vector<double> parameters;
  const interval<double> range = domain(c);
  for (index_t k = 0; k < count; ++k) {
    chosen.push_back(k * (size - 1) / (count - 1));
    const double u = fitted.options.parameters[chosen.back()];
    const bool past_seam = data.options.closed && k > 0 && u < parameters.back();
    parameters.push_back(past_seam ? u + (range.last - range.first) : u);
  }
  draft d{{}, tolerance, std::move(c), {}, {}, {}};
  follow(d, std::move(chosen), parameters);
  return d;
}

void drafting::follow(draft& d, std::vector<index_t> chosen,
                      const std::vector<double>& parameters) const {
  d.route = std::make_shared<course>(data, std::move(chosen));
  const index_t stations = length(d.route->stations);
  d.parameters.resize(stations);

  for (index_t k = 0; k < length(parameters); ++k) {
    d.parameters[d.route->station_of(k)] = parameters[k];
  }
  for (index_t k = 0; k < length(d.route->legs); ++k) {
    const index_t start = d.route->legs[k].start;
    const index_t end = k + 1 < length(parameters) ? d.route->station_of(k + 1) : stations;
    const interval<double> part = d.leg_range(k);
    for (index_t i = start + 1; i < end; ++i) {
      d.parameters[i] =
          part.first + (part.last - part.first) * double(i - start) / double(end - start);
    }
  }
}

void drafting::move_to(draft& d, const std::vector<double>& breaks) {
  const int degree = d.curve.degree_;
  const std::vector<double> old = BSPLINE::breakpoints(degree, d.curve.nodes_);
  const std::vector<double>& finer = old.size() > breaks.size() ? old : breaks;
  const std::vector<double> u = FITTING::resampled(finer, (length(finer) - 1) * (degree + 1) + 1);
  std::vector<double> points(u.size() * dimension(d.curve));
  evaluator(d.curve, {outside::error, 1}).evaluate(u.data(), u.size(), points.data());
  const fit_conditions<double> conditions = shape_conditions(data.options);
  if (conditions.fixed_ends && !conditions.closed) {
    std::copy(data.points[0].begin(), data.points[0].end(), points.begin());
    std::copy(data.points.back().begin(), data.points.back().end(),
              points.end() - dimension(d.curve));
  }
  d.curve = least_squares({u.data(), points.data(), length(u), dimension(d.curve)}, degree,
                          knots_on(degree, breaks, data.options.closed), conditions);

  d.project();
  effort += 500 * double(u.size()) + 70 * double(d.parameters.size());
}

void drafting::refit(draft& d, const std::vector<double>& breaks,
                     const std::vector<double>& parameters) {
  fit_conditions<double> conditions = shape_conditions(data.options);
  conditions.smoothing.weight = faint_smoothing;
  const interval<double> range = domain(d.curve);
  std::vector<double> u;
  std::vector<double> points;
  // Adds the place a share `f` of the way from station `i` to the next.
  const auto add = [&](double at, index_t i, double f, double slack) {
    const double* from = d.route->position(i);
    const double* to = d.route->position((i + 1) % length(parameters));
    for (index_t k = 0; k < d.route->dimension; ++k)
      points.push_back(from[k] + f * (to[k] - from[k]));
    u.push_back(admit(at, range, outside::wrap));
    conditions.weights.push_back(std::pow(1 + slack / d.tolerance, -2));
  };
  const index_t last = length(parameters) - 1;
  for (index_t i = 0; i < last; ++i) add(parameters[i], i, 0, d.route->stations[i].slack);
  // Loose ties to the stations' polygon hold the spans that have few stations of their own.
  for (const double at : FITTING::resampled(breaks, (length(breaks) - 1) * (d.curve.degree_ + 1))) {
    if (at < parameters[0] || at >= parameters[last]) continue;
    const index_t i = BSPLINE::find_span(0, parameters, at);
    add(at, i, BSPLINE::ratio<double>(at, parameters[i], parameters[i + 1]),
        d.route->stations[i + 1].chord / 10);
  }
  add(parameters[last], last, 0, d.route->stations[last].slack);
  d.curve = least_squares({u.data(), points.data(), length(u), dimension(d.curve)}, d.curve.degree_,
                          knots_on(d.curve.degree_, breaks, conditions.closed), conditions);
  d.parameters = parameters;
  d.project();
  effort += 300 * double(u.size()) + 2000 * double(breaks.size());
}

bool drafting::take_in_missed_points(draft& d) {
  const std::vector<index_t>& old = d.route->chosen;
  const index_t size = length(data.points);
  if (length(old) == size) return false;
  const bool sparse = length(old) < points_per_control * length(d.curve.points_);
  const interval<double> limits =
      data.options.closed ? interval<double>{-HUGE_VAL, HUGE_VAL} : domain(d.curve);
  std::vector<index_t> chosen;
  std::vector<double> parameters;
  with_sizes(d.curve, [&](auto degree, auto dimension) {
    local_form form(d.curve, data.options.closed, degree, dimension);
    for (index_t k = 0; k < length(old); ++k) {
      double u = d.parameters[d.route->station_of(k)];
      chosen.push_back(old[k]);
      parameters.push_back(u);
      double worst = sparse ? -1 : d.tolerance;
      for (index_t i = old[k] + 1; i < (k + 1 < length(old) ? old[k + 1] : size); ++i) {
        const double distance =
            form.slide_to_foot(data.points[i].data(), u, limits, 1e-3 * d.tolerance);
        if (distance <= worst) continue;
        if (chosen.back() == old[k]) {
          chosen.emplace_back();
          parameters.emplace_back();
        }
        chosen.back() = i;
        parameters.back() = u;
        worst = distance;
      }
    }
  });
  effort += 40 * double(size);
  if (chosen.size() == old.size()) return false;
  follow(d, std::move(chosen), parameters);
  d.project();
  return true;
}

}  // namespace galbe::bspline
