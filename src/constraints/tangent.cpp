#include <utility>

#include "touch.hpp"

namespace galbe::constraints {
namespace {

/// Tangency at a given place: no gap there, and none negative just before or after.
class pinned_tangent : public gauge {
 public:
  pinned_tangent(const track& curve, std::unique_ptr<field> target, double place)
      : curve_(curve), target_(std::move(target)), place_(place) {}

  index_t rows() const override { return 6; }

  contact measure(const seat& from, row* out) const override {
    const touch here = touch_at(curve_, *target_, from);
    here.write_gap(out[0]);
    here.write_overshoot(out[1]);
    here.write_slope(side::left, out[2]);
    if (out[2].value < 0) out[2].clear();
    here.write_slope(side::right, out[3]);
    if (out[3].value > 0) out[3].clear();
    for (const int heading : {-1, 1}) {
      row& beside = out[heading < 0 ? 4 : 5];
      flank(here, heading).write_gap(beside);
      keep_fall(out[0], beside);
    }
    return {{place_, here.found.place, from.side}, here.position};
  }

  /// The side to which the curve bends; if it is straight, the side of the rest of it.
  std::vector<seat> seats() const override {
    const double other = target_->anywhere(curve_.at(place_)).place;
    const touch here = touch_at(curve_, *target_, {place_, other});
    double bend = flank(here, -1).gap() + flank(here, 1).gap() - 2 * here.gap();
    if (std::abs(bend) <= 1e-9 * norm(curve_.velocity(place_, side::right)) ||
        curve_.course().is_end(place_)) {
      const auto& samples = curve_.samples();
      bend = -4 * here.gap();
      for (index_t k = 0; k < 4; ++k) {
        bend += target_->anywhere(samples[k * (samples.size() - 1) / 3]).distance;
      }
    }
    const int likely = bend < 0 ? -1 : 1;
    return {{place_, other, likely}, {place_, other, -likely}};
  }

 private:
  touch flank(const touch& here, int heading) const {
    const auto& course = curve_.course();
    const double reach = std::min(course.stride() / 2, 2 * course.grain);
    return touch_at(curve_, *target_,
                    {course.clamped(place_ + heading * reach), here.found.place, here.side});
  }

  const track& curve_;
  std::unique_ptr<field> target_;
  double place_;
};

/// Tangency anywhere: a local minimum of the gap is zero. At an end the slope is zero too.
class sliding_tangent : public gauge {
 public:
  sliding_tangent(const track& curve, std::unique_ptr<field> target, const proportions& size)
      : curve_(curve), own_field_(curve), target_(std::move(target)), size_(size) {}

  index_t rows() const override { return 3; }

  contact measure(const seat& from, row* out) const override {
    const touch here = lowest(from);
    here.write_gap(out[0]);
    here.write_overshoot(out[1]);
    if (here.curve->course().is_end(here.place)) here.write_slope(side::right, out[2]);
    if (here.curve == &curve_) return {{here.place, here.found.place, from.side}, here.position};
    return {{here.found.place, here.place, from.side}, curve_.at(here.found.place)};
  }

  std::vector<seat> seats() const override {
    for (double reach = size_.edge;; reach *= 8) {
      const survey levels = levels_within(reach);
      std::vector<candidate> candidates;
      double lowest = HUGE_VAL, highest = -HUGE_VAL, cheapest = HUGE_VAL;
      for (index_t k = 0; k < length(levels); ++k) {
        const auto& [i, found] = levels[k];
        lowest = std::min(lowest, found.distance);
        highest = std::max(highest, found.distance);
        for (const int side : {1, -1}) {
          if (!is_trough(levels, k, side)) continue;
          candidates.push_back(appraised({curve_.sample_place(i), found.place, side}));
          cheapest = std::min(cheapest, candidates.back().cost);
          candidates.back().cost *= handicap(*target_, curve_.samples()[i], size_);
        }
      }
      if (cheapest <= reach || length(levels) == curve_.samples().size()) {
        return ranked(candidates, lowest, highest, size_);
      }
    }
  }

  crossings cross_check(const seat& touching, double tolerance) const override {
    const survey levels = levels_within(size_.shallow);
    bool deep = false;
    std::multimap<double, seat> dips;
    for (index_t k = 0; k < length(levels); ++k) {
      const auto& [i, found] = levels[k];
      if (norm(found.overshoot) > 0) continue;
      deep = deep || touching.side * found.distance < -size_.shallow || length(dips) > most_dips;
      if (deep || !is_trough(levels, k, touching.side)) continue;
      const seat from{curve_.sample_place(i), found.place, touching.side};
      const touch bottom = lowest(from);
      if (bottom.gap() < -tolerance && norm(bottom.found.overshoot) == 0) {
        dips.emplace(bottom.gap(), from);
      }
    }
    if (deep) return {changes_side(levels, touching.side, tolerance)};
    return shallow_crossings(dips);
  }

 private:
  struct sampled_level {
    index_t sample;
    level found;
  };
  /// In the order of the samples.
  using survey = std::vector<sampled_level>;

  /// The search runs along the side that has the corners, where it lands on them exactly.
  touch lowest(const seat& from) const {
    const track* other = target_->curve();
    if (other == nullptr) return lowest_touch(curve_, *target_, from);
    const bool theirs_first = other->faceted() && !curve_.faceted();
    const touch first =
        theirs_first ? lowest_touch(*other, own_field_, reversed(touch_at(curve_, *target_, from)))
                     : lowest_touch(curve_, *target_, from);
    const track& far_side = *first.target->curve();
    const field& near_side = theirs_first ? std::as_const(*target_) : own_field_;
    if (norm(first.found.overshoot) > 0) return touch_at(far_side, near_side, reversed(first));
    if (!far_side.has_corners()) return first;
    const touch second = lowest_touch(far_side, near_side, reversed(first));
    const bool usable = far_side.is_corner(second.place) && norm(second.found.overshoot) == 0;
    return usable && second.gap() <= first.gap() + 1e-12 * size_.edge ? second : first;
  }

  candidate appraised(const seat& from) const {
    std::array<row, 3> rows;
    const contact found = measure(from, rows.data());
    const double cost = std::abs(rows[0].value) + rows[1].value + std::abs(rows[2].value);
    return {found.found, std::isnan(cost) ? HUGE_VAL : cost};
  }

  survey levels_within(double reach) const {
    survey levels;
    const auto distance = [&](index_t i) {
      levels.push_back({i, target_->anywhere(curve_.samples()[i])});
      return levels.back().found.reach();
    };
    curve_.samples().scan(distance, reach);
    std::sort(levels.begin(), levels.end(),
              [](const sampled_level& a, const sampled_level& b) { return a.sample < b.sample; });
    return levels;
  }

  bool is_trough(const survey& levels, index_t k, int side) const {
    const index_t i = levels[k].sample;
    const index_t last = curve_.samples().size() - 1;
    const bool closed = curve_.course().closed;
    if (closed && i == last) return false;
    const double here = side * levels[k].found.distance;
    const auto is_no_lower = [&](index_t entry, index_t sample) {
      if (sample < 0 || sample > last) return !std::isnan(here);
      return levels[entry].sample == sample && side * levels[entry].found.distance >= here;
    };
    // Both ends are always sampled.
    return (closed && i == 0 ? is_no_lower(length(levels) - 2, last - 1)
                             : is_no_lower(k - 1, i - 1)) &&
           is_no_lower(k + 1, i + 1);
  }

  /// Whether the curve goes through the target, and not only round an end of it.
  bool changes_side(const survey& levels, int side, double tolerance) const {
    for (index_t k = 0; k + 1 < length(levels); ++k) {
      const auto& [i, here] = levels[k];
      const auto& [next, there] = levels[k + 1];
      if (next != i + 1) continue;
      if ((side * here.distance < -tolerance) == (side * there.distance < -tolerance)) continue;
      const bool beside = norm(here.overshoot) == 0 && norm(there.overshoot) == 0;
      const double step = curve_.samples().length_between(i, i + 1);
      if (beside && here.reach() + there.reach() <= 2 * step) return true;
    }
    return false;
  }

  const track& curve_;
  curve_field own_field_;
  std::unique_ptr<field> target_;
  proportions size_;
};

}  // namespace

std::unique_ptr<gauge> tangent_gauge(const track& curve, std::unique_ptr<field> target,
                                     std::optional<double> place, const proportions& size) {
  if (place) return std::make_unique<pinned_tangent>(curve, std::move(target), *place);
  return std::make_unique<sliding_tangent>(curve, std::move(target), size);
}

}  // namespace galbe::constraints
