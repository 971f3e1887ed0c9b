#include "evenness.hpp"

#include <galbe/modules/point/metric.hpp>

namespace galbe::bspline {

evenness::evenness(const dynamic_curve& c, bool closed, bool linearized) {
  const index_t count = length(c.points_) - (closed ? c.degree_ : 0);
  for (index_t i = 1; i < (closed ? count + 1 : count - 1); ++i)
    add_corner(c, count, i, linearized);
  const std::vector<double>& u = c.nodes_;
  const index_t axis = dimension(c);
  for (index_t k = c.degree_ + 1; k < length(c.points_) + (closed ? 1 : 0); ++k) {
    const double before = u[k] - u[k - 1];
    const double after = u[k + 1] - u[k];
    const double residual = std::log(after / before);
    value += residual * residual;
    if (!linearized) continue;
    partials.insert(
        partials.end(),
        {{k - 1, axis, 1 / before}, {k, axis, -1 / before - 1 / after}, {k + 1, axis, 1 / after}});
    rows.push_back({residual, 1, length(partials)});
  }
}

void evenness::add_corner(const dynamic_curve& c, index_t count, index_t middle, bool linearized) {
  linalg::point in = POINT::difference(c.points_[middle % count], c.points_[middle - 1]);
  linalg::point out = POINT::difference(c.points_[(middle + 1) % count], c.points_[middle % count]);
  const double before = POINT::norm(in);
  const double after = POINT::norm(out);
  if (!(before > 1e-15 * after && after > 1e-15 * before)) return;
  POINT::scale(in, 1 / before, in);
  POINT::scale(out, 1 / after, out);
  const double stretch = std::log(after / before);
  const double room = 1.05 + POINT::dot(in, out);
  value += stretch * stretch + POINT::squared_distance(in, out) / room;
  if (!linearized) return;
  const auto add_partials = [&](index_t axis, double by_in, double by_out) {
    partials.insert(
        partials.end(),
        {{middle - 1, axis, -by_in}, {middle, axis, by_in - by_out}, {middle + 1, axis, by_out}});
  };
  for (index_t axis = 0; axis < in.size(); ++axis) {
    add_partials(axis, -in[axis] / before, out[axis] / after);
  }
  rows.push_back({stretch, 1, length(partials)});
  for (index_t k = 0; k < in.size(); ++k) {
    for (index_t axis = 0; axis < in.size(); ++axis) {
      const double unit = axis == k ? 1 : 0;
      add_partials(axis, (in[k] * in[axis] - unit) / before, (unit - out[k] * out[axis]) / after);
    }
    // This weight gives the model the gradient of the true term.
    rows.push_back({out[k] - in[k], 2.05 / (room * room), length(partials)});
  }
}

}  // namespace galbe::bspline
