#pragma once

#include <cmath>
#include <galbe/modules/point/metric.hpp>
#include <limits>
#include <vector>

/// Minimisers. An objective `f` gives `f(x)`, and `f.at_each(points)` for points that are
/// independent of each other. It is infinite where it fails, never NaN. It remembers its best
/// point, and throws to end a search early; so most minimisers here return only how they ended.
namespace galbe::OPTIM {

/// Where to search: bounds, which may be infinite, and a worthwhile change of each unknown.
template <class C>
struct box {
  std::vector<C> lower, upper, steps;

  index_t size() const { return length(steps); }

  std::vector<C> clamped(std::vector<C> x) const {
    for (index_t i = 0; i < size(); ++i) x[i] = std::clamp(x[i], lower[i], upper[i]);
    return x;
  }

  /// x + t direction, clamped.
  std::vector<C> moved(std::vector<C> x, const C& t, const std::vector<C>& direction) const {
    POINT::add_scaled(x, t, direction);
    return clamped(std::move(x));
  }

  /// Whether a bound keeps unknown `i`, at `value`, from going down `slope`.
  bool blocks(index_t i, const C& value, const C& slope) const {
    return slope > 0 ? value <= lower[i] : value >= upper[i];
  }

  /// The step of unknown `i`, towards the side that has room for it.
  C inward_step(index_t i, const C& value) const {
    const C above = std::min(steps[i], C(upper[i] - value));
    const C below = std::min(steps[i], C(value - lower[i]));
    return above >= below ? above : -below;
  }

  /// The largest difference between coordinates of `a` and `b`, counted in steps.
  C separation(const std::vector<C>& a, const std::vector<C>& b) const {
    using std::abs;
    C largest(0);
    for (index_t i = 0; i < size(); ++i) {
      largest = std::max(largest, C(abs(a[i] - b[i]) / steps[i]));
    }
    return largest;
  }
};

template <class C>
bool usable(const C& value) {
  return value < std::numeric_limits<C>::infinity();
}

/// Whether `after` is below `before` by more than the relative `tolerance`.
template <class C>
bool improves(const C& after, const C& before, const C& tolerance) {
  using std::abs;
  return usable(before) ? after < before - tolerance * abs(before) : usable(after);
}

}  // namespace galbe::OPTIM
