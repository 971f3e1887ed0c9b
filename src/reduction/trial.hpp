#pragma once

#include "projection.hpp"

namespace galbe::bspline::reducing {

/// A bundle fitted on a layout, and judged against a goal.
struct trial {
  layout space;
  table points;
  /// For each span that is not empty, about how many spans it takes to meet the goal there.
  std::vector<double> crowding = {};
  /// The greatest distance that the samples show.
  double error = 0;

  double worst() const { return *std::max_element(crowding.begin(), crowding.end()); }
  bool passes() const { return worst() <= 1; }
};

/// How many spans it takes to bring down an error that falls as their length to the power `order`.
inline double crowding_of(double error, double allowed, int order) {
  return error <= DBL_MAX ? std::pow(error / allowed, 1.0 / order) : 2;
}

/// `precise` asks for the last digits, even if the goal does not need them.
trial try_layout(const bundle& source, const goal& aim, layout space, bool precise = false);

/// The fit of a bundle that holds one curve.
nurbs_curve as_nurbs(const trial& fitted, bool rational);

/// The smooth method: a trial that passes, on few knots.
trial fit_on_even_knots(const bundle& source, const goal& aim);

/// The split method, as a linear map: each piece is a polynomial fit of the bundle's values.
trial fit_on_pieces(const bundle& source, const goal& aim);

/// The split method on one curve, whose weights are fitted apart from its poles.
nurbs_curve reduce_by_pieces(const bundle& source, const goal& aim);

}  // namespace galbe::bspline::reducing
