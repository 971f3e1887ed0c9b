#pragma once

#include <galbe/domains/bspline/sweeps.hpp>
#include <galbe/views/rational_surface.hpp>

// Surfaces made from curves: a `Surface` from `Curve`s, a `RationalSurface` from `RationalCurve`s.
// The curves run in u, over the first one's domain, and may differ in degree, knots and domain.
namespace galbe {
namespace detail {

template <class C, class R, class Net>
auto surface_like(const Curve<C, R>&, Net s) {
  return Surface(std::move(s));
}
template <class C, class R, class Net>
auto surface_like(const RationalCurve<C, R>&, Net s) {
  try {
    return RationalSurface(std::move(s));
  } catch (const argument_error& cause) {
    fail<numeric_error>("the sections' weights differ too much for this degree: ", cause.what());
  }
}

template <class C, class R>
const R& positions(const Surface<C, R>& s) {
  return s.rep();
}
template <class C, class R>
auto positions(const RationalSurface<C, R>& s) {
  return bspline::without_weights(s.rep());
}

template <class Section>
auto stacked(const std::vector<Section>& sections) {
  std::vector<typename Section::container_type> curves;
  curves.reserve(sections.size());
  for (const Section& section : sections) curves.push_back(section.rep());
  auto stack = bspline::stacked_sections(curves);
  return detail::surface_like(sections[0], std::move(stack));
}

}  // namespace detail

/// The straight lines from `a`, at v = 0, to `b`, at v = 1.
template <class Section>
auto ruled(const Section& a, const Section& b) {
  return detail::stacked<Section>({a, b});
}

/// `profile`, moved by `offset` as v goes from 0 to 1.
template <class Section>
auto extruded(const Section& profile, const typename Section::point_type& offset) {
  return galbe::ruled(profile, profile + offset);
}

template <class C>
struct loft_options {
  /// In v. An open surface lowers it to fit the number of sections.
  int degree = 3;
  /// Whether the last section leads smoothly back to the first.
  bool closed = false;
  /// The v of each section, and of the first again if `closed`. Without them, they span [0, 1] as
  /// the sections are spaced, or evenly over an exact scalar.
  std::vector<C> parameters = {};
};

/// The surface that passes through the `sections`, in order.
template <class Section>
auto lofted(const std::vector<Section>& sections,
            loft_options<typename Section::scalar_type> options = {}) {
  if (options.degree < 1) fail("a loft needs degree 1 or more, not ", options.degree);
  const auto stack = detail::stacked(sections);
  if (options.parameters.empty()) {
    options.parameters = bspline::section_parameters(detail::positions(stack), options.closed);
  }
  if (!options.closed)
    options.degree = int(std::min<index_t>(options.degree, length(sections) - 1));
  return detail::surface_like(
      sections[0],
      bspline::through_sections(stack.rep(), options.parameters, options.degree, options.closed));
}

/// The `RationalSurface` that `profile`, in space, sweeps in a whole turn about the line through
/// `origin` in the direction `axis`. Over an exact scalar, `axis` has length 1.
template <class Section>
auto revolved(const Section& profile, const typename Section::point_type& origin,
              const typename Section::point_type& axis) {
  const auto turn = bspline::unit_circle<typename Section::scalar_type>();
  return RationalSurface(bspline::revolution(RationalCurve(profile).rep(), origin, axis, turn));
}

/// The same through `angle` radians, by the right-hand rule.
template <class Section, class C = typename Section::scalar_type>
auto revolved(const Section& profile, const typename Section::point_type& origin,
              const typename Section::point_type& axis, const non_deduced<C>& angle) {
  const auto turn = bspline::unit_arc(C(0), angle);
  return RationalSurface(bspline::revolution(RationalCurve(profile).rep(), origin, axis, turn));
}

}  // namespace galbe
