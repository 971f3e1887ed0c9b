#include "gauge.hpp"

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

#include "local_shape.hpp"
#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

/// What the samples may reach of a tolerance; the rest is for what lies between them.
constexpr double sampled_share = 0.98;
/// Below these shares of the greatest stretch in its piece, the input has no direction to keep.
constexpr double singular_speed_share = 1e-4;
constexpr double singular_area_share = 1e-2;
/// Below these shares of the whole's size, or of its square, a piece of the input has collapsed.
constexpr double collapsed_length_share = 1e-7;
constexpr double collapsed_area_share = 1e-11;
/// A cell whose samples stay below this crowding is not looked at more closely.
constexpr double safe_crowding = 0.7;

using cell = std::array<interval<double>, 2>;

struct shape_pair {
  std::vector<local_shape> input;
  std::vector<local_shape> result;
};

double curvature_change(const local_shape& a, const local_shape& b, bool surface) {
  if (!surface) return POINT::distance(a.curvature, b.curvature);
  return std::max(std::abs(a.curvature[0] - b.curvature[0]),
                  std::abs(a.curvature[1] - b.curvature[1]));
}

/// The sample that is nearest to a tolerance, and its crowding.
std::pair<index_t, double> worst_sample(const goal& aim, const shape_pair& shapes,
                                        double least_stretch, bool surface) {
  const auto greatest = [&](auto measure) {
    std::pair<index_t, double> found{0, 0};
    for (index_t i = 0; i < length(shapes.input); ++i) {
      if (!(shapes.input[i].stretch > least_stretch)) continue;
      const double value = measure(shapes.input[i], shapes.result[i]);
      if (!(value <= found.second)) found = {i, std::isnan(value) ? HUGE_VAL : value};
    }
    return found;
  };
  std::pair<index_t, double> turned{0, 0}, bent{0, 0};
  if (const auto& allowed = aim.options.angle_tolerance) {
    turned = greatest([](const local_shape& a, const local_shape& b) {
      return POINT::distance(a.direction, b.direction);
    });
    const double angle = 2 * std::asin(std::min(turned.second / 2, 1.0));
    turned.second = crowding_of(angle, sampled_share * *allowed, aim.degree);
  }
  if (const auto& allowed = aim.options.curvature_tolerance) {
    bent = greatest([&](const auto& a, const auto& b) { return curvature_change(a, b, surface); });
    bent.second = crowding_of(bent.second, sampled_share * *allowed, std::max(aim.degree - 1, 1));
  }
  return turned.second < bent.second ? bent : turned;
}

std::array<std::vector<double>, 2> grid_on(const cell& box, std::array<index_t, 2> counts) {
  return {within_piece(box[0].first, box[0].last, counts[0]),
          within_piece(box[1].first, box[1].last, counts[1])};
}

/// The greatest crowding over a cell: on a grid of `counts` samples, then twice more round the
/// worst. `sample(u, v)` gives a `shape_pair`. A curve has one sample in v.
template <class Sample>
double worst_in_cell(const goal& aim, cell box, std::array<index_t, 2> counts, double least_stretch,
                     Sample sample) {
  double worst = 0;
  for (int zoom = 0; zoom < 3 && (zoom == 0 || worst > safe_crowding); ++zoom) {
    const auto grid = grid_on(box, counts);
    const auto [place, crowding] =
        worst_sample(aim, sample(grid[0], grid[1]), least_stretch, counts[1] > 1);
    worst = std::max(worst, crowding);
    const std::array at{place / counts[1], place % counts[1]};
    for (const int way : {0, 1}) {
      const auto parameters = with_repeated_ends(grid[way]);
      box[way] = {parameters[at[way] - 1], parameters[at[way] + 1]};
      counts[way] = std::min<index_t>(counts[way], 7);
    }
  }
  return worst;
}

double greatest_stretch(const std::vector<local_shape>& shapes) {
  double greatest = 0;
  for (const local_shape& here : shapes) greatest = std::max(greatest, here.stretch);
  return greatest;
}

shape_detail detail_for(const goal& aim) {
  return aim.options.curvature_tolerance ? shape_detail::curvature : shape_detail::direction;
}

/// The parts into which `breaks` cut `whole`.
std::vector<interval<double>> parts_of(interval<double> whole, const std::vector<double>& breaks) {
  std::vector<interval<double>> parts;
  for (index_t i = BSPLINE::count_up_to(breaks, whole.first); whole.first < whole.last; ++i) {
    parts.push_back({whole.first, std::min(breaks[i], whole.last)});
    whole.first = parts.back().last;
  }
  return parts;
}

std::vector<double> breaks_along(const nurbs_surface& s, direction along) {
  return BSPLINE::breakpoints(degree(s.spline_, along), knots(s.spline_, along));
}

}  // namespace

curve_gauge::curve_gauge(const nurbs_curve& input, const goal& aim)
    : aim_(aim),
      input_(input, {outside::clamp, 1}),
      breaks_(BSPLINE::breakpoints(input.spline_.degree_, input.spline_.nodes_)),
      samples_(input.spline_.degree_ + 2 * aim.degree + 9) {
  for (index_t i = 1; i < length(breaks_); ++i) {
    const std::vector<double> u = within_piece(breaks_[i - 1], breaks_[i], samples_);
    least_speeds_.push_back(std::max(
        singular_speed_share * greatest_stretch(local_shapes(input_, u, shape_detail::direction)),
        collapsed_length_share * aim.sizes.extent / (breaks_[i] - breaks_[i - 1])));
  }
}

std::vector<double> curve_gauge::crowding(const nurbs_curve& result) const {
  const evaluator fast(result, {outside::clamp, 1});
  const auto sample = [&, detail = detail_for(aim_)](const std::vector<double>& u, const auto&) {
    return shape_pair{local_shapes(input_, u, detail), local_shapes(fast, u, detail)};
  };
  const auto ends = BSPLINE::breakpoints(result.spline_.degree_, result.spline_.nodes_);
  std::vector<double> spans(ends.size() - 1);
  for (index_t s = 0; s < length(spans); ++s) {
    for (const interval<double>& part : parts_of({ends[s], ends[s + 1]}, breaks_)) {
      const double least = least_speeds_[BSPLINE::find_span(0, breaks_, part.first)];
      spans[s] = std::max(spans[s], worst_in_cell(aim_, {part, {}}, {samples_, 1}, least, sample));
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
  const auto sample = [&, detail = detail_for(aim)](const auto& u, const auto& v) {
    return shape_pair{local_shapes(before, u, v, detail), local_shapes(after, u, v, detail)};
  };
  const auto counts_for = [&](index_t rows, index_t cols) {
    return std::array{input.spline_.degree1_ / rows + result.spline_.degree1_ + 5,
                      input.spline_.degree2_ / cols + result.spline_.degree2_ + 5};
  };
  const auto u = breaks_along(input, direction::u), v = breaks_along(input, direction::v);
  const auto cuts1 = breaks_along(result, direction::u), cuts2 = breaks_along(result, direction::v);
  double worst = 0;
  for (index_t patch = 0; patch < (length(u) - 1) * (length(v) - 1); ++patch) {
    const index_t i = patch / (length(v) - 1), j = patch % (length(v) - 1);
    const cell whole{{{u[i], u[i + 1]}, {v[j], v[j + 1]}}};
    const auto grid = grid_on(whole, counts_for(1, 1));
    const double least = std::max(
        singular_area_share *
            greatest_stretch(local_shapes(before, grid[0], grid[1], shape_detail::direction)),
        collapsed_area_share * aim.sizes.extent / (u[i + 1] - u[i]) * aim.sizes.extent /
            (v[j + 1] - v[j]));
    const auto rows = parts_of(whole[0], cuts1), cols = parts_of(whole[1], cuts2);
    const auto counts = counts_for(length(rows), length(cols));
    for (const interval<double>& in_u : rows) {
      for (const interval<double>& in_v : cols) {
        worst = std::max(worst, worst_in_cell(aim, {in_u, in_v}, counts, least, sample));
        if (worst > max_shape_crowding) return worst;
      }
    }
  }
  return worst;
}

}  // namespace galbe::bspline::reducing
