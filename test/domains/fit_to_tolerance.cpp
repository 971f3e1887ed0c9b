#include <galbe/fitting.hpp>
#include <random>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(tolerance_fits)

using namespace galbe;
using linalg::point;
using testing::contains;
using testing::error_of;
using polyline = std::vector<point>;

template <class Place>
polyline along(int count, double end, const Place& place) {
  polyline points;
  for (const double t : BSPLINE::evenly_spaced(0.0, end, count)) points.push_back(place(t));
  return points;
}

polyline traced(const bspline::dynamic_curve& c, int per_span) {
  const auto breaks = BSPLINE::breakpoints(c.degree_, c.nodes_);
  return bspline::evaluator(c).points(
      FITTING::resampled(breaks, per_span * (length(breaks) - 1) + 1));
}

/// Of plane lines, by brute force: the largest distance from a point of `from` to `to`.
double farthest(const polyline& from, const polyline& to) {
  std::vector<double> xy;
  for (const point& p : to) xy.insert(xy.end(), {p[0], p[1]});
  double largest = 0;
  for (const point& p : from) {
    const double px = p[0], py = p[1];
    double least = HUGE_VAL;
    for (const double *a = xy.data(), *end = a + xy.size() - 2; a < end; a += 2) {
      const double dx = a[2] - a[0], dy = a[3] - a[1], x = px - a[0], y = py - a[1];
      double t = (x * dx + y * dy) / (dx * dx + dy * dy);
      t = t > 1 ? 1 : t > 0 ? t : 0;
      const double squared = (x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy);
      if (squared < least) least = squared;
    }
    largest = std::max(largest, std::sqrt(least));
  }
  return largest;
}

double total_turning(const polyline& line) {
  double sum = 0;
  for (std::size_t i = 2; i < line.size(); ++i) {
    const point a = POINT::difference(line[i - 1], line[i - 2]),
                b = POINT::difference(line[i], line[i - 1]);
    sum += std::abs(std::atan2(a[0] * b[1] - a[1] * b[0], POINT::dot(a, b)));
  }
  return sum;
}

BOOST_AUTO_TEST_CASE(airfoils_need_few_points_and_stay_fair, *testing::needs_data()) {
  const auto files = testing::data_files("airfoils/selig");
  double control_points = 0;
  for (const std::string& file : files) {
    BOOST_TEST_CONTEXT(file) {
      const polyline data = io::read_points(file).points;
      const auto fitted = bspline::fit_to_tolerance(data, 2e-4);
      const polyline line = traced(fitted.curve, 300);
      control_points += double(fitted.curve.points_.size());
      BOOST_TEST(fitted.max_error <= 2e-4);
      BOOST_TEST(std::abs(farthest(data, line) - fitted.max_error) < 1e-5);
      BOOST_TEST(farthest(line, data) < 6e-3);
      BOOST_TEST(total_turning(line) < 1.25 * total_turning(data));
      BOOST_TEST(
          (line.front() == data.front() && POINT::distance(line.back(), data.back()) < 1e-14));
    }
  }
  BOOST_TEST(control_points / double(files.size()) <= 14.5);
}

double total_length(const polyline& line) {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += POINT::distance(line[i - 1], line[i]);
  return sum;
}

BOOST_AUTO_TEST_CASE(irregular_airfoils_get_no_loops, *testing::needs_data()) {
  for (const std::string& file : testing::data_files("airfoils/irregular")) {
    const polyline data = io::read_points(file).points;
    const auto fitted = bspline::fit_to_tolerance(data, 2e-4);
    BOOST_TEST(fitted.max_error <= 2e-4, file);
    BOOST_TEST(total_length(traced(fitted.curve, 50)) < 1.01 * total_length(data), file);
    BOOST_TEST(total_length(traced(bspline::fit(data, 12).curve, 50)) < 1.01 * total_length(data),
               file);
  }
}

BOOST_AUTO_TEST_CASE(a_circle_is_followed_between_its_points_at_every_degree) {
  const polyline data = along(201, 2 * M_PI, [](double t) {
    return point{std::cos(t), std::sin(t)};
  });
  bspline::fit_options options;
  for (const bool closed : {false, true}) {
    options.closed = closed;
    for (const auto& [degree, most] : {std::pair{1, 66}, {2, 14}, {3, 10}, {4, 9}, {7, 9}}) {
      options.degree = degree;
      const auto fitted = fit_to_tolerance(data, 1e-3, options);
      BOOST_TEST_CONTEXT("degree " << degree << ", closed " << closed) {
        BOOST_TEST(fitted.max_error <= 1e-3);
        BOOST_TEST(length(fitted.curve.points_) - (closed ? degree : 0) <= most);
        const polyline line = traced(fitted.curve, 20);
        BOOST_TEST(std::all_of(line.begin(), line.end(),
                               [](const point& p) { return std::abs(POINT::norm(p) - 1) < 2e-3; }));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_step_is_taken_without_ringing) {
  polyline data;
  for (int i = 0; i <= 6; ++i) data.push_back({double(i), 0});
  for (int i = 1; i <= 5; ++i) data.push_back({6, double(i)});
  for (int i = 7; i <= 12; ++i) data.push_back({double(i), 5});
  const auto fitted = bspline::fit_to_tolerance(data, 1e-3);
  BOOST_TEST(fitted.max_error <= 1e-3);
  BOOST_TEST(farthest(traced(fitted.curve, 50), data) < 5e-3);
  BOOST_TEST(farthest(traced(bspline::interpolate(data), 50), data) > 5e-2);
}

BOOST_AUTO_TEST_CASE(cusps_do_not_trap_the_search) {
  const polyline astroid = along(301, 2 * M_PI, [](double t) {
    return point{std::pow(std::cos(t), 3), std::pow(std::sin(t), 3)};
  });
  bspline::fit_options options;
  options.closed = true;
  const auto fitted = fit_to_tolerance(astroid, 1e-4, options);
  BOOST_TEST(fitted.max_error <= 1e-4);
  BOOST_TEST(fitted.curve.points_.size() < 80U);
}

BOOST_AUTO_TEST_CASE(dense_noisy_points_are_all_met_by_a_small_curve) {
  std::mt19937 engine(11);
  std::uniform_real_distribution<double> noise(-1e-3, 1e-3);
  polyline data = along(30'000, 9, [&](double t) {
    return point{t + noise(engine), std::sin(t) + noise(engine)};
  });
  data[12'345][1] += 5e-3;
  const auto fitted = bspline::fit_to_tolerance(data, 4e-3);
  BOOST_TEST(fitted.max_error <= 4e-3);
  BOOST_TEST(fitted.curve.points_.size() < 16U);
}

BOOST_AUTO_TEST_CASE(space_curves_reach_fine_tolerances_in_any_unit) {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const polyline helix = along(500, 12, [&](double t) {
      return point{unit * std::cos(t), unit * std::sin(t), unit * (100 + t / 5)};
    });
    const auto fitted = bspline::fit_to_tolerance(helix, 1e-6 * unit);
    BOOST_TEST(fitted.max_error <= 1e-6 * unit);
    BOOST_TEST(fitted.curve.points_.size() < 85U);
  }
}

BOOST_AUTO_TEST_CASE(any_points_at_all_end_within_the_tolerance) {
  std::mt19937 engine(2);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 40; ++trial) {
    bspline::fit_options options;
    options.degree = 1 + trial % 5;
    options.closed = trial % 3 == 0;
    options.fixed_ends = trial % 4 != 0;
    polyline data(2 + trial % 11, point(2 + trial % 3));
    for (point& p : data) std::generate(p.begin(), p.end(), [&] { return unit(engine); });
    const double tolerance = std::pow(0.1, 1 + trial % 7);
    const auto fitted = fit_to_tolerance(data, tolerance, options);
    if (options.closed) data.push_back(point(data[0]));
    BOOST_TEST(fitted.max_error <= tolerance, "trial " << trial);
    BOOST_TEST(total_length(traced(fitted.curve, 20)) < 1.5 * total_length(data),
               "trial " << trial);
  }
}

BOOST_AUTO_TEST_CASE(tangents_and_fixed_coordinates_hold_while_the_knots_move) {
  const polyline data = along(80, M_PI, [](double t) {
    return point{1 - std::cos(t), std::sin(t)};
  });
  bspline::fit_options options;
  options.fixed = {{1, 0, 0}};
  options.end.tangent = {0, -1};
  for (const auto& fitted : {fit_to_tolerance(data, 1e-5, options), fit(data, 14, options)}) {
    BOOST_TEST(fitted.max_error <= 1e-5);
    BOOST_TEST(fitted.curve.points_[1][0] == 0);
    BOOST_TEST(std::abs(derivative_at(fitted.curve, 1)[0]) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(moving_the_parameters_recovers_a_cubic_that_a_linear_fit_misses) {
  const bspline::dynamic_curve cubic{3, {{0, 0}, {0, 2}, {3, 1}, {4, 3}}, {0, 0, 0, 0, 1, 1, 1, 1}};
  const polyline data = along(40, 1, [&](double t) { return evaluate(cubic, t * t); });
  BOOST_TEST(measure_fit(bspline::least_squares(data, 4), data).max_error > 1e-2);
  BOOST_TEST(bspline::fit(data, 4).max_error < 1e-9);
  BOOST_TEST(bspline::fit_to_tolerance(data, 1e-6).curve.points_.size() == 4U);
}

BOOST_AUTO_TEST_CASE(what_the_search_cannot_do_is_refused) {
  const polyline far{{1e19, 0}, {2e19, 1e19}, {3e19, 0}};
  BOOST_TEST(contains(error_of([&] { bspline::fit_to_tolerance(far, 0.01); }),
                      "below what doubles resolve"));
  BOOST_TEST(
      contains(error_of([&] { bspline::fit_to_tolerance(far, NAN); }), "finite and positive"));
  bspline::fit_options options;
  options.degree = 26;
  BOOST_TEST(contains(error_of([&] { fit_to_tolerance(far, 1e9, options); }), "from 1 to 25"));
}

BOOST_AUTO_TEST_SUITE_END()
