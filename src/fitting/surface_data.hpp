#pragma once

#include <galbe/domains/bspline/fit_surface.hpp>

#include "curve_data.hpp"

// The data of a surface fit, checked and given parameters, ready for nets of any size.
namespace galbe::bspline {

/// A surface, and the largest distance from a point to the surface at that point's parameters.
struct net_fit {
  dynamic_surface surface;
  double gap;
};

/// Each row of a grid is one point of a curve in a space of many dimensions, and so is each column.
class grid_data {
 public:
  grid_data(const linalg::rep2d<linalg::point>& grid, const surface_fit_options& options);

  net_fit least_squares(net_counts counts) const;
  dynamic_surface interpolant() const;
  net_counts largest_net() const;

 private:
  /// `fit(data, direction)` gives the curve of one direction; the lines are `data` afterwards.
  template <class Fit>
  dynamic_surface sweep(std::array<curve_data, 2>& lines, const Fit& fit) const;

  const linalg::rep2d<linalg::point>& grid_;
  index_t dimension_;
  std::array<curve_data, 2> lines_;
};

class scattered_data {
 public:
  scattered_data(const std::vector<linalg::point>& points, const surface_fit_options& options);

  net_fit least_squares(net_counts counts) const;

  surface_fit_options options;

 private:
  void project();

  const std::vector<linalg::point>& points_;
  index_t dimension_;
  std::array<interval<double>, 2> ranges_{};
};

}  // namespace galbe::bspline
