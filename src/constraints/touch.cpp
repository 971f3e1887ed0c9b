#include "touch.hpp"

namespace galbe::constraints {

void touch::pull_apart(const vec& direction, row& out) const {
  curve->pull_point(place, direction, out);
  if (const track* other = target->curve()) other->pull_point(found.place, -1 * direction, out);
}

void touch::write_gap(row& out) const {
  out.value = side * target->sharpened(position, found);
  pull_apart(side * found.normal, out);
}

void touch::write_overshoot(row& out) const {
  out.value = norm(found.overshoot);
  if (out.value > 0) pull_apart(unit(found.overshoot), out);
}

void touch::write_slope(CONTACT::side from, row& out) const {
  const vec velocity = curve->velocity(place, from);
  out.value = side * dot(found.normal, velocity);
  curve->pull_velocity(place, from, side * found.normal, out);

  // The normal turns as the point slides along the target, and as the target itself turns.

  const track* other = target->curve();
  if (other == nullptr || !other->faceted()) {
    pull_apart(side * target->turn(position, velocity, found.place), out);
  }
  if (other == nullptr) return;
  const vec theirs = other->velocity(found.place, from);
  if (dot(theirs, theirs) == 0) return;
  const double share = dot(velocity, theirs) / dot(theirs, theirs);
  other->pull_velocity(found.place, from, -side * share * found.normal, out);
}

touch touch_at(const track& curve, const field& target, const seat& where) {
  const vec position = curve.at(where.place);
  return {&curve, &target, where.side, where.place, position, target.near(position, where.other)};
}

touch lowest_touch(const track& curve, const field& target, const seat& from) {
  constexpr double precision = 1e-9;  // the gap errs by its square
  seat where = from;
  const auto read = [&](double place, side towards) {
    where.place = place;
    const touch here = touch_at(curve, target, where);
    where.other = here.found.place;
    const double slope = from.side * dot(here.found.normal, curve.direction(place, towards));
    return CONTACT::reading<double>{here.gap(), slope};
  };
  const auto& course = curve.course();
  double place = descend(course, read, from.place, curve.faceted() ? course.grain / 2 : precision);
  if (curve.faceted()) {
    // Two polygons touch at a vertex; those of the target are for the reversed search.
    const bool vertices_only = target.curve() != nullptr && target.curve()->faceted();
    place = lowest_facet(course, read, place, vertices_only, precision);
  }
  where.place = place;
  return touch_at(curve, target, where);
}

seat reversed(const touch& contact) {
  const vec theirs = contact.target->curve()->heading(contact.found.place);
  const bool same_way = dot(contact.curve->heading(contact.place), theirs) > 0;
  return {contact.found.place, contact.place, same_way ? -contact.side : contact.side};
}

}  // namespace galbe::constraints
