#pragma once

#include <galbe/domains/bspline/rational.hpp>
#include <galbe/domains/bspline/surface_operations.hpp>
#include <galbe/domains/bspline/tolerance.hpp>
#include <galbe/modules/bspline/removal_gauge.hpp>
#include <galbe/modules/bspline/remove_knot.hpp>

// Knot removal, in place, over any ordered field. No point moves further than the tolerance from
// the point of the same parameter; the bound is rigorous, but for rounding. A tolerance of 0 takes
// the knots that are not needed: exactly over rationals, and up to rounding in floating point. The
// ends of the domain stay where they are.
namespace galbe::bspline {

template <class K>
struct removal_report {
  index_t removed;
  K error_bound;
};

/// How the control points are read.
enum class point_form { plain, homogeneous };

namespace detail {

/// Runs `thin(spline, gauge)`.
template <class C, class N, class Pt, class K, class Thin>
removal_report<K> thin_curve(curve<C, N, Pt>& c, const BSPLINE::point_layout& layout,
                             const K& tolerance, Thin thin) {
  check_tolerance(tolerance, zero_tolerance::allowed);
  using P = owning_t<element_t<Pt>>;
  auto copy = curve_cast<vector_curve<C, P>>(c);
  const BSPLINE::removal_gauge<C, P> gauge{layout, domain(c).first, domain(c).last, tolerance};
  BSPLINE::thinned_spline<C, P> spline{c.degree_, copy.nodes_, std::move(copy.points_),
                                       std::vector<K>(copy.nodes_.size(), K(0))};
  thin(spline, gauge);
  removal_report<K> report{length(c.points_) - length(spline.points),
                           *std::max_element(spline.errors.begin(), spline.errors.end())};
  c = curve_cast<curve<C, N, Pt>>(
      vector_curve<C, P>{c.degree_, std::move(spline.points), std::move(spline.knots)});
  return report;
}

template <class C, class N, class Pt, class K, class Thin>
removal_report<K> thin(curve<C, N, Pt>& c, point_form form, const K& tolerance, Thin action) {
  form == point_form::homogeneous ? validate_rational(c) : validate(c);
  return thin_curve(c, {dimension(c), form == point_form::homogeneous, 0}, tolerance, action);
}

template <class C, class N, class Pt, class K, class Thin>
removal_report<K> thin(surface<C, N, Pt>& s, direction along, point_form form, const K& tolerance,
                       Thin action) {
  if (form == point_form::homogeneous) validate_rational(s);
  auto c = as_curve(s, along);
  removal_report<K> report =
      thin_curve(c, {dimension(s), form == point_form::homogeneous, degree(s, across(along))},
                 tolerance, action);
  s = as_surface(c, s, along);
  return report;
}

template <class C>
auto one_knot(const C& u, int times) {
  if (times < 0) fail("a knot cannot be removed ", times, " times");
  return [u, times](auto& spline, const auto& gauge) {
    const auto& knots = spline.knots;
    const bool inner = knots[spline.degree] < u && u < knots[length(spline.points)];
    if (!inner || BSPLINE::multiplicity(knots, u) == 0) {
      fail<parameter_error>(u, " is not a knot strictly inside the domain");
    }
    for (int done = 0; done < times && BSPLINE::multiplicity(knots, u) > 0; ++done) {
      if (!spline.try_remove(BSPLINE::count_up_to(knots, u) - 1, gauge)) break;
    }
  };
}

/// The knots that cost least go first.
inline constexpr auto all_knots = [](auto& spline, const auto& gauge) {
  for (const int divisor : {65536, 256, 16, 4, 1}) {
    auto stricter = gauge;
    stricter.tolerance = gauge.tolerance / divisor;
    while (spline.sweep(stricter)) continue;
    if (gauge.tolerance == 0) break;
  }
};

}  // namespace detail

/// Removes the knot `u` up to `times` times.
template <class C, class N, class Pt, class K = coordinate_t<element_t<Pt>>>
removal_report<K> remove_knot(curve<C, N, Pt>& c, const non_deduced<C>& u,
                              const non_deduced<K>& tolerance, int times = 1,
                              point_form form = point_form::plain) {
  return detail::thin(c, form, tolerance, detail::one_knot(u, times));
}

/// Removes as many knots as it can prove harmless, which may not be the most possible.
template <class C, class N, class Pt, class K = coordinate_t<element_t<Pt>>>
removal_report<K> remove_knots(curve<C, N, Pt>& c, const non_deduced<K>& tolerance,
                               point_form form = point_form::plain) {
  return detail::thin(c, form, tolerance, detail::all_knots);
}

template <class C, class N, class Pt,
          class K = coordinate_t<typename surface<C, N, Pt>::point_type>>
removal_report<K> remove_knot(surface<C, N, Pt>& s, direction along, const non_deduced<C>& u,
                              const non_deduced<K>& tolerance, int times = 1,
                              point_form form = point_form::plain) {
  return detail::thin(s, along, form, tolerance, detail::one_knot(u, times));
}

template <class C, class N, class Pt,
          class K = coordinate_t<typename surface<C, N, Pt>::point_type>>
removal_report<K> remove_knots(surface<C, N, Pt>& s, direction along,
                               const non_deduced<K>& tolerance,
                               point_form form = point_form::plain) {
  return detail::thin(s, along, form, tolerance, detail::all_knots);
}

/// In both directions: u may spend half the tolerance, and v what is left.
template <class C, class N, class Pt,
          class K = coordinate_t<typename surface<C, N, Pt>::point_type>>
removal_report<K> remove_knots(surface<C, N, Pt>& s, const non_deduced<K>& tolerance,
                               point_form form = point_form::plain) {
  check_tolerance(tolerance, zero_tolerance::allowed);
  const auto in_u = remove_knots(s, direction::u, K(tolerance / K(2)), form);
  const auto in_v =
      remove_knots(s, direction::v, std::max(K(tolerance - in_u.error_bound), K(0)), form);
  return {in_u.removed + in_v.removed, K(in_u.error_bound + in_v.error_bound)};
}

}  // namespace galbe::bspline
