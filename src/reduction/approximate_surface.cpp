// A surface takes its knots in each direction from a bundle of isoparametric curves, and is then
// fitted along one direction after the other.
#include <galbe/domains/bspline/surface_operations.hpp>
#include <galbe/modules/bspline/de_boor.hpp>

#include "approximate.hpp"
#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

constexpr std::array<direction, 2> both_directions{direction::u, direction::v};
/// How many isoparametric curves are evaluated at once, which bounds the memory.
constexpr index_t lines_at_once = 256;

bool weights_vary(const nurbs_surface& s, direction along) {
  if (!s.rational_ || degree(s.spline_, along) == 0) return false;
  for (index_t j = 0; j < net_size(s.spline_, across(along)); ++j) {
    const auto line = net_line(s.spline_, along, j);
    for (index_t i = 1; i < length(line); ++i) {
      if (weights_differ(line[0], line[i])) return true;
    }
  }
  return false;
}

nurbs_surface without_weights(nurbs_surface s) {
  for (linalg::point& p : s.spline_.points_) p = s.rational_ ? projected(p) : p;
  s.rational_ = false;
  return s;
}

/// The lines of the net that run `along`.
dynamic_curve net_curves(const dynamic_surface& s, direction along) {
  return curve_cast<dynamic_curve>(as_curve(s, along));
}

/// Parameters at which isoparametric curves show all that a surface does.
std::vector<double> telling_parameters(int degree, const std::vector<double>& knots) {
  const interval<double> range = checked_domain(degree, knots, BSPLINE::basis_size(degree, knots));
  std::vector<double> parameters{range.first};
  for (const double abscissa : BSPLINE::greville_abscissas(degree, knots)) {
    const double u = std::clamp(abscissa, range.first, range.last);
    if (parameters.back() < u)
      parameters.insert(parameters.end(), {parameters.back() / 2 + u / 2, u});
  }
  if (parameters.back() < range.last) parameters.push_back(range.last);
  return parameters;
}

/// The isoparametric curves that run `along`; with `net_too`, the lines of the net as well.
dynamic_curve isocurves(const dynamic_surface& s, direction along, bool net_too) {
  const dynamic_curve crossing = net_curves(s, across(along));
  std::vector<linalg::point> lines =
      evaluator(nurbs_curve{crossing}, {outside::clamp, 1})
          .points(telling_parameters(crossing.degree_, crossing.nodes_));
  if (net_too) lines.insert(lines.end(), crossing.points_.begin(), crossing.points_.end());
  return {degree(s, along), as_points(transposed(as_table(lines), dimension(s))), knots(s, along)};
}

/// The knots of one direction, and what is needed to fit on them.
struct plan {
  direction along;
  bundle source;
  index_t lines;  ///< of the input's net
  trial fitted = {};

  /// `across` counts the result's control points in the other direction, where that is known.
  void search(goal aim, double position, index_t across = 0) {
    aim.position = position;
    aim.max_length = std::min(aim.max_length, max_reduced_points / std::max(lines, across));
    fitted = aim.options.method == reduction_method::smooth ? fit_on_even_knots(source, aim)
                                                            : fit_on_pieces(source, aim);
  }
};

/// The errors of two directions add up. They share the goal equally, unless one needs little.
void search_together(std::vector<plan>& plans, const goal& aim) {
  if (length(plans) == 1) return plans[0].search(aim, aim.position);
  plans[0].search(aim, aim.position / 2);
  plans[1].search(aim, aim.position - plans[0].fitted.error, plans[0].fitted.space.size());
  if (plans[1].fitted.error < aim.position / 8 && plans[0].fitted.error > aim.position / 8) {
    plans[0].search(aim, aim.position - plans[1].fitted.error, plans[1].fitted.space.size());
  }
}

/// Fits every line of the net that runs along the plan's direction.
nurbs_surface fit_net(const nurbs_surface& s, const plan& chosen, weights mode) {
  const layout& space = chosen.fitted.space;
  const bundle lines(net_curves(s.spline_, chosen.along), dimension(s), mode);
  const dynamic_curve fitted{space.degree,
                             as_points(projection(space, chosen.source).fit(lines, precise_passes)),
                             space.knots};
  const nurbs_surface& model = mode == weights::removed ? without_weights(s) : s;
  return {as_surface(fitted, model.spline_, chosen.along), model.rational_};
}

table derivative_grid(const nurbs_surface& s, const std::vector<site>& rows,
                      const std::vector<site>& columns) {
  table grid(length(rows), length(columns) * dimension(s));
  double* out = grid[0];
  for (const site& u : rows) {
    for (const site& v : columns) {
      const linalg::point p = derivative_at(s, u.at, v.at, u.order, v.order, u.from, v.from);
      out = std::copy(p.begin(), p.end(), out);
    }
  }
  return grid;
}

std::vector<site> value_sites(const std::vector<double>& parameters) {
  std::vector<site> sites;
  sites.reserve(parameters.size());
  for (const double u : parameters) sites.push_back({u, side::right, 0});
  return sites;
}

/// Fits a polynomial surface to the points of a rational one, in both directions.
nurbs_surface fit_points(const nurbs_surface& s, const plan& first, const plan& second) {
  const projection in_u(first.fitted.space, first.source);
  const projection in_v(second.fitted.space, second.source);
  const surface_evaluator fast(s, {outside::clamp, 1});
  const index_t size = dimension(s);
  const auto fit_in_u = [&](const table& values, const std::vector<site>& columns) {
    return transposed(in_u.fit(values, derivative_grid(s, in_u.sites(), columns), precise_passes),
                      size);
  };
  table lines(length(in_v.nodes()), first.fitted.space.size() * size);
  for (index_t done = 0; done < lines.count; done += lines_at_once) {
    const auto start = in_v.nodes().begin() + done;
    const std::vector<double> v(start, start + std::min(lines_at_once, lines.count - done));
    table values(length(in_u.nodes()), length(v) * size);
    fast.evaluate_grid(in_u.nodes().data(), values.count, v.data(), v.size(), values[0]);
    const table part = fit_in_u(values, value_sites(v));
    std::copy(part.numbers.begin(), part.numbers.end(), lines[done]);
  }
  const table pinned_lines =
      fit_in_u(derivative_grid(s, value_sites(in_u.nodes()), in_v.sites()), in_v.sites());
  table net = transposed(in_v.fit(lines, pinned_lines, precise_passes), size);

  const layout& u = first.fitted.space;
  const layout& v = second.fitted.space;
  dynamic_surface result{
      u.degree, v.degree, {u.size(), v.size(), linalg::point(size)}, u.knots, v.knots};
  for (index_t i = 0; i < length(result.points_); ++i) {
    std::copy_n(net[0] + i * size, size, result.points_[i].begin());
  }
  return {std::move(result)};
}

std::optional<nurbs_surface> fit_surface(const nurbs_surface& s, const goal& aim, weights mode,
                                         bool net_too) {
  std::vector<plan> plans;
  for (const direction along : both_directions) {
    if (degree(s.spline_, along) > aim.options.degree ||
        (mode == weights::removed && weights_vary(s, along))) {
      plans.push_back({along, bundle(isocurves(s.spline_, along, net_too), dimension(s), mode),
                       net_size(s.spline_, across(along))});
    }
  }
  if (plans.empty()) return s;
  search_together(plans, aim);
  if (mode == weights::removed && length(plans) == 2) return fit_points(s, plans[0], plans[1]);
  nurbs_surface result = s;
  for (const plan& each : plans) {
    result = fit_net(result, each, mode);
    for (const linalg::point& p : result.spline_.points_) {
      if (result.rational_ && !(p[p.size() - 1] > 0)) return std::nullopt;
    }
  }
  return result;
}

/// Welds each point of the last edge to the first edge's, and each edge's points to its first.
void weld_edges(nurbs_surface& s, direction along, const goal& aim) {
  auto& net = s.spline_.points_;
  const auto point = [&](index_t i, index_t j) -> linalg::point& {
    return along == direction::u ? net(i, j) : net(j, i);
  };
  const index_t last = net_size(s.spline_, along) - 1;
  for (index_t j = 0; j < net_size(s.spline_, across(along)); ++j) {
    weld(point(0, j), point(0, 0), s.rational_, aim);
    weld(point(last, j), point(last, 0), s.rational_, aim);
    weld(point(last, j), point(0, j), s.rational_, aim);
  }
}

}  // namespace

std::optional<nurbs_surface> approximate(const nurbs_surface& s, const goal& aim) {
  std::optional<nurbs_surface> result;
  if (!weights_vary(s, direction::u) && !weights_vary(s, direction::v)) {
    result = fit_surface(without_weights(s), aim, weights::none, false);
  } else if (aim.options.polynomial) {
    result = fit_surface(s, aim, weights::removed, false);
  } else {
    result = fit_surface(s, aim, weights::kept, false);
    // The weights of the isoparametric curves are means of the net's, and can hide a negative one.
    if (!result) result = fit_surface(s, aim, weights::kept, true);
  }
  for (const direction along : both_directions) {
    if (result) weld_edges(*result, along, aim);
  }
  return result;
}

}  // namespace galbe::bspline::reducing
