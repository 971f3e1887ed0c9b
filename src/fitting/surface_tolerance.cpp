#include "surface_data.hpp"

namespace galbe::bspline {
namespace {

/// A search on scattered points stops at a net of this size.
constexpr index_t largest_searched_net = 4096;

net_counts smallest_net(const surface_fit_options& options) {
  return {std::max<index_t>(index_t(options.degrees[0]) + 1, options.closed[0] ? 3 : 2),
          std::max<index_t>(index_t(options.degrees[1]) + 1, options.closed[1] ? 3 : 2)};
}

/// Grows the net until it fits or `allowed` stops it, and returns the best surface.
template <class Data, class Allowed>
net_fit grow_net(const Data& data, net_counts counts, double tolerance, const Allowed& allowed) {
  net_fit best = data.least_squares(counts);
  for (double gap = best.gap; gap > tolerance;) {
    const net_counts larger{counts[0] + 1 + counts[0] / 6, counts[1] + 1 + counts[1] / 6};
    // One direction alone must earn its place; else both grow.
    std::optional<net_counts> next;
    double least = HUGE_VAL;
    for (const net_counts& tried :
         {net_counts{larger[0], counts[1]}, net_counts{counts[0], larger[1]}, larger}) {
      if (!allowed(tried) || (tried == larger && least < std::max(0.85 * gap, tolerance))) continue;
      net_fit fitted = data.least_squares(tried);
      if (fitted.gap < least || tried == larger) {
        least = fitted.gap;
        next = tried;
      }
      if (fitted.gap < best.gap) best = std::move(fitted);
    }
    if (!next) break;
    counts = *next;
    gap = least;
  }
  return best;
}

void check_search(const std::vector<linalg::point>& points, double tolerance,
                  const surface_fit_options& options) {
  check_resolution(points, tolerance);
  if (options.smoothing.weight != 0) fail("smoothing applies to a given number of control points");
}

}  // namespace

surface_fit_result fit_surface_to_tolerance(const linalg::rep2d<linalg::point>& grid,
                                            double tolerance, const surface_fit_options& options) {
  const grid_data data(grid, options);
  const std::vector<linalg::point> points(grid.begin(), grid.end());
  check_search(points, tolerance, options);
  const net_counts largest = data.largest_net();
  const auto allowed = [&](net_counts counts) {
    return counts[0] <= largest[0] && counts[1] <= largest[1];
  };
  if (allowed(smallest_net(options))) {
    net_fit found = grow_net(data, smallest_net(options), tolerance, allowed);
    if (found.gap <= tolerance) return measure_fit(std::move(found.surface), points);
  }
  return measure_fit(data.interpolant(), points);
}

surface_fit_result fit_surface_to_tolerance(const std::vector<linalg::point>& scattered,
                                            double tolerance, const surface_fit_options& options) {
  scattered_data data(scattered, options);
  check_search(scattered, tolerance, options);
  // Just enough smoothing to span the holes, and less for a finer tolerance.
  data.options.weights.clear();
  data.options.smoothing.weight = std::clamp(tolerance / POINT::extent(scattered), 1e-10, 1e-4);
  const index_t most = std::min(largest_searched_net, 4 * length(scattered));
  const auto allowed = [&](net_counts counts) { return counts[0] * counts[1] <= most; };
  return measure_fit(grow_net(data, smallest_net(data.options), tolerance, allowed).surface,
                     scattered);
}

}  // namespace galbe::bspline
