#pragma once

#include <galbe/domains/bspline/curve.hpp>
#include <galbe/modules/subdivision/uniform.hpp>

namespace galbe::subdivision {

/// The most vertices that subdivision may produce.
inline constexpr index_t max_polygon_vertices = index_t(1) << 24;

/// A polygon under uniform subdivision with weights in the scalar `C`; degree 2 is Chaikin's. A
/// vertex given `degree_` times in a row stays in place: a corner, or the end of an open curve.
template <class C, class Pt = std::vector<std::vector<C>>>
struct polygon {
  using scalar_type = C;
  using point_type = owning_t<element_t<Pt>>;

  Pt points_;
  bool closed_ = true;
  int degree_ = 2;
};

template <class C, class Pt>
using result_polygon = polygon<C, bspline::growable_t<Pt>>;

template <class C, class Pt>
void validate(const polygon<C, Pt>& p) {
  require_point<C, element_t<Pt>>();
  if (p.degree_ < 1) fail("the degree of subdivision is at least 1, not ", p.degree_);
  const index_t least = p.closed_ ? 3 : index_t(p.degree_) + 1;
  if (length(p.points_) < least) {
    fail(p.closed_ ? "a closed" : "an open", " polygon of degree ", p.degree_, " needs at least ",
         least, " vertices, not ", length(p.points_));
  }
  bspline::check_points(p.points_);
}

/// The polygon after `steps` steps.
template <class C, class Pt>
result_polygon<C, Pt> subdivide(const polygon<C, Pt>& p, int steps = 1) {
  validate(p);
  if (steps < 0) fail("the number of steps cannot be negative: ", steps);
  index_t count = length(p.points_);
  for (int step = 0; step < steps; ++step) {
    count = SUBDIVISION::refined_size(p.degree_, count, p.closed_);
    if (count > max_polygon_vertices) {
      fail(steps, " steps would give more than ", max_polygon_vertices, " vertices");
    }
  }
  using Factor = factor_t<C, coordinate_t<element_t<Pt>>>;
  return {SUBDIVISION::after_steps<Factor>(p.degree_, copy_as<bspline::growable_t<Pt>>(p.points_),
                                           p.closed_, steps),
          p.closed_, p.degree_};
}

/// The limit of the subdivision: a uniform B-spline whose domain starts at 0, one unit a span.
template <class C, class Pt>
bspline::vector_curve<C, owning_t<element_t<Pt>>> limit_curve(const polygon<C, Pt>& p) {
  validate(p);
  bspline::vector_curve<C, owning_t<element_t<Pt>>> c{p.degree_, {}, {}};
  const index_t count = length(p.points_) + (p.closed_ ? p.degree_ : 0);
  for (index_t i = 0; i < count; ++i) c.points_.push_back(p.points_[i % length(p.points_)]);
  for (long knot = -p.degree_; knot <= count; ++knot) c.nodes_.push_back(C(knot));
  return c;
}

}  // namespace galbe::subdivision
