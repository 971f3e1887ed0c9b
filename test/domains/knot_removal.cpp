#include <boost/multiprecision/cpp_int.hpp>
#include <galbe/modules/bezier/de_casteljau.hpp>

#include "support/shapes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(knot_removal)

using namespace galbe;
using namespace shapes;
using testing::contains;
using testing::error_of;
using rational = boost::multiprecision::cpp_rational;
using exact_point = std::array<rational, 2>;
using exact_curve = bspline::vector_curve<rational, exact_point>;

/// On knots that are not clamped, with a double one.
exact_curve exact_sample(int degree) {
  exact_curve c{degree, {}, {}};
  for (int i = 0; i < degree + 6; ++i) {
    c.points_.push_back({rational(i * i * i % 11, 3), rational(i * i % 7)});
  }
  for (int i = 0; i < 2 * degree + 7; ++i) {
    const int k = i == degree + 3 ? i - 1 : i;
    c.nodes_.emplace_back(k * (k + 5), 7);
  }
  return c;
}

bool same(const exact_curve& a, const exact_curve& b) {
  return a.degree_ == b.degree_ && a.nodes_ == b.nodes_ && a.points_ == b.points_;
}

BOOST_AUTO_TEST_CASE(bezier_pieces_are_the_curve_and_join_again_exactly) {
  for (int degree = 0; degree <= 4; ++degree) {
    const exact_curve c = exact_sample(degree);
    const std::vector<exact_curve> pieces = bezier_pieces(c);
    BOOST_TEST(pieces.size() == 5U);
    for (const exact_curve& piece : pieces) {
      const auto [first, last] = domain(piece);
      exact_point third;
      BEZIER::de_casteljau(piece.points_, rational(1, 3), third);
      BOOST_TEST((third == evaluate(c, (2 * first + last) / 3)));
    }
    exact_curve whole = join(pieces);
    exact_curve least = clamped(c);
    BOOST_TEST(same(whole, bezier_form(c)));
    BOOST_TEST((remove_knots(whole, 0).error_bound == 0));
    remove_knots(least, 0);
    BOOST_TEST(same(whole, least));
  }
}

BOOST_AUTO_TEST_CASE(de_casteljau_subdivides_as_knot_insertion_does) {
  const exact_curve c = bspline::bezier_curve(exact_sample(0).points_, rational(0), rational(1));
  auto before = c.points_;
  auto after = c.points_;
  auto middle = c.points_;
  BEZIER::subdivide(c.points_, rational(2, 7), before, after);
  BEZIER::keep_between(middle, rational(2, 7), rational(3, 4));
  BOOST_TEST((before == split(c, rational(2, 7)).first.points_));
  BOOST_TEST((after == split(c, rational(2, 7)).second.points_));
  BOOST_TEST((middle == segment(c, rational(2, 7), rational(3, 4)).points_));
}

BOOST_AUTO_TEST_CASE(inserted_knots_come_out_exactly_at_any_multiplicity) {
  for (int degree = 0; degree <= 5; ++degree) {
    const exact_curve original = exact_sample(degree);
    const rational u = (domain(original).first * 6 + domain(original).last) / 7;
    for (int times = 1; times <= degree + 1; ++times) {
      exact_curve c = original;
      insert_knot(c, u, times);
      BOOST_TEST(remove_knot(c, u, 0, times + 1).removed == times);
      BOOST_TEST(same(c, original));
    }
  }
}

BOOST_AUTO_TEST_CASE(insert_then_remove_gives_the_original) {
  const nurbs_curve original{{2,
                              {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {4, 4}, {5, 5}, {6, 6}},
                              {0, 0, 0, .2, .4, .6, .8, 1, 1, 1}}};
  auto c = original.spline_;
  insert_knot(c, 0.5);
  const std::vector<double> expected{0, 1, 2, 2.75, 3.25, 4, 5, 6};
  for (int i = 0; i < 8; ++i) BOOST_CHECK_SMALL(c.points_.at(i)[0] - expected[i], 1e-14);
  BOOST_TEST(remove_knot(c, 0.5, 0).removed == 1);
  BOOST_TEST(c.nodes_ == original.spline_.nodes_);
  for (int i = 0; i < 7; ++i) BOOST_CHECK_SMALL(c.points_.at(i)[1] - i, 1e-14);
}

BOOST_AUTO_TEST_CASE(nothing_is_removed_past_the_tolerance) {
  nurbs_curve tent = clamped_curve(1, {{0, 0}, {1, 1}, {2, 0}});
  BOOST_TEST(remove_knots(tent, 1e-6).removed == 0);
  BOOST_TEST(remove_knots(tent, 0.999).removed == 0);
  BOOST_TEST(tent.spline_.points_.size() == 3U);
  BOOST_TEST(remove_knots(tent, 1).error_bound == 1);
  BOOST_TEST(tent.spline_.points_.size() == 2U);
}

BOOST_AUTO_TEST_CASE(the_bound_holds_on_curves_with_and_without_weights) {
  random_source random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const nurbs_curve coarse = random.curve(1 + trial % 5, 8, 3, trial % 2 == 1);
    nurbs_curve fine{refine(coarse.spline_, samples({0.013, 0.99}, 60)), coarse.rational_};
    nurbs_curve restored = fine;
    BOOST_TEST(remove_knots(restored, 1e-9).removed == 60);
    BOOST_TEST(restored.spline_.nodes_ == coarse.spline_.nodes_);
    for (point& p : fine.spline_.points_) POINT::add_scaled(p, 1e-4, random.in_cube(p.size()));
    nurbs_curve thinned = fine;
    const auto report = remove_knots(thinned, 1e-2);
    BOOST_TEST(report.removed > 40);
    BOOST_TEST(report.error_bound <= 1e-2);
    BOOST_TEST(deviation(fine, thinned, 500) <= report.error_bound + 1e-14);
    BOOST_TEST(deviation(fine, thinned, 2) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(coarse_tolerances_hold_and_keep_the_weights_positive) {
  random_source random(18);
  index_t removed = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const nurbs_curve c{clamped(random.curve(trial % 5, 20, 2, true).spline_), true};
    nurbs_curve thinned = c;
    const auto report = remove_knots(thinned, trial % 3 == 0 ? 100 : 1);
    BOOST_TEST(deviation(c, thinned, 300) <= report.error_bound + 1e-14);
    const nurbs_surface s{clamped(random.surface(1 + trial % 3, 2, 7, true).spline_), true};
    nurbs_surface lighter = s;
    const double bound = remove_knots(lighter, 2).error_bound;
    BOOST_TEST(deviation(s, lighter, 25) <= bound + 1e-14);
    removed += report.removed;
  }
  BOOST_TEST(removed > 100);
}

BOOST_AUTO_TEST_CASE(surfaces_lose_knots_in_both_directions) {
  random_source random(2);
  for (const bool weights : {false, true}) {
    const nurbs_surface coarse = random.surface(3, 2, 5, weights);
    const std::vector<double> added = samples({0.1, 0.93}, 6);
    nurbs_surface fine{refine(refine(coarse.spline_, direction::u, added), direction::v, added),
                       weights};
    for (point& p : fine.spline_.points_) POINT::add_scaled(p, 1e-6, random.in_cube(p.size()));
    nurbs_surface thinned = fine;
    BOOST_TEST(remove_knots(thinned, direction::v, 1e-8).removed == 0);
    const auto report = remove_knots(thinned, 1e-3);
    BOOST_TEST(report.removed >= 8);
    BOOST_TEST(deviation(fine, thinned, 40) <= report.error_bound);
    BOOST_TEST(report.error_bound <= 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_surface_is_cut_into_patches_and_joined) {
  const nurbs_surface s = random_source(3).surface(3, 2, 5, false);
  const auto patches = bezier_pieces(s.spline_);
  BOOST_TEST(patches.size() == 6U);
  for (const auto& patch : patches) {
    const point corner =
        evaluate(s, domain(patch, direction::u).last, domain(patch, direction::v).first);
    BOOST_CHECK_SMALL(POINT::distance(patch.points_(3, 0), corner), 1e-14);
  }
  const nurbs_surface whole{join(bezier_pieces(s.spline_, direction::v), direction::v)};
  BOOST_CHECK_SMALL(deviation(s, whole, 9), 1e-14);
  BOOST_TEST(contains(error_of([&] { join(patches, direction::u); }), "surfaces 0 and 1 differ"));
}

BOOST_AUTO_TEST_CASE(joining_matches_degrees_and_weights_and_keeps_wide_gaps) {
  nurbs_curve quarter{segment(circle().spline_, 0, 1), true};
  for (point& p : quarter.spline_.points_) POINT::scale(p, 7.0, p);
  const nurbs_curve whole = bspline::join({bezier({{1, -1}, {1, 0}}), quarter});
  BOOST_TEST(whole.spline_.nodes_ == (std::vector<double>{0, 0, 0, 1, 1, 2, 2, 2}));
  BOOST_CHECK_SMALL(POINT::distance(evaluate(whole, 0.5), point{1, -0.5}), 1e-15);
  BOOST_CHECK_SMALL(POINT::distance(evaluate(whole, 1.3), evaluate(quarter, 0.3)), 1e-15);

  const std::vector<nurbs_curve> apart{bezier({{0, 0}, {1, 0}}), bezier({{1, 0.5}, {2, 0}})};
  BOOST_TEST(join(apart).spline_.nodes_ == (std::vector<double>{0, 0, 1, 1, 2, 2}));
  BOOST_TEST((join(apart, 0.5).spline_.points_ == std::vector<point>{{0, 0}, {1, 0.25}, {2, 0}}));
}

BOOST_AUTO_TEST_CASE(bad_arguments_are_named_and_leave_the_curve_whole) {
  nurbs_curve c = circle();
  BOOST_TEST(contains(error_of([&] { remove_knot(c.spline_, 0.5, 1); }), "0.5 is not a knot"));
  BOOST_TEST(contains(error_of([&] { remove_knot(c.spline_, 4, 1); }), "strictly inside"));
  BOOST_TEST(contains(error_of([&] { remove_knots(c, -1); }), "not negative, not -1"));
  BOOST_TEST(contains(error_of([&] { remove_knots(c, NAN); }), "must be finite"));
  BOOST_TEST(contains(error_of([&] {
                        bspline::join({c, bezier({{0, 0, 0}, {1, 1, 1}})});
                      }),
                      "curve 1 has dimension 3"));
  BOOST_TEST((c.spline_.points_ == circle().spline_.points_));
}

BOOST_AUTO_TEST_SUITE_END()
