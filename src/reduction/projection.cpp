#include "projection.hpp"

#include <galbe/domains/gsl/least_squares.hpp>
#include <galbe/domains/gsl/quadrature.hpp>

namespace galbe::bspline::reducing {
namespace {

/// The top of the parabola through three samples, of which the middle one is the highest.
double peak(const double* u, const double* value) {
  const double rise = (value[1] - value[0]) / (u[1] - u[0]);
  const double fall = (value[2] - value[1]) / (u[2] - u[1]);
  const double bend = (fall - rise) / (u[2] - u[0]);
  const double slope = rise + bend * (u[1] - u[0]);
  const double gain = -slope * slope / (4 * bend);
  return gain > 0 ? value[1] + std::min(gain, value[1] / 8) : value[1];
}

}  // namespace

layout make_layout(int degree, int continuity, const std::vector<joint>& joints,
                   const std::vector<std::vector<double>>& free) {
  layout space{degree, {}, {}};
  for (index_t i = 0; i < length(joints); ++i) {
    const joint& here = joints[i];
    if (here.continuity < degree) {
      space.knots.insert(space.knots.end(), degree - std::min(here.continuity, continuity),
                         here.at);
    }
    if (here.pinned >= 0) space.pins.push_back(here);
    for (index_t k = 0; i < length(free) && k < length(free[i]); ++k) {
      space.knots.insert(space.knots.end(), degree - continuity, free[i][k]);
    }
  }
  return space;
}

projection::projection(const layout& space, const bundle& source, int watched)
    : size_(space.size()) {
  place_nodes(space, source, watched);
  basis_.reset(length(nodes_), space.degree + 1);
  for (index_t i = 0; i < length(nodes_); ++i) {
    double* functions = basis_[i];
    BSPLINE::basis_functions(space.degree, space.knots, first_point_[i] + space.degree, nodes_[i],
                             functions);
  }
  for (const joint& at : space.pins) {
    if (space.knots.front() < at.at) pin(space, at, side::left);
    if (at.at < space.knots.back()) pin(space, at, side::right);
  }
}

/// Gauss nodes on each cell between the knots and the source's probes.
void projection::place_nodes(const layout& space, const bundle& source, int watched) {
  const gsl::quadrature_rule rule = gsl::gauss_legendre(space.degree + 4);
  const std::vector<double>& probes = source.probes();
  const double parts_per_probe = 1.5 * source.spline().degree_ / double(length(rule.nodes));
  auto probe = std::upper_bound(probes.begin(), probes.end(), space.knots.front());
  for (index_t span = space.degree; span < size_; ++span) {
    const double span_end = space.knots[span + 1];
    const double span_width = span_end - space.knots[span];
    if (span_width == 0) continue;
    const double span_weight =
        watched == 0
            ? 1
            : std::pow((space.knots.back() - space.knots.front()) / span_width, 2 * watched);
    for (double first = space.knots[span]; first < span_end;) {
      const double last = std::min(*probe, span_end);
      const int parts = 1 + int(parts_per_probe * (last - first) / (*probe - probe[-1]));
      const double width = (last - first) / parts;
      for (int part = 0; part < parts; ++part) {
        for (index_t k = 0; k < length(rule.nodes); ++k) {
          nodes_.push_back(std::min(first + (part + rule.nodes[k]) * width, last));
          node_weights_.push_back(rule.weights[k] * width / span_width * span_weight);
          first_point_.push_back(span - space.degree);
        }
      }
      if (last == *probe) ++probe;
      first = last;
    }
  }
}

/// A control point whose knots hold the joint at least degree - order times is the blossom of the
/// Taylor polynomial of that order: a sum over the symmetric functions of the knots' offsets.
void projection::pin(const layout& space, const joint& at, side from) {
  const int degree = space.degree;
  const index_t first_site = length(sites_);
  sites_.push_back({at.at, from, 0});
  for (int order = 1; order <= at.pinned; ++order) {
    sites_.push_back({from == side::left ? at.before : at.after, from, order});
  }
  const index_t lowest = BSPLINE::count_below(space.knots, at.at);
  const index_t first = from == side::left ? lowest - 1 - at.pinned : lowest;
  const index_t end =
      from == side::left ? lowest : BSPLINE::count_up_to(space.knots, at.at) - degree + at.pinned;
  for (index_t i = first; i < end; ++i) {
    std::vector<double> factors(at.pinned + 1);
    factors[0] = 1;
    for (int j = 1; j <= degree; ++j) {
      for (int k = at.pinned; k > 0; --k) {
        factors[k] += factors[k - 1] * (space.knots[i + j] - at.at) / (degree - k + 1);
      }
    }
    pinned_.push_back({i, first_site, std::move(factors)});
  }
}

void projection::evaluate(const table& points, index_t node, double* out) const {
  const double* functions = basis_[node];
  const double* nearby = points[first_point_[node]];
  for (index_t k = 0; k < points.width; ++k) {
    double sum = 0;
    for (index_t j = 0; j < basis_.width; ++j) sum += functions[j] * nearby[j * points.width + k];
    out[k] = sum;
  }
}

table projection::fit(const table& values, const table& derivatives, int passes) const {
  const index_t width = values.width;
  table points(size_, width);
  for (const auto& [index, first_site, factors] : pinned_) {
    for (index_t order = 0; order < length(factors); ++order) {
      const double* derivative = derivatives[first_site + order];
      for (index_t k = 0; k < width; ++k) points[index][k] += factors[order] * derivative[k];
    }
  }
  std::vector<double> residual(width);
  for (int pass = 0; pass < passes && length(pinned_) < size_; ++pass) {
    FITTING::normal_equations<double> equations(size_, basis_.width - 1, width);
    for (index_t i = 0; i < length(nodes_); ++i) {
      evaluate(points, i, residual.data());
      for (index_t k = 0; k < width; ++k) residual[k] = values[i][k] - residual[k];
      const lazy_sequence functions(basis_.width, [at = basis_[i]](index_t j) { return at[j]; });
      equations.add_row(first_point_[i], functions, residual, node_weights_[i]);
    }
    for (const pinned_point& fixed : pinned_) {
      const index_t i = fixed.index;
      for (index_t j = equations.gram.first(i); j <= equations.gram.last(i); ++j) {
        equations.gram(i, j) = equations.gram(j, i) = i == j ? 1 : 0;
      }
      std::fill_n(&equations.moments[i * width], width, 0.0);
    }
    const linalg::rep2d<double> step = gsl::least_squares(equations);
    for (index_t cell = 0; cell < length(step); ++cell) points.numbers[cell] += step[cell];
  }
  return points;
}

std::vector<double> projection::errors(const bundle& source, const table& values,
                                       const table& points) const {
  std::vector<double> reached(values.width);
  std::vector<double> distances(nodes_.size());
  for (index_t i = 0; i < length(nodes_); ++i) {
    evaluate(points, i, reached.data());
    distances[i] = source.distance(values[i], reached.data());
  }
  std::vector<double> greatest;
  for (index_t i = 0; i < length(nodes_); ++i) {
    if (i == 0 || first_point_[i] != first_point_[i - 1]) greatest.push_back(0);
    const bool highest = i > 0 && i + 1 < length(nodes_) &&
                         distances[i] > std::max(distances[i - 1], distances[i + 1]);
    greatest.back() =
        std::max(greatest.back(), highest ? peak(&nodes_[i - 1], &distances[i - 1]) : distances[i]);
  }
  return greatest;
}

}  // namespace galbe::bspline::reducing
