#include <galbe/fitting.hpp>
#include <random>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(surface_fits)

using namespace galbe;
using linalg::point;
using testing::contains;
using testing::error_of;

/// The seam is given twice, in both directions.
linalg::rep2d<point> torus_grid(index_t rows, index_t cols) {
  linalg::rep2d<point> grid(rows + 1, cols + 1);
  for (index_t i = 0; i <= rows; ++i) {
    for (index_t j = 0; j <= cols; ++j) {
      const double a = 2 * M_PI * double(i) / double(rows), b = 2 * M_PI * double(j) / double(cols);
      grid(i, j) = {(3 + std::cos(b)) * std::cos(a), (3 + std::cos(b)) * std::sin(a), std::sin(b)};
    }
  }
  return grid;
}

/// The largest of |`implicit`| over the surface.
template <class Implicit>
double departure(const bspline::dynamic_surface& s, const Implicit& implicit) {
  const auto across = [&](bspline::direction along) {
    return BSPLINE::evenly_spaced(domain(s, along).first, domain(s, along).last, 37);
  };
  double largest = 0;
  for (const point& p : bspline::surface_evaluator(s).grid(across(bspline::direction::u),
                                                           across(bspline::direction::v))) {
    largest = std::max(largest, std::abs(implicit(p)));
  }
  return largest;
}

double off_torus(const point& p) { return std::hypot(std::hypot(p[0], p[1]) - 3, p[2]) - 1; }

template <class Place>
std::vector<point> scatter(int count, const Place& place) {
  std::mt19937 engine(5);
  std::uniform_real_distribution<double> between(-1, 1);
  std::vector<point> points(count);
  for (point& p : points) {
    const double a = between(engine);
    p = place(a, between(engine));
  }
  return points;
}

BOOST_AUTO_TEST_CASE(a_torus_is_interpolated_and_fitted_closed_both_ways) {
  bspline::surface_fit_options options;
  options.closed = {true, true};
  options.degrees = {3, 4};
  const auto grid = torus_grid(24, 16);
  const auto through = interpolate(grid, options);
  BOOST_TEST((through.points_.rows() == 27 && through.points_.cols() == 20));
  BOOST_TEST(POINT::distance(evaluate(through, 0.25, 0.5 + 1.0 / 32), grid(6, 8)) < 1e-13);
  BOOST_TEST(departure(through, off_torus) < 1e-4);
  BOOST_TEST(departure(least_squares(grid, {12, 8}, options), off_torus) < 2e-3);
  const auto found = fit_surface_to_tolerance(grid, 1e-2, options);
  BOOST_TEST(found.max_error <= 1e-2);
  BOOST_TEST(found.surface.points_.size() < 150U);
}

BOOST_AUTO_TEST_CASE(a_grid_with_poles_is_interpolated) {
  linalg::rep2d<point> grid(13, 16);
  for (index_t k = 0; k < length(grid); ++k) {
    const index_t row = k / 16;
    const double a = M_PI * double(row) / 12, b = M_PI * double(k % 16) / 8;
    grid[k] = {std::sin(a) * std::cos(b), std::sin(a) * std::sin(b), std::cos(a)};
  }
  bspline::surface_fit_options options;
  options.closed[1] = true;
  BOOST_TEST(departure(interpolate(grid, options),
                       [](const point& p) { return POINT::norm(p) - 1; }) < 3e-4);
}

BOOST_AUTO_TEST_CASE(scattered_heights_of_a_polynomial_come_back_exactly) {
  const auto height = [](double x, double y) { return x * x * x - 2 * x * y * y + y; };
  auto points = scatter(400, [&](double x, double y) { return point{x, y, height(x, y)}; });
  bspline::surface_fit_options options;
  options.weights.assign(401, 2);
  options.weights.back() = 0;
  points.push_back({0, 0, 50});
  for (const bspline::net_counts counts : {bspline::net_counts{5, 8}, bspline::net_counts{8, 5}}) {
    const auto s = least_squares(points, counts, options);
    BOOST_TEST(departure(s, [&](const point& p) { return p[2] - height(p[0], p[1]); }) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(a_hole_is_named_and_smoothing_continues_a_plane_across_it) {
  const auto ring = scatter(500, [](double a, double b) {
    const double x = (5 + b) * std::cos(M_PI * a), y = (5 + b) * std::sin(M_PI * a);
    return point{x, y, 2 * x - y};
  });
  bspline::surface_fit_options options;
  BOOST_TEST(contains(error_of([&] {
                        least_squares(ring, {14, 14}, options);
                      }),
                      "too few data in ("));
  options.smoothing.weight = 10;
  const auto s = least_squares(ring, {14, 14}, options);
  BOOST_TEST(POINT::distance(evaluate(s, 1, -1), point{1, -1, 3}) < 1e-9);
}

BOOST_AUTO_TEST_CASE(smoothing_takes_noise_out) {
  const auto noisy = scatter(600, [](double x, double y) {
    return point{x, y, 0.1 * std::sin(1e4 * x * y)};
  });
  const auto roughness = [&](double weight) {
    bspline::surface_fit_options options;
    options.smoothing.weight = weight;
    return departure(least_squares(noisy, {10, 10}, options), [](const point& p) { return p[2]; });
  };
  BOOST_TEST(roughness(100) < roughness(1e-3) / 5);
}

BOOST_AUTO_TEST_CASE(walls_and_tubes_find_their_own_parameters) {
  bspline::surface_fit_options options;
  const auto wall = scatter(300, [](double a, double b) { return point{0.1 * a * b, 2 * a, b}; });
  options.over = bspline::footprint::plane;
  BOOST_TEST(fit_surface_to_tolerance(wall, 1e-4, options).max_error <= 1e-4);
  const auto tube = scatter(900, [](double a, double z) {
    return point{7 + (2 + z) * std::cos(M_PI * a), (2 + z) * std::sin(M_PI * a), z};
  });
  options.over = bspline::footprint::cylinder;
  const auto s = least_squares(tube, {16, 5}, options);
  BOOST_TEST(departure(s, [](const point& p) { return std::hypot(p[0] - 7, p[1]) - 2 - p[2]; }) <
             2e-3);
  BOOST_TEST(POINT::distance(evaluate(s, 0, 0.3), evaluate(s, 1, 0.3)) < 1e-13);
}

BOOST_AUTO_TEST_CASE(scattered_points_with_parameters_close_both_ways) {
  const auto grid = torus_grid(30, 20);
  bspline::surface_fit_options options;
  options.closed = {true, true};
  for (int i = 0; i <= 30; ++i) {
    for (int j = 0; j <= 20; ++j) {
      options.parameters[0].push_back(i / 30.0);
      options.parameters[1].push_back(j / 20.0);
    }
  }
  BOOST_TEST(
      departure(least_squares(std::vector<point>(grid.begin(), grid.end()), {14, 9}, options),
                off_torus) < 2e-3);
}

BOOST_AUTO_TEST_CASE(what_is_no_surface_or_too_large_is_refused) {
  const auto line = scatter(50, [](double a, double) { return point{a, 1, a}; });
  BOOST_TEST(contains(error_of([&] { bspline::least_squares(line, {4, 4}); }), "same parameter v"));
  const auto flat = scatter(50, [](double a, double b) { return point{a, b, 0}; });
  BOOST_TEST(contains(error_of([&] {
                        bspline::least_squares(flat, {129, 128});
                      }),
                      "limit is 16384"));
  BOOST_TEST(contains(error_of([&] {
                        bspline::least_squares(torus_grid(8, 4), {4, 6});
                      }),
                      "in v, 5 distinct"));
}

BOOST_AUTO_TEST_SUITE_END()
