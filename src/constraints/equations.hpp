#pragma once

#include <galbe/domains/optim/problem.hpp>
#include <galbe/modules/optim/neighbourhoods.hpp>

#include "gauge.hpp"

namespace galbe::constraints {

class sheet;

/// One state of a search.
struct arrangement {
  optim::vector x;
  /// For each constraint: the seat of its contact, then of each dip that must not cross.
  std::vector<std::vector<seat>> seats;

  arrangement within(const OPTIM::subsystem& part) const;
  void assign(const OPTIM::subsystem& part, const arrangement& local);
};

struct verdict {
  double residual;
  contact touching;
};

/// A problem as equations F(X, U) = 0. U holds the coordinates at the start, and X the moves of the
/// free ones, weighted so that |X| is the displacement.
class equations {
 public:
  /// `task` is sound, and outlives this.
  explicit equations(const problem& task);
  equations(const equations&) = delete;
  equations& operator=(const equations&) = delete;
  ~equations();

  /// Until `widen`, the problem is only `part`, and its constraints and unknowns are numbered as it
  /// lists them. The other vertices stay where they are, and `survey` takes no new samples.
  void narrow(const OPTIM::subsystem& part);
  void widen();
  bool is_whole() const { return constraints() == length(gauges_); }

  index_t constraints() const { return length(focus_.equations); }
  index_t unknowns() const { return length(focus_.unknowns); }
  double step(index_t unknown) const { return steps_[focus_.unknowns[unknown]]; }

  /// For a solver; it refers to this object and to `state`.
  optim::problem posed(const arrangement& state, bool with_derivatives);

  /// Puts the vertices at `x` and samples the shapes, for `gauge::seats` and `gauge::cross_check`.
  void survey(const optim::vector& x);
  const gauge& gauge_of(index_t constraint) const { return *gauges_[focus_.equations[constraint]]; }
  /// What finds and measures a constraint's dips: its gauge, unless that is held at one place.
  const gauge& lookout_of(index_t constraint) const {
    const auto& lookout = lookouts_[focus_.equations[constraint]];
    return lookout ? *lookout : gauge_of(constraint);
  }

  /// Measures each constraint, and moves its seat to the contact.
  std::vector<verdict> judge(arrangement& state);
  /// The unknowns that acted on a constraint at the last `judge`.
  std::vector<index_t> unknowns_of(index_t constraint) const;
  /// Independent parts around the constraints that the last `judge` found beyond `tolerance`.
  std::vector<OPTIM::subsystem> around_unmet(const std::vector<verdict>& verdicts,
                                             double tolerance) const;

  std::vector<shape> shapes_at(const optim::vector& x);

 private:
  struct freedom {
    index_t unknown = -1;  ///< none for a parameter
    double share = 0;      ///< of the unknown, by which the coordinate moves
  };
  /// One of `curve` and `surface`.
  struct body {
    vertex_window vertices;
    proportions size;
    std::unique_ptr<track> curve;
    std::unique_ptr<sheet> surface;
  };

  void add_unknowns(const shape& subject, const body& placed);
  std::unique_ptr<gauge> make_gauge(const constraint& demand);
  std::unique_ptr<field> make_field(const constraint& demand);
  /// With its unknown as the focus numbers it.
  freedom freedom_of(index_t vertex, index_t axis) const;
  void place(const optim::vector& x, const optim::vector& u);
  void measure(const optim::vector& x, const optim::vector& u, const arrangement& state);
  optim::sparse_rows jacobian() const;

  const problem& task_;
  optim::vector steps_;
  std::vector<std::array<freedom, 3>> freedoms_;
  std::vector<vec> starts_, vertices_;
  std::vector<body> bodies_;
  std::vector<std::unique_ptr<track>> targets_;
  std::vector<std::unique_ptr<gauge>> gauges_, lookouts_;
  std::vector<std::vector<index_t>> moved_by_;  ///< for each unknown, its vertices

  OPTIM::subsystem focus_;
  std::vector<index_t> columns_;  ///< each unknown's number in the focus, or -1
  std::vector<index_t> moving_;   ///< the vertices that the focus moves
  optim::vector parameters_;      ///< their coordinates at the start

  // The last measure.
  optim::vector measured_x_;
  std::vector<row> rows_;
  std::vector<index_t> first_rows_;
  std::vector<contact> contacts_;
};

/// An arrangement, measured.
struct attempt {
  arrangement state;
  std::vector<verdict> verdicts;
  double worst = 0;
  double total = 0;  ///< the root of the sum of squares

  attempt(equations& system, arrangement tried)
      : state(std::move(tried)), verdicts(system.judge(state)) {
    for (const verdict& each : verdicts) {
      worst = std::max(worst, each.residual);
      total = std::hypot(total, each.residual);
    }
  }

  /// Least squares spread a conflict thinly over its neighbours; those do not count.
  bool is_unmet(index_t constraint, double tolerance) const {
    return verdicts[constraint].residual >= std::max(tolerance, worst / 1000);
  }

  /// Nearly the number of unmet constraints: conflicts far apart are settled one by one.
  double trouble(double tolerance) const {
    double sum = 0;
    for (const verdict& each : verdicts)
      sum += std::pow(std::max(each.residual - tolerance, 0.0), 0.25);
    return sum;
  }
};

}  // namespace galbe::constraints
