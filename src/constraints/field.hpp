#pragma once

#include "track.hpp"

namespace galbe::constraints {

/// How a point lies with respect to a target that has two sides.
struct level {
  double distance;     ///< signed
  vec normal;          ///< the unit vector along which `distance` grows
  double place = 0;    ///< on a target that is a curve, the nearest
  vec overshoot = {};  ///< past an end of that curve, where its tangent stands in for it

  double reach() const { return std::sqrt(distance * distance + dot(overshoot, overshoot)); }
};

/// The signed distance to a target.
class field {
 public:
  virtual ~field() = default;

  /// A target that is a curve is searched from the place `hint`.
  virtual level near(const vec& p, double hint) const = 0;
  /// With no hint; a target that is a curve has been surveyed.
  virtual level anywhere(const vec& p) const { return near(p, 0); }
  /// The distance, where `near` only estimates it.
  virtual double sharpened(const vec& /*p*/, const level& found) const { return found.distance; }
  /// For an endless target, how far `p` is from the part by which it was given.
  virtual double remoteness(const vec& /*p*/) const { return 0; }
  /// The target, if it is a curve.
  virtual const track* curve() const { return nullptr; }

  /// The rate at which the normal changes as `p` moves at `velocity`.
  vec turn(const vec& p, const vec& velocity, double hint) const {
    constexpr double reach = 1e-4;
    return 0.5 / reach *
           (near(p + reach * velocity, hint).normal - near(p - reach * velocity, hint).normal);
  }
};

/// Positive on the left of a plane curve, which outlives it.
class curve_field : public field {
 public:
  explicit curve_field(const track& target) : target_(target) {}

  level near(const vec& p, double hint) const override {
    return from_place(p, target_.nearest_from(hint, p));
  }
  level anywhere(const vec& p) const override { return from_place(p, target_.nearest(p)); }
  const track* curve() const override { return &target_; }

 private:
  level from_place(const vec& p, double place) const;

  const track& target_;
};

/// A line or a plane, given by its part within `radius` of `origin`.
std::unique_ptr<field> flat_field(const vec& origin, const vec& normal, double radius);
/// `scale` is the size of the details that matter.
std::unique_ptr<field> implicit_field(const tangent_implicit& target, index_t dimension,
                                      double scale);

}  // namespace galbe::constraints
