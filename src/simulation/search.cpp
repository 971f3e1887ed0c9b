#include <algorithm>
#include <galbe/domains/optim/minimize.hpp>

#include "trust_region.hpp"

namespace galbe::simulation {
namespace {

/// `task` with a bound on each side of each variable.
problem checked_problem(problem task) {
  const std::size_t size = task.start.size();
  if (!task.evaluate) fail("the problem has nothing to evaluate");
  if (!(task.step > 0 && task.step < 1e100)) fail("the step must be positive, not ", task.step);
  if (!(task.resolution > 0 && task.resolution < 1)) {
    fail("the resolution must lie between 0 and 1, not at ", task.resolution);
  }
  if (task.levels < 1) fail("a problem needs a level, not ", task.levels);
  if (task.lower.empty()) task.lower.assign(size, -HUGE_VAL);
  if (task.upper.empty()) task.upper.assign(size, HUGE_VAL);
  if (task.lower.size() != size || task.upper.size() != size) {
    fail(size, " variables have ", task.lower.size(), " lower and ", task.upper.size(),
         " upper bounds");
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double x = task.start[i];
    if (!(std::isfinite(x) && task.lower[i] <= x && x <= task.upper[i])) {
      fail("variable ", i, " starts at ", x, ", outside its bounds ", task.lower[i], " and ",
           task.upper[i]);
    }
  }
  return task;
}

void check_options(const search_options& options) {
  if (options.budget < 1 || options.budget > max_budget) {
    fail("the budget must be from 1 to ", max_budget, ", not ", options.budget);
  }
  if (options.jobs < 1 || options.jobs > max_jobs) {
    fail("there can be 1 to ", max_jobs, " jobs, not ", options.jobs);
  }
  if (options.solver == "trust-region") return;
  const auto known = optim::solvers(false);
  if (std::find(known.begin(), known.end(), optim::solver_named(options.solver)) == known.end()) {
    fail("the solver ", options.solver, " needs equations, and a simulation gives none");
  }
}

/// The levels that earn a stage of their own: each well larger than the last, and the finest.
std::vector<int> useful_levels(const problem& task, parameterization method) {
  const index_t finest = subspace(task, {task.levels - 1}, nullptr).dimension();
  if (finest == 0) fail("no variable is free to move");
  std::vector<int> levels;
  index_t last = 0;
  for (int level = 0; method != parameterization::fixed && level + 1 < task.levels; ++level) {
    const index_t size = subspace(task, {level}, nullptr).dimension();
    if (size < 3 || 2 * size < 3 * last || 10 * size > 7 * finest) continue;
    levels.push_back(level);
    last = size;
  }
  levels.push_back(task.levels - 1);
  return levels;
}

/// Each coarse level gets a short stage. The finest is searched to the resolution, then again from
/// a wide radius, which gets past what noise made look like a minimum, while that gains anything.
void search_by_trust_region(const problem& task, const search_options& options,
                            const std::vector<int>& levels, campaign& runs) {
  std::mt19937_64 random(options.seed);
  for (index_t stage = 0, idle_stages = 0; idle_stages < 3 && !runs.is_over(); ++stage) {
    const bool finest = stage + 1 >= length(levels);
    const std::vector<int> used(levels.begin(), finest ? levels.end() : levels.begin() + stage + 1);
    const design* adapt_to =
        options.method == parameterization::adaptive ? &runs.best().x : nullptr;
    trust_region region(task, subspace(task, used, adapt_to), stage == 0 ? 1 : 0.5, runs, random);
    const evaluation before = runs.best().result;
    const index_t last_evaluation =
        finest ? max_budget : length(runs.samples()) + 10 * region.dimension() + 4 * options.jobs;
    const double last_radius = finest ? task.resolution : std::max(task.resolution, 0.15);
    while (!runs.is_over() && region.radius() > last_radius &&
           length(runs.samples()) < last_evaluation) {
      region.advance(options.jobs);
    }
    if (finest) idle_stages = is_better(runs.best().result, before) ? 0 : idle_stages + 1;
  }
}

/// A general solver sees one number: constraints become a steep penalty.
void search_by_solver(const problem& task, const search_options& options,
                      const std::vector<int>& levels, campaign& runs) {
  const subspace moves(task, levels, nullptr);
  runs.evaluate({task.start});
  if (runs.is_over()) return;
  const evaluation start = runs.samples()[0].result;
  const double weight =
      1e3 * (start.failed() || start.objective == 0 ? 1 : std::abs(start.objective));
  const auto merit = [&](const evaluation& result) {
    return result.objective + weight * violation(result);
  };

  optim::problem general;
  general.start.resize(moves.dimension());
  general.steps.assign(moves.dimension(), 1);
  general.batch = [&](const rows& points, const design& /*parameters*/) {
    design values(points.size(), NAN);
    std::vector<std::size_t> places;
    rows batch;
    for (std::size_t i = 0; i < points.size() && !runs.is_over(); ++i) {
      design x = moves.moved(task.start, points[i]);
      if (x == task.start) {
        values[i] = merit(start);
      } else if (!task.admissible || task.admissible(x)) {
        places.push_back(i);
        batch.push_back(std::move(x));
      }
      if (batch.empty() || (length(batch) < options.jobs && i + 1 < points.size())) continue;
      std::size_t next = runs.samples().size();
      runs.evaluate(std::exchange(batch, {}));
      for (const std::size_t place : std::exchange(places, {})) {
        if (!runs.is_over()) values[place] = merit(runs.samples()[next++].result);
      }
    }
    return values;
  };
  optim::options settings;
  settings.method = optim::solver_named(options.solver);
  settings.budget = 10 * max_budget;
  settings.seed = options.seed;
  settings.difference_step = 10 * task.resolution;
  settings.on_progress = [&](const optim::progress&) { return !runs.is_over(); };
  optim::minimize(general, settings);
}

}  // namespace

search_result minimize(const problem& task, const search_options& options) {
  check_options(options);
  const problem bounded = checked_problem(task);
  const std::vector<int> levels = useful_levels(bounded, options.method);
  campaign runs(bounded, options);
  try {
    (options.solver == "trust-region" ? search_by_trust_region : search_by_solver)(bounded, options,
                                                                                   levels, runs);
  } catch (const error& cause) {
    if (runs.best().result.failed()) throw;
    runs.end(search_result::ending::broken_off, cause.what());
  }
  runs.end(search_result::ending::converged);
  search_result result = std::move(runs).result();
  if (result.best.result.failed() && result.how != search_result::ending::interrupted) {
    fail<simulation_error>("no evaluation succeeded; in the first, ",
                           result.samples.at(0).result.failure);
  }
  return result;
}

}  // namespace galbe::simulation
