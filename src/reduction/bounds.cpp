#include <cmath>
#include <galbe/domains/bspline/bounds.hpp>
#include <galbe/domains/bspline/common_basis.hpp>
#include <galbe/modules/point/metric.hpp>

#include "proof.hpp"

namespace galbe::bspline {
namespace {

constexpr double distance_slack = 0.01;

template <class Shape>
void check_comparable(const Shape& a, const Shape& b) {
  validate(a);
  validate(b);
  if (dimension(a) != dimension(b)) {
    fail("the splines have dimensions ", dimension(a), " and ", dimension(b));
  }
}

/// A control net in space, with the direction of a derivative first.
struct weighted_net {
  linalg::rep2d<linalg::point> points;
  linalg::rep2d<double> weights;
};

weighted_net net_along(const nurbs_surface& s, direction along) {
  const index_t rows = net_size(s.spline_, along);
  const index_t cols = net_size(s.spline_, across(along));
  weighted_net net{{rows, cols}, {rows, cols, 1.0}};
  for (index_t j = 0; j < cols; ++j) {
    const auto line = net_line(s.spline_, along, j);
    for (index_t i = 0; i < rows; ++i) {
      net.points(i, j) = s.rational_ ? projected(line[i]) : line[i];
      if (s.rational_) net.weights(i, j) = line[i][dimension(s)];
    }
  }
  return net;
}

/// For S = A / w, the derivative is (A' - w' S) / w. This bounds the share of one difference of the
/// net, wherever it acts: there S and w are means over the points within `reach` of it. `blur` is
/// the rounding of a distance between two points.
double rational_step(const weighted_net& net, index_t i, index_t j, std::array<int, 2> reach,
                     double blur) {
  double farthest = 0;
  double lightest = HUGE_VAL;
  const index_t last_row = std::min(i + reach[0], net.points.rows() - 1);
  const index_t last_col = std::min(j + reach[1], net.points.cols() - 1);
  for (index_t a = std::max<index_t>(i + 1 - reach[0], 0); a <= last_row; ++a) {
    for (index_t b = std::max<index_t>(j - reach[1], 0); b <= last_col; ++b) {
      farthest = std::max(farthest, POINT::distance(net.points(a, b), net.points(i, j)));
      lightest = std::min(lightest, net.weights(a, b));
    }
  }
  const double step = POINT::distance(net.points(i + 1, j), net.points(i, j));
  return (net.weights(i + 1, j) * (step + blur) +
          std::abs(net.weights(i + 1, j) - net.weights(i, j)) * (farthest + blur)) /
         lightest;
}

}  // namespace

double distance_bound(const nurbs_curve& a, const nurbs_curve& b) {
  check_comparable(a, b);
  check_same_domain(domain(a.spline_), domain(b.spline_));
  return reducing::proved_distance(a, b, distance_slack, HUGE_VAL);
}

double distance_bound(const nurbs_surface& a, const nurbs_surface& b) {
  check_comparable(a, b);
  for (const direction along : {direction::u, direction::v}) {
    check_same_domain(domain(a.spline_, along), domain(b.spline_, along));
  }
  return reducing::proved_distance(a, b, distance_slack, HUGE_VAL);
}

double derivative_bound(const nurbs_surface& s, direction along) {
  validate(s);
  const double roundings = double(dimension(s) + 16) * std::numeric_limits<double>::epsilon();
  const double blur = roundings * reducing::scale_of(s, 0).magnitude;
  constexpr double underflow = 1e-150;  // of the squares in a distance
  const weighted_net net = net_along(s, along);
  const std::array reach{degree(s.spline_, along), degree(s.spline_, across(along))};
  const std::vector<double>& nodes = knots(s.spline_, along);
  double bound = 0;
  for (index_t i = 0; i + 1 < net.points.rows(); ++i) {
    const double width = nodes[i + reach[0] + 1] - nodes[i + 1];
    for (index_t j = 0; j < net.points.cols() && width > 0; ++j) {
      const double step = s.rational_
                              ? rational_step(net, i, j, reach, blur + underflow)
                              : POINT::distance(net.points(i + 1, j), net.points(i, j)) + underflow;
      if (!std::isfinite(step)) return HUGE_VAL;
      bound = std::max(bound, reach[0] * step / width);
    }
  }
  return bound * (1 + roundings);
}

}  // namespace galbe::bspline
