#include "trust_region.hpp"

#include <algorithm>

namespace galbe::simulation {
namespace {

constexpr double max_radius = 1e6;
/// That the radius is too wide: from a step that misses, and from one that is short or absent.
constexpr double weak_evidence = 2;
constexpr double strong_evidence = 5;
constexpr double probe_length = 0.7;
/// From a function with cliffs, such as a drag, to a smooth valley; the last is plain noise.
constexpr std::array<roughness, 6> roughnesses{{{0.5, 1e-2, 1e-3, 0.15},
                                                {0.5, 1e-3, 1e-2, 0.1},
                                                {2, 1e-3, 1e-4, 0.02},
                                                {4, 1e-5, 1e-6, 1e-3},
                                                {4, 1e-8, 1e-8, 0},
                                                {0.2, 1e-4, 0.3, 0.1}}};
/// The reaches of a batch's steps, in radii. Up to half of a batch steps, and the rest probes.
constexpr std::array<double, 4> reaches{1, 2, 0.5, 0.25};

/// Somewhat more than a quadratic has coefficients, as far as that stays quick.
index_t model_points(index_t dimension) {
  const index_t ample = std::max(5 * dimension + 5, 2 * (dimension + 1) * (dimension + 2) / 3);
  return std::min(ample, std::max<index_t>(200, dimension * 3 / 2));
}

double median(design values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + length(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The same function of s / `reach`.
quadratic stretched(quadratic model, double reach) {
  model.gradient = scaled(reach, model.gradient);
  for (design& row : model.hessian) row = scaled(reach * reach, row);
  return model;
}

double trace(const rows& matrix) {
  double sum = 0;
  for (std::size_t k = 0; k < matrix.size(); ++k) sum += matrix[k][k];
  return sum;
}

}  // namespace

trust_region::trust_region(const problem& task, subspace moves, double radius, campaign& runs,
                           std::mt19937_64& random)
    : task_(task),
      moves_(std::move(moves)),
      radius_(radius),
      runs_(runs),
      random_(random),
      opening_probes_(dimension()) {
  for (index_t i = 0; i < length(runs.samples()); ++i) {
    if (moves_.holds(difference(runs.samples()[i].x, runs.best().x))) remember(i);
  }
}

void trust_region::remember(index_t sample) {
  const auto& [x, result] = runs_.samples()[sample];
  if (!result.failed()) known_.push_back({moves_.coordinates(difference(x, task_.start)), sample});
  const index_t kept = 5 * model_points(dimension());
  if (length(known_) > 2 * kept) known_.erase(known_.begin(), known_.end() - kept);
}

/// Once the points outnumber the slopes, the roughness in use meets one challenger at a time: less
/// often in many dimensions, where a regression is dear.
regression trust_region::likelier_regression(const rows& points, const design& heights) {
  regression holder(points, heights, roughnesses[roughness_]);
  if (length(points) < dimension() + 3 || ++regressions_ % (1 + dimension() / 32) != 0)
    return holder;
  do {
    challenger_ = (challenger_ + 1) % roughnesses.size();
  } while (challenger_ == roughness_);
  regression challenger(points, heights, roughnesses[challenger_]);
  if (!(challenger.evidence() > holder.evidence())) return holder;
  roughness_ = challenger_;
  return challenger;
}

trust_region::local_models trust_region::build_models() {
  const evaluation& best = runs_.best().result;
  const design centre = moves_.coordinates(difference(runs_.best().x, task_.start));
  std::vector<std::pair<double, index_t>> nearest;
  for (index_t i = 0; i < length(known_); ++i) {
    const double distance = POINT::distance(known_[i].place, centre) / radius_;
    if (distance > 0 && distance < 100) nearest.emplace_back(distance, i);
  }
  std::sort(nearest.begin(), nearest.end());
  nearest.resize(std::min(length(nearest), model_points(dimension())));

  // The changes from the best design, which is the first point: the objective's, then the rest.
  rows points{design(dimension())};
  rows changes(1 + best.constraints.size(), design(1));
  design slopes;
  for (const auto& [distance, i] : nearest) {
    const evaluation& result = runs_.samples()[known_[i].sample].result;
    points.push_back(scaled(1 / radius_, difference(known_[i].place, centre)));
    changes[0].push_back(std::clamp(result.objective - best.objective, -1e100, 1e100));
    for (std::size_t j = 0; j < best.constraints.size(); ++j) {
      changes[j + 1].push_back(
          std::clamp(result.constraints[j] - best.constraints[j], -1e100, 1e100));
    }
    if (changes[0].back() != 0 && length(slopes) < 2 * dimension()) {
      slopes.push_back(std::abs(changes[0].back()) / std::max(distance, 0.5));
    }
  }
  const double typical = std::max(median(slopes), 1e-200);
  design heights = scaled(1 / typical, changes[0]);
  for (double& height : heights) height = std::clamp(height, -1e50, 1e50);
  return {likelier_regression(points, heights), std::move(changes)};
}

void trust_region::local_models::fit(const evaluation& best, bool for_step) {
  objective = fitted.fit(changes[0], for_step);
  for (std::size_t j = 0; for_step && j < best.constraints.size(); ++j) {
    constraints.push_back(fitted.fit(changes[j + 1], true));
    constraints.back().constant = best.constraints[j];
  }
}

rows& trust_region::local_models::uncertainty() {
  if (known_uncertainty.empty()) known_uncertainty = fitted.gradient_uncertainty();
  return known_uncertainty;
}

/// The constraints with their margins, and the bounds that a step could reach.
std::vector<quadratic> trust_region::limits(const local_models& models) const {
  std::vector<quadratic> all = models.constraints;
  for (std::size_t j = 0; j < all.size(); ++j) {
    const double slope = norm(all[j].gradient);
    all[j].constant += std::clamp(j < margins_.size() ? margins_[j] : 0, 1e-3 * slope, 0.2 * slope);
  }
  const design& x = runs_.best().x;
  design row(dimension());
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (task_.lower[i] == task_.upper[i]) continue;
    for (index_t k = 0; k < dimension(); ++k) row[k] = radius_ * moves_.axes()[k][i];
    const double farthest = reaches[1] * norm(row);
    if (x[i] + farthest > task_.upper[i]) all.push_back({x[i] - task_.upper[i], row});
    if (x[i] - farthest < task_.lower[i]) all.push_back({task_.lower[i] - x[i], scaled(-1, row)});
  }
  return all;
}

/// Nothing, if the design is inadmissible or hardly differs from the best.
std::optional<trust_region::proposal> trust_region::propose(const design& move) const {
  design x = moves_.moved(runs_.best().x, scaled(radius_, move));
  design made = scaled(1 / radius_, moves_.coordinates(difference(x, runs_.best().x)));
  if (!(norm(made) > 0.01) || (task_.admissible && !task_.admissible(x))) return std::nullopt;
  return proposal{std::move(x), std::move(made)};
}

std::optional<trust_region::proposal> trust_region::step(const local_models& models, double reach) {
  std::vector<quadratic> bounds = limits(models);
  for (quadratic& bound : bounds) bound = stretched(std::move(bound), reach);
  const quadratic objective = stretched(models.objective, reach);
  const design target = minimise_in_ball(objective, bounds);
  if (auto found = propose(scaled(reach, target)); found || !task_.admissible) return found;

  // Only the cheap test stands in the way: slide along its boundary, towards the target.
  std::optional<proposal> found;
  design reached(dimension());
  for (int attempt = 0; attempt < 60; ++attempt) {
    const design gap = difference(target, reached);
    design next = reached;
    add_scaled(next, attempt % 2 == 0 ? 0.4 : 0.15, gap);
    add_scaled(next, attempt < 2 ? 0 : 0.3 * norm(gap), random_direction(random_, dimension()));
    if (POINT::distance(next, target) >= norm(gap)) continue;
    if (auto nearer = propose(scaled(reach, next))) {
      found = std::move(nearer);
      reached = next;
    }
  }
  return found;
}

std::optional<trust_region::proposal> trust_region::probe(local_models& models) {
  for (int attempt = 0; attempt < 12; ++attempt) {
    design move = random_direction(random_, dimension());
    for (int power = attempt; power < 6; ++power) {  // towards the least known direction
      design next = product(models.uncertainty(), move);
      add_scaled(next, 1e-3, move);
      move = scaled(1 / norm(next), next);
    }
    const double downhill = inner(move, models.objective.gradient) > 0 ? -1 : 1;
    const double size = probe_length / (1 + attempt / 3.0);
    auto found = propose(scaled(downhill * size, move));
    if (!found || norm(found->move) < 0.5 * size) found = propose(scaled(-downhill * size, move));
    if (!found) continue;
    regression::anticipate(models.uncertainty(), found->move);
    return found;
  }
  return std::nullopt;
}

/// The fewer the dimensions, the sooner a miss shows that the radius is at fault.
void trust_region::shrink(double evidence) {
  radius_ *= std::max(0.6, 1 - evidence / (3 + dimension()));
}

void trust_region::judge(const local_models& models, const proposal& tried,
                         const evaluation& before, const evaluation& after) {
  margins_.resize(after.failed() ? margins_.size() : after.constraints.size());
  for (std::size_t j = 0; j < after.constraints.size(); ++j) {
    const double error = std::abs(after.constraints[j] - models.constraints[j].at(tried.move));
    margins_[j] = (margins_[j] + error) / 2;
  }
  const double reach = norm(tried.move);
  if (is_better(after, before)) {
    const bool as_promised = violation(before) > 0 || after.objective - before.objective <
                                                          0.5 * models.objective.at(tried.move);
    if (as_promised && reach > 0.9) radius_ = std::min(radius_ * 1.4, max_radius);
    if (reach < 0.3) shrink(strong_evidence);
    probes_due_ = as_promised ? 0 : 1;
    return;
  }
  shrink(reach < 0.3 ? strong_evidence : weak_evidence);
  probes_due_ = 1;
}

void trust_region::advance(int jobs) {
  local_models models = build_models();
  const evaluation before = runs_.best().result;
  std::vector<design> batch;
  if (runs_.samples().empty()) batch.push_back(task_.start);
  const double few_untried_directions = std::max(0.5, 0.15 * dimension());
  if (opening_probes_ > 0 && trace(models.uncertainty()) < few_untried_directions)
    opening_probes_ = 0;
  const bool stepping = !before.failed() && opening_probes_ <= 0 && (probes_due_ <= 0 || jobs > 1);
  models.fit(before, stepping);

  std::vector<proposal> steps;
  for (int k = 0; stepping && k < std::clamp<int>(jobs / 2, 1, reaches.size()); ++k) {
    const auto found = step(models, reaches[k]);
    const auto repeats = [&](const proposal& other) {
      return POINT::distance(other.move, found->move) < 0.05;
    };
    if (!found || std::any_of(steps.begin(), steps.end(), repeats)) continue;
    steps.push_back(*found);
    batch.push_back(found->x);
  }
  while (length(batch) < jobs) {
    const auto found = probe(models);
    if (!found) break;
    batch.push_back(found->x);
    --opening_probes_;
    --probes_due_;
  }
  if (batch.empty() || (stepping && steps.empty())) shrink(strong_evidence);
  if (batch.empty()) return;

  const index_t first = length(runs_.samples());
  runs_.evaluate(std::move(batch));
  if (runs_.is_over()) return;
  for (index_t i = first; i < length(runs_.samples()); ++i) remember(i);
  if (steps.empty()) return;
  const auto result_of = [&](index_t k) -> const evaluation& {
    return runs_.samples()[first + k].result;
  };
  index_t leader = 0;
  for (index_t k = 1; k < length(steps); ++k) {
    if (is_better(result_of(k), result_of(leader)) && is_better(result_of(k), before)) leader = k;
  }
  judge(models, steps[leader], before, result_of(leader));
}

}  // namespace galbe::simulation
