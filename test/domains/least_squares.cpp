#include <galbe/fitting.hpp>
#include <random>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(linear_fits)

using namespace galbe;
using linalg::point;
using testing::contains;
using testing::error_of;
using numbers = std::vector<double>;

double net_distance(const std::vector<point>& a, const std::vector<point>& b) {
  BOOST_REQUIRE(a.size() == b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = std::max(largest, POINT::distance(a[i], b[i]));
  return largest;
}

linalg::rep2d<double> table_of(index_t cols, const numbers& cells) {
  linalg::rep2d<double> table(length(cells) / cols, cols);
  std::copy(cells.begin(), cells.end(), table.begin());
  return table;
}

bspline::fit_conditions<double> loose_ends() {
  bspline::fit_conditions<double> conditions;
  conditions.fixed_ends = false;
  return conditions;
}

BOOST_AUTO_TEST_CASE(dense_least_squares_gives_the_line_or_the_shortest_solution) {
  const auto line = gsl::least_squares(table_of(2, {1, 0, 1, 1, 1, 2}), table_of(1, {6, 0, 0}));
  BOOST_TEST(std::hypot(line[0] - 5, line[1] + 3) < 1e-14);
  const auto shortest = gsl::least_squares(table_of(2, {1, 2}), table_of(1, {5}));
  BOOST_TEST(std::hypot(shortest[0] - 1, shortest[1] - 2) < 1e-14);
  BOOST_TEST(gsl::least_squares(table_of(1, {0, 0}), table_of(1, {1, 2}))[0] == 0);
  BOOST_TEST(contains(error_of([] { gsl::least_squares(table_of(1, {NAN}), table_of(1, {1})); }),
                      "not finite"));
}

// GSL's default error handler is in place: a call to it would abort the suite.
BOOST_AUTO_TEST_CASE(a_singular_band_is_an_exception_and_not_an_abort) {
  FITTING::normal_equations<double> equations(3, 1, 1);
  equations.add_row(0, numbers{1, 1}, 2.0, 1);
  equations.add_row(1, numbers{1, 1}, 3.0, 1);
  BOOST_TEST(contains(error_of([&] { gsl::least_squares(equations); }), "unknown 2"));
  equations.add_row(2, numbers{1}, 1.0, 1);
  const auto x = gsl::least_squares(equations);
  BOOST_TEST(std::hypot(x[0], x[1] - 2, x[2] - 1) < 1e-14);
}

BOOST_AUTO_TEST_CASE(the_banded_fit_agrees_with_dense_qr_in_any_order_of_the_data) {
  std::mt19937 engine(3);
  std::uniform_real_distribution<double> unit;
  for (const int degree : {0, 1, 2, 3, 5, 9, 16}) {
    const index_t count = 701, size = degree + 4;
    const numbers knots = BSPLINE::uniform_knots<double>(degree, size);
    numbers u = BSPLINE::evenly_spaced(0.0, 1.0, count), xy;
    std::shuffle(u.begin(), u.begin() + 100, engine);
    auto conditions = loose_ends();
    linalg::rep2d<double> a(count, size), q(count, 2);
    for (index_t i = 0; i < count; ++i) {
      const double root = degree % 2 == 0 ? 1 : 0.5 + unit(engine);
      if (degree % 2 == 1) conditions.weights.push_back(root * root);
      const numbers row = bspline::basis_functions(degree, knots, u[i]);
      for (index_t j = 0; j < size; ++j) a(i, j) = root * row[j];
      for (const int axis : {0, 1})
        q(i, axis) = root * xy.emplace_back(std::sin(5 * u[i] + axis) + 0.01 * unit(engine));
    }
    const auto expected = gsl::least_squares(a, q);
    const auto c =
        bspline::least_squares({u.data(), xy.data(), count, 2}, degree, knots, conditions);
    // The basis's condition number doubles with each degree, for both solvers.
    const double bound = std::ldexp(1e-13, degree);
    for (index_t k = 0; k < 2 * size; ++k) {
      BOOST_TEST(std::abs(c.points_[k / 2][k % 2] - expected[k]) < bound, "degree " << degree);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_span_without_data_is_named_and_a_penalty_spans_it) {
  const numbers x{0, 0.5, 1, 3, 3.5, 4}, knots{0, 0, 1, 2, 3, 4, 4};
  const bspline::samples data{x.data(), x.data(), 6, 1};
  for (auto conditions : {loose_ends(), bspline::fit_conditions<double>()}) {
    BOOST_TEST(contains(error_of([&] { least_squares(data, 1, knots, conditions); }), "(1, 3)"));
    conditions.smoothing = {0.1, 2};
    BOOST_TEST(net_distance(least_squares(data, 1, knots, conditions).points_,
                            {{0.}, {1.}, {2.}, {3.}, {4.}}) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(data_on_the_knots_alone_do_not_hide_an_empty_span) {
  numbers x = BSPLINE::evenly_spaced(0.0, 0.3, 50);
  for (const double t : BSPLINE::evenly_spaced(0.7, 1.0, 50)) x.push_back(t);
  BOOST_TEST(contains(
      error_of([&] {
        bspline::least_squares({x.data(), x.data(), 100, 1}, 1, {0, 0, 0.3, 0.5, 0.7, 1, 1});
      }),
      "(0.3, 0.7)"));
}

BOOST_AUTO_TEST_CASE(repeated_points_are_merged_and_no_unknown_need_be_free) {
  bspline::fit_options options;
  options.degree = 1;
  const std::vector<point> repeated{{0, 0, 0}, {0, 0, 0}, {1, 1, 1}}, ends{{0, 0, 0}, {1, 1, 1}};
  BOOST_TEST((interpolate(repeated, options).points_ == ends));
  BOOST_TEST((least_squares(repeated, 2, options).points_ == ends));
  const auto straight = fit({{0, 0, 0}, {0.25, 0.25, 0.25}, {1, 1, 1}}, 2, options);
  BOOST_TEST((straight.curve.points_ == ends));
  BOOST_TEST(straight.max_error < 1e-15);
}

BOOST_AUTO_TEST_CASE(the_three_spacings_give_their_parameters) {
  const std::vector<point> data{{0, 0}, {1, 0}, {1, 9}};
  BOOST_TEST(FITTING::parameters<double>(data, bspline::spacing::uniform)[1] == 0.5);
  BOOST_TEST(FITTING::parameters<double>(data, bspline::spacing::chord)[1] == 0.1);
  BOOST_TEST(FITTING::parameters<double>(data, bspline::spacing::centripetal)[1] == 0.25);
}

std::vector<point> circle_points(int count, double turns = 1) {
  std::vector<point> points;
  for (const double angle : BSPLINE::evenly_spaced(0.0, 2 * M_PI * turns, count)) {
    points.push_back({std::cos(angle), std::sin(angle)});
  }
  return points;
}

BOOST_AUTO_TEST_CASE(closed_fits_merge_the_closing_point_and_run_from_0_to_1) {
  bspline::fit_options options;
  options.closed = true;
  for (options.degree = 1; options.degree <= 5; ++options.degree) {
    const auto through = interpolate(circle_points(21), options);
    BOOST_TEST(length(through.points_) == 20 + options.degree);
    BOOST_TEST(measure_fit(through, circle_points(21)).max_error < 1e-13);
    const auto near = least_squares(circle_points(200), 16, options);
    BOOST_TEST(measure_fit(near, circle_points(77)).max_error < std::pow(0.14, options.degree + 1));
    for (const auto& c : {through, near}) {
      BOOST_TEST((domain(c).first == 0 && domain(c).last == 1));
      const point before = derivative_at(c, 1, c.degree_ - 1);
      BOOST_TEST(POINT::distance(derivative_at(c, 0, c.degree_ - 1), before) <
                 1e-10 * POINT::norm(before));
    }
  }
}

BOOST_AUTO_TEST_CASE(an_end_leaves_forwards_along_its_tangent_even_against_the_data) {
  bspline::fit_options options;
  options.end.derivative = {0, -3};
  for (const double sign : {1, -1}) {
    options.start.tangent = {0, sign};
    for (const auto& c : {least_squares(circle_points(30, 0.5), 8, options),
                          interpolate(circle_points(9, 0.5), options)}) {
      BOOST_TEST(std::abs(derivative_at(c, 0)[0]) < 1e-13);
      BOOST_TEST(sign * derivative_at(c, 0)[1] > 0.1);
      BOOST_TEST(POINT::distance(derivative_at(c, 1), point{0, -3}) < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_requests_name_their_cause) {
  const auto refusal = [](const std::vector<point>& points, index_t count, const auto& change) {
    bspline::fit_options options;
    change(options);
    return error_of([&] { least_squares(points, count, options); });
  };
  const auto arc = circle_points(9, 0.5);
  const auto keep = [](auto&) {};
  BOOST_TEST(contains(refusal({}, 4, keep), "no data"));
  BOOST_TEST(contains(refusal({{1, 2}, {1, 2}}, 4, keep), "2 distinct"));
  BOOST_TEST(contains(refusal({{1, 2}, {NAN, 2}}, 4, keep), "data point 1 is not finite"));
  BOOST_TEST(contains(refusal({{1, 2}, {1e200, 2}}, 4, keep), "scale them down"));
  BOOST_TEST(contains(refusal(arc, 3, keep), "at least 4 control points"));
  BOOST_TEST(contains(refusal(arc, 10, keep), "9 distinct data points"));
  BOOST_TEST(contains(refusal(arc, 5, [](auto& o) { o.weights.assign(9, -1); }), "weight 0"));
  BOOST_TEST(contains(refusal(arc, 5, [](auto& o) { o.fixed = {{5, 0, 1}}; }), "control point 5"));
  BOOST_TEST(contains(refusal(arc, 5,
                              [](auto& o) {
                                o.start.tangent = {0, 0};
                              }),
                      "cannot be zero"));
  const numbers u{0, 2, 1}, y{0, NAN, 0}, knots{0, 0, 1, 1};
  BOOST_TEST(contains(error_of([&] {
                        bspline::least_squares({u.data(), u.data(), 3, 1}, 1, knots);
                      }),
                      "parameter 1 is 2"));
  BOOST_TEST(contains(error_of([&] {
                        bspline::least_squares({knots.data(), y.data(), 3, 1}, 1, knots);
                      }),
                      "data point 1"));
}

BOOST_AUTO_TEST_SUITE_END()
