#pragma once

#include <galbe/domains/bspline/evaluator.hpp>

#include "goal.hpp"

// The tolerances on angle and curvature. They are sampled, not proved.
namespace galbe::bspline::reducing {

class curve_gauge {
 public:
  curve_gauge(const nurbs_curve& input, const goal& aim);

  /// For each span of `result`, which may cover just a part of the input: about how many spans it
  /// takes to meet the tolerances there.
  std::vector<double> crowding(const nurbs_curve& result) const;

 private:
  const goal& aim_;
  evaluator input_;
  std::vector<double> breaks_;
  index_t samples_;
  /// For each piece of the input, the speed below which it has no direction to keep.
  std::vector<double> least_speeds_;
};

/// No more than this is mended at once.
inline constexpr double max_shape_crowding = 2;

/// The greatest crowding of any span or patch, or else one above `max_shape_crowding`.
double shape_crowding(const nurbs_curve& input, const nurbs_curve& result, const goal& aim);
double shape_crowding(const nurbs_surface& input, const nurbs_surface& result, const goal& aim);

}  // namespace galbe::bspline::reducing
