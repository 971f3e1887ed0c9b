#include "span_sums.hpp"

#include <galbe/modules/fitting/sensitivity.hpp>

#include "accumulate.hpp"
#include "local_form.hpp"

namespace galbe::bspline {
namespace {

/// Unit vector `k` of a frame whose vector 0 lies along `tangent`, by a Householder reflection.
template <class Dimension>
void frame_vector(Dimension dimension, const double* tangent, int k, double* out) {
  const double sign = tangent[0] < 0 ? -1 : 1;
  const double factor = (tangent[k] + (k == 0 ? sign : 0)) / (1 + sign * tangent[0]);
  for (int axis = 0; axis < dimension; ++axis) {
    out[axis] = (axis == k ? 1 : 0) - factor * (tangent[axis] + (axis == 0 ? sign : 0));
  }
}

template <class Degree, class Dimension>
class span_adder {
 public:
  span_adder(const draft& d, Degree degree, Dimension dimension)
      : draft_(d),
        degree_(degree),
        dimension_(dimension),
        form_(d.curve, d.route->closed, degree, dimension),
        points_(packed(d.curve.points_)),
        sums_{width(), std::vector<double>(spans() * width() * (width() + 1)),
              std::vector<double>(d.curve.points_.size())},
        tangent_(dimension),
        across_(dimension),
        basis_(degree + 1),
        row_(width() + 1),
        work_(FITTING::sensitivity_work(degree)) {}

  span_sums sum() {
    const index_t last = length(draft_.parameters) - 1;
    for (index_t i = 0; i <= last; ++i) {
      form_.visit(draft_.parameters[i]);
      double speed = 0;
      for (int k = 0; k < dimension_; ++k) speed += form_.velocity(k) * form_.velocity(k);
      const double scale = speed > 0 ? 1 / std::sqrt(speed) : 0;
      for (int k = 0; k < dimension_; ++k) tangent_[k] = form_.velocity(k) * scale;
      const bool pinned = !draft_.route->closed && (i == 0 || i == last);
      for (int k = pinned ? 0 : 1; k < dimension_; ++k) {
        frame_vector(dimension_, tangent_.data(), k, across_.data());
        add_row(i);
      }
    }
    return std::move(sums_);
  }

 private:
  int width() const { return (degree_ + 1) * dimension_ + 2 * degree_; }
  index_t spans() const { return length(draft_.curve.points_) - degree_; }

  /// The distance to station `i`, measured along `across_`.
  void add_row(index_t i) {
    const index_t first = form_.span() - degree_;
    const double* origin = draft_.route->position(i);
    for (int j = 0; j <= degree_; ++j) {
      double height = 0;
      for (int k = 0; k < dimension_; ++k) {
        height += (points_[(first + j) * dimension_ + k] - origin[k]) * across_[k];
      }
      work_[j] = height;
    }
    double* row = row_.data();
    FITTING::sensitivity(degree_, draft_.curve.nodes_, form_.span(), form_.parameter(),
                         work_.data(), basis_.data(), row + (degree_ + 1) * dimension_);
    const loss cost = draft_.loss_at(i);
    if (cost.stiffness == 0) return;
    row[width()] = work_[0] * cost.slope / cost.stiffness;
    const double allowed = 1 + draft_.route->stations[i].slack / draft_.tolerance;
    const double weight = cost.stiffness / (allowed * allowed);
    for (int j = 0; j <= degree_; ++j) {
      for (int k = 0; k < dimension_; ++k) row[j * dimension_ + k] = basis_[j] * across_[k];
      sums_.masses[first + j] += weight * basis_[j] * basis_[j];
    }
    add_product(weight, row, &sums_.cells[first * width() * (width() + 1)]);
  }

  void add_product(double weight, const double* __restrict row, double* __restrict cells) const {
    const int size = width();
#pragma GCC unroll 18
    for (int a = 0; a < size; ++a) {
      const double weighted = weight * row[a];
#pragma GCC unroll 19
      for (int b = a; b <= size; ++b) cells[a * (size + 1) + b] += weighted * row[b];
    }
  }

  const draft& draft_;
  Degree degree_;
  Dimension dimension_;
  local_form<Degree, Dimension> form_;
  std::vector<double> points_;
  span_sums sums_;
  scratch<double> tangent_, across_, basis_, row_, work_;
};

}  // namespace

span_sums sum_by_span(const draft& d) {
  return with_sizes(
      d.curve, [&](auto degree, auto dimension) { return span_adder(d, degree, dimension).sum(); });
}

}  // namespace galbe::bspline
