#pragma once

#include <galbe/domains/optim/problem.hpp>

#include "gauge.hpp"

namespace galbe::constraints {

class sheet;

/// One state of a search.
struct arrangement {
  optim::vector x;
  /// For each constraint: the seat of its contact, then of each dip that must not cross.
  std::vector<std::vector<seat>> seats;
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

  index_t unknowns() const { return length(steps_); }
  const optim::vector& steps() const { return steps_; }

  /// For a solver; it refers to this object and to `state`.
  optim::problem posed(const arrangement& state, bool with_derivatives);

  /// Puts the vertices at `x` and samples the shapes, for `gauge::seats` and `gauge::cross_check`.
  void survey(const optim::vector& x);
  const gauge& gauge_of(index_t constraint) const { return *gauges_[constraint]; }
  /// What finds and measures a constraint's dips: its gauge, unless that is held at one place.
  const gauge& lookout_of(index_t constraint) const {
    return lookouts_[constraint] ? *lookouts_[constraint] : *gauges_[constraint];
  }

  /// Measures each constraint, and moves its seat to the contact.
  std::vector<verdict> judge(arrangement& state);
  /// The unknowns that acted on a constraint at the last `judge`.
  std::vector<index_t> unknowns_of(index_t constraint) const;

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
  void place(const optim::vector& x, const optim::vector& u);
  void measure(const optim::vector& x, const optim::vector& u, const arrangement& state);
  optim::sparse_rows jacobian() const;

  const problem& task_;
  optim::vector parameters_, steps_;
  std::vector<std::array<freedom, 3>> freedoms_;
  std::vector<vec> vertices_;
  std::vector<body> bodies_;
  std::vector<std::unique_ptr<track>> targets_;
  std::vector<std::unique_ptr<gauge>> gauges_, lookouts_;

  // The last measure.
  optim::vector measured_x_;
  std::vector<row> rows_;
  std::vector<index_t> first_rows_;
  std::vector<contact> contacts_;
};

}  // namespace galbe::constraints
