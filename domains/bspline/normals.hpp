#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <galbe/domains/bspline/local_scale.hpp>
#include <galbe/domains/bspline/surface_evaluation.hpp>
#include <galbe/modules/geometry/frames.hpp>

namespace galbe::bspline {

template <class Surface>
using surface_scalar =
    decltype(domain(detail::spline_of(std::declval<const Surface&>()), direction::u).first);

/// The unit vector along Su x Sv, for a `surface` over any floating-point scalar or a
/// `nurbs_surface`, of dimension 3. Where that product vanishes, as on a collapsed edge, it is the
/// limit from inside the patch. An edge counts as collapsed below 1e-8 of the patch, in doubles.
template <class Surface, class C = surface_scalar<Surface>>
auto unit_normal(const Surface& s, const surface_scalar<Surface>& u,
                 const surface_scalar<Surface>& v, side from1 = side::right,
                 side from2 = side::right) {
  using std::sqrt;
  if (dimension(s) != 3) fail("a normal needs dimension 3, not ", dimension(s));
  const auto& spline = detail::spline_of(s);
  // The span, and its width with the sign of the way to its middle.
  const auto locate = [&](direction along, const C& t, side from) {
    admit(t, domain(spline, along), outside::error);
    const auto& nodes = knots(spline, along);
    const index_t span = BSPLINE::find_span(degree(spline, along), nodes, t, from);
    const C width = nodes[span + 1] - nodes[span];
    return std::pair(span, t - nodes[span] < nodes[span + 1] - t ? width : C(-width));
  };
  const auto in_u = locate(direction::u, u, from1);
  const auto in_v = locate(direction::v, v, from2);
  const index_t columns = spline.degree2_ + 1;
  const auto scale =
      detail::scale_of(s, (spline.degree1_ + 1) * columns, [&](index_t k) -> decltype(auto) {
        return spline.points_(in_u.first - k / columns, in_v.first - k % columns);
      });
  const auto term = [&](int i, int j) {
    C factor(1);
    for (int k = 1; k <= i; ++k) factor *= in_u.second / k;
    for (int k = 1; k <= j; ++k) factor *= in_v.second / k;
    return GEOMETRY::times(factor, derivative_at(s, u, v, i, j, from1, from2));
  };
  const int degrees = spline.degree1_ + spline.degree2_;
  // A patch that is thin all over has a normal too, so rounding alone decides the second try.
  for (const C& slack : {C(sqrt(GEOMETRY::epsilon<C>()) * scale.size), C(0)}) {
    const C noise = slack + degrees * scale.rounding;
    if (const auto found = GEOMETRY::limit_normal(term, noise, std::min(2 * degrees, 8))) {
      return GEOMETRY::times((in_u.second < 0) == (in_v.second < 0) ? 1 : -1, *found);
    }
  }
  fail<numeric_error>("the surface has no area around (", u, ", ", v, "), so it has no normal");
}

/// `unit_normal` at the pairs (u[i], v[i]), through the vector kernels; `out` receives x0 y0 z0 ...
GALBE_API void unit_normals(const any_surface& s, const double* u, const double* v,
                            std::size_t count, double* out);

}  // namespace galbe::bspline
