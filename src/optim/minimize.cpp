#include <galbe/domains/gsl/minimizers.hpp>
#include <galbe/modules/optim/gauss_newton.hpp>
#include <galbe/modules/optim/least_move.hpp>
#include <galbe/modules/optim/quasi_newton.hpp>
#include <galbe/modules/optim/swarm.hpp>
#include <galbe/modules/optim/torczon.hpp>

#include "search.hpp"

namespace galbe::optim {
namespace {

constexpr index_t unlimited = std::numeric_limits<index_t>::max();

double final_size(const search& f) { return std::max(f.settings().tolerance, 1e-12); }
bool has_target(const search& f) { return f.settings().target > -HUGE_VAL; }

/// Runs `method` from the best point for as long as that helps: a restart releases the unknowns
/// that a bound has caught, and renews a simplex that has flattened.
template <class Method>
void restart_while_gaining(search& f, Method method) {
  for (double before = HUGE_VAL; OPTIM::improves(f.best().value, before, f.settings().tolerance);) {
    before = f.best().value;
    method(vector(f.best().x));
  }
}

template <class Method>
void run_gradient_method(search& f, Method method, const vector& x, index_t iterations) {
  method(std::ref(f), [&](const vector& at, double value) { return f.gradient(at, value); }, x,
         POINT::norm(f.region().steps) / std::sqrt(length(x)),
         {f.settings().tolerance, iterations});
}

void run_descent(search& f) {
  restart_while_gaining(
      f, [&](const vector& x) { run_gradient_method(f, gsl::steepest_descent, x, unlimited); });
}

void run_quasi_newton(search& f) {
  const result from = f.best();
  OPTIM::quasi_newton(f, f.region(), from.x, from.value, f.settings().tolerance);
}

/// GSL's BFGS remembers only its last step, so it crawls along a narrow valley.
void run_bfgs(search& f) {
  run_gradient_method(f, gsl::bfgs, vector(f.best().x), 50 + 5 * f.region().size());
  run_quasi_newton(f);
}

void run_nelder_mead(search& f) {
  restart_while_gaining(f, [&](const vector& x) {
    vector edges(x.size());
    for (index_t i = 0; i < length(x); ++i) edges[i] = f.region().inward_step(i, x[i]);
    gsl::nelder_mead(std::ref(f), x, edges, final_size(f), {f.settings().tolerance, unlimited});
  });
}

void run_torczon(search& f) {
  restart_while_gaining(
      f, [&](const vector& x) { OPTIM::torczon(f, f.region(), x, f.best().value, final_size(f)); });
}

/// The particles fill the bounds, where there are bounds, and else start within two steps.
void run_swarm_within(search& f, index_t evaluations) {
  OPTIM::box<double> region = f.region();
  for (index_t i = 0; i < region.size(); ++i) {
    const double range = region.upper[i] - region.lower[i];
    if (std::isfinite(range)) region.steps[i] = std::max(region.steps[i], range / 2);
  }
  const index_t particles = f.settings().particles > 0
                                ? f.settings().particles
                                : static_cast<index_t>(10 + 2 * std::sqrt(region.size()));
  auto random = [&] { return f.random(); };
  OPTIM::swarm(f, region, vector(f.best().x),
               {particles, evaluations / particles, 2, final_size(f)}, random);
}

void run_swarm(search& f) { run_swarm_within(f, unlimited); }

void run_swarm_bfgs(search& f) {
  run_swarm_within(f, std::min(f.budget() / 3, 1000 + 50 * f.region().size()));
  run_bfgs(f);
}

OPTIM::residual_point<double> measured_at(search& f, const vector& x) {
  return {x, f.residuals(x)};
}

/// With a target there is a root to find, and a slow descent is not leading to it.
void run_gauss_newton(search& f, OPTIM::residual_point<double> here) {
  const double tolerance = std::max(f.settings().tolerance, has_target(f) ? 1e-3 : 0);
  OPTIM::gauss_newton(f, f.region(), here, vector(here.residuals.size()),
                      {0, tolerance, has_target(f) ? 100 : 10000});
}

void run_homotopy_from(search& f, const vector& x) {
  OPTIM::residual_point<double> here = measured_at(f, x);
  OPTIM::homotopy(f, f.region(), here, f.settings().homotopy_step);
  run_gauss_newton(f, here);
}

void run_homotopy(search& f) { run_homotopy_from(f, vector(f.best().x)); }

void run_levenberg_marquardt(search& f) {
  const index_t count = length(f.residuals(vector(f.best().x)));
  const auto jacobian = [&](const vector& x, const vector& residuals) {
    sparse_rows rows = f.jacobian(x, residuals);
    OPTIM::drop_blocked(rows, f.region(), x, residuals);
    return rows;
  };
  restart_while_gaining(f, [&](const vector& x) {
    gsl::levenberg_marquardt([&](const vector& at) { return f.residuals(at); }, jacobian, count, x,
                             {f.settings().tolerance, unlimited});
  });
}

/// Gauss-Newton; then, short of the target, homotopy, and Gauss-Newton from scattered starts.
void solve_equations(search& f) {
  constexpr int restarts = 24;
  const vector start = f.best().x;
  run_gauss_newton(f, measured_at(f, start));
  if (!has_target(f)) return;
  run_homotopy_from(f, start);
  auto random = [&] { return f.random(); };
  for (int restart = 0; restart < restarts; ++restart) {
    const vector& centre = restart % 2 == 0 ? f.best().x : start;
    const double reach = 0.25 * (1 + restart * 8.0 / restarts);
    run_gauss_newton(f, measured_at(f, OPTIM::scattered(f.region(), centre, reach, random)));
  }
  OPTIM::residual_point<double> best = measured_at(f, vector(f.best().x));
  OPTIM::gauss_newton(f, f.region(), best, vector(best.residuals.size()),
                      {0, f.settings().tolerance, 200});
}

/// BFGS; then, where differences may have misled it, a simplex; then, short of the target, a swarm.
void run_automatic(search& f) {
  if (f.task().residuals) return solve_equations(f);
  run_quasi_newton(f);
  const bool trusted = f.task().gradient && f.best().failed_evaluations == 0;
  if (!trusted && f.region().size() <= max_dense_unknowns) run_nelder_mead(f);
  if (has_target(f)) run_swarm_bfgs(f);
}

struct solver_entry {
  solver method;
  const char* name;
  void (*run)(search&);
  bool needs_residuals;
  bool dense;
};

constexpr std::array<solver_entry, 9> solver_table{{
    {solver::automatic, "auto", run_automatic, false, false},
    {solver::descent, "descent", run_descent, false, false},
    {solver::bfgs, "bfgs", run_bfgs, false, false},
    {solver::nelder_mead, "nelder-mead", run_nelder_mead, false, true},
    {solver::torczon, "torczon", run_torczon, false, true},
    {solver::swarm, "swarm", run_swarm, false, false},
    {solver::swarm_bfgs, "swarm-bfgs", run_swarm_bfgs, false, false},
    {solver::homotopy, "homotopy", run_homotopy, true, false},
    {solver::levenberg_marquardt, "levenberg-marquardt", run_levenberg_marquardt, true, true},
}};

const solver_entry& entry_of(solver method) {
  for (const solver_entry& entry : solver_table) {
    if (entry.method == method) return entry;
  }
  fail("there is no solver number ", static_cast<int>(method));
}

/// Evaluates the start and, if it fails, points ever farther from it.
void find_valid_point(search& f) {
  const vector start = f.best().x;
  f(start);
  auto random = [&] { return f.random(); };
  for (int attempt = 0; attempt < 100 && !start.empty() && !OPTIM::usable(f.best().value);
       ++attempt) {
    f(OPTIM::scattered(f.region(), start, 0.1 * std::pow(1.06, attempt), random));
  }
  if (!OPTIM::usable(f.best().value)) throw halt{stop::no_valid_point};
}

std::string explain(const search& f, stop reason) {
  const index_t spent = f.best().evaluations;
  switch (reason) {
    case stop::target_reached:
      return "the target was reached";
    case stop::budget_spent:
      return text("the budget of ", spent,
                  " evaluations is spent; raise it, or start again from this result");
    case stop::cancelled:
      return "the progress callback ended the search; start again from this result to go on";
    case stop::no_valid_point:
      return text("all ", spent,
                  " evaluations failed, at the start and around it; give a start where the "
                  "function has a value");
    case stop::diverged:
      return "the function keeps falling as the unknowns grow; give bounds";
    case stop::converged:
      break;
  }
  if (!has_target(f)) return "converged: no better point is near";
  return "no better point is near, and the target is not reached; it may be out of reach, or need "
         "another start, seed or solver";
}

}  // namespace

const char* name(solver method) { return entry_of(method).name; }

solver solver_named(std::string_view name) {
  std::string known;
  for (const solver_entry& entry : solver_table) {
    if (name == entry.name) return entry.method;
    known += text(known.empty() ? "" : ", ", entry.name);
  }
  fail("there is no solver \"", name, "\"; the solvers are ", known);
}

std::vector<solver> solvers(bool with_residuals) {
  std::vector<solver> methods;
  for (const solver_entry& entry : solver_table) {
    if (with_residuals || !entry.needs_residuals) methods.push_back(entry.method);
  }
  return methods;
}

result minimize(const problem& task, const options& settings) {
  const solver_entry& chosen = entry_of(settings.method);
  if (chosen.needs_residuals && !task.residuals) {
    fail("the solver ", chosen.name, " needs residuals, and this problem has only their total");
  }
  if (chosen.dense && length(task.start) > max_dense_unknowns) {
    fail("the solver ", chosen.name, " takes at most ", max_dense_unknowns, " unknowns, not ",
         task.start.size(), "; use auto");
  }
  search f(task, settings);
  stop reason = stop::converged;
  try {
    find_valid_point(f);
    if (!task.start.empty()) chosen.run(f);
  } catch (const halt& signal) {
    const bool nothing_found = !OPTIM::usable(f.best().value) && signal.reason != stop::cancelled;
    reason = nothing_found ? stop::no_valid_point : signal.reason;
  }
  result found = f.best();
  found.reason = reason;
  found.message = explain(f, reason);
  return found;
}

result nearest_root(const problem& task, const vector& anchor, const options& settings) {
  if (!task.residuals) fail("the nearest root needs residuals");
  if (anchor.size() != task.start.size()) {
    fail("the anchor has ", anchor.size(), " numbers, not ", task.start.size());
  }
  options endless = settings;
  endless.target = -HUGE_VAL;
  search f(task, endless);
  OPTIM::residual_point<double> here{f.best().x, {}};
  stop reason = stop::converged;
  try {
    here.residuals = f.residuals(here.x);
    if (!(f.best().value <= settings.target)) {
      fail("the start is not a root: its sum of squares is ", f.best().value);
    }
    OPTIM::least_move(f, f.region(), here, anchor, settings.target);
  } catch (const halt& signal) {
    reason = signal.reason;
  }
  const double value =
      here.residuals.empty() ? f.best().value : POINT::dot(here.residuals, here.residuals);
  return {
      here.x, value, f.best().evaluations, f.best().failed_evaluations, reason, explain(f, reason)};
}

}  // namespace galbe::optim
