#pragma once

#include <galbe/modules/contact/descend.hpp>
#include <galbe/modules/contact/scan.hpp>
#include <memory>

#include "row.hpp"

namespace galbe::constraints {

using CONTACT::side;

/// A curve as the measures see it, whatever makes it. Each of its spans is one unit of place.
class track {
 public:
  virtual ~track() = default;

  virtual vec at(double place) const = 0;
  virtual vec velocity(double place, side from) const = 0;
  /// Add to `out` the gradient of `factor` . `at`, or of `factor` . `velocity`.
  virtual void pull_point(double /*place*/, const vec& /*factor*/, row& /*out*/) const {}
  virtual void pull_velocity(double /*place*/, side, const vec& /*factor*/, row& /*out*/) const {}
  /// The place that a constraint's `at` names.
  virtual double place_of(double at) const { return at; }

  const CONTACT::course<double>& course() const { return course_; }
  /// Whether it is straight between joints, and whether it may turn sharply at some.
  bool faceted() const { return faceted_; }
  bool has_corners() const { return faceted_ || cornered_; }

  /// The unit tangent, even where the velocity vanishes.
  vec direction(double place, side from) const;
  /// The mean of the two directions.
  vec heading(double place) const;
  bool is_corner(double place) const;

  /// The place nearest to `target` on the way down from `hint`.
  double nearest_from(double hint, const vec& target) const;

  /// Samples the curve as it is now, for the three that follow.
  void survey();
  const CONTACT::sampled_curve<vec>& samples() const { return samples_; }
  double sample_place(index_t i) const;
  double nearest(const vec& target) const;

 protected:
  CONTACT::course<double> course_{1, 1, false};
  bool faceted_ = false;
  bool cornered_ = false;

 private:
  CONTACT::sampled_curve<vec> samples_;
};

/// `curve` is a polygon or a spline, and outlives the track.
std::unique_ptr<track> make_track(const shape& curve, const vertex_window& vertices);
std::unique_ptr<track> make_track(const tangent_parametric& target);

/// Whether a spline ends where it starts.
bool ends_meet(const shape& curve);

}  // namespace galbe::constraints
