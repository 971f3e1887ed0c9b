#pragma once

#include <deque>
#include <galbe/modules/optim/box.hpp>
#include <optional>

namespace galbe::OPTIM {

/// The BFGS estimate of the inverse Hessian, held as the latest steps and changes of gradient.
template <class C>
class curvature_memory {
 public:
  explicit curvature_memory(std::size_t capacity) : capacity_(capacity) {}

  bool empty() const { return pairs_.empty(); }
  void clear() { pairs_.clear(); }

  void learn(std::vector<C> step, std::vector<C> change) {
    const C product = POINT::dot(step, change);
    const C noise = std::numeric_limits<C>::epsilon() * POINT::norm(step) * POINT::norm(change);
    if (!(product > noise)) return;
    if (pairs_.size() == capacity_) pairs_.pop_front();
    pairs_.push_back({std::move(step), std::move(change), product});
  }

  /// Newton's step; with nothing learnt, one of `steps` down the gradient.
  std::vector<C> direction(std::vector<C> gradient, const std::vector<C>& steps) const {
    using std::sqrt;
    std::vector<C> shares(pairs_.size());
    for (index_t k = length(pairs_) - 1; k >= 0; --k) {
      shares[k] = POINT::dot(pairs_[k].step, gradient) / pairs_[k].product;
      POINT::add_scaled(gradient, -shares[k], pairs_[k].change);
    }
    C size(0);
    const std::vector<C>& model = empty() ? gradient : pairs_.back().change;
    for (index_t i = 0; i < length(steps); ++i) size += model[i] * steps[i] * model[i] * steps[i];
    const C factor = empty() ? C(C(1) / sqrt(size)) : C(pairs_.back().product / size);
    for (index_t i = 0; i < length(steps); ++i) gradient[i] *= factor * steps[i] * steps[i];
    for (index_t k = 0; k < length(pairs_); ++k) {
      const C back = POINT::dot(pairs_[k].change, gradient) / pairs_[k].product;
      POINT::add_scaled(gradient, shares[k] - back, pairs_[k].step);
    }
    POINT::scale(gradient, C(-1), gradient);
    return gradient;
  }

 private:
  struct pair {
    std::vector<C> step, change;
    C product;
  };
  std::size_t capacity_;
  std::deque<pair> pairs_;
};

/// A point with its value and its gradient, which is zero along the bounds that hold it.
template <class C>
struct sloped_point {
  std::vector<C> x;
  C value;
  std::vector<C> gradient;
};

/// A lower point along `direction`, by bisection on the weak Wolfe conditions.
template <class F, class C>
std::optional<sloped_point<C>> line_search(F& f, const box<C>& region, const sloped_point<C>& from,
                                           const std::vector<C>& direction) {
  const C slope = POINT::dot(from.gradient, direction);
  std::optional<sloped_point<C>> found;
  C low(0), high(0), t(1);
  for (int trial = 0; trial < 40 && slope < 0; ++trial) {
    std::vector<C> x = region.moved(from.x, t, direction);
    if (x == (found ? found->x : from.x)) break;
    const C value = f(x);
    const C promised = POINT::dot(from.gradient, POINT::difference(x, from.x));
    if (value <= from.value + std::min(promised, C(0)) / C(10000)) {
      found = sloped_point<C>{x, value, f.gradient(x, value)};
      if (POINT::dot(found->gradient, direction) >= slope * C(9) / C(10)) break;
      low = t;
    } else {
      high = t;
    }
    if (found && high > 0 && trial > 8) break;
    t = high == 0 ? C(t * C(4)) : found ? C((low + high) / C(2)) : C(t / C(4));
  }
  return found;
}

/// BFGS that remembers many steps. `f.gradient(x, value)` is zero along the bounds that hold `x`.
/// It ends when several steps in a row gain less than the relative `tolerance`.
template <class F, class C>
void quasi_newton(F& f, const box<C>& region, const std::vector<C>& x, const C& value,
                  const C& tolerance) {
  curvature_memory<C> memory(std::min<std::size_t>(10 + 4 * x.size(), 100));
  sloped_point<C> here{x, value, f.gradient(x, value)};
  for (int idle = 0; idle < 5 && POINT::dot(here.gradient, here.gradient) > 0;) {
    std::vector<C> direction = memory.direction(here.gradient, region.steps);
    for (index_t i = 0; i < length(x); ++i) {
      const bool on_bound = here.x[i] <= region.lower[i] || here.x[i] >= region.upper[i];
      if (on_bound && here.gradient[i] == 0) direction[i] = 0;
    }
    const auto next = line_search(f, region, here, direction);
    if (!next) {
      if (memory.empty()) return;
      memory.clear();
      continue;
    }
    idle = improves(next->value, here.value, tolerance) ? 0 : idle + 1;
    memory.learn(POINT::difference(next->x, here.x),
                 POINT::difference(next->gradient, here.gradient));
    here = *next;
  }
}

}  // namespace galbe::OPTIM
