#include "gauge.hpp"

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

#include "local_shape.hpp"
#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

/// What the samples may reach of a tolerance; the rest is for what lies between them.
constexpr double sampled_share = 0.98;
/// Below this share of the greatest stretch in a piece, the input has no direction to keep.
constexpr double singular_share = 1e-4;
/// A piece of the input that is this small beside the whole is a point.
constexpr double collapsed_share = 1e-7;

struct shape_pair {
  std::vector<local_shape> input;
  std::vector<local_shape> result;
};

double curvature_change(const local_shape& a, const local_shape& b, bool surface) {
  if (!surface) return POINT::distance(a.curvature, b.curvature);
  return std::max(std::abs(a.curvature[0] - b.curvature[0]),
                  std::abs(a.curvature[1] - b.curvature[1]));
}

double crowding_at(const goal& aim, const local_shape& a, const local_shape& b, bool surface) {
  double spans = 0;
  if (const auto& allowed = aim.options.angle_tolerance) {
    const double angle =
        2 * std::asin(std::min(POINT::distance(a.direction, b.direction) / 2, 1.0));
    spans = crowding_of(angle, sampled_share * *allowed, aim.degree);
  }
  if (const auto& allowed = aim.options.curvature_tolerance) {
    spans = std::max(spans, crowding_of(curvature_change(a, b, surface), sampled_share * *allowed,
                                        std::max(aim.degree - 1, 1)));
  }
  return spans;
}

/// The greatest crowding over a cell: on a grid of `counts` samples, then twice more round the
/// worst. `sample(u, v)` gives a `shape_pair`. A curve has one sample in v.
template <class Sample>
double worst_in_cell(const goal& aim, std::array<interval<double>, 2> cell,
                     std::array<index_t, 2> counts, double least_stretch, Sample sample) {
  const bool surface = counts[1] > 1;
  double worst = 0;
  for (int zoom = 0; zoom < 3; ++zoom) {
    const std::array grid{within_piece(cell[0].first, cell[0].last, counts[0]),
                          within_piece(cell[1].first, cell[1].last, counts[1])};
    const shape_pair shapes = sample(grid[0], grid[1]);
    for (const local_shape& here : shapes.input) {
      least_stretch = std::max(least_stretch, singular_share * here.stretch);
    }
    double highest = 0;
    index_t place = 0;
    for (index_t i = 0; i < length(shapes.input); ++i) {
      if (!(shapes.input[i].stretch > least_stretch)) continue;
      const double spans = crowding_at(aim, shapes.input[i], shapes.result[i], surface);
      if (spans > highest) place = i;
      highest = std::max(highest, spans);
    }
    worst = std::max(worst, highest);
    const std::array at{place / counts[1], place % counts[1]};
    for (const int way : {0, 1}) {
      const auto parameters = with_repeated_ends(grid[way]);
      cell[way] = {parameters[at[way] - 1], parameters[at[way] + 1]};
      counts[way] = std::min<index_t>(counts[way], 7);
    }
  }
  return worst;
}

/// The size below which a derivative at `u` says that the piece there is a point.
double collapsed_speed(const goal& aim, const std::vector<double>& breaks, double u) {
  const index_t piece = BSPLINE::find_span(0, breaks, u);
  return collapsed_share * aim.sizes.extent / (breaks[piece + 1] - breaks[piece]);
}

}  // namespace

curve_gauge::curve_gauge(const nurbs_curve& input, const goal& aim)
    : aim_(aim),
      input_(input, {outside::clamp, 1}),
      breaks_(BSPLINE::breakpoints(input.spline_.degree_, input.spline_.nodes_)),
      samples_(2 * (input.spline_.degree_ + aim.degree) + 9) {
  for (index_t i = 1; i < length(breaks_); ++i) {
    double least = collapsed_speed(aim, breaks_, breaks_[i - 1]);
    for (const auto& velocity :
         input_.points(within_piece(breaks_[i - 1], breaks_[i], samples_), 1)) {
      least = std::max(least, singular_share * POINT::norm(velocity));
    }
    least_speeds_.push_back(least);
  }
}

std::vector<double> curve_gauge::crowding(const nurbs_curve& result) const {
  const evaluator fast(result, {outside::clamp, 1});
  const auto sample = [&](const std::vector<double>& u, const std::vector<double>&) {
    return shape_pair{local_shapes(input_, u), local_shapes(fast, u)};
  };
  const std::vector<double> ends =
      BSPLINE::breakpoints(result.spline_.degree_, result.spline_.nodes_);
  std::vector<double> spans(ends.size() - 1);
  for (index_t s = 0; s < length(spans); ++s) {
    for (double first = ends[s]; first < ends[s + 1];) {
      const index_t piece = BSPLINE::find_span(0, breaks_, first);
      const double last = std::min(breaks_[piece + 1], ends[s + 1]);
      spans[s] = std::max(spans[s], worst_in_cell(aim_, {{{first, last}, {0, 0}}}, {samples_, 1},
                                                  least_speeds_[piece], sample));
      first = last;
    }
  }
  return spans;
}

double shape_crowding(const nurbs_curve& input, const nurbs_curve& result, const goal& aim) {
  const std::vector<double> spans = curve_gauge(input, aim).crowding(result);
  return *std::max_element(spans.begin(), spans.end());
}

double shape_crowding(const nurbs_surface& input, const nurbs_surface& result, const goal& aim) {
  const surface_evaluator before(input, {outside::clamp, 1});
  const surface_evaluator after(result, {outside::clamp, 1});
  const auto sample = [&](const std::vector<double>& u, const std::vector<double>& v) {
    return shape_pair{local_shapes(before, u, v), local_shapes(after, u, v)};
  };
  std::array<std::vector<double>, 2> own;
  std::array<std::vector<double>, 2> cells;
  std::array<index_t, 2> counts{};
  for (const direction along : {direction::u, direction::v}) {
    const int given = degree(input.spline_, along);
    own[int(along)] = BSPLINE::breakpoints(given, knots(input.spline_, along));
    cells[int(along)] = common_breaks(given, knots(input.spline_, along),
                                      degree(result.spline_, along), knots(result.spline_, along));
    counts[int(along)] = given + degree(result.spline_, along) + 5;
  }
  const auto& [u, v] = cells;
  double worst = 0;
  for (index_t i = 0; i + 1 < length(u); ++i) {
    for (index_t j = 0; j + 1 < length(v); ++j) {
      const double least_area = collapsed_speed(aim, own[0], u[i]) *
                                collapsed_speed(aim, own[1], v[j]) / collapsed_share *
                                singular_share;
      worst = std::max(worst, worst_in_cell(aim, {{{u[i], u[i + 1]}, {v[j], v[j + 1]}}}, counts,
                                            least_area, sample));
    }
  }
  return worst;
}

}  // namespace galbe::bspline::reducing
