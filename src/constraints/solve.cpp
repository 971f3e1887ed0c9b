#include <galbe/domains/constraints/solve.hpp>
#include <random>

#include "equations.hpp"

namespace galbe::constraints {
namespace {

class solver_run {
 public:
  solver_run(equations& system, const options& settings)
      : settings_(settings),
        count_(system.constraints()),
        system_(system),
        generator_(settings.seed) {}

  solution solve() {
    attempt best = first_attempt();
    if (automatic()) best = retried(std::move(best));
    if (met(best)) best = without_dips(finished(std::move(best)));
    return report(best);
  }

 private:
  /// The evaluations that `auto` spends on its first choice of contacts, and on each later one.
  static constexpr index_t attempt_budget = 60;
  static constexpr index_t retry_budget = 15;
  /// From this many constraints, a few evaluations meet most, and the rest are mended in place.
  static constexpr index_t many_constraints = 64;
  static constexpr index_t opening_budget = 6;

  bool automatic() const { return settings_.method == optim::solver::automatic; }
  bool is_mendable() const { return count_ >= many_constraints && system_.is_whole(); }
  bool met(const attempt& tried) const { return tried.worst <= settings_.tolerance; }
  bool may_go_on() const {
    return !cancelled_ && (settings_.budget == 0 || evaluations_ < settings_.budget);
  }
  double random() { return std::ldexp(static_cast<double>(generator_() >> 11), -53); }

  attempt judged(arrangement state) { return {system_, std::move(state)}; }

  /// `budget` is for one evaluation a step; 0 sets no limit of its own.
  optim::options solver_options(optim::solver method, index_t budget, double tolerance) {
    if (settings_.numerical_derivatives) budget *= 1 + system_.unknowns();
    const index_t left = settings_.budget - evaluations_;
    if (settings_.budget > 0) budget = budget > 0 ? std::min(budget, left) : left;
    optim::options chosen{method, budget, static_cast<unsigned>(generator_())};
    chosen.target = tolerance > 0 ? tolerance * tolerance : -HUGE_VAL;
    chosen.tolerance = 1e-10;
    chosen.difference_step = 1e-7;
    chosen.homotopy_step = settings_.homotopy_step;
    if (settings_.on_progress) {
      chosen.on_progress = [this](const optim::progress& now) { return goes_on(now); };
    }
    return chosen;
  }

  /// Shows the user the progress of one solver, as that of the whole run.
  bool goes_on(const optim::progress& now) const {
    const index_t budget = settings_.budget > 0 ? settings_.budget : evaluations_ + now.budget;
    return settings_.on_progress(
        {evaluations_ + now.evaluations, budget, now.best_value, now.best});
  }

  attempt adopted(arrangement state, optim::result found) {
    evaluations_ += found.evaluations;
    cancelled_ = found.reason == optim::stop::cancelled;
    state.x = std::move(found.x);
    last_stop_ = std::move(found);
    return judged(std::move(state));
  }

  attempt minimized(const arrangement& state, optim::solver method, index_t budget,
                    double tolerance) {
    if (!may_go_on()) return judged(state);
    return adopted(state, minimize(system_.posed(state, !settings_.numerical_derivatives),
                                   solver_options(method, budget, tolerance)));
  }

  attempt improved(const arrangement& state, index_t budget) {
    return minimized(state, optim::solver::automatic, budget, settings_.tolerance);
  }

  /// Does `work` on the neighbourhood of each unmet constraint, as on a problem of its own, so that
  /// a few hard places cost nothing elsewhere. Nothing, if they would hold most of the problem.
  template <class Work>
  std::optional<attempt> mended(const arrangement& from, Work work) {
    if (!is_mendable() || !may_go_on()) return std::nullopt;
    attempt whole = judged(from);
    const auto parts = system_.around_unmet(whole.verdicts, settings_.tolerance);
    const auto is_large = [&](const auto& part) { return 2 * length(part.equations) > count_; };
    if (std::any_of(parts.begin(), parts.end(), is_large)) return std::nullopt;

    options within = settings_;
    if (within.budget > 0) within.budget -= evaluations_;
    if (within.on_progress) {
      within.on_progress = [&](const optim::progress& now) {
        return goes_on({0, now.budget, whole.total * whole.total, from.x});
      };
    }
    index_t measures = 0;
    for (index_t k = 0; k < length(parts) && !cancelled_; ++k) {
      system_.narrow(parts[k]);
      within.seed = static_cast<unsigned>(generator_());
      solver_run local(system_, within);
      whole.state.assign(parts[k], local.judged(work(local, whole.state.within(parts[k]))).state);
      measures += local.evaluations_ * local.count_;
      cancelled_ = local.cancelled_;
      last_stop_ = std::move(local.last_stop_);
    }
    system_.widen();
    evaluations_ += (measures + count_ - 1) / count_;
    return judged(std::move(whole.state));
  }

  attempt improved_in_place(const arrangement& state) {
    std::optional<attempt> found = mended(state, [](solver_run& local, const arrangement& from) {
      return local.improved(from, retry_budget).state;
    });
    return found ? std::move(*found) : improved(state, retry_budget);
  }

  attempt first_attempt() {
    arrangement start{optim::vector(system_.unknowns()), {}};
    system_.survey(start.x);
    for (index_t c = 0; c < count_; ++c) start.seats.push_back({system_.gauge_of(c).seats()[0]});
    if (!automatic()) return minimized(start, settings_.method, 0, settings_.tolerance);
    if (!is_mendable()) return improved(start, attempt_budget);
    const attempt rough = improved(start, opening_budget);
    const std::optional<attempt> better =
        mended(rough.state, [](solver_run& local, const arrangement& from) {
          const attempt found = local.retried(local.improved(from, retry_budget));
          return local.met(found) ? found.state : from;
        });
    if (!better) return improved(rough.state, attempt_budget);
    return met(*better) ? *better : improved(better->state, retry_budget);
  }

  /// Gives the unmet constraints other contacts, and puts their vertices back within `reach` steps
  /// of the start. The rest of the shape keeps what it has gained.
  arrangement shaken(const attempt& stuck, double reach) {
    arrangement state = judged(stuck.state).state;

    std::vector<index_t> unmet;
    for (index_t c = 0; c < count_; ++c) {
      if (!stuck.is_unmet(c, settings_.tolerance)) continue;
      unmet.push_back(c);
      for (const index_t i : system_.unknowns_of(c)) {
        state.x[i] = reach * system_.step(i) * (2 * random() - 1);
      }
    }
    system_.survey(state.x);
    for (const index_t c : unmet) {
      const std::vector<seat> seats = system_.gauge_of(c).seats();
      std::size_t choice = 0;
      while (choice + 1 < seats.size() && random() < 0.4) ++choice;
      state.seats[c] = {seats[choice]};
    }
    return state;
  }

  attempt retried(attempt best) {
    constexpr int most_rounds = 200, patience = 30;
    attempt current = best;
    for (int round = 0, idle = 0;
         !met(best) && round < most_rounds && idle < patience && may_go_on(); ++round, ++idle) {
      const arrangement start = shaken(current, idle / 5.0);
      attempt next = 3 * idle < patience ? improved_in_place(start) : improved(start, retry_budget);
      if (met(next) || next.total < 0.99 * best.total) best = next;
      const double before = current.trouble(settings_.tolerance);
      const double after = next.trouble(settings_.tolerance);
      if (after < 0.9 * before) idle = -1;
      if (after < before) current = std::move(next);
    }
    return met(best) ? best
                     : minimized(best.state, optim::solver::automatic, 3 * attempt_budget, 0);
  }

  /// Takes the last digits that come cheaply, and the least move if that is asked for.
  attempt finished(attempt solved) {
    if (settings_.least_move && may_go_on()) {
      const arrangement& state = solved.state;
      const double tolerance = std::max(settings_.tolerance, 1.001 * solved.total);
      attempt nearer =
          adopted(state, nearest_root(system_.posed(state, !settings_.numerical_derivatives),
                                      optim::vector(system_.unknowns()),
                                      solver_options(optim::solver::automatic, 0, tolerance)));
      if (met(nearer)) solved = std::move(nearer);
    }
    const bool untouched = POINT::norm(solved.state.x) == 0;
    if (!automatic() || untouched || solved.total < settings_.tolerance / 1000) return solved;
    attempt sharper =
        minimized(solved.state, optim::solver::automatic, 3, settings_.tolerance / 1000);
    return met(sharper) ? sharper : solved;
  }

  std::vector<crossings> cross_checked(const attempt& solved) {
    system_.survey(solved.state.x);
    std::vector<crossings> found;
    for (index_t c = 0; c < count_; ++c) {
      found.push_back(
          system_.lookout_of(c).cross_check(solved.state.seats[c][0], settings_.tolerance));
    }
    return found;
  }

  /// Where a shape touches its target but also dips through it, tries to lift the dips out.
  attempt without_dips(attempt solved) {
    constexpr int most_rounds = 6;
    crossings_ = cross_checked(solved);
    std::vector<bool> hopeless(count_, false);
    for (int round = 0; round < most_rounds; ++round) {
      arrangement guarded = solved.state;
      bool any = false;
      for (index_t c = 0; c < count_; ++c) {
        const std::vector<seat>& dips = crossings_[c].dips;
        if (hopeless[c]) continue;
        // The deepest dip becomes the contact, unless that has its place.
        const bool pinned = &system_.lookout_of(c) != &system_.gauge_of(c);
        guarded.seats[c].insert(guarded.seats[c].begin() + (pinned ? 1 : 0), dips.begin(),
                                dips.end());
        any = any || !dips.empty();
      }
      if (!any) break;
      attempt lifted = improved_in_place(guarded);
      if (met(lifted)) {
        solved = finished(std::move(lifted));
        crossings_ = cross_checked(solved);
        continue;
      }
      const std::vector<bool> before = hopeless;
      for (index_t c = 0; c < count_; ++c) {
        if (!crossings_[c].dips.empty() && lifted.is_unmet(c, settings_.tolerance))
          hopeless[c] = true;
      }
      if (hopeless == before) break;
    }
    return solved;
  }

  std::string explanation(const attempt& best) const {
    if (met(best)) {
      const bool cut_short = settings_.least_move && !may_go_on();
      return cut_short ? "the constraints are met, but the search for the least move was cut short"
                       : "the constraints are met";
    }
    if (cancelled_) return last_stop_.message;
    if (std::isinf(best.worst)) {
      return "a target has no value near its shape; check the domain of its function";
    }
    if (system_.unknowns() == 0) return "every coordinate is fixed; free some";
    if (!may_go_on() || (!automatic() && last_stop_.reason == optim::stop::budget_spent)) {
      return text("the budget of ", evaluations_, " evaluations is spent; raise it",
                  automatic() ? "" : ", or use the solver auto");
    }
    return text(
        "no solution was found near this start; the constraints may conflict, or need more "
        "free vertices or a nearer start",
        automatic() ? "" : ", or the solver auto");
  }

  solution report(const attempt& best) {
    solution found{system_.shapes_at(best.state.x), {},           met(best),        best.worst,
                   POINT::norm(best.state.x),       evaluations_, explanation(best)};
    for (index_t c = 0; c < count_; ++c) {
      found.constraints.push_back({best.verdicts[c].residual,
                                   to_point(best.verdicts[c].touching.position, 3),
                                   met(best) && crossings_[c].any});
    }
    return found;
  }

  const options& settings_;
  index_t count_;
  equations& system_;
  std::mt19937_64 generator_;
  index_t evaluations_ = 0;
  bool cancelled_ = false;
  optim::result last_stop_;
  std::vector<crossings> crossings_;
};

}  // namespace

solution solve(const problem& task, const options& settings) {
  validate(task);
  if (!(settings.tolerance >= 1e-150 && settings.tolerance <= 1e150)) {
    fail("the tolerance must be a positive distance, not ", settings.tolerance);
  }
  if (settings.budget < 0) fail("the budget cannot be negative: ", settings.budget);
  equations system(task);
  solution found = solver_run(system, settings).solve();
  for (index_t c = 0; c < length(task.constraints); ++c) {
    found.constraints[c].contact.resize(task.shapes[task.constraints[c].shape].vertices[0].size());
  }
  return found;
}

}  // namespace galbe::constraints
