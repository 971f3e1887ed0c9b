#pragma once

#include <galbe/domains/bspline/curve.hpp>
#include <galbe/modules/bspline/derivative.hpp>
#include <galbe/modules/bspline/elevate.hpp>
#include <galbe/modules/bspline/insert_knot.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/bspline/refine.hpp>

// The exact operations on a curve: over rationals, they do not round.
namespace galbe::bspline {

/// The hodograph. That of a curve of degree 0 is zero.
template <class C, class N, class Pt>
result_curve<C, N, Pt> derivative(const curve<C, N, Pt>& c) {
  validate(c);
  if (c.degree_ == 0) return zero_curve_like(c, 0, c.nodes_);
  const lazy_sequence inner(length(c.nodes_) - 2, [&](index_t i) -> C { return c.nodes_[i + 1]; });
  auto result = zero_curve_like(c, c.degree_ - 1, inner);
  BSPLINE::derivative(c.degree_, c.nodes_, c.points_, result.points_);
  return result;
}

template <class C>
void check_multiplicity(int degree, const C& knot, index_t multiplicity) {
  if (multiplicity > degree + 1) {
    fail("knot ", knot, " would have multiplicity ", multiplicity, ", but degree ", degree,
         " allows at most ", degree + 1);
  }
}

/// Inserts `u` `times` times, in place, by Boehm's algorithm.
template <class C, class N, class Pt>
void insert_knot(curve<C, N, Pt>& c, non_deduced<C> u, int times = 1) {
  static_assert(std::is_same_v<curve<C, N, Pt>, result_curve<C, N, Pt>>,
                "galbe: insert_knot needs containers that can grow; use refine");
  validate(c);
  admit(u, domain(c), outside::error);
  if (times < 0) fail("a knot cannot be inserted ", times, " times");
  check_multiplicity(c.degree_, u, BSPLINE::multiplicity(c.nodes_, u) + times);
  for (int done = 0; done < times; ++done) {
    const index_t span = BSPLINE::find_span(c.degree_, c.nodes_, u);
    // Copied, because `resize` discards the content of some containers, such as Eigen's.
    auto grown = zero_curve_like(c, c.degree_, lazy_sequence(length(c.nodes_) + 1, [&](index_t i) {
                                   return C(with_repeated_ends(c.nodes_)[i]);
                                 }));
    for (index_t i = 0; i < length(c.points_); ++i) std::swap(grown.points_[i], c.points_[i]);
    BSPLINE::insert_knot(c.degree_, grown.nodes_, grown.points_, span, u);
    c = std::move(grown);
  }
}

/// The same curve on `knots`, unchecked: they must meet the terms of `BSPLINE::refine`.
template <class C, class N, class Pt, class Knots>
result_curve<C, N, Pt> on_knots(const curve<C, N, Pt>& c, const Knots& knots) {
  auto result = zero_curve_like(c, c.degree_, knots);
  BSPLINE::refine(c.degree_, c.nodes_, c.points_, knots, result.points_);
  return result;
}

/// The same curve with the knots `added`, in any order, inserted in one pass.
template <class C, class N, class Pt, class Knots = std::vector<C>>
result_curve<C, N, Pt> refine(const curve<C, N, Pt>& c, const Knots& added) {
  validate(c);
  auto sorted = copy_as<std::vector<C>>(added);
  for (const C& u : sorted) admit(u, domain(c), outside::error);
  if (!std::is_sorted(sorted.begin(), sorted.end())) std::sort(sorted.begin(), sorted.end());
  std::vector<C> knots;
  knots.reserve(length(c.nodes_) + length(sorted));
  index_t old = 0;
  for (const C& u : sorted) {
    while (old < length(c.nodes_) && !(u < c.nodes_[old])) knots.push_back(c.nodes_[old++]);
    knots.push_back(u);
    if (length(knots) > c.degree_ + 1 && knots[length(knots) - c.degree_ - 2] == u) {
      check_multiplicity(c.degree_, u, BSPLINE::multiplicity(knots, u));
    }
  }
  while (old < length(c.nodes_)) knots.push_back(c.nodes_[old++]);
  return on_knots(c, knots);
}

/// The part of the curve over [first, last], clamped, with the same parameters.
template <class C, class N, class Pt>
result_curve<C, N, Pt> segment(const curve<C, N, Pt>& c, const non_deduced<C>& first,
                               const non_deduced<C>& last) {
  validate(c);
  if (!(admit(first, domain(c), outside::error) < admit(last, domain(c), outside::error))) {
    fail<parameter_error>("the part from ", first, " to ", last, " is empty");
  }
  return on_knots(c, BSPLINE::segment_knots(c.degree_, c.nodes_, first, last));
}

/// The same curve on clamped knots.
template <class C, class N, class Pt>
result_curve<C, N, Pt> clamped(const curve<C, N, Pt>& c) {
  return segment(c, domain(c).first, domain(c).last);
}

/// Subdivision: the parts before and after `u`, which lies strictly inside the domain.
template <class C, class N, class Pt>
std::pair<result_curve<C, N, Pt>, result_curve<C, N, Pt>> split(const curve<C, N, Pt>& c,
                                                                const non_deduced<C>& u) {
  return {segment(c, domain(c).first, u), segment(c, u, domain(c).last)};
}

/// The same curve, `times` degrees higher, with the same continuity at each knot.
template <class C, class N, class Pt>
result_curve<C, N, Pt> elevate_degree(const curve<C, N, Pt>& c, int times = 1) {
  validate(c);
  if (times < 0) fail("the degree cannot be raised by ", times);
  if (times == 0) return curve_cast<result_curve<C, N, Pt>>(c);
  const auto raise = [](const auto& low) {
    auto high =
        zero_curve_like(low, low.degree_ + 1, BSPLINE::elevated_knots(low.degree_, low.nodes_));
    BSPLINE::elevate_degree(low.degree_, low.nodes_, low.points_, high.nodes_, high.points_);
    return high;
  };
  auto result = raise(c);
  for (int done = 1; done < times; ++done) result = raise(result);
  return result;
}

/// The convention of report RR-4968 for unclamped knots: the end knots are repeated and the control
/// points padded with zeros, so that the domain covers all the knots and ends at the origin.
template <class C, class N, class Pt>
result_curve<C, N, Pt> zero_padded(const curve<C, N, Pt>& c) {
  validate(c);
  const auto missing = [&](const C& end) {
    return std::max<index_t>(c.degree_ + 1 - BSPLINE::multiplicity(c.nodes_, end), 0);
  };
  const index_t before = missing(c.nodes_[0]);
  const index_t size = before + length(c.nodes_) + missing(c.nodes_[length(c.nodes_) - 1]);
  auto result = zero_curve_like(c, c.degree_, lazy_sequence(size, [&](index_t i) {
                                  return C(with_repeated_ends(c.nodes_)[i - before]);
                                }));
  for (index_t i = 0; i < length(c.points_); ++i) {
    POINT::assign(result.points_[before + i], c.points_[i]);
  }
  return result;
}

/// The same shape, run backwards over the same domain.
template <class C, class N, class Pt>
result_curve<C, N, Pt> reversed(const curve<C, N, Pt>& c) {
  validate(c);
  const interval<C> range = domain(c);
  const lazy_sequence mirrored(length(c.nodes_), [&](index_t i) -> C {
    const C& u = c.nodes_[length(c.nodes_) - 1 - i];
    if (u < range.first) return range.last + (range.first - u);
    return u == range.first ? range.last : std::min(C(range.first + (range.last - u)), range.last);
  });
  auto result = zero_curve_like(c, c.degree_, mirrored);
  for (index_t i = 0; i < length(c.points_); ++i) {
    POINT::assign(result.points_[i], c.points_[length(c.points_) - 1 - i]);
  }
  return result;
}

}  // namespace galbe::bspline
