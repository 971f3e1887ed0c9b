#pragma once

#include <map>

#include "field.hpp"

namespace galbe::constraints {

/// Where the search for a contact starts. It stays put while a solver runs, so that the measure is
/// a function of the vertices alone and costs the same however large the shape is.
struct seat {
  double place = 0;  ///< on a curve; u on a surface
  double other = 0;  ///< on a target that is a curve; v on a surface
  int side = 1;      ///< the sign of the target's distance around a tangency
  mesh::id face = 0;
  int corner = 0;
};

struct contact {
  seat found;
  vec position;
};

/// Where a shape passes through a target that it touches.
struct crossings {
  bool any = false;
  /// The deepest points, the very deepest first; empty unless all are few and shallow.
  std::vector<seat> dips = {};
};

/// Measures how far one constraint is from being met.
class gauge {
 public:
  virtual ~gauge() = default;

  virtual index_t rows() const = 0;
  /// Fills rows that come cleared. For a tangency the first is the gap, negative on crossing.
  virtual contact measure(const seat& from, row* out) const = 0;

  // These look at the whole shape, which has been surveyed.
  /// At least one, the most promising first.
  virtual std::vector<seat> seats() const = 0;
  virtual crossings cross_check(const seat& /*touching*/, double /*tolerance*/) const { return {}; }
};

/// The lengths that tell near from far on one shape.
struct proportions {
  index_t dimension;
  double edge;     ///< the mean length of a control edge
  double shallow;  ///< a crossing up to this depth is taken as an accident, and worth undoing
};

std::unique_ptr<gauge> through_gauge(const track& curve, const vec& target,
                                     std::optional<double> place, index_t dimension);
std::unique_ptr<gauge> tangent_gauge(const track& curve, std::unique_ptr<field> target,
                                     std::optional<double> place, const proportions& size);

/// One row for each coordinate of `offset`; `pull(axis, row)` adds the gradient.
template <class Pull>
void write_offset(const vec& offset, index_t dimension, row* out, Pull pull) {
  for (index_t axis = 0; axis < dimension; ++axis) {
    vec along{};
    along[axis] = 1;
    out[axis].value = offset[axis];
    pull(along, out[axis]);
  }
}

/// `out` becomes the fall from the gap `base` to the gap that it holds, or nothing if that is
/// higher.
inline void keep_fall(const row& base, row& out) {
  if (out.value >= base.value) return out.clear();
  out.value -= base.value;
  for (const row::term& term : base.terms) out.terms.push_back({term.vertex, -1 * term.gradient});
}

/// More dips than this are no accident.
inline constexpr index_t most_dips = 8;

inline crossings shallow_crossings(const std::multimap<double, seat>& dips_by_gap) {
  crossings found{!dips_by_gap.empty()};
  for (const auto& dip : dips_by_gap) found.dips.push_back(dip.second);
  return found;
}

/// A sample that is a local minimum of `side` times the distance.
struct candidate {
  seat from;
  double cost;
};

/// A line passes near many bumps of a long curve; the one meant is beside the line's given points.
inline double handicap(const field& target, const vec& position, const proportions& size) {
  return std::pow(1 + target.remoteness(position) / size.edge, 2);
}

/// The seats by rising cost; a side that the shape crosses deeply comes later.
inline std::vector<seat> ranked(std::vector<candidate> candidates, double lowest, double highest,
                                const proportions& size) {
  for (candidate& c : candidates) {
    if ((c.from.side > 0 ? -lowest : highest) > size.shallow) c.cost *= 4;
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const candidate& a, const candidate& b) { return a.cost < b.cost; });
  std::vector<seat> seats;
  seats.reserve(candidates.size());
  for (const candidate& c : candidates) seats.push_back(c.from);
  if (seats.empty()) seats.emplace_back();
  return seats;
}

}  // namespace galbe::constraints
