#include <galbe/domains/bspline/bezier_pieces.hpp>

#include "support/reduction_checks.hpp"

BOOST_AUTO_TEST_SUITE(curve_reduction)

using namespace galbe;
using namespace galbe::bspline;
using namespace samples;
using linalg::point;

nurbs_curve bezier(std::vector<point> points, bool rational = false) {
  return {bezier_curve(std::move(points), 0.0, 1.0), rational};
}

nurbs_curve spline(int degree, std::vector<double> inner, bool rational = false) {
  std::mt19937 random(7);
  inner.insert(inner.begin(), degree + 1, 0);
  inner.insert(inner.end(), degree + 1, 1);
  return random_curve(random, degree, inner, rational);
}

void check_points(const nurbs_curve& c, const std::vector<point>& expected, double tolerance) {
  BOOST_REQUIRE(c.spline_.points_.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    BOOST_TEST(POINT::distance(c.spline_.points_[i], expected[i]) <= tolerance);
  }
}

/// How far the derivative at `left` from the left is from that at `right` from the right,
/// relatively.
double jump(const nurbs_curve& c, double left, double right, int order) {
  const point before = derivative_at(c, left, order, side::left);
  return POINT::distance(before, derivative_at(c, right, order)) / POINT::norm(before);
}

BOOST_AUTO_TEST_CASE(random_curves_stay_within_their_bound_and_keep_their_ends) {
  std::mt19937 random(1);
  for (int draw = 0; draw < 120; ++draw) {
    const int degree = 1 + draw % 5;
    const int given = degree + 1 + int(random() % 17);
    const nurbs_curve c = random_curve(
        random, given, BSPLINE::uniform_knots<double>(given, given + 1 + draw % 4), draw % 3 > 0);
    const bool polynomial = draw % 7 == 0;
    const double tolerance = std::pow(10, -uniform(random, 0, degree + 1));
    BOOST_TEST_CONTEXT("draw " << draw) {
      const nurbs_curve low =
          checked_reduction(c, options_for(degree, tolerance, both_methods[draw % 2], polynomial));
      BOOST_TEST(low.rational_ == (c.rational_ && !polynomial));
      for (const double end : {0, 1}) BOOST_TEST((evaluate(low, end) == evaluate(c, end)));
    }
  }
}

BOOST_AUTO_TEST_CASE(an_elevated_quintic_comes_back_in_one_piece) {
  const nurbs_curve c = bezier({{-5, 0},
                                {-20.0 / 3, 5.0 / 3},
                                {-13.0 / 3, 4},
                                {-0.5, 5.5},
                                {3, 5},
                                {14.0 / 3, 2.5},
                                {3, 0}});
  for (const reduction_method method : both_methods) {
    for (const double tolerance : {10.0, 1e-12}) {
      check_points(checked_reduction(c, options_for(5, tolerance, method)),
                   {{-5, 0}, {-7, 2}, {-3, 5}, {2, 6}, {5, 3}, {3, 0}}, 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_degenerate_cubic_is_one_quadratic) {
  for (const reduction_method method : both_methods) {
    const reduction_options options = options_for(2, 1e-9, method);
    check_points(checked_reduction(bezier({{0, 0}, {1, 2}, {2, 4}, {3, 6}}), options),
                 {{0, 0}, {1.5, 3}, {3, 6}}, 4e-15);
    for (const point& p : {point{0.1, 7}, point{0, 0}}) {
      check_points(checked_reduction(bezier({p, p, p, p}), options), {p, p, p}, 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(an_elevated_spline_comes_back_on_its_own_knots) {
  for (const nurbs_curve& c :
       {spline(3, {0.1, 0.3, 0.3, 0.5, 0.5, 0.5, 0.8}, true), spline(1, {0.25, 0.5}),
        spline(2, {0.4, 0.4, 0.4}), spline(21, {})}) {
    const int degree = c.spline_.degree_;
    const nurbs_curve high{bezier_form(refine(elevate_degree(c.spline_, 2), {0.9})), c.rational_};
    const nurbs_curve low = checked_reduction(high, options_for(degree, 0.5));
    BOOST_TEST(low.spline_.nodes_ == c.spline_.nodes_);
    check_points(low, c.spline_.points_, degree < 10 ? 1e-10 : 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_half_circle_becomes_exact_arcs_with_positive_weights) {
  const nurbs_curve c = bezier(
      {{1, 0, 1}, {1.0 / 3, 2.0 / 3, 1.0 / 3}, {-1.0 / 3, 2.0 / 3, 1.0 / 3}, {-1, 0, 1}}, true);
  for (const reduction_method method : both_methods) {
    const nurbs_curve low = checked_reduction(c, options_for(2, 1e-3, method));
    BOOST_TEST(low.spline_.points_.size() <= 7U);
    BOOST_TEST(sampled_distance(c, low) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(the_smooth_method_needs_few_poles) {
  std::mt19937 random(1);
  for (const auto& [degree, tolerance, most] : {std::tuple(3, 1e-2, 15), std::tuple(3, 1e-4, 37),
                                                std::tuple(5, 1e-2, 13), std::tuple(5, 1e-4, 21)}) {
    index_t poles = 0;
    for (int draw = 0; draw < 20; ++draw) {
      const nurbs_curve low =
          checked_reduction(random_bezier(random, 8), options_for(degree, tolerance));
      BOOST_TEST(highest_multiplicity(low.spline_.nodes_) == 1);
      poles += length(low.spline_.points_);
    }
    BOOST_TEST(poles <= 20 * most);
  }
}

BOOST_AUTO_TEST_CASE(the_continuity_sets_the_multiplicity) {
  for (const auto& [method, continuity] :
       {std::pair(reduction_method::smooth, 0), std::pair(reduction_method::smooth, 3),
        std::pair(reduction_method::split, 0), std::pair(reduction_method::split, 1),
        std::pair(reduction_method::split, 2)}) {
    for (const bool polynomial : {false, true}) {
      reduction_options options = options_for(5, 1e-4, method, polynomial);
      options.continuity = continuity;
      BOOST_TEST(
          highest_multiplicity(checked_reduction(spline(8, {0.5}, true), options).spline_.nodes_) ==
          5 - continuity);
    }
  }
}

BOOST_AUTO_TEST_CASE(corners_and_gaps_stay) {
  std::vector<double> inner(5, 0.2);
  inner.insert(inner.end(), 4, 0.5);
  inner.insert(inner.end(), 6, 0.7);
  const nurbs_curve c = spline(5, inner, true);
  for (const reduction_method method : both_methods) {
    const nurbs_curve low = checked_reduction(c, options_for(3, 0.1, method));
    BOOST_TEST(BSPLINE::multiplicity(low.spline_.nodes_, 0.2) == 3);
    BOOST_TEST(BSPLINE::multiplicity(low.spline_.nodes_, 0.5) == 2);
    BOOST_TEST(BSPLINE::multiplicity(low.spline_.nodes_, 0.7) == 4);
    BOOST_TEST((evaluate(low, 0.2) == evaluate(c, 0.2)));
    BOOST_TEST((derivative_at(low, 0.7, 0, side::left) == derivative_at(c, 0.7, 0, side::left)));
  }
}

BOOST_AUTO_TEST_CASE(full_knots_that_are_smooth_to_seven_digits_are_no_corners) {
  nurbs_curve c{bezier_form(spline(6, {0.3, 0.6}).spline_)};
  for (point& p : c.spline_.points_) {
    for (double& x : p) x = std::round(x * 1e5) / 1e5;
  }
  BOOST_TEST(highest_multiplicity(checked_reduction(c, options_for(3, 1e-2)).spline_.nodes_) == 1);
}

BOOST_AUTO_TEST_CASE(tiny_spans_hide_no_corner_and_cost_no_poles) {
  const double beside = std::nextafter(0.25, 1.0);
  for (const reduction_method method : both_methods) {
    const reduction_options options = options_for(3, 1e-4, method);
    const nurbs_curve plain = checked_reduction(spline(5, std::vector(5, 0.25)), options);
    const nurbs_curve low =
        checked_reduction(spline(5, {0.25, 0.25, beside, beside, beside}), options);
    BOOST_TEST(BSPLINE::multiplicity(low.spline_.nodes_, 0.25) == 3);
    BOOST_TEST(low.spline_.points_.size() <= plain.spline_.points_.size() + 2);
    checked_reduction(spline(5, {1e-12, 0.5, 0.5 + 1e-7, 1 - 1e-10}, true), options);
  }
}

BOOST_AUTO_TEST_CASE(a_span_of_one_double_far_from_zero_is_a_sliver) {
  nurbs_curve c = spline(6, {0.5, 0.5}, true);
  for (double& u : c.spline_.nodes_) u = 1000 + u * 1e-4;
  c.spline_.nodes_[8] = std::nextafter(c.spline_.nodes_[7], 2000.0);
  for (const reduction_method method : both_methods)
    checked_reduction(c, options_for(4, 1e-4, method, true));
}

BOOST_AUTO_TEST_CASE(a_periodic_curve_stays_closed_and_smooth_at_its_seam) {
  std::mt19937 random(3);
  nurbs_curve c = random_curve(
      random, 5, BSPLINE::periodic_knots(5, std::vector{0.0, 0.7, 1.1, 2.0, 3.3, 4.1, 5.0}), true);
  std::copy_n(c.spline_.points_.begin(), 5, c.spline_.points_.end() - 5);
  for (const reduction_method method : both_methods) {
    for (const int degree : {1, 2, 3}) {
      const nurbs_curve low = checked_reduction(c, options_for(degree, 1e-2, method));
      BOOST_TEST((low.spline_.points_.front() == low.spline_.points_.back()));
      const int continuity = method == reduction_method::smooth ? degree - 1 : (degree - 1) / 2;
      for (int order = 1; order <= continuity; ++order) BOOST_TEST(jump(low, 5, 0, order) < 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_joint_that_is_only_tangent_stays_tangent) {
  const nurbs_curve c{
      {3,
       {{0, 0, 5}, {1, 3, 5}, {3, 4, 5}, {4, 4, 5}, {7, 4, 5}, {8, 1, 5}, {9, 5, 5}},
       {0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2}}};
  const nurbs_curve low = checked_reduction(c, options_for(2, 0.3));
  BOOST_TEST(angle_between(derivative_at(low, 1, 1, side::left), derivative_at(low, 1)) < 1e-13);
  for (const point& p : low.spline_.points_) BOOST_TEST(p[2] == 5);
}

BOOST_AUTO_TEST_CASE(polynomial_removes_the_weights_of_a_circle) {
  for (const reduction_method method : both_methods) {
    const nurbs_curve low = checked_reduction(circle(), options_for(3, 1e-5, method, true));
    BOOST_TEST(highest_multiplicity(low.spline_.nodes_) == 2);
    BOOST_TEST(jump(low, 4, 0, 1) < 1e-12);
    for (int i = 0; i < 400; ++i)
      BOOST_TEST(std::abs(POINT::norm(evaluate(low, i / 100.0)) - 1) <= 1e-5);
  }
  const nurbs_curve equal = bezier({{0, 0, 2}, {2, 4, 2}, {6, 0, 2}}, true);
  check_points(checked_reduction(equal, options_for(3, 1e-9, reduction_method::smooth, true)),
               {{0, 0}, {1, 2}, {3, 0}}, 0);
}

BOOST_AUTO_TEST_CASE(weights_far_apart_stay_positive) {
  const nurbs_curve c = bezier(
      {{0, 0, 1}, {1e3, 2e3, 1e3}, {2e-3, 0, 1e-3}, {3e-3, 2e-3, 1e-3}, {400, 0, 100}, {5, 1, 1}},
      true);
  for (const reduction_method method : both_methods) {
    for (const double tolerance : {1.0, 1e-5})
      checked_reduction(c, options_for(3, tolerance, method));
  }
}

BOOST_AUTO_TEST_CASE(the_tangent_and_the_curvature_keep_their_tolerances) {
  const auto curvature = [](const point& d1, const point& d2) {
    return POINT::norm(POINT::cross(d1, d2)) / std::pow(POINT::norm(d1), 3);
  };
  const nurbs_curve c = spline(6, {0.4, 0.4, 0.4, 0.4, 0.4, 0.401}, true);
  const evaluator given(c);
  for (int draw = 0; draw < 8; ++draw) {
    reduction_options options = options_for(2 + draw / 2, 5, both_methods[draw % 2], draw % 3 == 0);
    options.angle_tolerance = 2e-3;
    if (draw >= 2) options.curvature_tolerance = 1e-3;
    const nurbs_curve low = checked_reduction(c, options);
    const std::vector<double> u = dense(6, c.spline_.nodes_, low.spline_.nodes_, 50);
    const auto a1 = given.points(u, 1), a2 = given.points(u, 2);
    const auto b1 = evaluator(low).points(u, 1), b2 = evaluator(low).points(u, 2);
    double angle = 0, change = 0;
    for (std::size_t i = 0; i < u.size(); ++i) {
      angle = std::max(angle, angle_between(a1[i], b1[i]));
      change = std::max(change, std::abs(curvature(a1[i], a2[i]) - curvature(b1[i], b2[i])));
    }
    BOOST_TEST(angle <= 2e-3);
    BOOST_TEST(change <= options.curvature_tolerance.value_or(HUGE_VAL));
  }
}

BOOST_AUTO_TEST_CASE(a_low_degree_is_left_as_it_is_and_a_high_one_is_capped) {
  const auto same = reduce_degree(circle(), options_for(2, 1e-30));
  BOOST_TEST(!same.converted);
  BOOST_TEST(same.error_bound == 0);
  check_points(same.shape, circle().spline_.points_, 0);
  for (const reduction_method method : both_methods) {
    BOOST_TEST(max_degree(checked_reduction(spline(60, {}), options_for(50, 1e-6, method))) ==
               max_reduced_degree);
  }
}

BOOST_AUTO_TEST_CASE(a_tolerance_that_cannot_be_met_is_a_numeric_error) {
  const auto refusal = [](const nurbs_curve& c, const reduction_options& options) {
    try {
      reduce_degree(c, options);
    } catch (const numeric_error& cause) {
      return std::string(cause.what());
    }
    return std::string("(no error)");
  };
  const nurbs_curve far = bezier({{1e19, 0}, {2e19, 1e19}, {3e19, -1e19}, {4e19, 0}});
  for (const reduction_method method : both_methods) {
    BOOST_TEST(
        testing::contains(refusal(far, options_for(2, 0.01, method)), "below the resolution"));
    BOOST_TEST(testing::contains(refusal(spline(4, {}), options_for(1, 1e-10, method)),
                                 "more than 100000 control points"));
    reduction_options straight = options_for(1, 1, method);
    straight.curvature_tolerance = 1e-3;
    BOOST_TEST(testing::contains(refusal(spline(2, {}), straight), "cannot be met in degree 1"));
  }
}

BOOST_AUTO_TEST_CASE(bad_arguments_are_named) {
  const auto refusal = [](const reduction_options& options, const nurbs_curve& c = circle()) {
    return testing::error_of([&] { reduce_degree(c, options); });
  };
  BOOST_TEST(testing::contains(refusal({0, 1}), "at least 1, not 0"));
  BOOST_TEST(testing::contains(refusal({3, 0}), "finite and positive"));
  BOOST_TEST(testing::contains(refusal({3, NAN}), "finite and positive"));
  BOOST_TEST(testing::contains(refusal({3, 1, -1}), "angle tolerance"));
  BOOST_TEST(testing::contains(refusal({3, 1, {}, HUGE_VAL}), "curvature tolerance"));
  BOOST_TEST(testing::contains(refusal({3, 1, {}, {}, 3}), "from 0 to 2, not 3"));
  BOOST_TEST(testing::contains(refusal({4, 1, {}, {}, 2, false, reduction_method::split}),
                               "from 0 to 1, not 2"));
  BOOST_TEST(
      testing::contains(refusal({1, 1}, bezier({{0, 1}, {1, -1}, {2, 1}}, true)), "not positive"));
  BOOST_TEST(testing::contains(refusal({1, 1e195}, bezier({{0, 0}, {1e200, 1}, {0, 2}})),
                               "outside the range"));
}

BOOST_AUTO_TEST_SUITE_END()
