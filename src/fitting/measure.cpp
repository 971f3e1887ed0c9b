#include <galbe/domains/bspline/fit_surface.hpp>
#include <galbe/domains/bspline/projector.hpp>

#include "accumulate.hpp"

namespace galbe::bspline {
namespace {

std::vector<double> checked_coordinates(const std::vector<linalg::point>& points,
                                        index_t dimension) {
  if (check_data(points) != dimension) {
    fail("the data have ", points[0].size(), " coordinates, and the spline ", dimension);
  }
  return packed(points);
}

template <class Result>
void summarize(Result& result) {
  double sum = 0;
  for (const double error : result.errors) {
    result.max_error = std::max(result.max_error, error);
    sum += error * error;
  }
  result.rms_error = std::sqrt(sum / double(result.errors.size()));
}

}  // namespace

fit_result measure_fit(dynamic_curve c, const std::vector<linalg::point>& points) {
  const std::vector<double> coordinates = checked_coordinates(points, dimension(c));
  fit_result result{std::move(c), std::vector<double>(points.size()),
                    std::vector<double>(points.size())};
  projector(result.curve)
      .nearest(coordinates.data(), points.size(), result.parameters.data(), result.errors.data());
  summarize(result);
  return result;
}

surface_fit_result measure_fit(dynamic_surface s, const std::vector<linalg::point>& points) {
  const std::vector<double> coordinates = checked_coordinates(points, dimension(s));
  surface_fit_result result{std::move(s), std::vector<double>(points.size())};
  std::vector<double> u(points.size());
  std::vector<double> v(points.size());
  surface_projector(result.surface)
      .nearest(coordinates.data(), points.size(), u.data(), v.data(), result.errors.data());
  summarize(result);
  return result;
}

}  // namespace galbe::bspline
