#pragma once

#include <galbe/domains/bspline/fit_surface.hpp>
#include <galbe/domains/io/points.hpp>

#include "arguments.hpp"

namespace galbe::cli {

/// The most control points that --points asks for in one direction.
inline constexpr int max_fit_points = 1'000'000;

/// What the command line of `fit` asks for, checked before the file is read.
struct fit_request {
  explicit fit_request(const arguments& given);

  /// Reads the file, and moves its columns of parameters and weights into the options.
  io::point_list load(const std::string& path);

  /// The points of `data` as a grid.
  linalg::rep2d<linalg::point> grid_of(const io::point_list& data);

  enum class shape { curve, grid, scattered };

  shape kind = shape::curve;
  /// With neither of these, the request is to interpolate.
  std::optional<bspline::net_counts> counts;
  std::optional<double> tolerance;
  bool linear = false;
  bspline::fit_options curve;
  bspline::surface_fit_options surface;

 private:
  void read_curve_options(const arguments& given);

  bool has_parameters_ = false;
  bool has_weights_ = false;
  std::optional<int> rows_;
};

}  // namespace galbe::cli
