#pragma once

#include <galbe/domains/bspline/surface_operations.hpp>
#include <galbe/domains/bspline/tolerance.hpp>
#include <galbe/modules/bspline/bezier_knots.hpp>
#include <galbe/modules/point/metric.hpp>

// From a spline to its Bézier pieces and back. Over rationals, nothing rounds. A rational spline
// goes through in homogeneous coordinates.
namespace galbe::bspline {

/// The Bézier curve of the control `points`, as a spline over [first, last].
template <class C, class Point>
vector_curve<C, Point> bezier_curve(std::vector<Point> points, const C& first, const C& last) {
  std::vector<C> knots(points.size(), first);
  knots.insert(knots.end(), points.size(), last);
  vector_curve<C, Point> c{int(length(points) - 1), std::move(points), std::move(knots)};
  validate(c);
  return c;
}

/// The same curve on `BSPLINE::bezier_knots`: its control polygon strings its pieces' together.
template <class C, class N, class Pt>
result_curve<C, N, Pt> bezier_form(const curve<C, N, Pt>& c) {
  validate(c);
  return on_knots(c, BSPLINE::bezier_knots(c.degree_, c.nodes_));
}

template <class C, class N, class Pt>
result_surface<C, N, Pt> bezier_form(const surface<C, N, Pt>& s) {
  const auto half = as_surface(bezier_form(as_curve(s, direction::u)), s, direction::u);
  return as_surface(bezier_form(as_curve(half, direction::v)), half, direction::v);
}

/// One curve of degree + 1 control points for each span, over that span's parameters. Where the
/// curve is continuous, neighbours share their end point exactly.
template <class C, class N, class Pt>
std::vector<result_curve<C, N, Pt>> bezier_pieces(const curve<C, N, Pt>& c) {
  const auto whole = bezier_form(c);
  const int degree = c.degree_;
  std::vector<result_curve<C, N, Pt>> pieces;
  for (const index_t span : BSPLINE::nonempty_spans(degree, whole.nodes_)) {
    const lazy_sequence ends(2 * degree + 2, [&](index_t i) -> C {
      return whole.nodes_[i <= degree ? span : span + 1];
    });
    auto& piece = pieces.emplace_back(zero_curve_like(c, degree, ends));
    for (int i = 0; i <= degree; ++i) piece.points_[i] = whole.points_[span - degree + i];
  }
  return pieces;
}

/// The strips between consecutive knots of one direction.
template <class C, class N, class Pt>
std::vector<result_surface<C, N, Pt>> bezier_pieces(const surface<C, N, Pt>& s, direction along) {
  std::vector<result_surface<C, N, Pt>> strips;
  for (const auto& piece : bezier_pieces(as_curve(s, along))) {
    strips.push_back(as_surface(piece, s, along));
  }
  return strips;
}

/// The Bézier patches; those of the first span in u come first.
template <class C, class N, class Pt>
std::vector<result_surface<C, N, Pt>> bezier_pieces(const surface<C, N, Pt>& s) {
  std::vector<result_surface<C, N, Pt>> patches;
  for (const auto& strip : bezier_pieces(s, direction::u)) {
    for (auto& patch : bezier_pieces(strip, direction::v)) patches.push_back(std::move(patch));
  }
  return patches;
}

namespace detail {

inline void check_same_dimension(index_t number, index_t dimension, index_t expected) {
  if (dimension != expected) {
    fail("curve ", number, " has dimension ", dimension, ", but curve 0 has dimension ", expected);
  }
}

/// Both curves are clamped and of one degree.
template <class Whole, class Piece, class K>
void append_piece(Whole& whole, const Piece& piece, const K& tolerance) {
  using C = typename Whole::scalar_type;
  const int degree = piece.degree_;
  auto& joint = whole.points_.back();
  const bool meet =
      degree > 0 && !(K(tolerance * tolerance) < POINT::squared_distance(joint, piece.points_[0]));
  if (meet && !POINT::equal(joint, piece.points_[0])) {
    POINT::blend(joint, K(K(1) / K(2)), joint, piece.points_[0]);
  }
  const C shift = whole.nodes_.back() - piece.nodes_[0];
  if (meet) whole.nodes_.pop_back();
  for (index_t i = meet ? 1 : 0; i < length(piece.points_); ++i) {
    whole.points_.push_back(piece.points_[i]);
  }
  for (index_t i = degree + 1; i < length(piece.nodes_); ++i) {
    whole.nodes_.push_back(std::max(C(piece.nodes_[i] + shift), whole.nodes_.back()));
  }
}

}  // namespace detail

/// The curves end to end, in their highest degree. Each is shifted in parameter to start where the
/// one before ends. Ends within `tolerance` of each other meet half way; a wider gap stays, as a
/// knot of multiplicity degree + 1. `remove_knots` then takes out the knots that are not needed.
template <class C, class N, class Pt>
result_curve<C, N, Pt> join(const std::vector<curve<C, N, Pt>>& pieces,
                            const coordinate_t<element_t<Pt>>& tolerance = 0) {
  if (pieces.empty()) fail("there is no curve to join");
  check_tolerance(tolerance, zero_tolerance::allowed);
  int degree = 0;
  for (index_t i = 0; i < length(pieces); ++i) {
    validate(pieces[i]);
    detail::check_same_dimension(i, dimension(pieces[i]), dimension(pieces[0]));
    degree = std::max(degree, pieces[i].degree_);
  }
  const auto raised = [&](index_t i) {
    return elevate_degree(clamped(pieces[i]), degree - pieces[i].degree_);
  };
  auto whole = curve_cast<vector_curve<C, owning_t<element_t<Pt>>>>(raised(0));
  for (index_t i = 1; i < length(pieces); ++i) detail::append_piece(whole, raised(i), tolerance);
  return curve_cast<result_curve<C, N, Pt>>(whole);
}

/// The surfaces side by side `along` one direction; they have the same knots in the other.
template <class C, class N, class Pt>
result_surface<C, N, Pt> join(const std::vector<surface<C, N, Pt>>& strips, direction along) {
  if (strips.empty()) fail("there is no surface to join");
  const auto other_knots = [&](index_t i) {
    return copy_as<std::vector<C>>(knots(strips[i], across(along)));
  };
  std::vector<decltype(as_curve(strips[0], along))> curves;
  for (index_t i = 0; i < length(strips); ++i) {
    if (other_knots(i) != other_knots(0) || dimension(strips[i]) != dimension(strips[0])) {
      fail("surfaces 0 and ", i, " differ in dimension, or in their knots along the joint");
    }
    curves.push_back(as_curve(strips[i], along));
  }
  return as_surface(join(curves), strips[0], along);
}

}  // namespace galbe::bspline
