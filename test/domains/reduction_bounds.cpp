#include "support/reduction_checks.hpp"

BOOST_AUTO_TEST_SUITE(reduction_bounds)

using namespace galbe;
using namespace galbe::bspline;
using namespace samples;
using linalg::point;

/// The greatest distance at 200 parameters, by de Boor's algorithm in a wider type.
long double wide_distance(const nurbs_curve& a, const nurbs_curve& b) {
  using wide_curve = vector_curve<long double, std::array<long double, 4>>;
  const auto first = curve_cast<wide_curve>(a.spline_), second = curve_cast<wide_curve>(b.spline_);
  long double most = 0;
  for (int i = 0; i <= 200; ++i) {
    const auto p = evaluate(first, i / 200.0L), q = evaluate(second, i / 200.0L);
    most = std::max(most, std::hypot(p[0] / p[3] - q[0] / q[3], p[1] / p[3] - q[1] / q[3],
                                     p[2] / p[3] - q[2] / q[3]));
  }
  return most;
}

BOOST_AUTO_TEST_CASE(the_bound_of_a_parabola_against_its_chord_is_its_height) {
  const nurbs_curve parabola{{2, {{0, 0}, {1, 2}, {2, 0}}, {0, 0, 0, 1, 1, 1}}};
  const nurbs_curve chord{{1, {{0, 0}, {2, 0}}, {0, 0, 1, 1}}};
  BOOST_TEST(distance_bound(parabola, chord) > 1);
  BOOST_TEST(distance_bound(parabola, chord) < 1.011);
}

BOOST_AUTO_TEST_CASE(the_bound_between_unrelated_splines_is_tight) {
  std::mt19937 random(1);
  for (int draw = 0; draw < 20; ++draw) {
    const nurbs_curve a = random_curve(
        random, 3, BSPLINE::periodic_knots(3, std::vector{0.0, 0.3, 0.4, 1.0}), draw % 2 == 0);
    const nurbs_curve b =
        random_curve(random, draw % 7, BSPLINE::uniform_knots<double>(draw % 7, 7), draw % 3 == 0);
    const double sampled = sampled_distance(a, b, 500);
    BOOST_TEST(sampled <= distance_bound(a, b));
    BOOST_TEST(distance_bound(a, b) <= 1.02 * sampled);

    const nurbs_surface s = random_surface(random, 2, 4, 5, 6, draw % 2 == 0);
    const nurbs_surface t = random_surface(random, 3, 2, 5, 6, draw % 3 == 0);
    const double on_grid = sampled_distance(s, t, 40);
    BOOST_TEST(on_grid <= distance_bound(s, t));
    BOOST_TEST(distance_bound(s, t) <= 1.02 * on_grid);
  }
}

BOOST_AUTO_TEST_CASE(a_spike_that_samples_miss_is_within_the_bound) {
  const nurbs_curve spike{
      {1, {{0}, {0}, {3}, {0}, {0}}, {0, 0, 0.3, 0.3 + 1e-13, 0.3 + 2e-13, 1, 1}}};
  const nurbs_curve flat{{0, {{0}}, {0, 1}}};
  BOOST_TEST(distance_bound(spike, flat) >= 3);
}

BOOST_AUTO_TEST_CASE(the_bound_covers_distances_that_rounding_alone_makes) {
  std::mt19937 random(2);
  for (int draw = 0; draw < 24; ++draw) {
    const double size = std::pow(1e60, draw % 3 - 1);
    const double offset = draw % 2 == 0 ? 0 : 1e9;
    nurbs_curve a = random_bezier(random, 2 + draw);
    for (point& p : a.spline_.points_) {
      p = homogeneous(projected(p), std::pow(10, uniform(random, -draw / 6.0, draw / 6.0)));
      for (int k = 0; k < 3; ++k) p[k] = (p[k] + offset * p[3]) * size;
    }
    const nurbs_curve b{refine(elevate_degree(a.spline_), {0.1, 0.7}), true};
    BOOST_TEST(wide_distance(a, b) <= distance_bound(a, b));
    BOOST_TEST(distance_bound(a, b) <= size * (1e-10 + 1e-14 * offset));
  }
}

BOOST_AUTO_TEST_CASE(numbers_out_of_range_give_an_infinite_bound) {
  const nurbs_curve a{{1, {{0, 1}, {1e-200, 1e-200}}, {0, 0, 1, 1}}, true};
  BOOST_TEST(distance_bound(a, a) == HUGE_VAL);
  const nurbs_curve left{{0, {{-1.5e308}}, {0, 1}}}, right{{0, {{1.5e308}}, {0, 1}}};
  BOOST_TEST(distance_bound(left, right) == HUGE_VAL);
  std::mt19937 random(5);
  const nurbs_curve high = random_bezier(random, 451);
  BOOST_TEST(distance_bound(high, high) == HUGE_VAL);
}

BOOST_AUTO_TEST_CASE(splines_that_cannot_be_compared_are_refused) {
  const nurbs_curve line{{1, {{0, 0, 0}, {1, 1, 1}}, {0, 0, 1, 1}}};
  const nurbs_curve flat{{1, {{0, 0}, {1, 1}}, {0, 0, 1, 1}}};
  BOOST_TEST(testing::contains(testing::error_of([&] { distance_bound(line, circle()); }),
                               "[0, 1] and [0, 4]"));
  BOOST_TEST(testing::contains(testing::error_of([&] { distance_bound(line, flat); }),
                               "dimensions 3 and 2"));
}

BOOST_AUTO_TEST_CASE(the_derivative_bound_holds_and_is_exact_on_a_plane) {
  std::mt19937 random(3);
  const std::vector<double> grid = BSPLINE::evenly_spaced(0.0, 1.0, 41);
  for (int draw = 0; draw < 16; ++draw) {
    const nurbs_surface s = random_surface(random, 1 + draw % 4, 1 + draw / 4, 6, 5, draw % 3 > 0);
    for (const int in_v : {0, 1}) {
      double fastest = 0;
      for (const point& p : surface_evaluator(s).grid(grid, grid, 1 - in_v, in_v)) {
        fastest = std::max(fastest, POINT::norm(p));
      }
      BOOST_TEST(fastest <= derivative_bound(s, direction(in_v)));
      BOOST_TEST(derivative_bound(s, direction(in_v)) <= 12 * fastest);
    }
  }
  nurbs_surface plane{{1, 1, {2, 2}, {0, 0, 2, 2}, {0, 0, 1, 1}}};
  for (index_t i = 0; i < 4; ++i)
    plane.spline_.points_[i] = {i < 2 ? 0.0 : 6.0, i % 2 == 0 ? 0.0 : 5.0};
  BOOST_TEST(derivative_bound(plane, direction::u) == 3, boost::test_tools::tolerance(1e-13));
  BOOST_TEST(derivative_bound(plane, direction::v) == 5, boost::test_tools::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(the_figure_shows_the_error_and_both_curvatures) {
  const auto low = reduce_degree(circle(), options_for(3, 1e-3, reduction_method::smooth, true));
  const std::vector<io::panel> panels = io::reduction_panels({circle()}, {low.shape}, 1e-3);
  BOOST_REQUIRE(panels.size() == 3U);
  double error = 0;
  for (const point& p : panels[1].content[0].strokes.at(0)) error = std::max(error, p[1]);
  BOOST_TEST(error <= low.error_bound);
  BOOST_TEST(error >= 0.85 * low.error_bound);
  BOOST_TEST(panels[1].content.at(1).strokes.at(0).at(0)[1] == 1e-3);
  for (const point& p : panels[2].content[0].strokes.at(0)) BOOST_TEST(std::abs(p[1] - 1) < 1e-12);
  for (const point& p : panels[2].content[1].strokes.at(0)) BOOST_TEST(std::abs(p[1] - 1) < 0.2);
}

BOOST_AUTO_TEST_CASE(the_figure_takes_any_shapes) {
  std::mt19937 random(4);
  const nurbs_surface s = random_surface(random, 1, 5, 2, 6, true);
  const nurbs_curve dot{{1, {{1, 1}, {1, 1}}, {0, 0, 1, 1}}};
  const std::string svg =
      io::format_svg(io::reduction_panels({s, dot}, {reduce_degree(s, {3, 1e-2}).shape, dot}));
  BOOST_TEST(testing::contains(svg, "Curvature"));
  BOOST_TEST(svg.find("nan") == std::string::npos);
  BOOST_TEST(testing::contains(io::format_svg(io::reduction_panels({}, {}, 1)), "Position error"));
  BOOST_TEST(testing::contains(testing::error_of([&] { io::reduction_panels({s}, {dot}); }),
                               "differ in kind"));
  BOOST_TEST(testing::contains(testing::error_of([&] { io::reduction_panels({s}, {}); }),
                               "cannot have 0"));
}

BOOST_AUTO_TEST_SUITE_END()
