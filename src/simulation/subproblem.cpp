#include <algorithm>

#include "quadratic.hpp"

// An augmented Lagrangian for the limits, minimised by spectral projected gradients.
namespace galbe::simulation {
namespace {

/// About how much `model` changes across the ball.
double magnitude(const quadratic& model) {
  double curvature = 0;
  for (const design& row : model.hessian) curvature += inner(row, row);
  const double size = norm(model.gradient) + std::sqrt(curvature / length(model.gradient)) / 2;
  return size > 0 ? size : 1;
}

class lagrangian {
 public:
  lagrangian(const quadratic& objective, const std::vector<quadratic>& limits)
      : objective_(objective),
        limits_(limits),
        unit_(magnitude(objective)),
        multipliers_(limits.size()),
        out_of_reach_until_(limits.size()),
        last_visit_(objective.gradient.size()) {
    for (const quadratic& limit : limits) units_.push_back(magnitude(limit));
  }

  double at(const design& s, design& slope) {
    visit(s);
    double value = (objective_.at(s, slope) - objective_.constant) / unit_;
    for (double& entry : slope) entry /= unit_;
    for (std::size_t j = 0; j < limits_.size(); ++j) {
      const double push = force(j, s);
      if (push == 0) continue;
      value += push * push / (2 * stiffness_);
      add_scaled(slope, push / units_[j],
                 limits_[j].hessian.empty() ? limits_[j].gradient : limit_slope_);
    }
    return value;
  }

  /// Returns whether the multipliers have settled.
  bool tighten(const design& s) {
    visit(s);
    double change = 0;
    for (std::size_t j = 0; j < limits_.size(); ++j) {
      const double push = force(j, s);
      change = std::max(change, std::abs(push - multipliers_[j]) / stiffness_);
      multipliers_[j] = push;
    }
    stiffness_ *= 2;
    return change < 1e-5;
  }

 private:
  void visit(const design& s) {
    travelled_ += POINT::distance(s, last_visit_);
    last_visit_ = s;
  }

  /// Most limits are bounds, and far off: one is not looked at until the path could have reached
  /// it.
  double force(std::size_t j, const design& s) {
    if (travelled_ < out_of_reach_until_[j]) return 0;
    const quadratic& limit = limits_[j];
    const bool linear = limit.hessian.empty();
    const double value = (linear ? limit.at(s) : limit.at(s, limit_slope_)) / units_[j];
    if (linear && multipliers_[j] == 0) out_of_reach_until_[j] = travelled_ - value;
    return std::max(multipliers_[j] + stiffness_ * value, 0.0);
  }

  const quadratic& objective_;
  const std::vector<quadratic>& limits_;
  double unit_;
  design multipliers_;
  design out_of_reach_until_;
  design last_visit_;
  double travelled_ = 0;
  design units_;
  design limit_slope_;
  double stiffness_ = 4;
};

void descend(lagrangian& merit, design& s, int iterations) {
  design slope;
  design next_slope;
  double value = merit.at(s, slope);
  double stride = 1;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    design next = s;
    add_scaled(next, -stride, slope);
    if (const double size = norm(next); size > 1) next = scaled(1 / size, next);
    const design move = difference(next, s);
    if (inner(move, move) < 1e-12 * stride * stride) return;
    const double next_value = merit.at(next, next_slope);
    if (!(next_value < value)) {
      stride /= 4;
      continue;
    }
    const double bend = inner(move, next_slope) - inner(move, slope);
    stride = std::min(bend > 0 ? inner(move, move) / bend : 4 * stride, 1e3);
    s = std::move(next);
    slope.swap(next_slope);
    value = next_value;
  }
}

}  // namespace

design minimise_in_ball(const quadratic& objective, const std::vector<quadratic>& limits) {
  lagrangian merit(objective, limits);
  design s(objective.gradient.size());
  for (int round = 0; round < 8; ++round) {
    descend(merit, s, limits.empty() ? 200 : 50);
    if (merit.tighten(s)) break;
  }
  return s;
}

}  // namespace galbe::simulation
