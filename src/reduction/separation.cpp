#include "separation.hpp"

#include <cmath>
#include <galbe/modules/bezier/de_casteljau.hpp>

namespace galbe::bspline::reducing {
namespace {

/// `out` receives the point at `u` of the segment from `low` at `a` to `high` at `b`. Neither
/// factor is derived from the other, so each keeps a small relative error.
void interpolate(double u, double a, double b, const double* low, const double* high, double* out,
                 index_t width) {
  const double of_low = (b - u) / (b - a);
  const double of_high = (u - a) / (b - a);
  for (index_t k = 0; k < width; ++k) out[k] = of_low * low[k] + of_high * high[k];
}

/// C(degree1, i) C(degree2, j), row by row. The proof counts the roundings of these very steps.
std::vector<double> binomial_products(int degree1, int degree2) {
  std::vector<double> products;
  products.reserve((degree1 + 1) * (degree2 + 1));
  double in_rows = 1;
  for (int i = 0; i <= degree1; ++i) {
    double product = in_rows;
    for (int j = 0; j <= degree2; ++j) {
      products.push_back(product);
      product = product * (degree2 - j) / (j + 1);
    }
    in_rows = in_rows * (degree1 - i) / (i + 1);
  }
  return products;
}

/// `whole` keeps its second half, and `half` receives the first.
void halve(patch& whole, patch& half, bool along_rows) {
  half = whole;
  if (along_rows)
    return BEZIER::subdivide(whole.net.rows(), 0.5, half.net.rows(), whole.net.rows());
  for (index_t i = 0; i < whole.net.count; ++i) {
    const auto line = rows_at(whole.net[i], whole.degree2() + 1, whole.size);
    BEZIER::subdivide(line, 0.5, rows_at(half.net[i], line.size(), whole.size), line);
  }
}

}  // namespace

void cut_span(int degree, const std::vector<double>& knots, const table& points, index_t span,
              double first, double last, table& out) {
  out.count = degree + 1;
  out.width = points.width;
  out.numbers.assign(points[span - degree], points[span + 1]);
  const double* after = &knots[span + 1];
  // Two de Boor triangles: the knots on the left become `first`, then those on the right `last`.
  for (int level = degree; level > 0 && after[-degree] < first; --level) {
    for (int j = 0; j < level; ++j) {
      interpolate(first, after[j - level], after[j], out[j], out[j + 1], out[j], out.width);
    }
  }
  for (int level = 1; level <= degree && last < after[degree - 1]; ++level) {
    for (int j = degree; j >= level; --j) {
      interpolate(last, first, after[j - level], out[j - 1], out[j], out[j], out.width);
    }
  }
}

void separation::add(const patch& a, const patch& b) {
  subtract(a, b);
  enclose(0, 0, 0);
}

/// A / v - B / w = (w A - v B) / (v w), a rational patch whose weights are positive.
void separation::subtract(const patch& a, const patch& b) {
  const std::array<int, 4> degrees{a.degree1(), a.degree2(), b.degree1(), b.degree2()};
  const auto [a1, a2, b1, b2] = degrees;
  if (degrees != degrees_) {
    degrees_ = degrees;
    binomials_ = {binomial_products(a1, a2), binomial_products(b1, b2),
                  binomial_products(a1 + b1, a2 + b2)};
  }
  const index_t size = a.size;
  const index_t weight = size - 1;
  table& net = stack_[0].net;
  stack_[0].size = size;
  net.reset(a1 + b1 + 1, (a2 + b2 + 1) * size);
  for (index_t i = 0; i < length(binomials_[0]); ++i) {
    const double* p = a.net[0] + i * size;
    double* corner = net[i / (a2 + 1)] + i % (a2 + 1) * size;
    for (index_t j = 0, line = 0; line <= b1; ++line) {
      for (double* sum = corner + line * net.width; j < (line + 1) * (b2 + 1); ++j, sum += size) {
        const double* q = b.net[0] + j * size;
        const double factor = binomials_[0][i] * binomials_[1][j];
        const double v = factor * p[weight];
        const double w = factor * q[weight];
        for (index_t k = 0; k < weight; ++k) sum[k] += w * p[k] - v * q[k];
        sum[weight] += v * q[weight];
      }
    }
  }
  for (index_t i = 0; i < length(binomials_[2]); ++i) {
    const double factor = 1 / binomials_[2][i];
    for (index_t k = 0; k < size; ++k) net.numbers[i * size + k] *= factor;
  }
}

/// The length of the longest control point. Those at the corners are distances that are reached.
double separation::hull(const patch& difference) {
  const index_t size = difference.size;
  const auto squared_length = [size](const double* point) {
    const double scale = 1 / point[size - 1];
    double sum = 0;
    for (index_t k = 0; k + 1 < size; ++k) sum += (point[k] * scale) * (point[k] * scale);
    return std::isnan(sum) ? HUGE_VAL : sum;
  };
  const table& net = difference.net;
  const double* end = net[net.count];
  double longest = 0;
  for (const double* point = net[0]; point < end; point += size) {
    longest = std::max(longest, squared_length(point));
  }
  const double at_corners = std::max({squared_length(net[0]), squared_length(net[1] - size),
                                      squared_length(end - net.width), squared_length(end - size)});
  reached_ = std::max(reached_, std::sqrt(at_corners));
  return std::sqrt(longest);
}

bool separation::bends_most_along_rows(const patch& difference) const {
  if (difference.degree2() == 0) return true;
  const table& net = difference.net;
  const index_t size = difference.size;
  const auto bend = [size](const double* point, index_t step) {
    const double before = 1 / point[size - 1 - step];
    const double at = 2 / point[size - 1];
    const double after = 1 / point[size - 1 + step];
    double sum = 0;
    for (index_t k = 0; k + 1 < size; ++k) {
      sum += std::abs(point[k - step] * before - point[k] * at + point[k + step] * after);
    }
    return sum;
  };
  double along = 0;
  double across = 0;
  for (index_t i = 0; i < net.count; ++i) {
    for (index_t j = 0; j < net.width; j += size) {
      if (i > 0 && i + 1 < net.count) along = std::max(along, bend(net[i] + j, net.width));
      if (j > 0 && j + size < net.width) across = std::max(across, bend(net[i] + j, size));
    }
  }
  return along * difference.degree1() >= across * difference.degree2();
}

void separation::enclose(int level, int depth, int roundings) {
  for (patch& part = stack_[level];;) {
    const double bound = hull(part);
    double enough = reached_ * (1 + slack_) + noise_;
    if (reached_ < ceiling_) enough = std::min(enough, std::max(ceiling_, reached_ * 1.001));
    if (bound <= std::max(enough, upper_) || depth == max_depth || std::isinf(bound)) {
      upper_ = std::max(upper_, bound);
      roundings_ = std::max(roundings_, roundings);
      return;
    }
    const bool along_rows = bends_most_along_rows(part);
    halve(part, stack_[level + 1], along_rows);
    roundings += along_rows ? part.degree1() : part.degree2();
    enclose(level + 1, ++depth, roundings);
  }
}

}  // namespace galbe::bspline::reducing
