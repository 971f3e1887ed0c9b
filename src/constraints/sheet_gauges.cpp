#include <numeric>

#include "sheet.hpp"

namespace galbe::constraints {
namespace {

mesh::place place_of(const seat& s) { return {s.face, s.place, s.other, s.corner}; }
seat seat_of(const mesh::place& p, int side = 1) { return {p.u, p.v, side, p.face, p.corner}; }

/// The few of `among` that have the least `cost`.
template <class Cost>
std::vector<index_t> cheapest(std::vector<index_t> among, index_t count, Cost cost) {
  const auto kept = among.begin() + std::min(count, length(among));
  std::partial_sort(among.begin(), kept, among.end(),
                    [&](index_t a, index_t b) { return cost(a) < cost(b); });
  among.erase(kept, among.end());
  return among;
}

class sheet_through : public gauge {
 public:
  sheet_through(const sheet& surface, const vec& target, const std::optional<seat>& pin)
      : surface_(surface), target_(target), pin_(pin) {}

  index_t rows() const override { return pin_ ? 3 : 1; }

  contact measure(const seat& from, row* out) const override {
    const sheet::spot here = pin_ ? surface_.at(place_of(from)) : nearest_from(place_of(from));
    const vec offset = here.position - target_;
    if (pin_) {
      write_offset(offset, 3, out, [&](const vec& along, row& component) {
        surface_.pull(here, here.weights.position, along, component);
      });
    } else {
      // At a boundary or a crease the offset is not along the normal.
      const vec normal = unit(cross(here.du, here.dv));
      const double sign = dot(offset, normal) < 0 ? -1 : 1;
      const bool clear = norm(offset) > 1e-12 * norm(here.du);
      out[0].value = sign * norm(offset);
      surface_.pull(here, here.weights.position, clear ? sign * unit(offset) : normal, out[0]);
    }
    return {seat_of(here.where), here.position};
  }

  std::vector<seat> seats() const override {
    if (pin_) return {*pin_};
    const auto& samples = surface_.samples();
    std::vector<index_t> all(samples.size());
    std::iota(all.begin(), all.end(), 0);
    const auto distance = [&](index_t i) {
      return POINT::squared_distance(samples[i].position, target_);
    };
    std::vector<candidate> candidates;
    for (const index_t i : cheapest(std::move(all), 3, distance)) {
      const sheet::spot foot = nearest_from(samples[i].where);
      candidates.push_back({seat_of(foot.where), norm(foot.position - target_)});
    }
    return ranked(candidates, 0, 0, {});
  }

 private:
  sheet::spot nearest_from(const mesh::place& from) const {
    const auto half_square = [&](const vec& p) {
      return std::pair(dot(p - target_, p - target_) / 2, p - target_);
    };
    return surface_.descend(half_square, from);
  }

  const sheet& surface_;
  vec target_;
  std::optional<seat> pin_;
};

class sheet_tangent : public gauge {
 protected:
  sheet_tangent(const sheet& surface, std::unique_ptr<field> target)
      : surface_(surface), target_(std::move(target)) {}

  double distance(const sheet::spot& here) const {
    return target_->near(here.position, 0).distance;
  }

  void write_gap(const sheet::spot& here, int side, row& out) const {
    const level found = target_->near(here.position, 0);
    out.value = side * target_->sharpened(here.position, found);
    surface_.pull(here, here.weights.position, side * found.normal, out);
  }

  const sheet& surface_;
  std::unique_ptr<field> target_;
};

/// No gap, no slope, and no fall around the place.
class pinned_sheet_tangent : public sheet_tangent {
 public:
  pinned_sheet_tangent(const sheet& surface, std::unique_ptr<field> target, const seat& pin)
      : sheet_tangent(surface, std::move(target)), pin_(place_of(pin)) {}

  index_t rows() const override { return 9; }

  contact measure(const seat& from, row* out) const override {
    const sheet::spot here = surface_.at(pin_);
    write_gap(here, from.side, out[0]);
    write_slope(here, here.du, here.weights.du, out[1]);
    write_slope(here, here.dv, here.weights.dv, out[2]);
    // A saddle falls fastest along an axis of its quadratic form.
    const double steepest = std::atan2(from.side * (bend(3 * M_PI / 4) - bend(M_PI / 4)),
                                       from.side * (bend(M_PI / 2) - bend(0))) /
                            2;
    row* next = out + 3;
    for (const double angle : {0.0, M_PI / 2, steepest}) {
      for (const double turn : {0.0, M_PI}) {
        write_gap(flank(angle + turn), from.side, *next);
        keep_fall(out[0], *next++);
      }
    }
    return {from, here.position};
  }

  std::vector<seat> seats() const override {
    const int likely = bend(0) + bend(M_PI / 2) < 4 * distance(surface_.at(pin_)) ? -1 : 1;
    return {seat_of(pin_, likely), seat_of(pin_, -likely)};
  }

 private:
  sheet::spot flank(double angle) const {
    return surface_.beside(pin_, std::cos(angle) / 8, std::sin(angle) / 8);
  }
  double bend(double angle) const { return distance(flank(angle)) + distance(flank(angle + M_PI)); }

  void write_slope(const sheet::spot& here, const vec& velocity, const std::vector<double>& weights,
                   row& out) const {
    const vec normal = target_->near(here.position, 0).normal;
    out.value = dot(normal, velocity);
    surface_.pull(here, weights, normal, out);
    surface_.pull(here, here.weights.position, target_->turn(here.position, velocity, 0), out);
  }

  mesh::place pin_;
};

class sliding_sheet_tangent : public sheet_tangent {
 public:
  sliding_sheet_tangent(const sheet& surface, std::unique_ptr<field> target,
                        const proportions& size)
      : sheet_tangent(surface, std::move(target)), size_(size) {}

  index_t rows() const override { return 1; }

  contact measure(const seat& from, row* out) const override {
    const sheet::spot here = lowest(place_of(from), from.side);
    write_gap(here, from.side, out[0]);
    return {seat_of(here.where, from.side), here.position};
  }

  std::vector<seat> seats() const override {
    std::vector<candidate> candidates;
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const int side : {1, -1}) {
      const std::vector<double> gaps = sample_gaps(side);
      const auto size = [&](index_t i) { return std::abs(gaps[i]); };
      for (const double gap : gaps)
        least = std::min(least, side * gap), most = std::max(most, side * gap);
      for (const index_t i : cheapest(surface_.troughs(gaps), most_dips, size)) {
        const sheet::spot bottom = lowest(surface_.samples()[i].where, side);
        candidates.push_back(
            {seat_of(bottom.where, side),
             std::abs(distance(bottom)) * handicap(*target_, bottom.position, size_)});
      }
    }
    return ranked(candidates, least, most, size_);
  }

  crossings cross_check(const seat& touching, double tolerance) const override {
    const std::vector<double> gaps = sample_gaps(touching.side);
    std::multimap<double, seat> dips;
    for (const index_t i : surface_.troughs(gaps)) {
      if (gaps[i] > size_.edge) continue;
      const sheet::spot bottom = lowest(surface_.samples()[i].where, touching.side);
      const double gap = touching.side * distance(bottom);
      if (gap < -size_.shallow || length(dips) > most_dips) return {true};
      if (gap < -tolerance) dips.emplace(gap, seat_of(bottom.where, touching.side));
    }
    return shallow_crossings(dips);
  }

 private:
  sheet::spot lowest(const mesh::place& from, int side) const {
    const auto gap = [&](const vec& p) {
      const level found = target_->near(p, 0);
      return std::pair(side * found.distance, side * found.normal);
    };
    return surface_.descend(gap, from);
  }

  std::vector<double> sample_gaps(int side) const {
    std::vector<double> gaps;
    for (const sheet::spot& sample : surface_.samples()) gaps.push_back(side * distance(sample));
    return gaps;
  }

  proportions size_;
};

}  // namespace

std::unique_ptr<gauge> through_gauge(const sheet& surface, const vec& target,
                                     const std::optional<seat>& pin) {
  return std::make_unique<sheet_through>(surface, target, pin);
}

std::unique_ptr<gauge> tangent_gauge(const sheet& surface, std::unique_ptr<field> target,
                                     const std::optional<seat>& pin, const proportions& size) {
  if (pin) return std::make_unique<pinned_sheet_tangent>(surface, std::move(target), *pin);
  return std::make_unique<sliding_sheet_tangent>(surface, std::move(target), size);
}

}  // namespace galbe::constraints
