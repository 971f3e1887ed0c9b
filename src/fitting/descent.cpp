#include "descent.hpp"

#include <galbe/domains/gsl/least_squares.hpp>

#include "accumulate.hpp"
#include "span_sums.hpp"

namespace galbe::bspline {
namespace {

using freedom = FITTING::freedom<double>;

/// The weight of the mean term of `evenness`, as a share of the energy.
constexpr double evenness_share = 0.5;

}  // namespace

descent::descent(draft& moved, const curve_data& data, double& effort)
    : draft_(moved),
      options_(data.options),
      effort_(effort),
      moves_({moved.distinct_points(), options_.closed}, dimension(moved.curve) + 1),
      caution_(moved.distinct_points(), 1),
      unfair_spans_(moved.unfair_spans().size()) {
  const dynamic_curve& c = moved.curve;
  std::vector<double> coordinates = packed(c.points_);
  condition_setter<double>(c.degree_, c.nodes_, dimension(c), coordinates, moves_)
      .impose(options_, data.points.front(), data.points.back());
  for (index_t i = 0; i < moved.distinct_points(); ++i) {
    const index_t knot = i + (c.degree_ + 1) / 2;
    const bool ends_domain = options_.closed ? (knot - c.degree_) % moved.distinct_points() == 0
                                             : knot <= c.degree_ || knot >= length(c.points_);
    // On a polygon, the knots do not change the shape.
    if (ends_domain || c.degree_ == 1) moves_.fix(i, dimension(c));
  }
  moves_.number(true);
}

const freedom::link& descent::knot_link(index_t knot) const {
  const index_t count = draft_.distinct_points();
  const index_t point = knot - (draft_.curve.degree_ + 1) / 2;
  return moves_(
      options_.closed ? (point % count + count) % count : std::clamp<index_t>(point, 0, count - 1),
      moves_.dimension() - 1);
}

void descent::list_variables(index_t span, std::vector<freedom::link>& links) const {
  const int degree = draft_.curve.degree_;
  links.clear();
  for (index_t i = span - degree; i <= span; ++i) {
    for (index_t axis = 0; axis + 1 < moves_.dimension(); ++axis) links.push_back(moves_(i, axis));
  }
  for (index_t knot = span - degree + 1; knot <= span + degree; ++knot) {
    links.push_back(knot_link(knot));
  }
}

descent::model descent::linearize() const {
  const dynamic_curve& c = draft_.curve;
  const span_sums sums = sum_by_span(draft_);
  const index_t size = moves_.unknowns();
  // A span joins the knots of control points 2 degree - 1 apart; the folded order doubles that.
  const index_t apart = std::max(2 * c.degree_ - 1, 2) * (options_.closed ? 2 : 1);
  const index_t reach = (apart + 1) * moves_.dimension() - 1;
  model m{{size, reach}, std::vector<double>(size), std::vector<double>(size)};
  std::vector<freedom::link> links;
  const double* cells = sums.cells.data();
  for (index_t span = c.degree_; span < length(c.points_); ++span) {
    list_variables(span, links);
    for (int a = 0; a < sums.width; ++a, cells += sums.width + 1) {
      const auto [row, factor] = links[a];
      if (row == freedom::none) continue;
      m.downhill[row] -= factor * cells[sums.width];
      for (int b = a; b < sums.width; ++b) {
        if (links[b].unknown == freedom::none) continue;
        const double term = factor * links[b].factor * cells[b];
        m.hessian(row, links[b].unknown) += term;
        if (b != a) m.hessian(links[b].unknown, row) += term;
      }
    }
  }
  const double least = 1e-6 * *std::max_element(sums.masses.begin(), sums.masses.end());
  for (index_t i = 0; i < length(c.points_); ++i) {
    const double mass = sums.masses[i] + least;
    for (index_t axis = 0; axis < dimension(c); ++axis) {
      const auto [unknown, factor] = moves_(i, axis);
      if (unknown != freedom::none) m.inertia[unknown] += mass * factor * factor;
    }
    // Closing the gap to a neighbouring knot weighs like a move by a leg of the control polygon.
    const index_t knot = i + (c.degree_ + 1) / 2;
    if (knot_link(knot).unknown == freedom::none) continue;
    const double gap =
        std::min(c.nodes_[knot] - c.nodes_[knot - 1], c.nodes_[knot + 1] - c.nodes_[knot]);
    const double leg = POINT::distance(c.points_[i], c.points_[i > 0 ? i - 1 : 1]);
    m.inertia[knot_link(knot).unknown] += 0.005 * mass * (leg / gap) * (leg / gap);
  }
  return m;
}

void descent::add_penalty(model& m, const evenness& penalty, double weight) const {
  weight *= draft_.tolerance * draft_.tolerance * double(draft_.distances.size());
  std::vector<freedom::link> links;
  index_t next = 0;
  for (const evenness::row& term : penalty.rows) {
    for (links.clear(); next < term.end; ++next) {
      const auto [i, axis, slope] = penalty.partials[next];
      const freedom::link link = axis + 1 == moves_.dimension() ? knot_link(i) : moves_(i, axis);
      if (link.unknown != freedom::none) links.push_back({link.unknown, link.factor * slope});
    }
    for (const auto& [row, factor] : links) {
      const double weighted = weight * term.weight * factor;
      m.downhill[row] -= weighted * term.residual;
      for (const auto& [column, other] : links) m.hessian(row, column) += weighted * other;
    }
  }
}

/// False if knots would come too near each other.
bool descent::advance(dynamic_curve& c, const std::vector<double>& steps) {
  const auto step_of = [&](const freedom::link& link) {
    return link.unknown == freedom::none ? 0 : link.factor * steps[link.unknown];
  };
  for (index_t i = 0; i < length(c.points_); ++i) {
    for (index_t axis = 0; axis < dimension(c); ++axis) {
      c.points_[i][axis] += step_of(moves_(i, axis));
    }
  }
  const std::vector<double>& old = draft_.curve.nodes_;
  std::vector<double> breaks;
  bool apart = true;
  for (index_t knot = c.degree_; knot <= length(c.points_); ++knot) {
    breaks.push_back(old[knot] + step_of(knot_link(knot)));
    if (knot == c.degree_) continue;
    const double gap = breaks.back() - breaks[breaks.size() - 2];
    if (gap > 0.25 * (old[knot] - old[knot - 1]) && gap > 1e-12 * std::abs(old[knot])) continue;
    apart = false;
    for (const index_t each : {knot - 1, knot}) {
      const index_t unknown = knot_link(each).unknown;
      if (unknown != freedom::none) caution_[moves_.point_of(unknown)] *= 4;
    }
  }
  c.nodes_ = knots_on(c.degree_, breaks, options_.closed);
  return apart;
}

void descent::take_care_on(const std::vector<index_t>& spans) {
  const std::vector<double> before = caution_;
  for (const index_t span : spans) {
    for (index_t i = span - draft_.curve.degree_; i <= span; ++i) {
      caution_[i % length(before)] = 4 * before[i % length(before)];
    }
  }
}

/// Where `trial` costs most, next to the draft. On a long curve, one bad place must not slow all.
std::vector<index_t> descent::harmed_spans(const draft& trial) const {
  std::vector<double> harm(trial.distances.size());
  for (index_t i = 0; i < length(harm); ++i)
    harm[i] = trial.loss_at(i).value - draft_.loss_at(i).value;
  const double most = *std::max_element(harm.begin(), harm.end());
  std::vector<index_t> spans;
  for (index_t i = 0; i < length(harm); ++i) {
    if (harm[i] > 0.1 * most) spans.push_back(draft_.span_at(draft_.parameters[i]));
  }
  return spans;
}

bool descent::goes_forwards(const dynamic_curve& c) const {
  return follows_tangent(options_.start, c, 0) &&
         follows_tangent(options_.end, c, length(c.points_) - 2);
}

bool descent::step() {
  model m = linearize();
  const evenness penalty(draft_.curve, options_.closed, true);
  const double weight = evenness_share * draft_.energy() / double(draft_.distinct_points());
  add_penalty(m, penalty, weight);
  const double energy = draft_.energy() + weight * penalty.value;
  const auto stations = double(draft_.parameters.size());
  const auto band = double(m.hessian.reach());
  effort_ += stations * (40 + 0.15 * band * band * double(moves_.dimension() - 2));
  draft trial = draft_;
  for (int attempt = 0; attempt < 6 && damping_ < 1e10; ++attempt) {
    effort_ += 70 * stations + double(m.hessian.size()) * (300 + band * band);
    FITTING::band_matrix<double> damped = m.hessian;
    for (index_t k = 0; k < damped.size(); ++k) {
      damped(k, k) += damping_ * caution_[moves_.point_of(k)] * m.inertia[k];
    }
    const gsl::band_solver solver(std::move(damped));
    std::vector<double> steps = m.downhill;
    if (!solver.undetermined()) solver.solve(steps);
    trial.curve = draft_.curve;
    trial.parameters = draft_.parameters;
    if (solver.undetermined() || !advance(trial.curve, steps) || !goes_forwards(trial.curve)) {
      damping_ *= 2;
      continue;
    }
    trial.project();
    if (!(trial.energy() + weight * evenness(trial.curve, options_.closed, false).value < energy)) {
      damping_ *= 3;
      take_care_on(harmed_spans(trial));
      continue;
    }
    const std::vector<index_t> unfair = trial.unfair_spans();
    const auto detours = [](const draft& d) { return d.unfair_spans(draft::fault::detour).size(); };
    if (unfair.size() > unfair_spans_ || (!unfair.empty() && detours(trial) > detours(draft_))) {
      take_care_on(unfair);
      continue;
    }
    unfair_spans_ = unfair.size();
    draft_ = std::move(trial);
    damping_ = std::max(damping_ / 4, 1e-13);
    for (double& factor : caution_) factor = std::max(factor / 2, 1.0);
    return true;
  }
  return false;
}

}  // namespace galbe::bspline
