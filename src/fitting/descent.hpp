#pragma once

#include "draft.hpp"
#include "evenness.hpp"

namespace galbe::bspline {

/// Levenberg-Marquardt steps on the control points and the knots of a draft together. The
/// parameters follow by projection, so only distances across the curve count.
class descent {
 public:
  /// `effort` is charged for the work done, in about nanoseconds but the same on every machine.
  descent(draft& moved, const curve_data& data, double& effort);

  /// Lowers the energy without making the curve less fair; false if it finds no such step.
  bool step();

  std::size_t unfair_spans() const { return unfair_spans_; }

 private:
  /// The Gauss-Newton model of the energy. `inertia` scales the damping of each unknown.
  struct model {
    FITTING::band_matrix<double> hessian;
    std::vector<double> downhill;
    std::vector<double> inertia;
  };

  model linearize() const;
  void add_penalty(model& m, const evenness& penalty, double weight) const;
  /// The variables of a span: the coordinates of its control points, then its knots.
  void list_variables(index_t span, std::vector<FITTING::freedom<double>::link>& links) const;
  const FITTING::freedom<double>::link& knot_link(index_t knot) const;
  bool advance(dynamic_curve& c, const std::vector<double>& steps);
  void take_care_on(const std::vector<index_t>& spans);
  std::vector<index_t> harmed_spans(const draft& trial) const;
  bool goes_forwards(const dynamic_curve& c) const;

  draft& draft_;
  const fit_options& options_;
  double& effort_;
  /// Each control point has one more axis, which stands for a knot in the middle of its support.
  FITTING::freedom<double> moves_;
  double damping_ = 1e-4;
  /// For each control point, a factor of the damping that rises where steps went wrong.
  std::vector<double> caution_;
  std::size_t unfair_spans_;
};

}  // namespace galbe::bspline
