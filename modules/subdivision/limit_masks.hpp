#pragma once

#include <cmath>
#include <galbe/modules/subdivision/sharpness.hpp>

// The limit of Catmull-Clark subdivision at a vertex among quads, whose shape has settled. Each
// mask is a left eigenvector of the step on the vertex's ring.
namespace galbe::SUBDIVISION {

/// Weights on a fan of n quads. Quad i lies between spokes i and i + 1.
template <class S>
struct fan_mask {
  explicit fan_mask(id quads) : spokes(quads + 1, S(0)), diagonals(quads, S(0)) {}

  S centre = S(0);
  /// For the far ends of the edges. If the fan closes, the last is the first again and they add up.
  std::vector<S> spokes;
  /// For the vertex that each quad has opposite the centre.
  std::vector<S> diagonals;

  S ring_sum() const {
    S sum(0);
    for (const S& weight : spokes) sum = sum + weight;
    for (const S& weight : diagonals) sum = sum + weight;
    return sum;
  }

  void divide(const S& divisor) {
    centre = centre / divisor;
    for (S& weight : spokes) weight = weight / divisor;
    for (S& weight : diagonals) weight = weight / divisor;
  }
};

/// The position of a smooth vertex or of a dart, whose sharp edge is spoke 0.
template <class S>
fan_mask<S> position_mask(vertex_rule rule, id n) {
  fan_mask<S> mask(n);
  auto& e = mask.spokes;
  mask.centre = S(n) * S(n);
  if (rule == vertex_rule::smooth) {
    std::fill(e.begin(), e.end() - 1, S(4));
    std::fill(mask.diagonals.begin(), mask.diagonals.end(), S(1));
  } else {
    // Elimination on 7 e[i] = 20 + e[i - 1] + e[i + 1], where the sharp edge counts as 0.
    std::vector<S> pivots(n, S(0));
    for (id i = 1; i < n; ++i) {
      pivots[i] = S(1) / (S(7) - pivots[i - 1]);
      e[i] = (S(20) + e[i - 1]) * pivots[i];
    }
    for (id i = n - 1; i > 0; --i) e[i] = e[i] + pivots[i] * e[i + 1];
    for (id i = 0; i < n; ++i) mask.diagonals[i] = (S(4) + e[i] + e[i + 1]) / S(12);
    e[0] = S(3) + mask.diagonals[0] + e[1] / S(4);
  }
  mask.divide(S(mask.centre + mask.ring_sum()));
  return mask;
}

namespace tangents {

/// The eigenvalue of the wave that advances by `angle` from one spoke to the next.
inline double eigenvalue(double angle) {
  return (5 + std::cos(angle) + std::cos(angle / 2) * std::sqrt(18 + 2 * std::cos(angle))) / 16;
}

inline fan_mask<double> wave(id n, double angle, double phase) {
  fan_mask<double> mask(n);
  for (id i = 0; i <= n; ++i) mask.spokes[i] = 4 * std::sin(i * angle + phase);
  const double ratio = 1 / (16 * eigenvalue(angle) - 4);
  for (id i = 0; i < n; ++i) mask.diagonals[i] = ratio * (mask.spokes[i] + mask.spokes[i + 1]);
  mask.spokes[n] = 0;
  return mask;
}

/// The weights then add up to 0, and their sizes to 1.
inline void normalize(fan_mask<double>& mask) {
  mask.centre = -mask.ring_sum();
  double size = std::abs(mask.centre);
  for (const double weight : mask.spokes) size += std::abs(weight);
  for (const double weight : mask.diagonals) size += std::abs(weight);
  mask.divide(size);
}

/// The tangent along a dart's sharp edge has no closed form: `mask` is iterated until it is one.
inline void converge_on_dart(fan_mask<double>& mask) {
  const id n = id(mask.diagonals.size());
  for (int step = 0; step < 200; ++step) {
    normalize(mask);
    const fan_mask<double> last = mask;
    const auto smooth = [&](id i) { return i == 0 ? 0 : last.spokes[i]; };
    const double pull = last.centre / n / n;
    for (id i = 0; i < n; ++i) {
      const id left = before(i, n);
      mask.diagonals[i] = (pull + last.diagonals[i]) / 4 + (smooth(i) + smooth(after(i, n))) / 16;
      mask.spokes[i] = 1.5 * pull + (last.diagonals[left] + last.diagonals[i]) / 4 +
                       (i == 0 ? 0.5 : 0.375) * last.spokes[i] +
                       (smooth(left) + smooth(after(i, n))) / 16;
    }
  }
}

inline fan_mask<double> across_crease(id n, double angle) {
  fan_mask<double> mask = n == 1 ? fan_mask<double>(1) : wave(n, angle, 0);
  mask.spokes[0] = mask.spokes[n] =
      n == 1 ? 1
             : (mask.diagonals[0] / 4 + mask.spokes[1] / 16 - mask.ring_sum() / 8) /
                   (eigenvalue(angle) - 0.25);
  return mask;
}

/// Along spoke 0, and a quarter turn further. Each quad takes `angle` in the tangent plane.
inline std::array<fan_mask<double>, 2> frame(vertex_rule rule, id n, double angle) {
  std::array<fan_mask<double>, 2> masks{fan_mask<double>(n), fan_mask<double>(n)};
  auto& [along, across] = masks;
  if (rule == vertex_rule::crease) {
    along.spokes[0] = 1;
    along.spokes[n] = -1;
    across = across_crease(n, angle);
  } else if (n == 2) {
    along.spokes = {1, -1, 0};
    across.diagonals = {1, -1};
  } else {
    along = wave(n, angle, std::acos(0.0));
    across = wave(n, angle, 0);
    if (rule == vertex_rule::dart) converge_on_dart(along);
  }
  for (auto& mask : masks) normalize(mask);
  return masks;
}

}  // namespace tangents

/// The tangent along the first (`side` 0) or the second edge of quad `i`, at a smooth vertex, a
/// dart or one side of a crease.
inline fan_mask<double> tangent_mask(vertex_rule rule, id n, id i, int side) {
  const int half_turns = rule == vertex_rule::crease ? 1 : 2;
  const double angle = std::acos(-1.0) * half_turns / n;
  auto [mask, across] = tangents::frame(rule, n, angle);
  // The edges of a quad that takes half a turn are parallel, and would not span the plane.
  const double bearing = angle * (i + (n == half_turns ? 0.25 + 0.5 * side : side));
  const auto turn = [bearing](double x, double y) {
    return x * std::cos(bearing) + y * std::sin(bearing);
  };
  for (id k = 0; k <= n; ++k) mask.spokes[k] = turn(mask.spokes[k], across.spokes[k]);
  for (id k = 0; k < n; ++k) mask.diagonals[k] = turn(mask.diagonals[k], across.diagonals[k]);
  mask.centre = -mask.ring_sum();
  return mask;
}

}  // namespace galbe::SUBDIVISION
