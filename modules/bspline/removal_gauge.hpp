#pragma once

#include <galbe/modules/bspline/remove_knot.hpp>
#include <limits>
#include <optional>

namespace galbe::BSPLINE {

/// Judges removals for a `thinned_spline`, with field operations only. A control point strings
/// together points of `size` numbers, as those of a surface do. Homogeneous points that lie within
/// r of o, with weights of at least w, move by at most (|dP - o dw| + (r + tolerance) |dw|) / w.
template <class C, class P>
class removal_gauge {
 public:
  using K = coordinate_t<P>;

  removal_gauge(const std::vector<P>& points, index_t size, bool homogeneous, C first, C last,
                const K& tolerance)
      : size_(size),
        homogeneous_(homogeneous),
        first_(std::move(first)),
        last_(std::move(last)),
        budget_(tolerance),
        centre_(homogeneous ? size - 1 : size, K(0)) {
    if (homogeneous) enclose(points, tolerance);
  }

  bool exact_only() const { return budget_ == K(0); }

  /// The same gauge, allowing 1 / `divisor` of the tolerance.
  removal_gauge with_share(int divisor) const {
    removal_gauge stricter = *this;
    stricter.budget_ = K(budget_ / K(divisor));
    return stricter;
  }

  /// How far `plan` moves the spline, if it is allowed on top of the error `spent`.
  std::optional<K> operator()(const thinned_spline<C, P>& spline, const removal<P>& plan,
                              const K& spent) const {
    const bool moves_an_end =
        spline.knots[plan.index] < first_ || last_ < spline.knots[plan.index + spline.degree + 1];
    if ((exact_only() || moves_an_end) && !is_rounding(spline, plan)) return std::nullopt;
    K move(0);
    for (index_t start = 0; start < POINT::dimension(plan.defect); start += size_) {
      const K dw = homogeneous_ ? K(POINT::at(plan.defect, start + size_ - 1)) : K(0);
      const K shift = norm_bound(
          [&](index_t k) { return K(POINT::at(plan.defect, start + k) - centre_[k] * dw); });
      move = std::max(move, K((shift + radius_ * magnitude(dw)) / lightest_));
      const auto is_positive = [&](const P& p) { return K(0) < POINT::at(p, start + size_ - 1); };
      if (homogeneous_ && !std::all_of(plan.points.begin(), plan.points.end(), is_positive)) {
        return std::nullopt;
      }
    }
    if (exact_only() || K(spent + move) <= budget_) return move;
    return std::nullopt;
  }

 private:
  static K magnitude(const K& x) { return x < K(0) ? K(-x) : x; }

  /// At least the Euclidean norm, and close to it: Heron's steps come down from the 1-norm.
  template <class Coordinate>
  K norm_bound(Coordinate coordinate) const {
    K sum(0);
    for (index_t k = 0; k < length(centre_); ++k) sum = sum + magnitude(coordinate(k));
    if (sum == K(0)) return sum;
    K square(0);
    for (index_t k = 0; k < length(centre_); ++k) {
      const K part = coordinate(k) / sum;
      square = square + part * part;
    }
    const K root = (K(1) + square) / K(2);
    return K(sum * (root + square / root) / K(2));
  }

  /// Whether the defect could come from rounding alone; over an exact field, whether it is zero.
  bool is_rounding(const thinned_spline<C, P>& spline, const removal<P>& plan) const {
    const K unit = K(32 * (spline.degree + 1)) * K(std::numeric_limits<K>::epsilon());
    for (index_t start = 0; start < POINT::dimension(plan.defect); start += size_) {
      K largest(0);
      K defect(0);
      for (index_t k = 0; k < size_; ++k) {
        if (k == length(centre_) && unit * largest < defect) return false;
        if (k == length(centre_)) largest = defect = K(0);  // the weight has a scale of its own
        defect = std::max(defect, magnitude(POINT::at(plan.defect, start + k)));
        for (index_t i = std::max<index_t>(plan.first - 1, 0); i <= plan.last + 1; ++i) {
          largest = std::max(largest, magnitude(POINT::at(spline.points[i], start + k)));
        }
      }
      if (!(defect <= K(unit * largest))) return false;
    }
    return true;
  }

  void enclose(const std::vector<P>& points, const K& tolerance) {
    const auto for_each_point = [&](auto visit) {
      for (const P& p : points) {
        for (index_t start = 0; start < POINT::dimension(p); start += size_) {
          const K& w = POINT::at(p, start + size_ - 1);
          visit(w, [&](index_t k) { return K(POINT::at(p, start + k) / w); });
        }
      }
    };
    lightest_ = POINT::at(points[0], size_ - 1);
    const K count(static_cast<long>(length(points) * POINT::dimension(points[0]) / size_));
    for_each_point([&](const K& w, auto position) {
      lightest_ = std::min(lightest_, w);
      for (index_t k = 0; k < length(centre_); ++k) centre_[k] = centre_[k] + position(k) / count;
    });
    for_each_point([&](const K&, auto position) {
      const K reach = norm_bound([&](index_t k) { return K(position(k) - centre_[k]); });
      radius_ = std::max(radius_, K(reach + tolerance));
    });
  }

  index_t size_;
  bool homogeneous_;
  C first_;
  C last_;
  K budget_;
  std::vector<K> centre_;
  K radius_ = K(0);
  K lightest_ = K(1);
};

}  // namespace galbe::BSPLINE
