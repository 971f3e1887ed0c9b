#pragma once

#include "joints.hpp"

namespace galbe::bspline::reducing {

/// The spline space of one direction of a result, and the joints at which it is pinned.
struct layout {
  int degree = 0;
  std::vector<double> knots;
  std::vector<joint> pins;

  index_t size() const { return BSPLINE::basis_size(degree, knots); }
};

/// The layout on `joints`, with the knots `free[i]` between the joints i and i + 1. No knot is
/// smoother than `continuity`, and a joint as smooth as the degree is no knot.
layout make_layout(int degree, int continuity, const std::vector<joint>& joints,
                   const std::vector<std::vector<double>>& free);

/// The linear map from a function to the spline on a layout that takes its derivatives at the pins,
/// and is otherwise nearest to it in least squares.
class projection {
 public:
  /// `source` says how densely to sample. The error on a span is weighed by what it does to the
  /// derivative of order `watched`, so that long spans do not pass theirs on to short ones.
  projection(const layout& space, const bundle& source, int watched = 0);

  /// What the map reads: the values at the nodes, and the derivatives at the sites.
  const std::vector<double>& nodes() const { return nodes_; }
  const std::vector<site>& sites() const { return sites_; }

  /// The control points. Each pass after the first wins back digits that the one before lost.
  table fit(const table& values, const table& derivatives, int passes) const;
  table fit(const bundle& source, int passes) const {
    return fit(source.values(nodes_), source.derivatives(sites_), passes);
  }

  /// For each span that is not empty, an estimate of the greatest distance from `values`.
  std::vector<double> errors(const bundle& source, const table& values, const table& points) const;

 private:
  /// A control point that is a combination of the derivatives from `first_site` on.
  struct pinned_point {
    index_t index;
    index_t first_site;
    std::vector<double> factors;
  };

  void place_nodes(const layout& space, const bundle& source, int watched);
  void pin(const layout& space, const joint& at, side from);
  void evaluate(const table& points, index_t node, double* out) const;

  index_t size_;
  std::vector<double> nodes_;
  std::vector<double> node_weights_;
  std::vector<index_t> first_point_;
  table basis_;
  std::vector<site> sites_;
  std::vector<pinned_point> pinned_;
};

/// Enough passes to reach the last digits.
inline constexpr int precise_passes = 3;

}  // namespace galbe::bspline::reducing
