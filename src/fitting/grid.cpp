#include <galbe/domains/bspline/evaluator.hpp>

#include "surface_data.hpp"

namespace galbe::bspline {
namespace {

/// `lines` holds the points of a net line by line; the result holds them across.
std::vector<linalg::point> transposed(const std::vector<linalg::point>& lines, index_t dimension) {
  std::vector<linalg::point> across(lines[0].size() / dimension,
                                    linalg::point(length(lines) * dimension));
  for (index_t i = 0; i < length(lines); ++i) {
    for (index_t j = 0; j < length(across); ++j) {
      std::copy_n(&lines[i][j * dimension], dimension, &across[j][i * dimension]);
    }
  }
  return across;
}

/// Says in which direction `work` failed.
template <class Work>
auto naming(int direction, const Work& work) {
  const char* name = direction == 0 ? "in u, " : "in v, ";
  try {
    return work();
  } catch (const argument_error& cause) {
    fail(name, cause.what());
  } catch (const numeric_error& cause) {
    fail<numeric_error>(name, cause.what());
  }
}

std::array<curve_data, 2> lines_of(const linalg::rep2d<linalg::point>& grid, index_t dimension,
                                   const surface_fit_options& options) {
  if (!options.weights.empty()) fail("a grid takes no weights; fit its points as scattered ones");
  std::vector<linalg::point> rows(grid.rows(), linalg::point(grid.cols() * dimension));
  for (index_t cell = 0; cell < length(grid); ++cell) {
    std::copy_n(grid[cell].data(), dimension,
                &rows[cell / grid.cols()][cell % grid.cols() * dimension]);
  }
  const auto along = [&](int k, const std::vector<linalg::point>& lines) {
    fit_options line;
    line.degree = options.degrees[k];
    line.closed = options.closed[k];
    line.parameters = options.parameters[k];
    line.parameter_spacing = options.parameter_spacing;
    line.fixed_ends = options.fixed_ends;
    line.smoothing = options.smoothing;
    return naming(k, [&] { return curve_data(lines, line); });
  };
  return {along(0, rows), along(1, transposed(rows, dimension))};
}

}  // namespace

grid_data::grid_data(const linalg::rep2d<linalg::point>& grid, const surface_fit_options& options)
    : grid_(grid), dimension_(check_data(grid)), lines_(lines_of(grid, dimension_, options)) {}

net_counts grid_data::largest_net() const {
  return {length(lines_[0].points), length(lines_[1].points)};
}

template <class Fit>
dynamic_surface grid_data::sweep(std::array<curve_data, 2>& lines, const Fit& fit) const {
  const dynamic_curve along_u = naming(0, [&] { return fit(lines[0], 0); });
  const std::vector<linalg::point> columns = transposed(along_u.points_, dimension_);
  for (index_t j = length(columns) - 1; j >= 0; --j) {
    lines[1].points[lines[1].places[j]] = columns[j];
  }
  const dynamic_curve along_v = naming(1, [&] { return fit(lines[1], 1); });
  dynamic_surface s{along_u.degree_,
                    along_v.degree_,
                    {length(along_u.points_), length(along_v.points_), linalg::point(dimension_)},
                    along_u.nodes_,
                    along_v.nodes_};
  for (index_t i = 0; i < s.points_.rows(); ++i) {
    for (index_t j = 0; j < s.points_.cols(); ++j) {
      std::copy_n(&along_v.points_[j][i * dimension_], dimension_, s.points_(i, j).data());
    }
  }
  return s;
}

dynamic_surface grid_data::interpolant() const {
  std::array<curve_data, 2> lines = lines_;
  return sweep(lines, [](curve_data& data, int) { return data.interpolant(); });
}

net_fit grid_data::least_squares(net_counts counts) const {
  std::array<curve_data, 2> lines = lines_;
  net_fit result{
      sweep(lines, [&](curve_data& data, int k) { return data.least_squares(counts[k]); }), 0};
  const auto fitted = surface_evaluator(result.surface, {outside::wrap})
                          .grid(lines[0].options.parameters, lines[1].options.parameters);
  for (index_t i = 0; i < grid_.rows(); ++i) {
    for (index_t j = 0; j < grid_.cols(); ++j) {
      const linalg::point& on_surface = fitted(lines[0].places[i], lines[1].places[j]);
      result.gap = std::max(result.gap, POINT::distance(on_surface, grid_(i, j)));
    }
  }
  return result;
}

dynamic_surface interpolate(const linalg::rep2d<linalg::point>& grid,
                            const surface_fit_options& options) {
  return grid_data(grid, options).interpolant();
}

dynamic_surface least_squares(const linalg::rep2d<linalg::point>& grid, net_counts counts,
                              const surface_fit_options& options) {
  return grid_data(grid, options).least_squares(counts).surface;
}

}  // namespace galbe::bspline
