#include "support/random_splines.hpp"
#include "views/exact.hpp"

BOOST_AUTO_TEST_SUITE(spline_views)

using exact::point;
using exact::q;
using exact::Q;
using galbe::direction;
using galbe::piece_variable;
using curve = galbe::Curve<Q>;
using surface = galbe::Surface<Q>;
using function = galbe::SplineFunction<Q>;
using real_function = galbe::SplineFunction<double>;

function any_function(exact::splines& random, int degree) {
  return component(curve(random.any_curve(degree, 1)), 0);
}

BOOST_AUTO_TEST_CASE(curves_of_unlike_degrees_and_knots_add_as_functions) {
  exact::splines random(1);
  for (int trial = 0; trial < 32; ++trial) {
    const curve a(random.any_curve(trial % 4));
    const curve b(random.any_curve(trial / 4 % 4));
    const curve mix = 2 * a - b / 3 + point{1, 5};
    for (const Q& u : exact::probes()) BOOST_TEST(mix(u)[1] == 2 * a(u)[1] - b(u)[1] / 3 + 5);
    BOOST_TEST(mix.degree() == std::max(a.degree(), b.degree()));
    BOOST_TEST((a + b - b == a));
    BOOST_TEST((a.refined({q(1, 5)}).elevated() == a));
    BOOST_TEST((a != b));
    BOOST_TEST((a + -a).bound() == 0);
  }
}

BOOST_AUTO_TEST_CASE(a_sum_keeps_shared_knots_and_needs_one_domain) {
  const curve closed({1, {{0, 0}, {1, 0}, {0, 0}}, {-1, 0, 1, 2, 3}});
  BOOST_TEST((closed + closed).rep().nodes_ == closed.rep().nodes_);
  const curve half = closed.split(1).first;
  BOOST_TEST((half != closed));
  BOOST_TEST(half.with_domain(3, 7).reversed()(4) == (point{q(3, 4), 0}));
  TEST_REFUSED(closed + half, "the domains differ: [0, 2] and [0, 1]");
  TEST_REFUSED(closed + point{1}, "the offset has 1 coordinates, not 2");
  TEST_REFUSED(closed + curve({0, {{1}}, {0, 2}}), "the dimensions differ: 2 and 1");
  TEST_REFUSED(curve({1, {{0}, {1}}, {0, 0, 1}}), "need 4 knots");
}

BOOST_AUTO_TEST_CASE(surfaces_add_as_functions) {
  exact::splines random(2);
  for (int trial = 0; trial < 6; ++trial) {
    const surface a(random.any_surface(trial % 3, 1));
    const surface b(random.any_surface(1, trial / 2));
    const surface sum = a + 2 * b;
    for (const Q& u : exact::probes()) {
      const Q v = 1 - u * u;
      BOOST_TEST(sum(u, v)[0] == a(u, v)[0] + 2 * b(u, v)[0]);
    }
    BOOST_TEST((sum - a == b * 2));
    BOOST_TEST((a != b));
    BOOST_TEST((a.elevated(direction::v).refined(direction::u, {q(1, 5)}) == a));
    BOOST_TEST(a.isocurve(direction::v, q(1, 3))(q(1, 5)) == a(q(1, 3), q(1, 5)));
    BOOST_TEST(a.derivative(direction::v)(q(1, 3), q(1, 5)) ==
               a.derivative_at(q(1, 3), q(1, 5), 0, 1));
    const Q u = q(2, 3);
    BOOST_TEST(a.split(direction::u, q(1, 3)).second.reversed(direction::v)(u, u) == a(u, 1 - u));
  }
}

BOOST_AUTO_TEST_CASE(an_affine_map_commutes_with_evaluation) {
  exact::splines random(3);
  const galbe::MatrDse<Q> lift(3, 2, "1 2  3 4  1/2 0");
  const curve c(random.any_curve(3));
  const point p = c(q(1, 3));
  BOOST_TEST(c.transformed(lift, {0, 0, 1})(q(1, 3)) ==
             (point{p[0] + 2 * p[1], 3 * p[0] + 4 * p[1], p[0] / 2 + 1}));
  const surface s(random.any_surface(2, 1));
  BOOST_TEST(s.transformed(lift)(q(1, 3), q(1, 5))[2] == s(q(1, 3), q(1, 5))[0] / 2);
  TEST_REFUSED(c.transformed(lift.transposed()), "a 2x3 matrix cannot map these points of 2");
}

BOOST_AUTO_TEST_CASE(the_product_is_that_of_the_pieces) {
  exact::splines random(4);
  for (int trial = 0; trial < 16; ++trial) {
    const function f = any_function(random, trial % 4);
    const function g = any_function(random, trial / 4);
    const function product = f * g;
    BOOST_TEST(product.degree() == f.degree() + g.degree());
    const auto breaks = product.breaks();
    const auto pieces = product.pieces();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      BOOST_TEST(pieces[i] == f.segment(breaks[i], breaks[i + 1]).pieces()[0] *
                                  g.segment(breaks[i], breaks[i + 1]).pieces()[0]);
    }
    BOOST_TEST(((1 - f) * g == g - product));
    const curve c(random.any_curve(1));
    BOOST_TEST((f * c)(q(1, 3))[1] == f(q(1, 3)) * c(q(1, 3))[1]);
  }
}

BOOST_AUTO_TEST_CASE(a_product_has_no_more_knots_than_its_smoothness_needs) {
  const function f({2, {1, 2, 0, 5}, {0, 0, 0, 1, 3, 3, 3}});
  const function g({1, {1, -1, 2}, {0, 0, 2, 3, 3}});
  BOOST_TEST((f * g).rep().nodes_ == (std::vector<Q>{0, 0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 3, 3}));
}

BOOST_AUTO_TEST_CASE(a_rounded_product_stays_accurate_on_wild_knots) {
  testing::random_splines random(5);
  const auto any = [&](int degree) {
    auto c = random.curve(degree, 12, 1, false, testing::random_splines::spacing::wild).spline_;
    return component(galbe::Curve(c), 0).with_domain(0, 1);
  };
  for (int trial = 0; trial < 20; ++trial) {
    const real_function f = any(1 + trial % 5);
    const real_function g = any(2 + trial % 7);
    const real_function product = f * g;
    double worst = 0;
    for (const double u : galbe::BSPLINE::greville_abscissas(2, product.rep().nodes_)) {
      worst = std::max(worst, std::abs(product(u) - f(u) * g(u)));
    }
    BOOST_TEST(worst < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(the_antiderivative_integrates_the_pieces) {
  exact::splines random(6);
  for (int trial = 0; trial < 16; ++trial) {
    const function f = any_function(random, trial % 4);
    const auto breaks = f.breaks();
    const auto pieces = f.pieces(piece_variable::from_start);
    Q area = 0;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      area += pieces[i].antiderivative()(breaks[i + 1] - breaks[i]);
    }
    BOOST_TEST(f.integral() == area);
    BOOST_TEST(f.antiderivative()(0) == 0);
    BOOST_TEST((f.antiderivative().derivative() == f));
    BOOST_TEST((function::from_pieces(breaks, pieces, piece_variable::from_start) == f));
    BOOST_TEST((function::from_pieces(breaks, f.pieces()) == f));
  }
}

BOOST_AUTO_TEST_CASE(pieces_get_the_knots_of_their_smoothness) {
  const auto x = galbe::UPolDse<Q>::variable();
  const function f = function::from_pieces({0, 1, 2, 3}, {x * x, 2 * x - 1, 0 * x});
  BOOST_TEST(f.rep().nodes_ == (std::vector<Q>{0, 0, 0, 1, 2, 2, 2, 3, 3, 3}));
  BOOST_TEST(f(q(3, 2)) == 2);
  TEST_REFUSED(function::from_pieces({0, 1}, {x, x}), "2 pieces need 3 breaks, not 2");
  TEST_REFUSED(function::from_pieces({0, 0}, {x}), "piece 0 starts and ends at 0");

  const real_function g({3, {0.1, 0.7, -0.3, 0.9, 0.2, 1.1}, {0, 0, 0, 0, 0.3, 0.7, 1, 1, 1, 1}});
  const auto again = real_function::from_pieces(g.breaks(), g.pieces());
  BOOST_TEST(again.rep().nodes_ == g.rep().nodes_);
  BOOST_TEST((again - g).bound() < 1e-13);
}

BOOST_AUTO_TEST_CASE(roots_at_knots_and_ends_and_multiple_roots_count_once) {
  const real_function u = real_function::identity(0, 1).refined({0.25, 0.5, 0.6});
  const real_function f = u * (u - 0.25) * (u - 0.3) * (u - 0.3) * (u - 0.6) * (u - 0.6) * (u - 1);
  const std::vector<double> expected{0, 0.25, 0.3, 0.6, 1};
  const std::vector<double> roots = f.roots();
  BOOST_TEST_REQUIRE(roots.size() == expected.size());
  for (std::size_t i = 0; i < roots.size(); ++i)
    BOOST_TEST(std::abs(roots[i] - expected[i]) < 1e-13);
  BOOST_TEST((f * f + 1e-16).roots().empty());

  const function t = function::identity(0, 1).refined({q(1, 4)});
  BOOST_TEST((t * (t - q(1, 4)) * (t - q(1, 4)) * (t - 1)).roots() ==
             (std::vector<Q>{0, q(1, 4), 1}));
}

BOOST_AUTO_TEST_CASE(a_square_has_the_roots_of_its_function_even_on_tiny_spans) {
  testing::random_splines random(8);
  for (int trial = 0; trial < 40; ++trial) {
    const auto c =
        random.curve(1 + trial % 4, 12, 1, false, testing::random_splines::spacing::wild);
    const real_function f = component(galbe::Curve(c.spline_), 0) - 0.5;
    BOOST_TEST((f * f).roots() == f.roots(), boost::test_tools::tolerance(1e-9)
                                                 << boost::test_tools::per_element());
  }
}

BOOST_AUTO_TEST_CASE(a_jump_is_no_root_and_a_stretch_of_zeros_is_one_interval) {
  BOOST_TEST(real_function({1, {1, 2, -1, -2}, {0, 0, 1, 1, 2, 2}}).roots().empty());
  const real_function flat({1, {1, 0, 0, 0, -1, 1}, {0, 0, 1, 2, 3, 4, 5, 5}});
  for (const auto& zeros : {flat.zeros(), flat.elevated(2).zeros()}) {
    BOOST_TEST_REQUIRE(zeros.size() == 2U);
    BOOST_TEST((zeros[0].first == 1 && zeros[0].last == 3));
    BOOST_TEST(std::abs(zeros[1].middle() - 4.5) < 1e-14);
  }
  TEST_REFUSED(flat.roots(), "zero all over [1, 2]");
  TEST_REFUSED(flat.zeros(-1), "tolerance");
}

BOOST_AUTO_TEST_CASE(rounded_roots_match_the_certain_ones) {
  exact::splines random(7);
  std::size_t found = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const function f = any_function(random, 1 + trial % 5);
    const auto certain = f.zeros(q(1, 1 << 20));
    const auto rounded =
        real_function(galbe::bspline::curve_cast<real_function::container_type>(f.rep())).zeros();
    BOOST_TEST_REQUIRE(rounded.size() == certain.size());
    for (std::size_t i = 0; i < certain.size(); ++i, ++found) {
      BOOST_TEST(std::abs(rounded[i].middle() - double(certain[i].middle())) < 1e-6);
    }
  }
  BOOST_TEST(found > 30U);
}

/// A point type whose namespace has its own evaluation.
struct tagged : std::array<double, 2> {};

tagged evaluate(const galbe::bspline::vector_curve<double, tagged>&, double u) { return {{u, -u}}; }

BOOST_AUTO_TEST_CASE(the_overload_of_a_user_takes_over_in_a_curve) {
  const galbe::Curve c(galbe::bspline::vector_curve<double, tagged>{0, {{{7, 7}}}, {0, 1}});
  BOOST_TEST(c(0.5)[1] == -0.5);
  BOOST_TEST(c.derivative_at(0.5, 0)[1] == 7);
}

BOOST_AUTO_TEST_SUITE_END()
