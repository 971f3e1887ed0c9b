#include "bundle.hpp"

#include <galbe/domains/bspline/curve_evaluation.hpp>
#include <galbe/modules/bspline/bezier_knots.hpp>
#include <galbe/modules/nurbs/quotient.hpp>

#include "separation.hpp"

namespace galbe::bspline::reducing {
namespace {

/// The ratio of weights that the samples of one cell resolve.
constexpr double resolved_weight_ratio = 4;
constexpr int max_probe_depth = 48;

bool weights_change_fast(const table& points, index_t size) {
  for (index_t k = size - 1; k < points.width; k += size) {
    double low = HUGE_VAL;
    double high = 0;
    for (index_t i = 0; i < points.count; ++i) {
      low = std::min(low, points[i][k]);
      high = std::max(high, points[i][k]);
    }
    if (high > resolved_weight_ratio * low) return true;
  }
  return false;
}

}  // namespace

table as_table(const std::vector<linalg::point>& points) {
  table rows(length(points), points[0].size());
  for (index_t i = 0; i < rows.count; ++i) std::copy(points[i].begin(), points[i].end(), rows[i]);
  return rows;
}

std::vector<linalg::point> as_points(const table& rows) {
  std::vector<linalg::point> points(rows.count, linalg::point(rows.width));
  for (index_t i = 0; i < rows.count; ++i) std::copy_n(rows[i], rows.width, points[i].begin());
  return points;
}

bundle::bundle(dynamic_curve spline, index_t dimension, weights mode)
    : spline_(std::move(spline)),
      dimension_(dimension),
      mode_(mode),
      curves_(bspline::dimension(spline_) / (dimension + (mode == weights::none ? 0 : 1))),
      fast_(nurbs_curve{spline_}, {outside::clamp, 1}),
      probes_{domain(spline_).first} {
  const table points = as_table(spline_.points_);
  for (index_t k = dimension; mode != weights::none && k < length(points.numbers);
       k += dimension + 1) {
    lightest_ = std::min(lightest_, points.numbers[k]);
  }
  const bool fast = mode != weights::none && weights_change_fast(points, dimension + 1);
  for (const index_t span : BSPLINE::nonempty_spans(spline_.degree_, spline_.nodes_)) {
    add_probes(points, span, spline_.nodes_[span], spline_.nodes_[span + 1],
               fast ? max_probe_depth : 0);
  }
}

void bundle::add_probes(const table& points, index_t span, double first, double last, int depth) {
  const double middle = first + (last - first) / 2;
  if (depth > 0 && first < middle && middle < last) {
    table piece;
    cut_span(spline_.degree_, spline_.nodes_, points, span, first, last, piece);
    if (weights_change_fast(piece, dimension_ + 1)) {
      add_probes(points, span, first, middle, depth - 1);
      return add_probes(points, span, middle, last, depth - 1);
    }
  }
  probes_.push_back(last);
}

table bundle::values(const std::vector<double>& parameters) const {
  table given(length(parameters), bspline::dimension(spline_));
  fast_.evaluate(parameters.data(), parameters.size(), given[0]);
  if (mode_ != weights::removed) return given;
  table projected(given.count, width());
  for (index_t i = 0; i < given.count * curves_; ++i) {
    const double* point = given[0] + i * (dimension_ + 1);
    for (index_t k = 0; k < dimension_; ++k) {
      projected.numbers[i * dimension_ + k] = point[k] / point[dimension_];
    }
  }
  return projected;
}

table bundle::spatial_jet(const site& highest) const {
  std::vector<linalg::point> given;
  for (int order = 0; order <= highest.order; ++order) {
    given.push_back(derivative_at(spline_, highest.at, order, highest.from));
  }
  if (mode_ == weights::none) return as_table(given);
  table jet(length(given), curves_ * dimension_);
  for (index_t c = 0; c < curves_; ++c) {
    lazy_sequence one_curve(length(given), [&](index_t order) {
      return row{given[order].data() + c * (dimension_ + 1), dimension_ + 1};
    });
    NURBS::project_derivatives(one_curve, highest.order);
    for (index_t order = 0; order < jet.count; ++order) {
      std::copy_n(one_curve[order].first, dimension_, jet[order] + c * dimension_);
    }
  }
  return jet;
}

table bundle::derivatives(const std::vector<site>& sites) const {
  table rows(length(sites), width());
  for (index_t i = 0; i < rows.count; ++i) {
    const auto [at, from, order] = sites[i];
    if (mode_ == weights::removed) {
      std::copy_n(spatial_jet(sites[i])[order], rows.width, rows[i]);
    } else {
      std::copy_n(derivative_at(spline_, at, order, from).data(), rows.width, rows[i]);
    }
  }
  return rows;
}

double bundle::distance(const double* a, const double* b) const {
  double farthest = 0;
  for (index_t c = 0; c < curves_; ++c, a += size(), b += size()) {
    const double of_a = keeps_weights() ? 1 / a[dimension_] : 1;
    const double of_b = keeps_weights() ? 1 / b[dimension_] : 1;
    double sum = 0;
    for (index_t k = 0; k < dimension_; ++k) {
      const double step = a[k] * of_a - b[k] * of_b;
      sum += step * step;
    }
    farthest = std::isnan(sum) ? HUGE_VAL : std::max(farthest, sum);
  }
  return std::sqrt(farthest);
}

double bundle::effect(const double* change, const double* value, double extent) const {
  double most = 0;
  for (index_t c = 0; c < curves_; ++c, change += size(), value += size()) {
    const double weight = keeps_weights() ? value[dimension_] : 1;
    const double share = keeps_weights() ? change[dimension_] / weight : 0;
    double sum = 0;
    for (index_t k = 0; k < dimension_; ++k) {
      const double step = (change[k] - share * value[k]) / weight;
      sum += step * step;
    }
    most = std::max(most, std::sqrt(sum) + std::abs(share) * extent);
  }
  return most;
}

bool bundle::has_sound_weights(const double* point) const {
  for (index_t c = 1; keeps_weights() && c <= curves_; ++c) {
    if (!(point[c * size() - 1] > lightest_ / 16)) return false;
  }
  return true;
}

}  // namespace galbe::bspline::reducing
