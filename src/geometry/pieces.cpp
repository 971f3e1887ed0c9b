#include "pieces.hpp"

#include <galbe/domains/bspline/bezier_pieces.hpp>

namespace galbe::bspline::detail {
namespace {

template <class Spline>
measures measure_shape(const nurbs<Spline>& shape) {
  validate(shape);
  if (max_degree(shape) > max_query_degree) {
    fail("degree ", max_degree(shape), " is above the limit of ", max_query_degree);
  }
  const std::vector<linalg::point> points = control_points(shape);
  double largest = 0;
  for (const linalg::point& point : points) {
    for (const double x : point) largest = std::max(largest, std::abs(x));
  }
  if (largest > max_query_coordinate || (largest > 0 && largest * max_query_coordinate < 1)) {
    fail("the largest coordinate is ", largest, "; it must be between ", 1 / max_query_coordinate,
         " and ", max_query_coordinate);
  }
  return {POINT::extent(points), 256 * GEOMETRY::epsilon<double>() * largest};
}

template <class H>
H lift_control(const linalg::point& point, bool rational) {
  const index_t size = point.size() - (rational ? 1 : 0);
  return lift<H>(point.data(), size, rational ? point[size] : 1);
}

template <class H>
void normalize_weights(std::vector<H>& points) {
  const double heaviest = GEOMETRY::weight_range(points).second;
  for (H& point : points) {
    for (double& x : point) x /= heaviest;
  }
}

/// The control point `i` of a span. One of degree 0 is given twice, as a span of degree 1.
index_t control_index(int degree, index_t span, index_t i) {
  return std::min(span - degree + i, span);
}

}  // namespace

void measures::check(double tolerance) const {
  check_tolerance(tolerance);
  if (tolerance < resolution) {
    fail("the tolerance ", tolerance, " is below the resolution of the coordinates, ", resolution);
  }
}

double measures::or_default(double tolerance) const {
  if (tolerance == 0) return std::max(1e-9 * size, resolution);
  check(tolerance);
  return tolerance;
}

measures measure(const nurbs_curve& c) { return measure_shape(c); }
measures measure(const nurbs_surface& s) { return measure_shape(s); }

void check_spatial(index_t dimension, const char* work) {
  if (dimension > 3) fail(work, " needs a dimension of at most 3, not ", dimension);
}

void check_query(const double* coordinates, index_t dimension, index_t expected, const char* name) {
  if (dimension != expected) fail(name, " has ", dimension, " coordinates, not ", expected);
  for (index_t k = 0; k < dimension; ++k) {
    if (!(std::abs(coordinates[k]) <= max_query_coordinate)) {
      fail(name, " has the coordinate ", coordinates[k], "; the limit is ", max_query_coordinate);
    }
  }
}

template <class H>
std::vector<GEOMETRY::piece<H>> pieces_of(const nurbs_curve& c) {
  const dynamic_curve form = bezier_form(c.spline_);
  std::vector<GEOMETRY::piece<H>> pieces;
  for (const index_t span : BSPLINE::nonempty_spans(form.degree_, form.nodes_)) {
    std::vector<H> points(std::max(form.degree_, 1) + 1);
    for (index_t i = 0; i < length(points); ++i) {
      points[i] = lift_control<H>(form.points_[control_index(form.degree_, span, i)], c.rational_);
    }
    normalize_weights(points);
    pieces.push_back({{form.nodes_[span], form.nodes_[span + 1]}, std::move(points)});
  }
  return pieces;
}

template std::vector<GEOMETRY::piece<point4>> pieces_of(const nurbs_curve&);
template std::vector<GEOMETRY::piece<linalg::point>> pieces_of(const nurbs_curve&);

std::vector<GEOMETRY::patch<point4>> patches_of(const nurbs_surface& s) {
  const dynamic_surface form = bezier_form(s.spline_);
  const std::array<index_t, 2> sizes{std::max(form.degree1_, 1) + 1,
                                     std::max(form.degree2_, 1) + 1};
  const std::vector<index_t> columns = BSPLINE::nonempty_spans(form.degree2_, form.nodes2_);
  std::vector<GEOMETRY::patch<point4>> patches;
  for (const index_t row : BSPLINE::nonempty_spans(form.degree1_, form.nodes1_)) {
    for (const index_t column : columns) {
      std::vector<point4> points(sizes[0] * sizes[1]);
      for (index_t k = 0; k < length(points); ++k) {
        points[k] =
            lift_control<point4>(form.points_(control_index(form.degree1_, row, k / sizes[1]),
                                              control_index(form.degree2_, column, k % sizes[1])),
                                 s.rational_);
      }
      normalize_weights(points);
      patches.push_back({{{{form.nodes1_[row], form.nodes1_[row + 1]},
                           {form.nodes2_[column], form.nodes2_[column + 1]}}},
                         sizes,
                         std::move(points)});
    }
  }
  return patches;
}

}  // namespace galbe::bspline::detail
