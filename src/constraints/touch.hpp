#pragma once

#include "gauge.hpp"

namespace galbe::constraints {

/// A point of a curve, and how it lies with respect to a target.
struct touch {
  const track* curve;
  const field* target;
  int side;
  double place;
  vec position;
  level found;

  /// Negative if the point is on the wrong side.
  double gap() const { return side * found.distance; }

  // Each of these fills one row.
  void write_gap(row& out) const;
  void write_overshoot(row& out) const;
  /// How fast the gap grows along the curve, as a distance per span.
  void write_slope(CONTACT::side from, row& out) const;

 private:
  void pull_apart(const vec& direction, row& out) const;
};

touch touch_at(const track& curve, const field& target, const seat& where);

/// The local minimum of the gap below `from`.
touch lowest_touch(const track& curve, const field& target, const seat& from);

/// The same contact, as the search along the target would start it.
seat reversed(const touch& contact);

}  // namespace galbe::constraints
