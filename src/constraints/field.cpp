#include "field.hpp"

namespace galbe::constraints {
namespace {

class plane_field : public field {
 public:
  plane_field(const vec& origin, const vec& normal, double radius)
      : origin_(origin), normal_(unit(normal)), radius_(radius) {}

  level near(const vec& p, double) const override { return {dot(p - origin_, normal_), normal_}; }
  double remoteness(const vec& p) const override {
    return std::max(norm(p - origin_) - radius_, 0.0);
  }

 private:
  vec origin_, normal_;
  double radius_;
};

/// The distance is first taken as f / |grad f|, so that the scale of f does not matter.
class zero_set_field : public field {
 public:
  zero_set_field(const tangent_implicit& target, index_t dimension, double scale)
      : function_(target.function), dimension_(dimension), scale_(scale) {}

  level near(const vec& p, double) const override {
    vec gradient{};
    for (index_t axis = 0; axis < dimension_; ++axis) {
      const double reach = std::max(1e-5 * scale_, 1e-12 * std::abs(p[axis]));
      vec low = p, high = p;
      low[axis] -= reach;
      high[axis] += reach;
      gradient[axis] = (value(high) - value(low)) / (high[axis] - low[axis]);
    }
    const double height = value(p);
    const double steepness = norm(gradient);
    if (steepness == 0) return {std::copysign(1e3 * scale_, height), {}};
    return {height / steepness, 1 / steepness * gradient};
  }

  /// Follows the gradient down to the zero set, if there is one.
  double sharpened(const vec& p, const level& found) const override {
    if (std::abs(found.distance) < 1e-7 * scale_) return found.distance;
    vec foot = p;
    level step = found;
    for (int round = 0; round < 30 && std::isfinite(step.distance); ++round) {
      foot = foot - step.distance * step.normal;
      if (std::abs(step.distance) < 1e-6 * scale_)
        return std::copysign(norm(p - foot), found.distance);
      step = near(foot, 0);
    }
    return found.distance;
  }

 private:
  double value(const vec& p) const { return function_(p[0], p[1], p[2]); }

  std::function<double(double, double, double)> function_;
  index_t dimension_;
  double scale_;
};

}  // namespace

level curve_field::from_place(const vec& p, double place) const {
  const vec offset = p - target_.at(place);
  const vec along = target_.heading(place);
  level found{dot(offset, left_of(along)), left_of(along), place};
  if (target_.course().is_end(place)) {
    found.overshoot = dot(offset, along) * along;
  } else if (const double distance = norm(offset); distance > 0 && target_.is_corner(place)) {
    found.distance = std::copysign(distance, found.distance);
    found.normal = 1 / found.distance * offset;
  } else {
    found.distance = std::copysign(distance, found.distance);
  }
  return found;
}

std::unique_ptr<field> flat_field(const vec& origin, const vec& normal, double radius) {
  return std::make_unique<plane_field>(origin, normal, radius);
}

std::unique_ptr<field> implicit_field(const tangent_implicit& target, index_t dimension,
                                      double scale) {
  return std::make_unique<zero_set_field>(target, dimension, scale);
}

}  // namespace galbe::constraints
