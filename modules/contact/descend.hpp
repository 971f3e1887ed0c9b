#pragma once

#include <cmath>
#include <galbe/modules/bspline/span.hpp>
#include <limits>

/// Where a curve comes nearest to something, whatever makes the curve and in any dimension.
namespace galbe::CONTACT {

using BSPLINE::side;

/// The places of a curve, from 0 to `last`. It is smooth between multiples of `grain`, which is 1
/// or a smaller power of two. A closed curve takes any place.
template <class C>
struct course {
  C last;
  C grain;
  bool closed;

  /// The spacing of samples that is taken to show the curve's form.
  static C stride() { return C(1) / C(4); }

  C clamped(const C& place) const { return closed ? place : std::clamp(place, C(0), last); }
  bool is_end(const C& place) const { return !closed && (place <= 0 || place >= last); }
  bool is_joint(const C& place) const { return place == joint_below(place); }
  C joint_below(const C& place) const {
    using std::floor;
    return floor(place / grain) * grain;
  }
};

/// A function of the place, and a number with the sign of its derivative.
template <class C>
struct reading {
  C value;
  C slope;
};

/// The zero of `f` between `a` and `b`, where its signs differ (Anderson and Björck).
template <class F, class C>
C root_between(F f, C a, C at_a, C b, C at_b, const C& precision) {
  using std::abs;
  const C close = precision + C(2) * std::numeric_limits<C>::epsilon() * abs(a);
  for (int iteration = 0; iteration < 80 && at_a != at_b; ++iteration) {
    const C next = b - at_b / (at_b - at_a) * (b - a);
    if (abs(next - b) <= close || abs(next - a) <= close) return next;
    if (!(abs(next - b) > close)) break;  // not a number
    const C at_next = f(next);
    if ((at_next > 0) == (at_b > 0)) {
      at_a *= std::max(C(C(1) - at_next / at_b), C(C(1) / C(4)));
    } else {
      a = b, at_a = at_b;
    }
    b = next, at_b = at_next;
  }
  return b;
}

/// Goes down from `place`, where the function falls at `rate` towards `heading`, 1 or -1: by
/// strides until it rises, then by halving down to one smooth piece, then within that piece.
template <class C, class Read>
C walk_down(const course<C>& path, Read& read, C place, C rate, int heading, const C& precision) {
  using std::floor;
  const side ahead = heading > 0 ? side::right : side::left;
  const side behind = heading > 0 ? side::left : side::right;
  const auto rate_at = [&](const C& t, side from) { return C(heading * read(t, from).slope); };
  const C origin = place;
  bool bracketed = false;
  for (C far(0), far_rate(0);;) {
    C next = path.clamped(heading * (floor(heading * place / path.stride()) + 1) * path.stride());
    if (bracketed) {
      next = path.joint_below((place + far + path.grain) / 2);
      if (!((next - place) * (far - next) > 0)) {
        return root_between([&](const C& t) { return rate_at(t, ahead); }, place, rate, far,
                            far_rate, precision);
      }
    }
    const C arriving = rate_at(next, behind);
    if (arriving > 0) {
      bracketed = true, far = next, far_rate = arriving;
      continue;
    }
    if (path.is_end(next) || heading * (next - origin) > path.last) return next;
    place = next;
    rate = path.is_joint(place) ? rate_at(place, ahead) : arriving;
    if (!(rate <= 0)) return place;
  }
}

/// The local minimum below `place` of the function that `read(place, side)` gives. It is exact at a
/// joint or an end, and else within `precision`.
template <class C, class Read>
C descend(const course<C>& path, Read read, const C& place, const C& precision) {
  const C right = read(place, side::right).slope;
  const C left = path.is_joint(place) ? read(place, side::left).slope : right;
  const bool go_right = right <= 0 && (path.closed || place < path.last);
  const bool go_left = left >= 0 && (path.closed || place > 0);
  const C after = go_right ? walk_down(path, read, place, right, 1, precision) : place;
  const C before = go_left ? walk_down(path, read, place, C(-left), -1, precision) : place;
  if (!go_left || !go_right) return go_left ? before : after;
  return read(before, side::right).value < read(after, side::right).value ? before : after;
}

/// Along a polygon, each edge or vertex can be a minimum of its own. This moves on from `place` for
/// as long as one of the next few edges is lower. With `vertices_only`, it skips their insides.
template <class C, class Read>
C lowest_facet(const course<C>& path, Read read, const C& place, bool vertices_only,
               const C& precision) {
  constexpr int patience = 2;
  const C origin = path.joint_below(place);
  C best = origin;
  C lowest = read(origin, side::right).value;
  for (const int heading : {1, -1}) {
    const side ahead = heading > 0 ? side::right : side::left;
    const side behind = heading > 0 ? side::left : side::right;
    C from = origin;
    for (int idle = 0, edges = 0; idle < patience && edges < 64; ++idle, ++edges) {
      const C to = path.clamped(from + heading * path.grain);
      if (to == from) break;
      C bottom = to;
      reading<C> there = read(to, behind);
      if (!vertices_only && heading * there.slope > 0) {
        const C slope = read(from, ahead).slope;
        if (heading * slope < 0) {
          bottom = root_between([&](const C& t) { return read(t, ahead).slope; }, from, slope, to,
                                there.slope, precision);
          there = read(bottom, behind);
        }
      }
      if (there.value < lowest) best = bottom, lowest = there.value, idle = -1;
      from = to;
    }
  }
  return best;
}

}  // namespace galbe::CONTACT
