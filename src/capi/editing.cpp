#include <galbe/domains/bspline/reduce_degree.hpp>
#include <galbe/domains/bspline/surface_operations.hpp>

#include "spline.hpp"

using namespace galbe;
using namespace galbe::capi;

namespace {

/// Applies an exact operation on curves to a curve, or along one direction of a surface.
template <class Operation>
galbe_status edited(const galbe_spline* spline, int direction, galbe_spline* result,
                    galbe_error* error, Operation operation) {
  return making(result, error, [&](galbe_spline& made) {
    io::shape shape = shape_of(spline);
    if (direction < 0 || direction >= spline->directions) {
      fail("direction ", direction, " does not exist on a ",
           spline->directions == 1 ? "curve" : "surface");
    }
    if (auto* c = std::get_if<bspline::nurbs_curve>(&shape)) {
      c->spline_ = operation(c->spline_);
    } else {
      bspline::dynamic_surface& s = std::get<bspline::nurbs_surface>(shape).spline_;
      const auto along = direction == 0 ? bspline::direction::u : bspline::direction::v;
      s = as_surface(operation(as_curve(s, along)), s, along);
    }
    made = hand_over(std::move(shape), spline->order);
  });
}

}  // namespace

galbe_status galbe_insert_knots(const galbe_spline* spline, int direction, int count,
                                const double* knots, galbe_spline* result, galbe_error* error) {
  return edited(spline, direction, result, error, [&](const auto& c) {
    return refine(c, linalg::window<const double>(knots, count));
  });
}

galbe_status galbe_elevate_degree(const galbe_spline* spline, int direction, int times,
                                  galbe_spline* result, galbe_error* error) {
  return edited(spline, direction, result, error, [&](const auto& c) {
    if (times > io::max_degree - c.degree_) fail("the degree cannot pass ", io::max_degree);
    return elevate_degree(c, times);
  });
}

galbe_status galbe_segment(const galbe_spline* spline, int direction, double first, double last,
                           galbe_spline* result, galbe_error* error) {
  return edited(spline, direction, result, error,
                [&](const auto& c) { return segment(c, first, last); });
}

galbe_status galbe_reduce_degree(const galbe_spline* spline, int degree, double tolerance,
                                 int polynomial, galbe_spline* result, double* error_bound,
                                 galbe_error* error) {
  bspline::reduction_options options{degree, tolerance};
  options.polynomial = polynomial != 0;
  return making(result, error, [&](galbe_spline& made) {
    std::visit(
        [&](const auto& nurbs) {
          auto reduced = reduce_degree(nurbs, options);
          if (error_bound != nullptr) *error_bound = reduced.error_bound;
          made = hand_over(std::move(reduced.shape), spline->order);
        },
        shape_of(spline));
  });
}
