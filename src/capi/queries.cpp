#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/projector.hpp>

#include "spline.hpp"

using namespace galbe;
using namespace galbe::capi;
using bspline::nurbs_curve;
using bspline::nurbs_surface;

namespace {

/// Has `write` fill a net in row-major order, and leaves it in `values` in the order of `spline`.
template <class Write>
void write_values(const galbe_spline& spline, index_t rows, index_t cols, double* values,
                  Write write) {
  required(values, rows * cols, "values");
  if (spline.order == GALBE_ROW_MAJOR) return write(values);
  std::vector<double> packed(rows * cols * spline.dimension);
  write(packed.data());
  const auto source = cells(net_over(packed.data(), rows, cols, spline.dimension, GALBE_ROW_MAJOR));
  const auto target = cells(net_over(values, rows, cols, spline.dimension, spline.order));
  for (index_t k = 0; k < length(source); ++k) POINT::assign(target[k], source[k]);
}

}  // namespace

galbe_status galbe_evaluate(const galbe_spline* spline, int derivative_u, int derivative_v,
                            int count, const double* u, const double* v, double* values,
                            galbe_error* error) {
  return guarded(error, [&] {
    required(u, count, "u");
    if (required(spline, "spline")->directions == 1) {
      const auto fast = tool_for<bspline::evaluator, nurbs_curve>(*spline);
      return write_values(*spline, count, 1, values,
                          [&](double* out) { fast.derivative(derivative_u, u, count, out); });
    }
    const auto fast = tool_for<bspline::surface_evaluator, nurbs_surface>(*spline);
    write_values(*spline, count, 1, values, [&](double* out) {
      fast.derivative(derivative_u, derivative_v, u, required(v, count, "v"), count, out);
    });
  });
}

galbe_status galbe_evaluate_grid(const galbe_spline* surface, int derivative_u, int derivative_v,
                                 int count_u, const double* u, int count_v, const double* v,
                                 double* values, galbe_error* error) {
  return guarded(error, [&] {
    required(u, count_u, "u");
    required(v, count_v, "v");
    if (required(surface, "surface")->directions != 2) fail("a grid needs a surface");
    const auto fast = tool_for<bspline::surface_evaluator, nurbs_surface>(*surface);
    write_values(*surface, count_u, count_v, values, [&](double* out) {
      fast.derivative_grid(derivative_u, derivative_v, u, count_u, v, count_v, out);
    });
  });
}

galbe_status galbe_nearest(const galbe_spline* spline, const galbe_points* points, double* u,
                           double* v, double* distances, galbe_error* error) {
  return guarded(error, [&] {
    std::vector<double> packed;
    const int count = describe_points(points_of(points), GALBE_ROW_MAJOR, packed).count;
    if (points->dimension != required(spline, "spline")->dimension) {
      fail("the points have dimension ", points->dimension, ", and the spline ", spline->dimension);
    }
    required(u, count, "u");
    required(distances, count, "distances");
    if (spline->directions == 1) {
      return tool_for<bspline::projector, nurbs_curve>(*spline).nearest(packed.data(), count, u,
                                                                        distances);
    }
    tool_for<bspline::surface_projector, nurbs_surface>(*spline).nearest(
        packed.data(), count, u, required(v, count, "v"), distances);
  });
}
