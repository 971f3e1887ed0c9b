#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/normals.hpp>
#include <galbe/modules/bspline/knots.hpp>

#include "pieces.hpp"

namespace galbe::bspline {

void unit_normals(const any_surface& s, const double* u, const double* v, std::size_t count,
                  double* out) {
  const nurbs_surface& shape = s;
  if (dimension(shape) != 3) fail("a normal needs dimension 3, not ", dimension(shape));
  const detail::measures scale = detail::measure(shape);
  // Doubts on the derivatives that are at least those of `unit_normal`, in any span.
  const auto doubt = [&](direction along) {
    const auto breaks = BSPLINE::breakpoints(degree(s.spline_, along), knots(s.spline_, along));
    double narrowest = HUGE_VAL;
    for (index_t i = 1; i < length(breaks); ++i)
      narrowest = std::min(narrowest, breaks[i] - breaks[i - 1]);
    return (2e-8 * scale.size + max_degree(shape) * scale.resolution) / narrowest;
  };
  const double doubt_u = doubt(direction::u);
  const double doubt_v = doubt(direction::v);
  const surface_evaluator fast(shape);
  constexpr std::size_t batch = 4096;
  std::vector<double> in_v(3 * batch);
  for (std::size_t start = 0; start < count; start += batch) {
    const std::size_t size = std::min(batch, count - start);
    fast.derivative(1, 0, u + start, v + start, size, out + 3 * start);
    fast.derivative(0, 1, u + start, v + start, size, in_v.data());
    for (std::size_t i = 0; i < size; ++i) {
      double* result = out + 3 * (start + i);
      const std::array<double, 3> du{result[0], result[1], result[2]};
      const std::array<double, 3> dv{in_v[3 * i], in_v[3 * i + 1], in_v[3 * i + 2]};
      std::array<double, 3> normal = POINT::cross(du, dv);
      if (POINT::norm(normal) > doubt_u * POINT::norm(dv) + doubt_v * POINT::norm(du)) {
        normal = GEOMETRY::unit(normal);
      } else {
        POINT::assign(normal, unit_normal(shape, u[start + i], v[start + i]));
      }
      std::copy(normal.begin(), normal.end(), result);
    }
  }
}

}  // namespace galbe::bspline
