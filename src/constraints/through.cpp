#include "gauge.hpp"

namespace galbe::constraints {
namespace {

class pinned_through : public gauge {
 public:
  pinned_through(const track& curve, const vec& target, double place, index_t dimension)
      : curve_(curve), target_(target), place_(place), dimension_(dimension) {}

  index_t rows() const override { return dimension_; }
  std::vector<seat> seats() const override { return {{place_}}; }

  contact measure(const seat& from, row* out) const override {
    const vec position = curve_.at(place_);
    write_offset(position - target_, dimension_, out, [&](const vec& along, row& component) {
      curve_.pull_point(place_, along, component);
    });
    return {from, position};
  }

 private:
  const track& curve_;
  vec target_;
  double place_;
  index_t dimension_;
};

/// The distance, signed in the plane. In space a second row, always zero, keeps a step from moving
/// the curve sideways. Sliding along the curve changes neither, to first order.
class sliding_through : public gauge {
 public:
  sliding_through(const track& curve, const vec& target, index_t dimension)
      : curve_(curve), target_(target), dimension_(dimension) {}

  index_t rows() const override { return dimension_ - 1; }
  std::vector<seat> seats() const override { return {{curve_.nearest(target_)}}; }

  contact measure(const seat& from, row* out) const override {
    const double place = curve_.nearest_from(from.place, target_);
    const vec position = curve_.at(place);
    const vec offset = position - target_;
    const vec along = curve_.heading(place);
    const bool held = curve_.course().is_end(place) || curve_.is_corner(place);
    const vec across =
        dimension_ == 3 || norm(along) == 0 ? normal_to(along, offset) : left_of(along);
    const double sign = dot(offset, across) < 0 ? -1 : 1;
    const vec normal = held && norm(offset) > 0 ? sign * unit(offset) : across;
    out[0].value = sign * norm(offset);
    curve_.pull_point(place, normal, out[0]);
    if (dimension_ == 3) curve_.pull_point(place, cross(along, normal), out[1]);
    return {{place}, position};
  }

 private:
  /// A unit vector square to `along`, towards `offset` if that tells a direction.
  static vec normal_to(const vec& along, const vec& offset) {
    for (const vec& towards : {unit(offset), vec{1, 0, 0}}) {
      const vec normal = towards - dot(towards, along) * along;
      if (norm(normal) > 0.1) return unit(normal);
    }
    return unit(left_of(along));
  }

  const track& curve_;
  vec target_;
  index_t dimension_;
};

}  // namespace

std::unique_ptr<gauge> through_gauge(const track& curve, const vec& target,
                                     std::optional<double> place, index_t dimension) {
  if (place) return std::make_unique<pinned_through>(curve, target, *place, dimension);
  return std::make_unique<sliding_through>(curve, target, dimension);
}

}  // namespace galbe::constraints
