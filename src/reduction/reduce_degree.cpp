#include <galbe/domains/bspline/tolerance.hpp>

#include "approximate.hpp"
#include "gauge.hpp"

namespace galbe::bspline {
namespace {

using reducing::goal;

constexpr int max_attempts = 24;
/// The share by which the bound may exceed the true distance, where the tolerance has room.
constexpr double bound_slack = 0.1;
/// The magnitudes between which the searches' squares neither overflow nor vanish.
constexpr interval<double> workable{1e-100, 1e100};

int highest_continuity(int degree, reduction_method method) {
  return method == reduction_method::split ? (degree - 1) / 2 : degree - 1;
}

void check_shape_tolerance(const std::optional<double>& tolerance, const char* name) {
  if (tolerance && !(std::isfinite(*tolerance) && *tolerance > 0)) {
    fail("the ", name, " tolerance must be finite and positive, not ", *tolerance);
  }
}

/// The lowest goal for the position that rounding leaves room for.
double resolution(const goal& aim) { return aim.sizes.allowance / 4 + aim.noise(); }

template <class Shape>
goal first_goal(const Shape& shape, const reduction_options& options) {
  const int degree = std::min(options.degree, max_reduced_degree);
  const int highest = highest_continuity(degree, options.method);
  const int usual = options.method == reduction_method::split ? 1 : highest;
  const reducing::scale sizes = reducing::scale_of(shape, degree);
  const goal aim{options, degree, std::min(options.continuity.value_or(usual), highest), sizes,
                 0.99 * (options.tolerance - sizes.allowance)};
  if (!(aim.position > resolution(aim))) {
    give_up(aim, "it is below the resolution of doubles for coordinates of size ", sizes.magnitude);
  }
  if (sizes.magnitude > workable.last ||
      (sizes.magnitude > 0 && sizes.magnitude < workable.first)) {
    fail("coordinates of size ", sizes.magnitude, " are outside the range from ", workable.first,
         " to ", workable.last);
  }
  return aim;
}

/// A spline in a plane such as z = 5 stays in it exactly, unless it has weights to divide by.
template <class Shape>
void keep_constant_coordinates(const Shape& shape, Shape& result) {
  if (shape.rational_) return;
  const auto& given = shape.spline_.points_;
  for (index_t axis = 0; axis < dimension(shape); ++axis) {
    const double level = given[0][axis];
    if (std::all_of(given.begin(), given.end(), [&](const auto& p) { return p[axis] == level; })) {
      for (linalg::point& p : result.spline_.points_) p[axis] = level;
    }
  }
}

/// Searches until the proof accepts a result, each time with a tighter goal.
template <class Shape>
reduction<Shape> reduce(const Shape& shape, const reduction_options& options) {
  if (!needs_reduction(shape, options)) return {shape};
  goal aim = first_goal(shape, options);
  const bool gauged = options.angle_tolerance || options.curvature_tolerance;
  for (int attempt = 0; attempt < max_attempts && aim.position > resolution(aim); ++attempt) {
    std::optional<Shape> result = approximate(shape, aim);
    if (!result) {
      aim.position /= 16;
      continue;
    }
    keep_constant_coordinates(shape, *result);
    const double bound = reducing::proved_distance(shape, *result, bound_slack, options.tolerance);
    const double urgency = std::pow(0.95, 1 + 2 * attempt);
    if (!(bound <= options.tolerance)) {
      aim.position *= urgency * std::max(options.tolerance / bound, 1.0 / 16);
      continue;
    }

    const double crowding = gauged ? shape_crowding(shape, *result, aim) : 0;
    if (crowding <= 1) return {std::move(*result), bound, true};
    aim.position =
        std::min(aim.position, bound) * urgency /
        std::pow(std::min(crowding, reducing::max_shape_crowding), std::min(aim.degree + 1, 8));
  }
  give_up(aim, "no approximation came close enough before rounding took over");
}

}  // namespace

void validate(const reduction_options& options) {
  if (options.degree < 1) fail("the target degree must be at least 1, not ", options.degree);
  check_tolerance(options.tolerance);
  check_shape_tolerance(options.angle_tolerance, "angle");
  check_shape_tolerance(options.curvature_tolerance, "curvature");
  const int highest = highest_continuity(options.degree, options.method);
  if (options.continuity && (*options.continuity < 0 || *options.continuity > highest)) {
    fail("in degree ", options.degree,
         options.method == reduction_method::split ? ", the split method" : ", the smooth method",
         " allows a continuity from 0 to ", highest, ", not ", *options.continuity);
  }
}

reduction<nurbs_curve> reduce_degree(const nurbs_curve& c, const reduction_options& options) {
  validate(options);
  validate(c);
  return reduce(c, options);
}

reduction<nurbs_surface> reduce_degree(const nurbs_surface& s, const reduction_options& options) {
  validate(options);
  validate(s);
  if ((options.angle_tolerance || options.curvature_tolerance) && dimension(s) > 3) {
    fail("a surface of dimension ", dimension(s), " has no normal for a tolerance on shape");
  }
  return reduce(s, options);
}

}  // namespace galbe::bspline
