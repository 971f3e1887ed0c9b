#pragma once

#include <galbe/modules/geometry/patch.hpp>

namespace galbe::GEOMETRY {

template <class H>
struct patch_point {
  std::array<coordinate_t<H>, 2> at;
  patch_jet<H> jet;

  H offset() const { return as_vector(located(jet.point)); }
  coordinate_t<H> squared_distance() const { return POINT::dot(offset(), offset()); }
};

namespace detail {

/// Newton's step towards the origin, or Gauss and Newton's where the distance is not convex. A
/// parameter that presses on its bound stays there.
template <class H, class C = coordinate_t<H>>
std::array<C, 2> descent_step(const patch_point<H>& from) {
  using POINT::dot;
  const H offset = from.offset();
  const auto& first = from.jet.first;
  const auto leaves = [&](int k, const C& move) {
    return from.at[k] == (move < 0 ? 0 : 1) && move != 0;
  };
  std::array<C, 2> slope{dot(offset, first[0]), dot(offset, first[1])};
  std::array<C, 2> metric{dot(first[0], first[0]), dot(first[1], first[1])};
  std::array<C, 2> diagonal{};
  C skew = dot(first[0], first[1]);
  C coupling = skew + dot(offset, from.jet.mixed);
  const C damping = 64 * epsilon<C>() * (metric[0] + metric[1]);
  for (int k = 0; k < 2; ++k) {
    metric[k] += damping;
    diagonal[k] = metric[k] + dot(offset, from.jet.second[k]);
    if (leaves(k, -slope[k])) {
      slope[k] = skew = coupling = 0;
      diagonal[k] = metric[k];
    }
  }
  if (diagonal[0] <= 0 || diagonal[0] * diagonal[1] <= coupling * coupling) {
    diagonal = metric;
    coupling = skew;
  }
  const C determinant = diagonal[0] * diagonal[1] - coupling * coupling;
  std::array<C, 2> step{};
  for (int k = 0; k < 2 && determinant > 0; ++k) {
    step[k] = (coupling * slope[1 - k] - diagonal[1 - k] * slope[k]) / determinant;
    if (leaves(k, step[k])) step[k] = 0;
  }
  return step;
}

/// `from` + `step`, cut short at the edge of the unit square.
template <class C>
std::array<C, 2> advance(const std::array<C, 2>& from, const std::array<C, 2>& step) {
  std::array<C, 2> room{C(2), C(2)};
  for (int k = 0; k < 2; ++k) {
    if (step[k] != 0) room[k] = (C(step[k] < 0 ? 0 : 1) - from[k]) / step[k];
  }
  const C share = std::min({C(1), room[0], room[1]});
  std::array<C, 2> to{};
  for (int k = 0; k < 2; ++k) {
    to[k] = room[k] == share ? C(step[k] < 0 ? 0 : 1)
                             : std::clamp(C(from[k] + share * step[k]), C(0), C(1));
  }
  return to;
}

}  // namespace detail

/// Goes downhill from `start` towards a local minimum of the patch's distance from the origin.
template <class H, class C = coordinate_t<H>>
patch_point<H> descend(const patch<H>& net, const std::array<coordinate_t<H>, 2>& start) {
  using std::abs;
  using std::sqrt;
  const C small = sqrt(epsilon<C>());  // the distance is too flat to judge shorter steps
  patch_point<H> best{start, jet_at(net, start)};
  std::array<C, 2> step = detail::descent_step(best);
  for (int trials = 0; trials < 32; ++trials) {
    const C stride = std::max(abs(step[0]), abs(step[1]));
    if (stride <= 16 * epsilon<C>()) break;
    const std::array<C, 2> to = detail::advance(best.at, step);
    const patch_point<H> next{to, jet_at(net, to)};
    const C slack = stride < 16 * small ? C(1 + 4096 * epsilon<C>()) : C(1);
    const bool lower = next.squared_distance() <= slack * best.squared_distance();
    step = {(to[0] - best.at[0]) / 4, (to[1] - best.at[1]) / 4};
    if (lower) best = next;
    if (stride < small) break;
    if (lower) step = detail::descent_step(best);
  }
  return best;
}

}  // namespace galbe::GEOMETRY
