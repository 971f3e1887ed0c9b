#pragma once

#include <galbe/domains/linalg/rep2d.hpp>
#include <galbe/domains/mesh/polygon_mesh.hpp>
#include <galbe/domains/mesh/subdivision_options.hpp>
#include <galbe/modules/subdivision/tensor_product.hpp>

// Uniform subdivision of any degree: of a polygon, and of a grid by rows and then columns.
namespace galbe::mesh {

inline constexpr int max_uniform_degree = 100;

enum class polygon_ends {
  open,    ///< uniform knots: the polygon shrinks towards the ends of its curve
  kept,    ///< open, and the end points stay in place
  closed,  ///< the last point is followed by the first
};

struct uniform_rule {
  int degree = 3;
  polygon_ends ends = polygon_ends::open;

  bool closed() const { return ends == polygon_ends::closed; }
  /// How many times more an end point is given, so that it stays.
  index_t padding() const { return ends == polygon_ends::kept ? degree - 1 : 0; }
  index_t edges(index_t count) const { return closed() ? count : count - 1; }
  index_t refined_size(index_t count) const {
    return SUBDIVISION::refined_size(degree, count + 2 * padding(), closed()) - 2 * padding();
  }

  /// `line` names the polygon in messages.
  void check(index_t count, const char* line) const {
    if (degree < 1 || degree > max_uniform_degree) {
      fail("the degree runs from 1 to ", max_uniform_degree, "; it is ", degree);
    }
    const int least = closed() ? 3 : ends == polygon_ends::kept ? 2 : degree + 1;
    if (count < least) {
      fail(closed() ? "a closed " : "an open ", line, " of degree ", degree, " needs at least ",
           least, " points, not ", count);
    }
  }
};

/// `points_(i, j)` follows the rule `u_` as i varies, and `v_` as j does.
template <class Point = point3>
struct grid {
  linalg::rep2d<Point> points_;
  uniform_rule u_ = {};
  uniform_rule v_ = {};
};

namespace detail {

template <class Points>
auto refined_line(const Points& line, const uniform_rule& rule,
                  const subdivision_options& options) {
  using Point = owning_t<element_t<Points>>;
  using C = coordinate_t<Point>;
  require_point<C, Point>();
  std::vector<Point> points;
  for (index_t i = -rule.padding(); i < length(line) + rule.padding(); ++i) {
    points.push_back(POINT::convert<Point>(with_repeated_ends(line)[i]));
  }
  points =
      SUBDIVISION::after_steps<C>(rule.degree, std::move(points), rule.closed(), options.steps);
  if (!options.limit) {
    return std::vector<Point>(points.begin() + rule.padding(), points.end() - rule.padding());
  }
  std::vector<Point> limits(length(points) - (rule.closed() ? 0 : rule.degree - 1), points[0]);
  SUBDIVISION::uniform_limit<C>(rule.degree, points, limits);
  return limits;
}

}  // namespace detail

/// Of the `options`, `steps` and `limit` count, and `max_faces` bounds the edges. With `limit`, the
/// result is the curve's points at its knots.
template <class Points>
auto subdivide_polygon(const Points& points, const uniform_rule& rule,
                       const subdivision_options& options = {}) {
  index_t count = length(points);
  rule.check(count, "polygon");
  bspline::check_points(points);
  const auto edges = [&] { return rule.edges(count = rule.refined_size(count)); };
  check_request(options.steps, options.max_faces, edges, "edges");
  return detail::refined_line(points, rule, options);
}

/// Of the `options`, `steps`, `limit` and `max_faces` count.
template <class Point>
grid<Point> subdivide(const grid<Point>& g, const subdivision_options& options = {}) {
  index_t rows = g.points_.rows();
  index_t cols = g.points_.cols();
  g.u_.check(rows, "column");
  g.v_.check(cols, "row");
  bspline::check_points(g.points_);
  check_request(options.steps, options.max_faces, [&] {
    return g.u_.edges(rows = g.u_.refined_size(rows)) * g.v_.edges(cols = g.v_.refined_size(cols));
  });
  const auto under = [&options](const uniform_rule& rule) {
    return [&options, rule](const auto& line) { return detail::refined_line(line, rule, options); };
  };
  grid<Point> result{{}, g.u_, g.v_};
  SUBDIVISION::by_rows_then_columns(g.points_, under(g.v_), under(g.u_), result.points_);
  return result;
}

/// The grid's quads, whose normals follow du x dv. Point (i, j) becomes vertex i * cols + j.
template <class Point>
polygon_mesh<Point> to_mesh(const grid<Point>& g) {
  const index_t rows = g.points_.rows();
  const index_t cols = g.points_.cols();
  polygon_mesh<Point> m{{g.points_.begin(), g.points_.end()}, {}};
  const auto at = [&](index_t i, index_t j) { return id(i % rows * cols + j % cols); };
  for (index_t i = 0; i < g.u_.edges(rows); ++i) {
    for (index_t j = 0; j < g.v_.edges(cols); ++j) {
      m.faces_.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return m;
}

/// The grid of a mesh that is one: a sheet, a tube or a torus of quads. u runs along the first edge
/// of the first face. Tags are ignored; the degrees are 3.
GALBE_API grid<> to_grid(const polygon_mesh<>& m);

}  // namespace galbe::mesh
