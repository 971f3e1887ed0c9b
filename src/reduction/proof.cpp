// The proof that these functions carry out is in doc/reduction.md.
#include "proof.hpp"

#include <cmath>
#include <galbe/modules/bspline/knots.hpp>

#include "separation.hpp"

namespace galbe::bspline::reducing {
namespace {

/// The relative error of one rounding, with room for their products and for the last few sums.
constexpr double rounding_unit = 0x1p-53 * (1 + 1.0 / 64);
/// Below this share of the largest weight, underflow would need an allowance of its own.
constexpr double least_weight = 1e-100;
/// Past this, the binomial coefficients of a product come near overflow.
constexpr int max_degree_sum = 900;

/// A tensor-product spline in homogeneous points. A curve has degree 0 in the first direction.
struct grid_spline {
  std::array<int, 2> degrees;
  std::array<std::vector<double>, 2> knots;
  table net;
  index_t size;

  index_t patch_points() const { return index_t(degrees[0] + 1) * (degrees[1] + 1); }
  auto points() { return rows_at(net[0], length(net.numbers) / size, size); }
};

template <class Spline>
table homogeneous_net(const nurbs<Spline>& shape, index_t rows) {
  const index_t size = dimension(shape) + 1;
  table net(rows, length(shape.spline_.points_) / rows * size);
  double* out = net[0];
  for (const linalg::point& p : shape.spline_.points_) {
    out = std::copy(p.begin(), p.end(), out);
    if (!shape.rational_) *out++ = 1;
  }
  return net;
}

grid_spline as_grid(const nurbs_curve& c) {
  return {{0, c.spline_.degree_},
          {{{0, 1}, c.spline_.nodes_}},
          homogeneous_net(c, 1),
          dimension(c) + 1};
}

grid_spline as_grid(const nurbs_surface& s) {
  return {{s.spline_.degree1_, s.spline_.degree2_},
          {s.spline_.nodes1_, s.spline_.nodes2_},
          homogeneous_net(s, s.spline_.points_.rows()),
          dimension(s) + 1};
}

/// The box round the control points.
struct enclosure {
  linalg::point centre;
  double offset = 0;  ///< the distance from the origin to the centre
  double radius = 0;
  double magnitude = 0;
};

enclosure enclosure_of(grid_spline& spline) {
  const auto points = spline.points();
  enclosure box{linalg::point(spline.size - 1)};
  for (index_t k = 0; k + 1 < spline.size; ++k) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (index_t i = 0; i < length(points); ++i) {
      const double coordinate = points[i][k] / points[i][spline.size - 1];
      low = std::min(low, coordinate);
      high = std::max(high, coordinate);
    }
    box.centre[k] = low / 2 + high / 2;
    box.offset = std::hypot(box.offset, box.centre[k]);
    box.radius = std::hypot(box.radius, high / 2 - low / 2);
    box.magnitude = std::max({box.magnitude, -low, high});
  }
  return box;
}

/// Moves the origin to `centre` and measures in the unit `unit`, a power of two. Returns how far
/// the control points then lie from the origin, or infinity if the numbers are out of range.
double normalize(grid_spline& spline, const linalg::point& centre, double unit) {
  const auto points = spline.points();
  const index_t weight = spline.size - 1;
  double heaviest = 0;
  for (index_t i = 0; i < length(points); ++i) heaviest = std::max(heaviest, points[i][weight]);
  const double weight_scale = std::ldexp(1.0, -std::ilogb(heaviest));
  double farthest = 0;
  for (index_t i = 0; i < length(points); ++i) {
    const row p = points[i];
    p[weight] *= weight_scale;
    double sum = 0;
    for (index_t k = 0; k < weight; ++k) {
      p[k] = (p[k] * weight_scale - centre[k] * p[weight]) / unit;
      sum += (p[k] / p[weight]) * (p[k] / p[weight]);
    }
    if (!std::isfinite(sum) || p[weight] < least_weight) return HUGE_VAL;
    farthest = std::max(farthest, sum);
  }
  return std::sqrt(farthest);
}

/// The most roundings between a control point and a length in the hull, before any subdivision:
/// for each degree 10 in `cut_span` and 4 in the binomials; one for each term of a product's
/// coefficient and of a length; and 16 single steps.
double roundings(int degree_sum, index_t product_terms, index_t size) {
  return double(14 * degree_sum + product_terms + size + 16);
}

/// Moving the origin costs one rounding of `offset` for each spline; the other six are to spare,
/// for those who check the bound in doubles. The constant covers underflow.
double shift_allowance(double offset) { return 8 * rounding_unit * offset + 0x1p-700; }

void cut_cell(const grid_spline& spline, int way, const table& points, double first, double last,
              table& out) {
  const index_t span = BSPLINE::find_span(spline.degrees[way], spline.knots[way], first);
  cut_span(spline.degrees[way], spline.knots[way], points, span, first, last, out);
}

double grid_distance(std::array<grid_spline, 2> pair, double slack, double ceiling) {
  auto& [a, b] = pair;
  const enclosure box = enclosure_of(a);
  const double widest = std::max({box.radius, enclosure_of(b).radius, box.magnitude * 0x1p-53});
  const double unit = std::ldexp(1.0, std::ilogb(std::clamp(widest, 0x1p-900, 0x1p1023)));
  const double radii = normalize(a, box.centre, unit) + normalize(b, box.centre, unit);

  const int degree_sum = a.degrees[0] + a.degrees[1] + b.degrees[0] + b.degrees[1];
  if (!std::isfinite(radii) || degree_sum > max_degree_sum) return HUGE_VAL;
  const double count = roundings(degree_sum, std::min(a.patch_points(), b.patch_points()), a.size);
  const double noise = count * rounding_unit * radii;
  separation gap(slack, noise, (ceiling - shift_allowance(box.offset)) / unit - 2 * noise);

  const auto rows = common_breaks(a.degrees[0], a.knots[0], b.degrees[0], b.knots[0]);
  const auto columns = common_breaks(a.degrees[1], a.knots[1], b.degrees[1], b.knots[1]);
  std::array<table, 2> strips;
  std::array<patch, 2> cells{patch{{}, a.size}, patch{{}, a.size}};
  for (index_t i = 1; i < length(rows); ++i) {
    for (const int k : {0, 1}) {
      cut_cell(pair[k], 0, pair[k].net, rows[i - 1], rows[i], strips[k]);
      strips[k] = transposed(strips[k], a.size);
    }
    for (index_t j = 1; j < length(columns); ++j) {
      for (const int k : {0, 1}) {
        cut_cell(pair[k], 1, strips[k], columns[j - 1], columns[j], cells[k].net);
      }
      gap.add(cells[0], cells[1]);
    }
  }
  const double relative = (count + gap.subdivision_roundings()) * rounding_unit;
  return (gap.upper() * (1 + relative) + relative * radii) * unit + shift_allowance(box.offset);
}

scale grid_scale(grid_spline spline, int added_degrees, index_t product_terms) {
  const enclosure box = enclosure_of(spline);
  const double count =
      roundings(spline.degrees[0] + spline.degrees[1] + added_degrees, product_terms, spline.size);
  return {box.magnitude, 2 * box.radius,
          count * rounding_unit * 2 * box.radius + shift_allowance(box.offset)};
}

}  // namespace

std::vector<double> common_breaks(int degree_a, const std::vector<double>& knots_a, int degree_b,
                                  const std::vector<double>& knots_b) {
  std::vector<double> breaks(length(knots_a) + length(knots_b));
  const auto end = std::merge(knots_a.begin() + degree_a, knots_a.end() - degree_a,
                              knots_b.begin() + degree_b, knots_b.end() - degree_b, breaks.begin());
  breaks.erase(std::unique(breaks.begin(), end), breaks.end());
  return breaks;
}

double proved_distance(const nurbs_curve& a, const nurbs_curve& b, double slack, double ceiling) {
  return grid_distance({as_grid(a), as_grid(b)}, slack, ceiling);
}

double proved_distance(const nurbs_surface& a, const nurbs_surface& b, double slack,
                       double ceiling) {
  return grid_distance({as_grid(a), as_grid(b)}, slack, ceiling);
}

scale scale_of(const nurbs_curve& c, int degree) {
  return grid_scale(as_grid(c), degree, degree + 1);
}

scale scale_of(const nurbs_surface& s, int degree) {
  return grid_scale(as_grid(s), 2 * degree, index_t(degree + 1) * (degree + 1));
}

}  // namespace galbe::bspline::reducing
